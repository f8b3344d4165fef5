//! Whether a network is one of proteins, whose owner will want its past told as gene duplication.

use crate::graph::Graph;
use crate::io::read::options::GraphFormat;

const DATABASES: [GraphFormat; 3] = [GraphFormat::BioGrid, GraphFormat::Mitab, GraphFormat::String];

/// How the identifiers of yeast's genes, UniProt, Ensembl, FlyBase, WormBase and Arabidopsis start.
/// `9` is any digit, `a` any capital, and `x` either.
const IDENTIFIERS: [&str; 10] =
    ["YaL999a", "YaR999a", "O9xxx9", "P9xxx9", "Q9xxx9", "ENSG9", "ENSP9", "FBgn9", "WBGene9", "AT9G99999"];

/// What shows that the nodes are proteins, if anything does.
pub(super) fn evidence(graph: &Graph, sources: &[String]) -> Option<&'static str> {
    let names_database = |source: &String| DATABASES.iter().any(|format| source.contains(format.title()));
    if sources.iter().any(names_database) {
        return Some("The file is from a protein database");
    }
    let identifiers = || graph.labels.iter().filter(|label| is_identifier(label));
    // People and questions may be numbered like UniProt's entries, but with one letter throughout.
    let is_varied =
        identifiers().any(|label| !label.starts_with('P')) && identifiers().any(|label| !label.starts_with('Q'));
    (is_varied && 2 * identifiers().count() > graph.node_count()).then_some("The nodes are named like proteins")
}

fn is_identifier(label: &str) -> bool {
    // STRING puts the number of a species first.
    let name = label.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let name = name.strip_prefix('.').unwrap_or(label).as_bytes();
    let allows = |(wanted, letter): (u8, &u8)| match wanted {
        b'9' => letter.is_ascii_digit(),
        b'a' => letter.is_ascii_uppercase(),
        b'x' => letter.is_ascii_digit() || letter.is_ascii_uppercase(),
        _ => wanted == *letter,
    };
    IDENTIFIERS.iter().any(|shape| name.len() >= shape.len() && shape.bytes().zip(name).all(allows))
}
