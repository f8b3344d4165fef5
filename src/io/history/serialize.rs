//! A history under serde. Nodes go by label, as in the history file, and what is read is checked.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::assemble::Assembler;
use super::{VERSION, comment};
use crate::history::History;
use crate::model::{ModelChoice, ModelKind, Scoring};

/// No field is ever skipped, so formats that do not name their fields work too.
#[derive(Serialize, Deserialize)]
#[serde(rename = "History")]
struct Document<Steps> {
    version: u32,
    model: Option<ModelKind>,
    qmod: Option<f64>,
    qcon: Option<f64>,
    k: Option<u32>,
    burn: Option<f64>,
    back_burn: Option<f64>,
    simulations: Option<u32>,
    scoring: Option<Scoring>,
    seed: Option<u64>,
    graph: Option<String>,
    steps: Steps,
}

#[derive(Serialize, Deserialize)]
struct Row<'a> {
    arrival: u32,
    node: Cow<'a, str>,
    anchor: Option<Cow<'a, str>>,
    log_likelihood: Option<LogLikelihood>,
}

struct Rows<'a>(&'a History);

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let label = |node| Cow::Borrowed(self.0.label(node));
        serializer.collect_seq(self.0.steps().iter().map(|step| Row {
            arrival: step.arrival,
            node: label(step.node),
            anchor: step.anchor.map(label),
            log_likelihood: step.log_likelihood.map(LogLikelihood),
        }))
    }
}

impl Serialize for History {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ModelChoice { model, qmod, qcon, k, burn, back_burn, simulations, scoring, .. } = self.parameters();
        let (version, seed, steps) = (VERSION, self.seed(), Rows(self));
        let graph = self.fingerprint().map(comment::format_fingerprint);
        Document { version, model, qmod, qcon, k, burn, back_burn, simulations, scoring, seed, graph, steps }
            .serialize(serializer)
    }
}

/// Nodes are numbered in order of arrival; see [`History::aligned_to`].
impl<'de> Deserialize<'de> for History {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        assemble(Document::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

fn assemble(document: Document<Vec<Row>>) -> Result<History, String> {
    let Document { model, qmod, qcon, k, burn, back_burn, simulations, scoring, .. } = document;
    comment::check_version(document.version)?;
    let parameters = ModelChoice { model, qmod, qcon, k, burn, back_burn, simulations, scoring, ..Default::default() };
    let mut assembler = Assembler::new(comment::provenance(parameters, document.seed, document.graph.as_deref())?);
    for (index, row) in document.steps.into_iter().enumerate() {
        assembler
            .push(row.arrival, &row.node, row.anchor.as_deref(), row.log_likelihood.map(|value| value.0))
            .map_err(|cause| format!("step {}: {cause}", index + 1))?;
    }
    assembler.finish()
}

/// JSON has no infinity, so an impossible step is spelt as both JavaScript and Python parse it.
struct LogLikelihood(f64);

const IMPOSSIBLE: &str = "-Infinity";

impl Serialize for LogLikelihood {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() && self.0 == f64::NEG_INFINITY {
            return serializer.serialize_str(IMPOSSIBLE);
        }
        serializer.serialize_f64(self.0)
    }
}

impl<'de> Deserialize<'de> for LogLikelihood {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "a log-likelihood must be a number")]
        enum Spelling {
            Number(f64),
            Word(String),
        }
        if !deserializer.is_human_readable() {
            return f64::deserialize(deserializer).map(Self);
        }
        match Spelling::deserialize(deserializer)? {
            Spelling::Number(value) => Ok(Self(value)),
            Spelling::Word(word) if word == IMPOSSIBLE => Ok(Self(f64::NEG_INFINITY)),
            Spelling::Word(word) => Err(de::Error::custom(format!("{word:?} is not a log-likelihood"))),
        }
    }
}

/// Runs the examples of the manual, one of which needs serde.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
