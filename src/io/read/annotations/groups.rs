//! Tables of groups: a row for each membership, where either cell may be a list; and GAF.

use std::path::Path;

use hashbrown::HashSet;

use super::group_lines::LineLayout;
use super::matching::{MOST_CANDIDATES, best_split, distinct, few_matches, items};
use super::records::{DistinctPairs, for_each_record, labelled, open_table, report_pairs, with_header};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::message::{Hint, message};
use crate::base::phrases::counted;
use crate::graph::{Graph, NodeGroups};
use crate::io::read::bytes::source::Source;
use crate::io::read::cells::lists::{find_lists, is_common_in_names};
use crate::io::read::cells::names::{Naming, node_column};
use crate::io::read::cells::number::{is_error_value, is_missing};
use crate::io::read::columns::ends::is_measure;
use crate::io::read::options::TableOptions;
use crate::io::read::rows::split::Dialect;
use crate::io::read::rows::table::{Rows, Table};
use crate::io::read::summary::ReadSummary;
use crate::io::read::text::lines::lines;
use crate::io::read::text::stream::{Sample, Text};

/// Reads the groups that nodes belong to. Otherwise like [`read_times`](crate::read_times).
///
/// The file may have a row for each membership, under names such as `node` and `complex`; or lists in
/// either column, as CORUM's tables have; or a line for each group, as in GMT; or be in GAF. With no
/// header, the column with fewer distinct values is the groups. [`read_groups_for`] guesses less.
///
/// # Errors
///
/// As for [`read_times`](crate::read_times).
pub fn read_groups(path: impl AsRef<Path>, options: &TableOptions) -> Result<(NodeGroups, ReadSummary)> {
    groups_in(Source::open(path.as_ref(), &Control::new())?, None, options)
}

/// Like [`read_groups`], for the nodes of a graph. Of several columns of names it takes the one that
/// matches the graph best, and a note says if few nodes match.
///
/// # Errors
///
/// As for [`read_times`](crate::read_times).
pub fn read_groups_for(
    graph: &Graph,
    path: impl AsRef<Path>,
    options: &TableOptions,
) -> Result<(NodeGroups, ReadSummary)> {
    groups_in(Source::open(path.as_ref(), &Control::new())?, Some(graph), options)
}

pub(crate) fn groups_in(
    source: Source,
    graph: Option<&Graph>,
    options: &TableOptions,
) -> Result<(NodeGroups, ReadSummary)> {
    let nodes: HashSet<&str> = graph.iter().flat_map(|graph| graph.labels.iter()).collect();
    open_table(source, options, |text, sample, summary| {
        let read = if is_gaf(sample) { read_gaf } else { read_table };
        let memberships = read(text, sample, &nodes, options, summary)?;
        summary.remarks.extend(few_matches(memberships.iter().map(|pair| &*pair.0), &nodes));
        Ok(NodeGroups::new(memberships))
    })
}

/// Pairs of a node and its group.
type Memberships = Vec<(String, String)>;

/// `nodes` are the graph's, and are none if it is not known.
fn read_table(
    text: &mut Text,
    sample: &Sample,
    nodes: &HashSet<&str>,
    options: &TableOptions,
    summary: &mut ReadSummary,
) -> Result<Memberships> {
    let rows = Rows::new(text, sample, options)?;
    let may_be_lines = options.columns.is_none() && options.header != Some(true);
    if let Some(layout) = LineLayout::of(&rows, nodes, naming).filter(|_| may_be_lines) {
        return layout.read(&with_header(text, rows, Some(false), naming)?, text, nodes, summary);
    }
    let table = with_header(text, rows, options.header, naming)?;
    let columns = Columns::find(text, &table, nodes, options)?;
    read_rows(text, &table, &columns, nodes, summary)
}

fn read_gaf(
    text: &mut Text,
    sample: &Sample,
    nodes: &HashSet<&str>,
    options: &TableOptions,
    summary: &mut ReadSummary,
) -> Result<Memberships> {
    let options = TableOptions { comment: Some("!".into()), ..options.clone() };
    let rows = match has_gaf_rows(sample) {
        true => Rows::in_dialect(sample, Dialect::new(b'\t', false), &options),
        false => Rows::new(text, sample, &options)?,
    };
    let table = with_header(text, rows, Some(false), naming)?;
    let columns = if table.column(GAF_TERM).any(|cell| cell.starts_with("GO:")) {
        let (nodes, group) = match table.asked_columns(&options)? {
            Some([node, group]) => (vec![node], group),
            None => (GAF_NAMES.into(), GAF_TERM),
        };
        Columns { nodes, group, qualifier: Some(GAF_QUALIFIER) }
    } else {
        Columns::find(text, &table, nodes, &options)?
    };
    read_rows(text, &table, &columns, nodes, summary)
}

