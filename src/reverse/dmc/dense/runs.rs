//! Reads the lists of a search in a way that suits loops which store at each offset.

use super::pieces::{CHUNK, Chunk, List};
use crate::base::machine::prefetch;

/// Lists are laid end to end in runs of about this many chunks.
const RUN: usize = 256;

pub(super) struct Runs(Box<[Chunk; RUN + 4]>);

impl Runs {
    pub(super) fn new() -> Self {
        Self(Box::new([[0; CHUNK]; RUN + 4]))
    }

    /// Visits every chunk of the `lists`. Copying short lists keeps many cache misses in flight, and
    /// leaves few and long loops.
    #[inline(always)]
    pub(super) fn for_each(&mut self, lists: &[List], mut visit: impl FnMut(&[Chunk])) {
        let mut end = 0;
        for (index, list) in lists.iter().map(|list| list.chunks).enumerate() {
            if let Some(later) = lists.get(index + 8) {
                (4..later.chunks.len().min(32) + 3).step_by(4).for_each(|chunk| prefetch(later.chunks, chunk));
            }
            if list.len() > RUN / 16 {
                visit(list);
                continue;
            }
            if end + list.len() > RUN {
                visit(&self.0[..std::mem::take(&mut end)]);
            }
            // Most lists have one or two chunks, which is too few for a call.
            let (first, last) = (list.first(), list.last());
            self.0[end] = first.copied().unwrap_or_default();
            self.0[end + 1] = last.copied().unwrap_or_default();
            if list.len() > 2 {
                self.0[end..][..list.len()].copy_from_slice(list);
            }
            end += list.len();
        }
        visit(&self.0[..end]);
    }
}

/// Each chunk is read before the one ahead of it is visited: a processor that does not let loads
/// pass stores of unknown address, as in many virtual machines, would otherwise wait at every entry.
#[inline(always)]
pub(super) fn for_each_offset(chunks: &[Chunk], mut visit: impl FnMut(u16)) {
    let load = |chunk: &Chunk| -> [u64; 2] { bytemuck::cast(*chunk) };
    let Some(first) = chunks.first() else { return };
    let mut loaded = load(first);
    for next in 1..=chunks.len() {
        for four in std::mem::replace(&mut loaded, load(chunks.get(next).unwrap_or(first))) {
            for shift in [0, 16, 32, 48] {
                visit((four >> shift) as u16);
            }
        }
    }
}
