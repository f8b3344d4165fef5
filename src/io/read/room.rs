//! Finds out that something will not fit in memory while it can still be refused.
//!
//! A failed allocation aborts the process. So before anything grows large, the allocator is asked
//! for that much in the way that may fail, and the block is handed back untouched.

use crate::base::error::Result;

/// Sizes below this are taken to fit.
const SMALL: usize = 32 << 20;

pub(crate) const NO_ROOM: &str = "what the file holds does not fit in the memory that is available";

/// Fails unless this many more bytes can be had.
pub(crate) fn ensure_room(bytes: usize) -> Result<(), String> {
    let mut block = Vec::<u8>::new();
    let fits = bytes < SMALL || block.try_reserve_exact(bytes).is_ok();
    // An allocation that nothing uses could be optimised away.
    std::hint::black_box(&block);
    if fits { Ok(()) } else { Err(NO_ROOM.into()) }
}

/// Keeps count of a collection of texts, and makes sure that there is room for it to double.
#[derive(Default)]
pub(crate) struct Room {
    used: usize,
    checked: usize,
}

impl Room {
    /// Counts one more item, which holds this much text.
    #[inline]
    pub(crate) fn take(&mut self, text: usize) -> Result<(), String> {
        const BOOKKEEPING: usize = 64;
        self.used += text + BOOKKEEPING;
        if self.used > self.checked {
            self.checked = self.used + self.used / 4;
            ensure_room(self.used.saturating_mul(3))?;
        }
        Ok(())
    }
}
