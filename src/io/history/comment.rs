//! The first line of a history file, which says what made it.

use std::fmt::Write;
use std::str::FromStr;

use super::VERSION;
use super::keys::{format_fingerprint, later_keys, parse_fingerprint, set_later_keys, split_word};
use crate::history::{History, Provenance};
use crate::model::ModelChoice;

pub(super) const PREFIX: &str = "# ungrow history ";

pub(super) fn format(history: &History) -> String {
    let parameters = history.parameters();
    let mut line = format!("{PREFIX}v{VERSION}");
    let mut add = |key: &str, value: Option<String>| value.map(|value| write!(line, " {key}={value}"));
    add("model", text(parameters.model));
    add("qmod", text(parameters.qmod));
    add("qcon", text(parameters.qcon));
    add("k", text(parameters.k));
    add("burn", text(parameters.burn));
    add("back_burn", text(parameters.back_burn));
    add("simulations", text(parameters.simulations));
    add("scoring", text(parameters.scoring));
    add("seed", text(history.seed()));
    add("graph", history.fingerprint().map(format_fingerprint));
    for (key, value) in later_keys(&history.provenance) {
        add(key, Some(value));
    }
    line
}

fn text(value: Option<impl ToString>) -> Option<String> {
    value.map(|value| value.to_string())
}

/// Reads what follows [`PREFIX`].
pub(super) fn parse(line: &str) -> Result<Provenance, String> {
    let mut words = line.split_whitespace();
    let version = words.next().and_then(|word| word.strip_prefix('v')?.parse().ok());
    check_version(version.ok_or("the comment line gives no version")?)?;
    let (mut parameters, mut seed, mut fingerprint) = (ModelChoice::default(), None, None::<String>);
    let mut later = Vec::new();
    for word in words {
        let (key, value) = split_word(word)?;
        match key {
            "model" => set(&mut parameters.model, key, value),
            "qmod" => set(&mut parameters.qmod, key, value),
            "qcon" => set(&mut parameters.qcon, key, value),
            "k" => set(&mut parameters.k, key, value),
            "burn" => set(&mut parameters.burn, key, value),
            "back_burn" => set(&mut parameters.back_burn, key, value),
            "simulations" => set(&mut parameters.simulations, key, value),
            "scoring" => set(&mut parameters.scoring, key, value),
            "seed" => set(&mut seed, key, value),
            "graph" => set(&mut fingerprint, key, value),
            _ => {
                later.push(word);
                Ok(())
            }
        }?;
    }
    provenance(parameters, seed, fingerprint.as_deref(), &later)
}

fn set<T: FromStr>(slot: &mut Option<T>, key: &str, value: &str) -> Result<(), String> {
    let value = value.parse().map_err(|_| format!("{value:?} is not a valid {key}"))?;
    slot.replace(value).map_or(Ok(()), |_| Err(format!("{key} is given twice")))
}

pub(super) fn check_version(version: u32) -> Result<(), String> {
    if version == VERSION {
        return Ok(());
    }
    Err(format!("the history has format version {version}, and this ungrow reads version {VERSION}"))
}

/// Checks what a file says of its origin.
pub(super) fn provenance(
    mut parameters: ModelChoice,
    seed: Option<u64>,
    fingerprint: Option<&str>,
    later_words: &[&str],
) -> Result<Provenance, String> {
    parameters.directed = parameters.back_burn.is_some();
    let model = match parameters.model {
        None if parameters.given().next().is_none() => None,
        None => return Err("there are parameters but no model".into()),
        Some(kind) => {
            let required = kind.required_parameters();
            if !required.iter().all(|&name| parameters.given().any(|given| given == name)) {
                return Err(format!("the {kind} model needs {}", required.join(" and ")));
            }
            Some(parameters.resolve(kind).map_err(|error| error.to_string())?)
        }
    };
    let fingerprint = fingerprint.map(|hex| parse_fingerprint(hex, "graph's")).transpose()?;
    let mut provenance =
        Provenance { model, seed, fingerprint, has_k: parameters.k.is_some(), ..Provenance::default() };
    set_later_keys(&mut provenance, later_words)?;
    Ok(provenance)
}
