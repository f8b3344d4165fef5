//! What a fit found, and how it is put into words.

use std::fmt;

use super::Sweep;
use super::parameter::describe;
use super::statistics::STATISTICS;
use crate::base::message::{Hint, Message, message};
use crate::graph::Graph;
use crate::model::{Model, ModelKind};

/// The greatest misfit of a model that fits. Graphs that the model grew mostly score under 1.
pub(super) const FITS: f64 = 2.5;

/// The models in order of fit, with their parameters. It displays as a report.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Fit {
    /// The closest model, whether or not it fits.
    pub model: ModelKind,
    /// Whether that model fits.
    pub fits: bool,
    /// DMC's `qmod`. This and the other parameters are present for every model that was tried.
    pub qmod: Option<f64>,
    /// DMC's `qcon`.
    pub qcon: Option<f64>,
    /// The forest fire's `p`.
    pub burn: Option<f64>,
    /// PA's `k`.
    pub k: Option<u32>,
    /// The graph's number of nodes.
    pub nodes: usize,
    /// Each model that was tried, closest first. Never empty.
    pub candidates: Vec<Candidate>,
    /// Agreement with the known ages, if any were given.
    pub sweep: Option<Sweep>,
}

/// One model at the parameters that suit the graph best.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Candidate {
    /// The model with its parameters.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub model: Model,
    /// The share of edges taken to be random. Zero unless the model does much better with some.
    pub noise: f64,
    /// How far the graph's statistics lie from those of grown graphs, in standard deviations: the
    /// Mahalanobis distance per degree of freedom. A graph that the model grew mostly scores under 1.
    pub misfit: f64,
    /// Whether the misfit is at most 2.5.
    pub fits: bool,
    /// The parameters that were fitted rather than given.
    pub estimates: Vec<Estimate>,
    /// The statistics that were compared, which are the same for every model.
    pub statistics: Vec<StatisticCheck>,
}

/// A fitted parameter with its 90% interval, which means little unless the model fits.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Estimate {
    /// `qmod`, `qcon`, `burn`, `back_burn`, `k` or `noise`.
    pub name: String,
    /// The estimate.
    pub value: f64,
    /// The low end of the interval.
    pub low: f64,
    /// The high end of the interval.
    pub high: f64,
}

/// A statistic of the graph beside that of graphs grown at the fitted parameters.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct StatisticCheck {
    /// What is measured, in a few words.
    pub name: String,
    /// What that means, in ordinary words.
    #[cfg_attr(feature = "serde", serde(default))]
    pub meaning: String,
    /// The graph's value.
    pub observed: f64,
    /// The typical value in grown graphs of the same size.
    pub expected: f64,
    /// The low end of the range that holds 90% of them.
    pub low: f64,
    /// The high end of that range.
    pub high: f64,
    /// Observed minus expected, in standard deviations.
    pub deviation: f64,
}

/// Below this many nodes, the statistics vary too much to rule a model out.
const TOO_SMALL_TO_TELL: usize = 200;

impl Fit {
    pub(super) fn ranking(mut candidates: Vec<Candidate>, graph: &Graph) -> Self {
        candidates.sort_by(|x, y| x.misfit.total_cmp(&y.misfit));
        let (mut qmod, mut qcon, mut burn, mut k) = (None, None, None, None);
        for candidate in &candidates {
            match candidate.model {
                Model::Dmc(dmc) => (qmod, qcon) = (Some(dmc.qmod), Some(dmc.qcon)),
                Model::Pa(pa) => k = Some(pa.k),
                Model::Ff(ff) => burn = Some(ff.burn),
            }
        }
        let (model, fits) = (candidates[0].model.kind(), candidates[0].fits);
        Self { model, fits, qmod, qcon, burn, k, nodes: graph.node_count(), candidates, sweep: None }
    }

    /// The closest model.
    pub fn best(&self) -> &Candidate {
        &self.candidates[0]
    }

