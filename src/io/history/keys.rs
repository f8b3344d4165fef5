//! The keys that a history's header has gained since release 0.1.
//!
//! Each is written only when it has a value, so a history that needs none keeps the bytes of 0.1.
//! To add one, give [`Provenance`] a field and list it here: every form that has a header then holds it.

use crate::base::error::Error;
use crate::history::Provenance;

pub(super) struct Key {
    pub(super) name: &'static str,
    /// The value, as one word.
    get: fn(&Provenance) -> Option<String>,
    /// Takes the value from a file, or says what is wrong with it.
    set: fn(&mut Provenance, &str) -> Result<(), String>,
}

const MEAN_FIELD: &str = "mean-field";

pub(super) const LATER_KEYS: &[Key] = &[
    Key {
        name: "large_fires",
        get: |provenance| provenance.mean_field.then(|| MEAN_FIELD.into()),
        set: |provenance, value| {
            provenance.mean_field = value == MEAN_FIELD;
            let unknown = || format!("{value:?} is not a valid large_fires; a later ungrow may know it");
            if provenance.mean_field { Ok(()) } else { Err(unknown()) }
        },
    },
    Key {
        name: "arcs",
        get: |provenance| provenance.arcs.map(format_fingerprint),
        set: |provenance, value| parse_fingerprint(value, "arcs'").map(|arcs| provenance.arcs = Some(arcs)),
    },
    Key {
        name: "refined",
        get: |provenance| provenance.refined.map(|refined| refined.to_string()),
        set: |provenance, value| {
            provenance.refined = Some(value.parse().map_err(|error: Error| error.to_string())?);
            Ok(())
        },
    },
];

/// The later keys that have a value.
pub(super) fn later_keys(provenance: &Provenance) -> impl Iterator<Item = (&'static str, String)> {
    LATER_KEYS.iter().filter_map(|key| Some((key.name, (key.get)(provenance)?)))
}

/// Takes in `key=value` words, each of which must be a later key.
pub(super) fn set_later_keys(provenance: &mut Provenance, words: &[&str]) -> Result<(), String> {
    for word in words {
        let (name, value) = split_word(word)?;
        let key = LATER_KEYS.iter().find(|key| key.name == name);
        let key = key.ok_or_else(|| format!("unknown key {name:?} in the comment line; a later ungrow may know it"))?;
        if (key.get)(provenance).is_some() {
            return Err(format!("{name} is given twice"));
        }
        (key.set)(provenance, value)?;
    }
    Ok(())
}

pub(super) fn split_word(word: &str) -> Result<(&str, &str), String> {
    word.split_once('=').ok_or_else(|| format!("expected key=value, found {word:?}"))
}

pub(super) fn format_fingerprint(fingerprint: u64) -> String {
    format!("{fingerprint:016x}")
}

pub(super) fn parse_fingerprint(hex: &str, whose: &str) -> Result<u64, String> {
    let value = u64::from_str_radix(hex, 16).ok().filter(|_| hex.len() == 16);
    value.ok_or_else(|| format!("the {whose} fingerprint must be 16 hexadecimal digits, not {hex:?}"))
}
