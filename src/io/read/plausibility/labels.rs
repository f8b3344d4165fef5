//! Labels that are probably not the nodes that they seem to be. None is changed unasked.

use hashbrown::HashSet;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use crate::base::message::{Hint, Message, message};
use crate::base::phrases::counted;
use crate::graph::{Graph, NodeId};
use crate::io::read::cells::date::is_date_from_name;
use crate::io::read::cells::lists::{find_lists, label_pattern};
use crate::io::read::cells::number::{is_integer, is_missing, is_number};
use crate::io::read::network::relabel::folded;
use crate::io::read::phrases::shown;
use crate::io::read::text::lines::is_padding;

/// What most labels are like is judged from this many.
const SAMPLED: usize = 20_000;
/// Fewer labels than this are of no kind.
const FEW: usize = 6;

/// What stands for no node, besides the words for a [missing](is_missing) number.
const MARKERS: [&str; 9] = ["0", "-1", "--", "---", "#NA", "NA_character_", "undefined", "unmapped", "not found"];

/// A note for each doubt. If the labels `are_folded`, their number format is settled.
pub(crate) fn label_doubts(graph: &Graph, are_folded: bool) -> Vec<Message> {
    let text = &graph.labels.text[..];
    // Large networks are mostly numbered, and then there is only one thing to look for.
    if text.iter().fold(true, |all, byte| all & byte.is_ascii_digit()) {
        let is_padded = |node| matches!(graph.labels.bytes(node), [b'0', _, ..]);
        return Vec::from_iter(graph.nodes().any(is_padded).then(|| spellings(graph)).flatten());
    }
    let sample: Vec<&str> = graph.labels.iter().take(SAMPLED).collect();
    let check = LabelCheck { graph, sample };
    let doubts = [
        check.missing_markers(),
        check.lists(),
        check.torn_brackets(),
        check.dates(),
        check.rounded_numbers().filter(|_| !are_folded),
    ];
    doubts.into_iter().chain([may_have_spellings(graph).then(|| spellings(graph)).flatten()]).flatten().collect()
}

/// The note for a label that seems to stand for no node.
pub(crate) fn missing_note(marker: &str, edges: Option<usize>) -> Message {
    let edges = edges.map(|edges| format!(", with {}", counted(edges, "edge"))).unwrap_or_default();
    let doubt = format!("{} is read as a node{edges}; if it marks a missing value, pass ", shown(marker));
    or_exact(message![doubt, Hint::MISSING.word(marker)])
}

fn or_exact(doubt: Message) -> Message {
    message![doubt, ", and otherwise ", Hint::LABELS.word("exact")]
}

struct LabelCheck<'a> {
    graph: &'a Graph,
    sample: Vec<&'a str>,
}

impl<'a> LabelCheck<'a> {
    /// The share of the sampled labels that pass a test, if there are enough to tell.
    fn share(&self, test: impl Fn(&str) -> bool) -> Option<f64> {
        let passed = self.sample.iter().filter(|label| test(label)).count();
        (self.sample.len() >= FEW).then(|| passed as f64 / self.sample.len() as f64)
    }

    /// The nodes and labels that pass a quick test of their bytes.
    fn labels_with(&self, test: impl Fn(&[u8]) -> bool) -> impl Iterator<Item = (NodeId, &'a str)> {
        let graph = self.graph;
        graph.nodes().filter(move |&node| test(graph.labels.bytes(node))).map(|node| (node, graph.label(node)))
    }

    /// Those that hold one of three bytes, in one search of all their text.
    fn labels_holding(&self, [x, y, z]: [u8; 3]) -> impl Iterator<Item = (NodeId, &'a str)> {
        let (labels, mut next) = (&self.graph.labels, 0);
        std::iter::from_fn(move || {
            let start = labels.offsets[next];
            let found = start + memchr::memchr3(x, y, z, &labels.text[start as usize..])? as u64;
            next += labels.offsets[next..].iter().take_while(|&&offset| offset <= found).count();
            Some((next as NodeId - 1, labels.get(next as NodeId - 1)))
        })
    }

