//! Progress while learning from known ages, counted in passes over the graph.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::base::control::Control;
use crate::base::error::Result;

pub(super) struct Passes<'a> {
    pub(super) control: &'a Control,
    done: AtomicUsize,
    expected: usize,
}

impl<'a> Passes<'a> {
    pub(super) fn new(control: &'a Control, expected: usize) -> Self {
        Self { control, done: AtomicUsize::new(0), expected }
    }

    /// Reports work that is worth this many passes, and checks for cancellation.
    pub(super) fn count(&self, passes: usize) -> Result<()> {
        let done = self.done.fetch_add(passes, Ordering::Relaxed) + passes;
        self.control.report("learning", done.min(self.expected), self.expected)
    }
}
