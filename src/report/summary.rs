//! What was read, which model was used, and how far to trust the result.

use std::fmt;

use serde_json::{Value, json};

use super::Findings;
use crate::inference::{Basis, Candidate, StatisticCheck};
use crate::io::write::analyses::rounded;
use crate::model::{Model, ModelKind};

pub(super) fn read(findings: &Findings) -> Value {
    let statistics = findings.present.graph.statistics();
    json!({
        "sources": findings.options.sources,
        "nodes": statistics.nodes,
        "edges": statistics.edges,
        "components": statistics.components,
        "isolated": statistics.isolated,
        "meanDegree": rounded(statistics.mean_degree),
        "maxDegree": statistics.max_degree,
    })
}

pub(super) fn model(findings: &Findings) -> Value {
    let (history, fit) = (&findings.present.history, &findings.ages.fit);
    let model = history.model().unwrap_or(fit.best().model);
    let origin = match (&findings.options.history, fit.candidates.len(), fit.fits) {
        _ if findings.why_duplication.is_some() => "The usual model for proteins. None of the three fits.",
        (Some(_), ..) => "Taken from the history that was given.",
        (None, 1, false) if findings.ages.model.is_none() => "The only model with directions, though it does not fit.",
        (None, 1, _) => "Chosen by hand; parameters that were not given were fitted.",
        (None, _, true) => "Fitted to the network, and the closest of three models.",
        (None, _, false) => "The closest of three models, none of which fits.",
    };
    let candidate = |Candidate { model, misfit, fits, estimates, .. }: &Candidate| {
        let estimates: Vec<_> = estimates.iter().map(|it| (&it.name, it.value, it.low, it.high)).collect();
        json!({ "name": name(*model), "misfit": misfit, "fits": fits, "estimates": estimates })
    };
    let check = |StatisticCheck { name, observed, low, high, deviation, .. }: &StatisticCheck| json!({ "name": name, "observed": observed, "low": low, "high": high, "deviation": deviation });
    json!({
        "kind": model.kind().to_string(),
        "name": name(model),
        "story": story(model),
        "parameters": parameters(model, fit.k),
        "origin": origin,
        "choice": choice(findings),
        "fits": fit.candidates.iter().any(|candidate| candidate.fits && candidate.model.kind() == model.kind()),
        "seed": history.seed().map(|seed| seed.to_string()),
        "basis": match findings.ages.basis {
            Basis::Model => "averaged over several histories",
            Basis::Degree => "from degree alone, as no model fits",
            Basis::Direction => "from the direction of the edges",
            Basis::Known => "learnt from the known ages",
        },
        "candidates": fit.candidates.iter().map(candidate).collect::<Value>(),
        "statistics": fit.best().statistics.iter().map(check).collect::<Value>(),
    })
}

/// Where none fits, why this model tells the story, and how to have another.
fn choice(Findings { ages, why_duplication, options, .. }: &Findings) -> Option<String> {
    if ages.fit.fits || ages.fit.candidates.len() == 1 || options.history.is_some() {
        return None;
    }
    Some(match why_duplication {
        Some(why) => {
            format!("{why}, so the history is told as gene duplication. The option \"model\" chooses another.")
        }
        None if ages.fit.model.merges() => return None,
        None => "If the nodes arise by copying, as genes do, set the option \"model\" to dmc.".into(),
    })
}

fn name(model: Model) -> &'static str {
    match model.kind() {
        ModelKind::Dmc => "Duplication (DMC)",
        ModelKind::Pa => "Preferential attachment (PA)",
        ModelKind::Ff => "Forest fire (FF)",
    }
}

fn story(model: Model) -> &'static str {
    match model.kind() {
        ModelKind::Dmc => {
            "A new node copies the links of an older one, its anchor. One of the two loses each link with \
             probability qmod, and they link to each other with probability qcon."
        }
        ModelKind::Pa => "A new node links to k older ones, and prefers those that have many links already.",
        ModelKind::Ff => {
            "A new node links to an older one, its anchor, and to those that a fire reaches as it spreads from \
             there with probability burn."
        }
    }
}

/// As flags would give them. A PA reversal has no `k` of its own, so that is the fitted one.
fn parameters(model: Model, k: Option<u32>) -> String {
    let model = match model {
        Model::Pa(pa) => Model::pa(k.unwrap_or(pa.k)).with_scoring(pa.scoring),
        Model::Dmc(_) | Model::Ff(_) => model,
    };
    let words: Vec<String> = model.to_string().split(' ').skip(1).map(|word| word.replace('=', " ")).collect();
    words.join(", ")
}

pub(super) struct Trust {
    is_warning: bool,
    headline: &'static str,
    /// For a newcomer.
    meaning: &'static str,
    /// The evidence.
    advice: String,
}

impl Trust {
    pub(super) fn of(Findings { ages, present, follows_ages, .. }: &Findings) -> Self {
        /// Below this, chance alone gives a tau of 0.1 or so, and a wrong model can seem to fit.
        const SMALL: usize = 50;
        let kendall = match ages.validation {
            Some(validation) => Some(validation.kendall).filter(|&kendall| kendall >= 2.0 * validation.chance),
            None => ages.expected_kendall.filter(|_| ages.fit.fits && present.graph.node_count() >= SMALL),
        };
        // A few known ages cannot confirm an order, but neither do they undo a sound one.
        let is_unconfirmed = kendall.is_none()
            && match ages.validation {
                Some(validation) => validation.is_too_few_to_check() && ages.has_sound_start(),
                None => ages.basis == Basis::Direction,
            };
        let headline = match kendall {
            None if is_unconfirmed => "The order is probably right in outline; more known ages would tell.",
            None if ages.validation.is_some() => "Do not rely on these ages.",
            None if ages.fit.fits => "The network is too small to say much: take this as an illustration.",
            None => "Take this as a sketch, not as the network's real past.",
            Some(..0.3) => "Trust trends over many nodes, not the age of any one.",
            Some(..0.6) => "Trust old against young, not the exact order.",
            Some(_) => "The order of arrival is broadly reliable.",
        };
        let meaning = match (ages.validation.is_some(), ages.fit.fits) {
            (true, _) if *follows_ages => {
                "The best estimates learn from the known ages, and the animation and the timeline follow them. The \
                 tree does not: it is one history under the model."
            }
            (false, _) if ages.basis == Basis::Direction => {
                "The edges point from newer nodes to older, and the best estimates follow from that. The tree is \
                 only a sketch: this network is unlike those that the model grows."
            }
            (true, true) => {
                "The best estimates learn from the known ages. The animation and the tree do not: they show one \
                 likely history."
            }
            (true, false) => {
                "The best estimates learn from the known ages. The animation and the tree do not, and are only a \
                 sketch: this network is unlike those that the model grows."
            }
            (false, true) => {
                "This network resembles those that the model grows. The animation and the tree show one likely \
                 history of many."
            }
            (false, false) => {
                "This network is unlike those that the model grows, so it probably did not grow as shown. Known \
                 ages of a few nodes would say much more."
            }
        };
        let advice = ages.advice_message().worded(|hint| format!("the option \"{}\"", hint.option));
        let verdict = ages.validation.map(|_| format!(" {}", ages.fit.verdict())).unwrap_or_default();
        Self { is_warning: kendall.is_none() && !is_unconfirmed, headline, meaning, advice: advice + &verdict }
    }

    pub(super) fn to_json(&self) -> Value {
        json!({ "isWarning": self.is_warning, "headline": self.headline, "meaning": self.meaning, "advice": self.advice })
    }
}

impl fmt::Display for Trust {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.headline, self.advice)
    }
}
