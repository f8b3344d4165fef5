//! Small safe wrappers over what the processor and the kernel offer. None changes a result.

use std::ops::{BitAnd, BitOr, BitXor};

/// Asks for the cache line that holds `items[index]`. An index out of range is harmless.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, whatever the address, and SSE is part of x86-64.
    unsafe {
        std::arch::x86_64::_mm_prefetch(address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    let _ = address;
}

/// An empty vector whose memory the kernel is asked to back with huge pages, so that random
/// accesses do not also miss the address translation cache.
pub(crate) fn huge_vec<T>(capacity: usize) -> Vec<T> {
    let mut items: Vec<T> = Vec::with_capacity(capacity);
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = items.as_mut_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE);
        let length = (capacity * size_of::<T>()).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            // SAFETY: the range lies within the vector's allocation, and the advice changes no byte.
            unsafe { libc::madvise(start.wrapping_add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
    items
}

/// [`huge_vec`], filled.
pub(crate) fn huge_filled<T: Clone>(value: T, length: usize) -> Vec<T> {
    let mut items = huge_vec(length);
    items.resize(length, value);
    items
}

/// The lanes, of at most 32, that pass a test. All are tested at once, by a vector comparison.
#[inline(always)]
pub(crate) fn lanes_passing<const LANES: usize>(passes: impl Fn(usize) -> bool) -> SetBits {
    let mut bits = 0;
    for lane in 0..LANES {
        bits |= u32::from(passes(lane)) << lane;
    }
    set_bits(bits.into())
}

/// The members of a set that is held as bits, ascending.
#[inline(always)]
pub(crate) fn set_bits(bits: u64) -> SetBits {
    SetBits(bits)
}

#[derive(Clone)]
pub(crate) struct SetBits(u64);

impl Iterator for SetBits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let member = std::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(member as usize % 64)
    }
}

/// A carry-save adder: the sum and the carry of three bits, in every place at once.
#[inline(always)]
pub(crate) fn add3<T>(x: T, y: T, z: T) -> (T, T)
where
    T: Copy + BitAnd<Output = T> + BitOr<Output = T> + BitXor<Output = T>,
{
    (x ^ y ^ z, x & y | (x ^ y) & z)
}

/// Visits `indexes` in order, having read each some way ahead. For loops that store at the index: a
/// processor that does not let loads pass stores of unknown address, as in many virtual machines,
/// would otherwise wait at every item.
#[inline(always)]
pub(crate) fn for_each_loaded_early(indexes: &[u32], mut visit: impl FnMut(u32)) {
    // Two to a register, so that sixteen can wait.
    let load = |eight: &[u32; 8]| -> [u64; 4] {
        let pair = |at: usize| u64::from(eight[at]) | u64::from(eight[at + 1]) << 32;
        [pair(0), pair(2), pair(4), pair(6)]
    };
    let (eights, rest) = indexes.as_chunks::<8>();
    if let Some(first) = eights.first() {
        let mut loaded = load(first);
        for next in 1..=eights.len() {
            let next = eights.get(next).unwrap_or(first);
            for pair in std::mem::replace(&mut loaded, load(next)) {
                visit(pair as u32);
                visit((pair >> 32) as u32);
            }
        }
    }
    for &index in rest {
        visit(index);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loading_early_keeps_the_order() {
        for length in 0..40 {
            let indexes: Vec<u32> = (0..length).map(|index| u32::MAX - 7 * index).collect();
            let mut visited = Vec::new();
            for_each_loaded_early(&indexes, |index| visited.push(index));
            assert_eq!(visited, indexes);
        }
    }
}
