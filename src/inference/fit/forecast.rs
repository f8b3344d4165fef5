//! How much of a fit is still to come, for the progress bar.
//!
//! The searches are run once without noise and, unless a model fits well, once more with it. How long
//! one takes is known only as it goes, but the second pass takes about as long as the first.

use super::result::FITS;
use crate::model::Model;

/// The chance that a model which fits well so far does not in the end.
const DISAPPOINTS: f64 = 0.45;

/// The [cost](crate::inference::cost) of what the caller will do with the closest model, given whether it fits.
pub(super) type Sequel<'a> = dyn Fn(Model, bool) -> f64 + 'a;

/// A misfit, and its model.
type Standing = (f64, Model);

pub(super) struct Forecast<'a> {
    /// The misfit that spares the second pass.
    good_enough: f64,
    sequel: &'a Sequel<'a>,
    /// The cost of this pass so far.
    spent: f64,
    /// That of the first and its closest model, once it is over.
    first_pass: Option<(f64, Standing)>,
    closest: Standing,
}

impl<'a> Forecast<'a> {
    pub(super) fn new(good_enough: f64, sequel: &'a Sequel) -> Self {
        Self { good_enough, sequel, spent: 0.0, first_pass: None, closest: (f64::INFINITY, Model::default()) }
    }

    pub(super) fn start_again(&mut self) {
        self.first_pass = Some((std::mem::take(&mut self.spent), self.closest));
    }

    /// Where the searches of this pass stand, in place of where they stood.
    pub(super) fn note(&mut self, standings: impl IntoIterator<Item = Standing>) {
        let all = standings.into_iter().chain(self.first_pass.map(|(_, closest)| closest));
        self.closest = all.min_by(|one, other| one.0.total_cmp(&other.0)).unwrap_or(self.closest);
    }

    /// The cost of all that follows a `round` of this cost, after which the searches expect `rest` more.
    pub(super) fn after(&mut self, round: f64, rest: f64) -> f64 {
        self.spent += round;
        let (misfit, model) = self.closest;
        let fitting = match self.first_pass {
            Some((first_pass, _)) => rest.max(first_pass - self.spent),
            None => rest + (self.spent + rest) * if misfit <= self.good_enough { DISAPPOINTS } else { 1.0 },
        };
        fitting + (self.sequel)(model, misfit <= FITS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_promise_of_a_fit_neither_fills_the_bar_nor_outlasts_its_search() {
        let sequel = |_, fits| if fits { 1000.0 } else { 0.0 };
        let (mut forecast, model) = (Forecast::new(1.8, &sequel), Model::default());
        forecast.note([(1.0, model)]);
        assert_eq!(forecast.after(10.0, 0.0), 1000.0 + 10.0 * DISAPPOINTS);
        forecast.note([(6.0, model)]);
        assert_eq!(forecast.after(10.0, 0.0), 20.0);

        forecast.note([(2.0, model)]);
        forecast.start_again();
        forecast.note([(6.0, model)]);
        assert_eq!(forecast.after(5.0, 0.0), 1015.0, "the first pass's result stands");
    }
}
