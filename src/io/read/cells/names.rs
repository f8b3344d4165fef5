//! The words that people use for columns.

/// Columns beyond these are never chosen unasked.
pub(crate) const MOST_COLUMNS: usize = 100;

/// A name without case, spaces or punctuation, so that `Node 1`, `#node_1` and `NODE1` are one.
pub(crate) fn squash(name: &str) -> String {
    name.chars().take(200).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(crate) fn squash_all(names: &[impl AsRef<str>]) -> Vec<String> {
    names.iter().take(MOST_COLUMNS).map(|name| squash(name.as_ref())).collect()
}

fn is_among(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

/// Words for a node or its label. A name may join several, as `nodeid` does.
const NOUNS: &str = "node nodes vertex vertices id ids nid name label key gene protein prot interactor participant interactant partner symbol \
    official systematic orf locus uniprot entrez ensembl accession identifier unique preferred string user person \
    actor author friend hero team country company firm character member item entity account page paper article city airport species word term drug \
    endpoint idx index column col var field v x knoten noeud nœud nodo sommet";

/// Whether a name is made of words for a node and nothing else.
pub(crate) fn is_noun(name: &str) -> bool {
    // Whether the name up to each byte is made of such words.
    let mut reached = vec![false; name.len() + 1];
    reached[0] = true;
    for start in 0..name.len() {
        if reached[start] {
            for word in NOUNS.split(' ').filter(|word| name[start..].starts_with(word)) {
                reached[start + word.len()] = true;
            }
        }
    }
    !name.is_empty() && reached[name.len()]
}

/// Whether a name holds a word that headers often have.
pub(crate) fn has_header_word(name: &str) -> bool {
    let words =
        NOUNS.split(' ').chain(SIDES[..2].iter().flat_map(|(first, second)| first.split(' ').chain(second.split(' '))));
    words
        .chain(ATTRIBUTES.split(' '))
        .any(|word| word == name && word.len() > 1 || word.len() > 3 && name.contains(word))
}

const ATTRIBUTES: &str = "weight weights w score scores confidence value pvalue count strength probability time \
    timestamp date year arrival rank age degree type kind interaction relation relationship sign directed";

/// Whether a column of this name says something about an edge, and is not one of its ends.
pub(crate) fn is_attribute(name: &str) -> bool {
    is_among(name, ATTRIBUTES)
        || ["score", "weight", "type"]
            .iter()
            .any(|end| name.ends_with(end) && name != "genotype" && name != "phenotype")
}

/// Whether a first column of this name may number the rows, as pandas and R write it.
pub(crate) fn is_row_number(name: &str) -> bool {
    is_among(
        name,
        " unnamed0 unnamed01 1 x index idx id no nr num number n row rowid rownumber edge edgeid interactionid",
    )
}

/// Words for where an edge starts and for where it ends, the surest first.
const SIDES: [(&str, &str); 21] = [
    ("source src from origin tf regulator mirna", "target tgt trg dst dest destination to sink"),
    ("bait", "prey hit"),
    ("1 one first", "2 two second"),
    ("a", "b"),
    ("sender", "receiver recipient"),
    ("citing", "cited"),
    ("follower ego", "followee followed alter"),
    ("von quelle absender", "nach ziel empfänger"),
    ("起点 起点节点 源节点 始点 источник", "终点 终点节点 目标节点 終点 цель"),
    ("caller", "callee"),
    ("exporter seller supplier lender", "importer buyer customer borrower"),
    ("prey resource plant host", "predator consumer pollinator parasite"),
    ("employee student mentee", "manager supervisor advisor mentor"),
    ("home winner", "away loser"),
    ("upstream kinase", "downstream substrate"),
    ("source de origen origem fuente", "cible vers destino para"),
    ("parent", "child"),
    ("subject head", "object tail"),
    ("start left", "end right"),
    ("ligand", "receptor"),
    ("u i x", "v j y"),
];

/// Two columns that are named as the ends of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ends {
    pub(crate) columns: [usize; 2],
    /// The names differ by a word, as `from` and `to` do, and not by a letter or a digit as labels might.
    pub(crate) by_word: bool,
    /// The rest of each name says that it is a node, and is not empty if the names differ by a letter.
    pub(crate) of_nodes: bool,
}

/// The best pair of [squashed](squash) names, such as `source` and `target` or `genea` and `geneb`.
pub(crate) fn edge_ends(names: &[String]) -> Option<Ends> {
    let mut found = Vec::new();
    for (starts, ends) in SIDES {
        let targets = without_any(names, ends);
        for (source, word, rest) in without_any(names, starts) {
            for (target, _, other_rest) in targets.iter().filter(|&&(target, ..)| target != source) {
                let by_word = word.len() > 1 && !is_among(word, "one first");
                let is_node = |rest: &str| is_noun(rest) || (rest.is_empty() && by_word);
                let of_nodes = is_node(&rest) && is_node(other_rest) && (by_word || rest == *other_rest);
                if of_nodes || (rest == *other_rest && (rest.is_empty() || !is_among(word, "u i x"))) {
                    found.push(Ends { columns: [source, *target], by_word, of_nodes });
                }
            }
        }
    }
    found.iter().find(|ends| ends.of_nodes).or(found.first()).copied()
}

/// Each name that holds one of the words: its column, the word, and the rest of the name.
fn without_any(names: &[String], words: &'static str) -> Vec<(usize, &'static str, String)> {
    let (words, mut found) = (Vec::from_iter(words.split(' ')), Vec::new());
    for (column, name) in names.iter().enumerate() {
        for word in words.iter().copied().filter(|word| name.contains(word)) {
            let at_end = name.strip_suffix(word).map(String::from);
            let within = name
                .split_once(word)
                .filter(|(before, after)| !after.is_empty() && (word.len() > 1 || is_noun(before)));
            let rests = at_end.into_iter().chain(within.map(|(before, after)| format!("{before}{after}")));
            found.extend(rests.map(|rest| (column, word, rest)));
        }
    }
    found
}

/// The first column whose name is one of the words, which are tried in order.
pub(crate) fn first_named(names: &[String], words: &str) -> Option<usize> {
    words.split(' ').find_map(|word| names.iter().position(|name| name == word))
}

/// How much a row is like the header that a caller expects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Naming {
    Unknown,
    /// As `A` and `B`, or `gene1` and `gene2`, which could be labels too.
    Possible,
    /// As `from` and `to`.
    Likely,
    /// As this crate writes it.
    Certain,
}