/// The columns of GAF that may name a node: symbol, id, synonyms and full name.
const GAF_NAMES: [usize; 4] = [2, 1, 10, 9];
const GAF_QUALIFIER: usize = 3;
const GAF_TERM: usize = 4;

/// Whether this is one of the Gene Ontology's annotation files.
fn is_gaf(sample: &Sample) -> bool {
    let top = sample.top().trim_start_matches('"');
    ["!gaf-version", "!gpa-version", "!gpad-version"].iter().any(|start| top.starts_with(start)) || has_gaf_rows(sample)
}

/// As it is published: separated by tabs, with no quoting. A spreadsheet may have saved it otherwise.
fn has_gaf_rows(sample: &Sample) -> bool {
    let first = lines(&sample.text).find(|line| !line.starts_with(['!', '`'])).unwrap_or("");
    let cells: Vec<&str> = first.split('\t').take(20).collect();
    !sample.is_sheet && cells.len() > 12 && cells[GAF_TERM].starts_with("GO:")
}

/// The columns that are named as groups, the likeliest first.
fn group_columns(names: &[String]) -> impl Iterator<Item = usize> {
    const WORDS: &str = "complex group cluster module community family pathway geneset goterm go geneontology term \
        class category function annotation compartment set type";
    let is_named = |name: &str, word: &str| {
        name.strip_prefix(word).is_some_and(|rest| ["", "s", "es", "id", "ids", "name", "ac"].contains(&rest))
    };
    WORDS.split(' ').flat_map(move |word| (0..names.len()).filter(move |&column| is_named(&names[column], word)))
}

/// The column that is named as a group's members; of several, the one of gene names.
fn members_column(names: &[String]) -> Option<usize> {
    let is_plural = |name: &str| {
        ["subunits", "members", "components", "genes", "genenames", "proteins"]
            .iter()
            .any(|word| name.starts_with(word))
    };
    let is_plural = |name: &str| {
        is_plural(name) && !name.starts_with("genesy") && !name.starts_with("geneset") && !name.starts_with("proteinsy")
    };
    let plural = || (0..names.len()).filter(|&column| is_plural(&names[column]));
    plural().find(|&column| names[column].ends_with("genename")).or_else(|| plural().next())
}

fn named_nodes(names: &[String], group: Option<usize>) -> Option<usize> {
    members_column(names).or_else(|| node_column(names, group))
}

fn naming(names: &[String]) -> Naming {
    let group = group_columns(names).next();
    match [named_nodes(names, group), group] {
        [Some(_), Some(_)] => Naming::Certain,
        [None, None] => Naming::Unknown,
        _ => Naming::Likely,
    }
}

struct Columns {
    /// Those that may name the nodes, the likeliest first. The whole file decides among them.
    nodes: Vec<usize>,
    group: usize,
    /// A column in which `NOT` denies the membership.
    qualifier: Option<usize>,
}

impl Columns {
    fn find(text: &Text, table: &Table, nodes: &HashSet<&str>, options: &TableOptions) -> Result<Self> {
        let asked = table.asked_columns(options)?.map(|[node, group]| (vec![node], group));
        let Some((nodes, group)) = asked.or_else(|| choose_columns(table, nodes)) else {
            let cause = "it is unclear which columns hold the nodes and their groups; name the two with ";
            return Err(text.error(table.first_line(), message![cause, Hint::COLUMNS]));
        };
        // With no header, only a column of a few words is taken for one: NOT is also a gene.
        let is_qualifier = |&column: &usize| match table.layout.has_header() {
            true => table.name(column) == "qualifier",
            false => table.column(column).any(denies) && table.values(column).len() <= 30,
        };
        let mut others = table.useful_columns().into_iter().filter(|column| ![nodes[0], group].contains(column));
        Ok(Self { qualifier: others.find(is_qualifier), nodes, group })
    }
}

fn denies(qualifier: &str) -> bool {
    qualifier.split(['|', ' ']).any(|word| word == "NOT")
}