    fn missing_markers(&self) -> Option<Message> {
        let graph = self.graph;
        let is_marker = |label: &str| is_missing(label) || MARKERS.iter().any(|word| label.eq_ignore_ascii_case(word));
        let is_odd = |&(node, marker): &(NodeId, &str)| {
            let has_digit = |label: &str| label.contains(|c: char| c.is_ascii_digit());
            if marker == "-1" {
                return self.share(|label| is_integer(label) || label == marker) == Some(1.0);
            }
            if marker == "0" {
                // A spreadsheet's look-up gives 0 for a blank.
                let is_name = |label: &str| label.starts_with(char::is_alphabetic) && label.len() > 2;
                return graph.degree(node) > 1 && self.share(|label| is_name(label) || label == marker) == Some(1.0);
            }
            if !marker.chars().all(char::is_alphabetic) {
                // Among words and punctuation, as from a text, it is one more.
                let is_sign = |label: &str| !is_marker(label) && !label.contains(char::is_alphanumeric);
                return self.share(is_sign) == Some(0.0);
            }
            let is_alike = |label: &str| label != marker && label_pattern(label) == label_pattern(marker);
            let is_top_hub = || graph.nodes().all(|other| other == node || graph.degree(other) < graph.degree(node));
            // NA is Namibia, sodium and neuraminidase, and Nan is a name.
            let may_be_name = matches!(marker, "NA" | "Na" | "Nan" | "Nat" | "NAT");
            self.share(has_digit).is_some_and(|share| {
                share >= 0.6 && !matches!(marker, "Nan" | "Nat" | "NAT")
                    || !may_be_name && (is_top_hub() || self.share(is_alike) < Some(0.05))
            })
        };
        let markers = self.labels_with(|label| match label {
            [_, _, .., b'0'..=b'9'] => false,
            _ => label.len() <= 13 && matches!(label[0], b'n' | b'N' | b'u' | b'U' | b'#'..=b'0' | b'<'..=b'?' | b'\\'),
        });
        let markers = markers.filter(|(_, label)| is_marker(label)).filter(is_odd);
        let (node, marker) = markers.max_by_key(|&(node, _)| graph.degree(node))?;
        Some(missing_note(marker, Some(graph.degree(node))))
    }

    fn lists(&self) -> Option<Message> {
        let later = self.labels_holding(*b";|,");
        let later = later.filter(|&(node, _)| node as usize >= SAMPLED).map(|(_, label)| label).take(SAMPLED / 10);
        let (separator, list) = find_lists(&self.sample.iter().copied().chain(later).collect::<Vec<_>>())?;
        let doubt = format!("labels such as {} are read as one node; if they are lists, pass ", shown(list));
        Some(or_exact(message![doubt, Hint::SPLIT.word(separator.to_string())]))
    }

    fn torn_brackets(&self) -> Option<Message> {
        let is_torn = |label: &str| {
            label.starts_with(['(', '[']) != label.ends_with([')', ']'])
                && label.matches(['(', ')', '[', ']']).count() % 2 == 1
        };
        let example = self.sample.iter().find(|label| is_torn(label)).filter(|_| self.share(is_torn) > Some(0.3))?;
        let doubt = format!("labels such as {} seem cut at a delimiter; quote them, or pass ", shown(example));
        Some(or_exact(message![doubt, Hint::DELIMITER]))
    }

    /// Spreadsheets turn genes such as SEPT2 and MARCH1 into dates, and dates into counts of days.
    fn dates(&self) -> Option<Message> {
        let is_day_count =
            |label: &str| label.len() == 5 && label.parse().is_ok_and(|days: u32| (35_000..50_000).contains(&days));
        let is_name = |label: &str| label.starts_with(char::is_alphabetic) && !is_date_from_name(label);
        self.share(is_name).filter(|&share| share >= 0.6)?;
        let has_other_numbers = self.sample.iter().any(|label| is_integer(label) && !is_day_count(label));
        let may_be_date =
            |label: &[u8]| label.len() <= 24 && (label[0].is_ascii_digit() || label.get(3) == Some(&b'-'));
        let is_date = |label: &&str| is_date_from_name(label) || !has_other_numbers && is_day_count(label);
        let dates: Vec<&str> = self.labels_with(may_be_date).map(|(_, label)| label).filter(is_date).collect();
        let (example, count) = (shown(dates.first()?), counted(dates.len(), "label"));
        let doubt = format!("{count} such as {example} may be names that a spreadsheet turned into dates; ");
        Some(or_exact(message![doubt, "if so, restore them in the file"]))
    }

    fn rounded_numbers(&self) -> Option<Message> {
        let is_rounded = |label: &str| label.starts_with(|c: char| c.is_ascii_digit()) && is_number(label);
        let (_, example) = self.labels_holding([b'+'; 3]).find(|(_, label)| is_rounded(label))?;
        self.share(|label| label.contains('.') && !label.contains('+') && is_number(label))
            .filter(|&share| share < 0.1)?;
        let doubt = format!("{} is an id in scientific notation, which may have lost digits; ", shown(example));
        Some(or_exact(message![doubt, "if it has not, pass ", Hint::LABELS.word("folded")]))
    }
}

