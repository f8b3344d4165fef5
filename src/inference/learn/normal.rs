//! Intervals for an order whose errors cannot be measured, from one number: its correlation with
//! the truth. The normal scores of the two ranks are taken to be jointly normal.

/// The share of nodes that a 90% interval may miss.
pub(in crate::inference) const MISSED: f64 = 0.1;

/// How a node's true age is spread around its estimated one. Both are shares of all ranks.
#[derive(Clone, Copy)]
pub(in crate::inference) struct Scatter {
    /// From 0 to just under 1.
    correlation: f64,
}

impl Scatter {
    pub(in crate::inference) fn new(correlation: f64) -> Self {
        Self { correlation: correlation.clamp(0.0, 0.99) }
    }

    /// The scatter of a node's rank among `count` random others, which says less than its rank among all.
    pub(in crate::inference) fn within_sample(self, count: usize) -> Self {
        Self::new(self.correlation * (count as f64 / (count + 2) as f64).sqrt())
    }

    fn deviation(self) -> f64 {
        (1.0 - self.correlation * self.correlation).sqrt()
    }

    /// The interval that misses this share of the nodes. It misses more on the side that is farther
    /// from the ends of time, which keeps it short and its estimate inside.
    pub(in crate::inference) fn interval(self, estimate: f64, missed: f64) -> [f64; 2] {
        let chances = [missed * estimate, 1.0 - missed * (1.0 - estimate)];
        if self.correlation == 0.0 {
            return chances;
        }
        let centre = self.correlation * quantile(estimate);
        let [low, high] = chances.map(|chance| cumulative(centre + self.deviation() * quantile(chance)));
        [low.min(estimate), high.max(estimate)]
    }

    /// The chance that the true age is below `age`.
    pub(in crate::inference) fn chance_below(self, estimate: f64, age: f64) -> f64 {
        cumulative((quantile(age) - self.correlation * quantile(estimate)) / self.deviation())
    }
}

fn cumulative(score: f64) -> f64 {
    0.5 * libm::erfc(-score / std::f64::consts::SQRT_2)
}

/// The inverse of [`cumulative`], to within 0.0005 (Abramowitz & Stegun, 26.2.23).
fn quantile(chance: f64) -> f64 {
    let t = (-2.0 * libm::log(chance.min(1.0 - chance).max(1e-300))).sqrt();
    let correction =
        (2.515_517 + t * (0.802_853 + t * 0.010_328)) / (1.0 + t * (1.432_788 + t * (0.189_269 + t * 0.001_308)));
    if chance < 0.5 { correction - t } else { t - correction }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interval_holds_nine_tenths_of_the_chance() {
        assert!((quantile(0.975) - 1.96).abs() < 0.001 && (cumulative(-1.96) - 0.025).abs() < 1e-5);
        for (correlation, estimate) in [(0.0, 0.3), (0.5, 0.05), (0.9, 0.7)] {
            let scatter = Scatter::new(correlation);
            let [low, high] = scatter.interval(estimate, MISSED).map(|age| scatter.chance_below(estimate, age));
            assert!((high - low - 0.9).abs() < 0.002, "{low} to {high}");
        }
    }
}