    /// A sentence or two for the user: which model fits, or what rules out the closest.
    pub fn verdict(&self) -> String {
        let best = self.best();
        let story = match self.model {
            ModelKind::Dmc => "duplication (dmc)",
            ModelKind::Pa => "preferential attachment (pa)",
            ModelKind::Ff => "the forest fire (ff)",
        };
        let mut verdict = match (best.fits, self.candidates.len()) {
            (true, _) => format!("The graph looks like one grown by {best}."),
            (false, 1) => {
                format!("The model does not fit: this network has {} than {story} gives.", best.worst_faults())
            }
            (false, _) => format!(
                "No model fits. The closest is {story}, but this network has {} than that gives.",
                best.worst_faults()
            ),
        };
        for other in self.candidates[1..].iter().filter(|other| other.fits) {
            verdict += &format!(" It is less like {other}, but that is not ruled out.");
        }
        if best.fits && self.nodes < TOO_SMALL_TO_TELL {
            verdict += " In so small a graph, a wrong model can pass too.";
        }
        verdict
    }

    /// What the user can do next, given the [verdict](Self::verdict).
    pub fn next_step(&self) -> Message {
        match (self.fits, self.candidates.len()) {
            (true, _) => {
                "Next, `ages` dates the nodes under this model, and `reverse` gives one likely history.".into()
            }
            (false, tried) => message![
                if tried == 1 { "Another model may fit: give none, and no parameter, to try them all. " } else { "" },
                "Few real networks fit, and a history under these parameters is only a sketch. To date the nodes, \
                 give `ages` the ages of five or more with ",
                Hint::KNOWN,
                ", or pass it ",
                Hint::DIRECTED,
                " if links point from newer nodes to older."
            ],
        }
    }
}

impl Candidate {
    /// Whether its search ran into the limit of noise, at which any model passes for a random graph.
    pub(super) fn is_merely_random(&self) -> bool {
        const TOO_MUCH_NOISE: f64 = 0.45;
        self.noise >= TOO_MUCH_NOISE
    }

    /// What the graph has more or less of than the model's graphs: the greatest difference, and
    /// the next if that is great too.
    fn worst_faults(&self) -> String {
        const GREAT: f64 = 3.0;
        let mut checks: Vec<_> = self.statistics.iter().map(|check| check.deviation).zip(&STATISTICS).collect();
        checks.sort_by(|x, y| y.0.abs().total_cmp(&x.0.abs()));
        let count = if checks.get(1).is_some_and(|(deviation, _)| deviation.abs() > GREAT) { 2 } else { 1 };
        let faults =
            checks.iter().take(count).map(|(deviation, statistic)| statistic.faults[usize::from(*deviation > 0.0)]);
        faults.collect::<Vec<_>>().join(" and ")
    }
}

impl fmt::Display for Candidate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&describe(self.model))?;
        if self.noise > 0.0 {
            write!(formatter, " with {:.1}% random edges", 100.0 * self.noise)?;
        }
        Ok(())
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}\n\nmodel  misfit  fits  fitted parameters (90% interval)", self.verdict())?;
        for Candidate { model, misfit, fits, estimates, .. } in &self.candidates {
            let word = |Estimate { name, value, low, high }: &Estimate| format!("{name} {value} ({low} to {high})");
            let words: Vec<String> = estimates.iter().map(word).collect();
            let words = if words.is_empty() { "none: all were given".into() } else { words.join(", ") };
            writeln!(
                formatter,
                "{:<5}  {misfit:>6.2}  {:<4}  {words}",
                model.kind(),
                if *fits { "yes" } else { "no" }
            )?;
        }
        writeln!(
            formatter,
            "A graph that the model grew mostly has a misfit under 1; above {FITS} the model does not fit."
        )?;
        let grown = format!("grown by {} (90%)", self.model);
        writeln!(formatter, "\n{:<28} {:>10} {grown:>22} {:>10}  meaning", "statistic", "this graph", "deviation")?;
        for StatisticCheck { name, meaning, observed, low, high, deviation, .. } in &self.best().statistics {
            let range = format!("{low:.3} to {high:.3}");
            writeln!(formatter, "{name:<28} {observed:>10.3} {range:>22} {deviation:>+10.1}  {meaning}")?;
        }
        self.sweep.iter().try_for_each(|sweep| write!(formatter, "\n{sweep}"))
    }
}