/// How much [squashed](squash) names are like those of a table of edges.
pub(crate) fn edge_naming(names: &[String]) -> Naming {
    let has = |word: &str| names.iter().any(|name| name == word);
    match edge_ends(names) {
        _ if has("source") && has("target") => Naming::Certain,
        Some(ends) if ends.of_nodes && (ends.by_word || names.len() > 8) => Naming::Likely,
        Some(_) => Naming::Possible,
        None if has("id") && has("label") => Naming::Likely,
        None => Naming::Unknown,
    }
}

/// Likewise for a table of nodes.
pub(crate) fn node_naming(names: &[String]) -> Naming {
    let is_node = |name: &String| name.len() > 1 && is_noun(name);
    if names.iter().any(is_node) { Naming::Likely } else { Naming::Unknown }
}

/// The column that is best named as nodes, other than `taken`.
pub(crate) fn node_column(names: &[String], taken: Option<usize>) -> Option<usize> {
    let is_free = |column: &usize| Some(*column) != taken;
    (first_named(names, "node vertex nodeid gene protein id name label").filter(is_free)).or_else(|| {
        (0..names.len())
            .filter(is_free)
            .find(|&column| names[column].len() > 1 && is_noun(&names[column]) && !is_row_number(&names[column]))
    })
}

/// Whether a name has one of these words, between punctuation, digits or a change of case.
pub(crate) fn has_word(name: &str, words: &str) -> bool {
    let (mut spaced, mut last) = (String::new(), ' ');
    for character in name.chars().take(200) {
        spaced.extend((last.is_lowercase() && character.is_uppercase()).then_some(' '));
        spaced.extend(character.to_lowercase());
        last = character;
    }
    spaced.split(|c: char| !c.is_alphabetic()).any(|word| is_among(word, words))
}

/// Whether a column's name says how long ago something was. `stage` and `lineage` do not.
pub(crate) fn speaks_of_age(name: &str) -> bool {
    let squashed = squash(name);
    has_word(name, "age ages ago old mya myr myrs ma kya bya gya ybp tmrca tenure seniority")
        || ["yearsago", "daysago", "mya", "beforepresent", "millionyears", "calbp", "yearsbp", "divergencetime"]
            .iter()
            .any(|end| squashed.ends_with(end))
        || squashed.strip_suffix("age").is_some_and(|rest| rest.len() > 2 && is_noun(rest))
}

/// Whether [squashed](squash) names are those of a table that this crate or NetArch writes, and which.
pub(crate) fn result_table(names: &[String]) -> Option<&'static str> {
    let has = |word| first_named(names, word).is_some();
    if has("node") && has("expectedarrival") {
        Some("a table of ages")
    } else {
        (has("noderemoved") || has("node") && has("arrival") && has("anchor")).then_some("a history")
    }
}

/// The columns whose [squashed](squash) names are `stem` with A and with B.
pub(crate) fn a_and_b(names: &[String], stem: &str) -> Option<[usize; 2]> {
    Some([first_named(names, &format!("{stem}a"))?, first_named(names, &format!("{stem}b"))?])
}