/// Whether folding changes nothing but the case of a label, if it is ASCII.
fn is_plain_name(label: &[u8]) -> bool {
    matches!(label, [first, .., last] if first.is_ascii_alphabetic() && last.is_ascii_graphic())
}

/// Spares most networks the search for two spellings of one label. Those that differ in case have the same
/// letter in both cases at the same place.
fn may_have_spellings(graph: &Graph) -> bool {
    const PLACES: usize = 32;
    let mut is_used = [[false; 256]; PLACES];
    let is_odd = |node| {
        let label = graph.labels.bytes(node);
        label.iter().enumerate().for_each(|(place, &byte)| is_used[place % PLACES][usize::from(byte)] = true);
        !is_plain_name(label) && !folded(graph.label(node)).eq_ignore_ascii_case(graph.label(node))
    };
    let has_both_cases = |is_used: &[bool; 256]| {
        (b'a'..=b'z').any(|letter| is_used[usize::from(letter)] && is_used[usize::from(letter.to_ascii_uppercase())])
    };
    !graph.labels.text.is_ascii() || graph.nodes().any(is_odd) || is_used.iter().any(has_both_cases)
}

/// The nodes whose folded label may be another's too, sorted by its hash. A table of two bits a hash weeds
/// out most of the others, which would take longer to sort than they took to read.
fn alike_nodes(graph: &Graph) -> Vec<(u64, NodeId)> {
    let hash = |lowered: &mut Vec<u8>, node: NodeId| match graph.labels.bytes(node) {
        label if is_plain_name(label) && label.is_ascii() => {
            lowered.clear();
            lowered.extend(label.iter().map(u8::to_ascii_lowercase));
            xxh3_64(lowered)
        }
        _ => xxh3_64(folded(graph.label(node)).as_bytes()),
    };
    let hashes: Vec<u64> = graph.nodes().into_par_iter().map_init(Vec::new, hash).collect();
    // The bits that were seen, and those that were seen again.
    let mut words = vec![[0u32; 2]; hashes.len().next_power_of_two()];
    let mask = words.len() - 1;
    let place = |hash: u64| ((hash >> 5) as usize & mask, 1 << (hash % 32));
    for (word, bit) in hashes.iter().copied().map(place) {
        let [once, twice] = words[word];
        words[word] = [once | bit, twice | once & bit];
    }
    let is_repeated = |(word, bit): (usize, u32)| words[word][1] & bit != 0;
    let mut keyed: Vec<(u64, NodeId)> =
        hashes.into_iter().zip(0..).filter(|&(hash, _)| is_repeated(place(hash))).collect();
    keyed.par_sort_unstable();
    keyed
}

/// Labels that differ only in case, number format or Unicode form. An edge between them shows that
/// they are meant as two, and so does a label of one letter.
fn spellings(graph: &Graph) -> Option<Message> {
    let keyed = alike_nodes(graph);
    let is_doubtful = |alike: &&[(u64, NodeId)]| {
        let are_linked = || {
            let nodes: HashSet<NodeId> = alike.iter().map(|&(_, node)| node).collect();
            nodes.iter().any(|&node| graph.neighbours(node).iter().any(|other| nodes.contains(other)))
        };
        alike.len() > 1 && !matches!(graph.labels.bytes(alike[0].1), [b'A'..=b'Z' | b'a'..=b'z']) && !are_linked()
    };
    let pairs: Vec<[NodeId; 2]> =
        keyed.chunk_by(|x, y| x.0 == y.0).filter(is_doubtful).map(|alike| [alike[0].1, alike[1].1]).collect();
    let mut example = pairs.iter().min()?.map(|node| graph.label(node));
    example.sort_by_key(|label| label.len());
    let difference = match example {
        [first, second] if first.trim_matches(is_padding) == second.trim_matches(is_padding) => "padding",
        [first, _] if is_number(first) => "number format",
        [first, second] if first.to_lowercase() == second.to_lowercase() => "case",
        _ => "Unicode form",
    };
    let [first, second] = example.map(shown);
    let others = if pairs.len() > 1 { format!(" (one of {} such pairs)", pairs.len()) } else { String::new() };
    let doubt = format!("{first} and {second} are different nodes, though they differ only in {difference}{others}; ");
    Some(or_exact(message![doubt, "to merge them, pass ", Hint::LABELS.word("folded")]))
}
