//! A history under serde. Nodes go by label, as in the history file, and what is read is checked.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::assemble::Assembler;
use super::keys::{LATER_KEYS, format_fingerprint, later_keys};
use super::{VERSION, comment};
use crate::history::History;
use crate::model::{ModelChoice, ModelKind, Scoring};

/// The fields of release 0.1. None is ever skipped or added, so formats that do not name their fields
/// work too. In those, which no person reads, the later keys and any supports follow the fingerprint
/// in `graph`.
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

/// What is written for people, when there are later keys.
#[derive(Serialize)]
struct Extended<'a> {
    #[serde(flatten)]
    document: Document<Rows<'a>>,
    #[serde(flatten)]
    later: BTreeMap<&'static str, String>,
}

/// What is read from people. Flattened fields are held in memory twice, so `steps` is taken apart from them.
#[derive(Deserialize)]
struct Readable<'a> {
    steps: Vec<Row<'a>>,
    #[serde(flatten)]
    header: Document<Option<()>>,
    /// Keys that ungrow does not know are ignored.
    #[serde(flatten)]
    others: BTreeMap<String, serde_json::Value>,
}

#[derive(Serialize, Deserialize)]
struct Row<'a> {
    arrival: u32,
    node: Cow<'a, str>,
    anchor: Option<Cow<'a, str>>,
    log_likelihood: Option<LogLikelihood>,
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "only_if_readable")]
    support: Option<f64>,
}

fn only_if_readable<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    if deserializer.is_human_readable() { Option::deserialize(deserializer) } else { Ok(None) }
}

const SUPPORTS: &str = "supports=";

struct Rows<'a>(&'a History);

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let label = |node| Cow::Borrowed(self.0.label(node));
        let is_readable = serializer.is_human_readable();
        serializer.collect_seq(self.0.steps().iter().map(|step| Row {
            arrival: step.arrival,
            node: label(step.node),
            anchor: step.anchor.map(label),
            log_likelihood: step.log_likelihood.map(LogLikelihood),
            support: self.0.support(step).filter(|_| is_readable),
        }))
    }
}

impl Serialize for History {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ModelChoice { model, qmod, qcon, k, burn, back_burn, simulations, scoring, .. } = self.parameters();
        let (version, seed, steps) = (VERSION, self.seed(), Rows(self));
        let graph = self.fingerprint().map(format_fingerprint);
        let mut document =
            Document { version, model, qmod, qcon, k, burn, back_burn, simulations, scoring, seed, graph, steps };
        let later: BTreeMap<_, _> = later_keys(&self.provenance).collect();
        if serializer.is_human_readable() && !later.is_empty() {
            return Extended { document, later }.serialize(serializer);
        }
        for (key, value) in later {
            *document.graph.get_or_insert_default() += &format!(" {key}={value}");
        }
        if !serializer.is_human_readable() && !self.supports.is_empty() {
            let supports: Vec<String> = self.supports.iter().map(f64::to_string).collect();
            *document.graph.get_or_insert_default() += &format!(" {SUPPORTS}{}", supports.join(","));
        }
        document.serialize(serializer)
    }
}

/// Nodes are numbered in order of arrival; see [`History::aligned_to`].
impl<'de> Deserialize<'de> for History {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let history = if deserializer.is_human_readable() {
            let Readable { steps, header, others } = Readable::deserialize(deserializer)?;
            let word = |name: &str| match others.get(name)? {
                serde_json::Value::Null => None,
                serde_json::Value::String(value) => Some(format!("{name}={value}")),
                value => Some(format!("{name}={value}")),
            };
            let later: Vec<String> = LATER_KEYS.iter().filter_map(|key| word(key.name)).collect();
            assemble(&header, header.graph.as_deref(), &later.iter().map(String::as_str).collect::<Vec<_>>(), &steps)
        } else {
            let mut document = Document::<Vec<Row>>::deserialize(deserializer)?;
            let words = document.graph.iter().flat_map(|graph| graph.split_whitespace());
            let (mut later, graph): (Vec<&str>, Vec<&str>) = words.partition(|word| word.contains('='));
            if let Some(word) = later.pop_if(|word| word.starts_with(SUPPORTS)) {
                for (row, support) in document.steps.iter_mut().skip(1).zip(word[SUPPORTS.len()..].split(',')) {
                    row.support = Some(support.parse().map_err(de::Error::custom)?);
                }
            }
            assemble(&document, graph.first().copied(), &later, &document.steps)
        };
        history.map_err(de::Error::custom)
    }
}

fn assemble<T>(header: &Document<T>, graph: Option<&str>, later: &[&str], steps: &[Row]) -> Result<History, String> {
    let Document { model, qmod, qcon, k, burn, back_burn, simulations, scoring, .. } = *header;
    comment::check_version(header.version)?;
    let parameters = ModelChoice { model, qmod, qcon, k, burn, back_burn, simulations, scoring, ..Default::default() };
    let mut assembler = Assembler::new(comment::provenance(parameters, header.seed, graph, later)?);
    for (index, row) in steps.iter().enumerate() {
        assembler
            .push(row.arrival, &row.node, row.anchor.as_deref(), row.log_likelihood.as_ref().map(|value| value.0))
            .and_then(|()| assembler.push_support(row.support))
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