/// The columns that may name the nodes, and that of the groups.
fn choose_columns(table: &Table, nodes: &HashSet<&str>) -> Option<(Vec<usize>, usize)> {
    let (names, useful) = (table.names(), table.useful_columns());
    let varied = group_columns(&names).find(|&column| table.values(column).len() > 1);
    let terms = || useful.iter().copied().find(|&column| table.is_all(column, |cell| cell.starts_with("GO:")));
    let group = varied.or_else(|| group_columns(&names).next()).or_else(terms);
    let split = |column| best_split(&distinct(table.column(column)), nodes);
    let others = |taken| useful.iter().copied().filter(move |&column| Some(column) != taken);
    let mut ranked: Vec<(usize, usize)> = others(group).map(|column| (split(column).matches, column)).collect();
    ranked.sort_by_key(|&(matches, _)| std::cmp::Reverse(matches));
    let matched = match ranked[..] {
        [(_, only)] => Some(only),
        [(best, column), (next, _), ..] if best > 2 * next || best > 0 && group.is_some() => Some(column),
        _ => None,
    };
    let named = named_nodes(&names, group).filter(|&named| matched.is_none() || split(named).matches > 0);
    let node = named.or(matched).or_else(|| match ranked[..] {
        [(_, x), (_, y)] if split(x).items != split(y).items => {
            Some(if split(x).items > split(y).items { x } else { y })
        }
        _ => None,
    })?;
    let group = group.or_else(|| match useful.len() == 2 || split(node).separator.is_some() {
        true => others(Some(node)).next(),
        false => class_column(table, others(Some(node)), table.values(node).len()),
    })?;
    let rivals = ranked.iter().map(|&(_, column)| column);
    let rivals = rivals.filter(|column| ![node, group].contains(column) && !nodes.is_empty());
    Some(([node].into_iter().chain(rivals).take(MOST_CANDIDATES).collect(), group))
}

/// The only column that sorts the nodes into classes; or the finest, if another agrees with it, as a term's
/// name does with its id.
fn class_column(table: &Table, columns: impl Iterator<Item = usize>, node_count: usize) -> Option<usize> {
    let count = |column| table.values(column).len();
    let is_class = |&column: &usize| (2..node_count).contains(&count(column)) && !is_measure(table, column);
    let mut classes: Vec<usize> = columns.filter(is_class).collect();
    classes.sort_by_key(|&column| std::cmp::Reverse(count(column)));
    let pairs = |x, y| table.body.iter().map(|row| (row.cell(x), row.cell(y))).collect::<HashSet<_>>().len();
    match classes[..] {
        [only] => Some(only),
        [finest, next, ..] if pairs(finest, next) == pairs(next, next) && count(next) == count(finest) => Some(finest),
        _ => None,
    }
}

fn read_rows(
    text: &mut Text,
    table: &Table,
    columns: &Columns,
    nodes: &HashSet<&str>,
    summary: &mut ReadSummary,
) -> Result<Memberships> {
    let mut candidates: Vec<DistinctPairs> = columns.nodes.iter().map(|_| DistinctPairs::default()).collect();
    let (mut incomplete, mut denied) = (0, 0);
    for_each_record(text, table, &[columns.nodes[0], columns.group], summary, |row| {
        let names = || columns.nodes.iter().map(|&column| row.cell(column));
        if names().all(str::is_empty) {
            return labelled(table, row, [columns.nodes[0], columns.group]).map(drop);
        }
        // NA may be a node's name, but as a group it means none.
        if is_missing(row.cell(columns.group)) {
            incomplete += 1;
        } else if columns.qualifier.is_some_and(|column| denies(row.cell(column))) {
            denied += 1;
        } else {
            for (name, pairs) in
                names().zip(&mut candidates).filter(|(name, _)| !name.is_empty() && !is_error_value(name))
            {
                pairs.add(name, row.cell(columns.group))?;
            }
        }
        Ok(())
    })?;
    let splits =
        candidates.iter().map(|candidate| best_split(&distinct(candidate.pairs.iter().map(|pair| &*pair.0)), nodes));
    let (chosen, split) =
        splits.enumerate().rev().max_by_key(|(_, split)| split.matches).expect("there is a column of nodes");
    summary.columns[0] = table.title(columns.nodes[chosen]);

    // The name of a group that lists its members is one name, whatever it holds.
    let cells = &candidates[chosen].pairs;
    let lists = find_lists(&distinct(cells.iter().map(|pair| &*pair.1)));
    let between_groups = lists
        .map(|(separator, _)| separator)
        .filter(|&separator| !is_common_in_names(separator) && split.separator.is_none());
    let mut memberships = DistinctPairs::default();
    for (members, groups) in cells {
        for member in items(members, split.separator, nodes) {
            let mut groups = items(groups, between_groups, &HashSet::new()).into_iter();
            groups.try_for_each(|group| memberships.add(member, group)).map_err(|cause| text.error(None, cause))?;
        }
    }
    report_pairs(text, table, "membership", [memberships.pairs.len() as u64, incomplete], summary)?;
    summary
        .remarks
        .extend((denied > 0).then(|| format!("{} marked NOT left out", counted(denied, "annotation")).into()));
    Ok(memberships.pairs)
}
