//! The steps to check, and what is wrong with one.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::Graph;
use crate::history::Step;

pub(super) struct Audit<'a> {
    pub(super) graph: &'a Graph,
    /// Newest node first. A step's place here is its *time*.
    pub(super) steps: &'a [Step],
    pub(super) every: usize,
    pub(super) control: &'a Control,
}

impl Audit<'_> {
    pub(super) fn is_checked(&self, time: usize) -> bool {
        time.is_multiple_of(self.every)
    }

    /// Reports progress now and then, and checks for cancellation.
    pub(super) fn reach(&self, time: usize) -> Result<()> {
        match time.is_multiple_of(self.steps.len().div_ceil(1000)) {
            true => self.control.report("verifying", time, self.steps.len()),
            false => self.control.check(),
        }
    }
}

/// Why the step at this time is not a most likely one.
#[derive(Debug, PartialEq)]
pub(super) struct Objection {
    pub(super) time: usize,
    pub(super) reason: String,
}
