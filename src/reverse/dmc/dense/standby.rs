//! Keeps some of the pool's threads looking for work while searches are shared.
//!
//! An idle thread of the pool sleeps within microseconds, and waking it takes longer than most searches.

use std::sync::Arc;
use std::time::{Duration, Instant};

/// Short, so that a thread is soon free again once the searches stop.
const WATCH: Duration = Duration::from_millis(2);

/// Each thread on watch holds a clone of the handle.
#[derive(Default)]
pub(super) struct Standby(Arc<()>);

impl Standby {
    /// To be called from a thread of the pool, before each search that `threads` others should share.
    pub(super) fn call_up(&self, threads: usize) {
        let caller = rayon::current_thread_index();
        for _ in Arc::strong_count(&self.0)..=threads {
            let (handle, end) = (Arc::clone(&self.0), Instant::now() + WATCH);
            rayon::spawn(move || {
                while rayon::current_thread_index() != caller && Instant::now() < end {
                    if rayon::yield_now() != Some(rayon::Yield::Executed) {
                        (0..16).for_each(|_| std::hint::spin_loop());
                    }
                }
                drop(handle);
            });
        }
    }
}
