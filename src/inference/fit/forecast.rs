//! How much of a fit is still to come, for the progress bar.
//!
//! The searches are run once without noise and, unless a model fits well, once more with it. How long
//! one takes is known only as it goes, but the second pass takes about as long as the first.

use super::result::{Candidate, FITS};
use crate::model::Model;

/// The [cost](crate::inference::cost) of what the caller will do with the closest model, given whether it fits.
pub(super) type Sequel<'a> = dyn Fn(Model, bool) -> f64 + 'a;

pub(super) struct Forecast<'a> {
    /// The misfit that spares the second pass.
    good_enough: f64,
    sequel: &'a Sequel<'a>,
    /// The cost of this pass so far.
    spent: f64,
    /// That of the first, once it is over.
    first_pass: Option<f64>,
    /// The least misfit so far, and its model.
    closest: (f64, Model),
}

impl<'a> Forecast<'a> {
    pub(super) fn new(good_enough: f64, sequel: &'a Sequel) -> Self {
        Self { good_enough, sequel, spent: 0.0, first_pass: None, closest: (f64::INFINITY, Model::default()) }
    }

    pub(super) fn start_again(&mut self) {
        self.first_pass = Some(std::mem::take(&mut self.spent));
    }

    pub(super) fn note(&mut self, candidate: &Candidate) {
        if candidate.misfit < self.closest.0 {
            self.closest = (candidate.misfit, candidate.model);
        }
    }

    /// The cost of all that follows a `round` of this cost, after which the searches expect `rest` more.
    pub(super) fn after(&mut self, round: f64, rest: f64) -> f64 {
        self.spent += round;
        let (misfit, model) = self.closest;
        let fitting = match self.first_pass {
            Some(first_pass) => rest.max(first_pass - self.spent),
            None if misfit <= self.good_enough => rest,
            None => rest + self.spent + rest,
        };
        fitting + (self.sequel)(model, misfit <= FITS)
    }
}
