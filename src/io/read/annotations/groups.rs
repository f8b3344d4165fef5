//! Tables of groups: a row for each membership, where either cell may be a list; and GAF.

use std::path::Path;

use hashbrown::HashSet;

use super::group_lines::LineLayout;
use super::records::{DistinctPairs, for_each_record, labelled, open_table, report_pairs, with_header};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::base::phrases::{agreeing, counted};
use crate::graph::{Graph, NodeGroups};
use crate::io::read::bytes::source::Source;
use crate::io::read::cells::lists::{LIST_SEPARATORS, find_lists, list_items};
use crate::io::read::cells::names::{Naming, node_column};
use crate::io::read::cells::number::{is_error_value, is_missing};
use crate::io::read::columns::ends::is_measure;
use crate::io::read::options::TableOptions;
use crate::io::read::phrases::shown;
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
        summary.remarks.extend(few_matches(&memberships, &nodes));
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
        return layout.read(&with_header(text, rows, Some(false), naming)?, text, summary);
    }
    let table = with_header(text, rows, options.header, naming)?;
    let Some(columns) = table.asked_columns(options)?.map(Columns::asked).or_else(|| Columns::choose(&table, nodes))
    else {
        let cause = "it is unclear which columns hold the nodes and their groups; name the two with ";
        return Err(text.error(table.first_line(), message![cause, Hint::COLUMNS]));
    };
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
    let own = Columns { nodes: GAF_NAMES.into(), group: GAF_TERM, qualifier: None };
    let columns =
        Columns { qualifier: Some(GAF_QUALIFIER), ..table.asked_columns(&options)?.map_or(own, Columns::asked) };
    read_rows(text, &table, &columns, nodes, summary)
}

/// The columns of GAF that may name a node: symbol, id, synonyms and full name.
const GAF_NAMES: [usize; 4] = [2, 1, 10, 9];
const GAF_QUALIFIER: usize = 3;
const GAF_TERM: usize = 4;

/// Whether this is the Gene Ontology's annotation file.
fn is_gaf(sample: &Sample) -> bool {
    sample.top().starts_with("!gaf-version") || has_gaf_rows(sample)
}

/// As it is published: separated by tabs, with no quoting. A spreadsheet may have saved it otherwise.
fn has_gaf_rows(sample: &Sample) -> bool {
    let first = lines(&sample.text).find(|line| !line.starts_with('!')).unwrap_or("");
    let cells: Vec<&str> = first.split('\t').take(20).collect();
    !sample.is_sheet && cells.len() > 12 && cells[GAF_TERM].starts_with("GO:")
}

fn group_column(names: &[String]) -> Option<usize> {
    const WORDS: &str = "complex group cluster module community family pathway geneset goterm go class category function \
        annotation term compartment set type";
    let is_named = |name: &str, word: &str| {
        name.strip_prefix(word).is_some_and(|rest| ["", "s", "es", "id", "name", "ac"].contains(&rest))
    };
    WORDS.split(' ').find_map(|word| names.iter().position(|name| is_named(name, word)))
}

/// The column that is named as a group's members; of several, the one of gene names.
fn members_column(names: &[String]) -> Option<usize> {
    let is_plural = |name: &str| {
        ["subunits", "members", "components", "genes", "proteins"].iter().any(|word| name.starts_with(word))
    };
    let is_plural = |name: &str| {
        is_plural(name) && !name.starts_with("genesy") && !name.starts_with("geneset") && !name.starts_with("proteinsy")
    };
    let plural = || (0..names.len()).filter(|&column| is_plural(&names[column]));
    plural().find(|&column| names[column].ends_with("genename")).or_else(|| plural().next())
}

fn named_columns(names: &[String]) -> [Option<usize>; 2] {
    let group = group_column(names);
    [members_column(names).or_else(|| node_column(names, group)), group]
}

fn naming(names: &[String]) -> Naming {
    match named_columns(names) {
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
    fn asked([node, group]: [usize; 2]) -> Self {
        Self { nodes: vec![node], group, qualifier: None }
    }

    fn choose(table: &Table, nodes: &HashSet<&str>) -> Option<Self> {
        const MOST_CANDIDATES: usize = 8;
        let [named, group] = named_columns(&table.names());
        let useful = table.useful_columns();
        let cells = |column| table.values(column).into_iter().collect::<Vec<_>>();
        let split = |column| best_split(&cells(column), nodes);
        let mut ranked: Vec<(usize, usize)> = useful
            .iter()
            .filter(|&&column| Some(column) != group)
            .map(|&column| (split(column).matches, column))
            .collect();
        ranked.sort_by_key(|&(matches, _)| std::cmp::Reverse(matches));
        let node = named.or(match ranked[..] {
            [(_, only)] => Some(only),
            [(best, column), (next, _), ..] if best > 2 * next || best > 0 && group.is_some() => Some(column),
            [(_, first), (_, second)] => match [first, second].map(|column| split(column).items) {
                [items, others] if items == others => None,
                [items, others] => Some(if items > others { first } else { second }),
            },
            _ => None,
        })?;
        let others: Vec<usize> = useful.iter().copied().filter(|&column| column != node).collect();
        let is_class =
            |column: &&usize| (2..cells(node).len()).contains(&cells(**column).len()) && !is_measure(table, **column);
        let group = group.or(match others.iter().filter(is_class).collect::<Vec<_>>()[..] {
            _ if others.len() == 1 || split(node).separator.is_some() => others.first().copied(),
            [&only] => Some(only),
            _ => None,
        })?;
        let rivals = ranked
            .iter()
            .map(|&(_, column)| column)
            .filter(|column| ![node, group].contains(column) && !nodes.is_empty());
        Some(Self { nodes: [node].into_iter().chain(rivals).take(MOST_CANDIDATES).collect(), group, qualifier: None })
    }
}

/// A way to take a column's cells as nodes, with how many distinct labels it gives and how many are in the graph.
struct Split {
    separator: Option<char>,
    items: usize,
    matches: usize,
}

/// The separator that finds most of the graph's nodes, or else the one that these distinct cells show.
fn best_split(cells: &[&str], nodes: &HashSet<&str>) -> Split {
    let split = |separator| {
        let items: HashSet<&str> = cells.iter().flat_map(|cell| items(cell, separator, nodes)).collect();
        Split { separator, items: items.len(), matches: items.iter().filter(|item| nodes.contains(*item)).count() }
    };
    let present = LIST_SEPARATORS.into_iter().filter(|&separator| cells.iter().any(|cell| cell.contains(separator)));
    let splits = [None].into_iter().chain(present.map(Some)).map(split);
    let best = splits.rev().max_by_key(|split| split.matches).filter(|best| best.matches > 0);
    best.unwrap_or_else(|| split(find_lists(cells).map(|(separator, _)| separator)))
}

/// A cell's items. One that is itself a node is never split.
fn items<'a>(cell: &'a str, separator: Option<char>, nodes: &HashSet<&str>) -> Vec<&'a str> {
    separator.filter(|_| !nodes.contains(cell)).map_or(vec![cell], |separator| list_items(cell, separator).collect())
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
        } else if columns.qualifier.is_some_and(|column| row.cell(column).split('|').any(|word| word == "NOT")) {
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
    let between_groups =
        lists.map(|(separator, _)| separator).filter(|&separator| separator != ' ' && split.separator.is_none());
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

fn distinct<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    cells.collect::<HashSet<_>>().into_iter().collect()
}

/// A table may cover far more than the graph, or far less, but should share much of the smaller of the two.
fn few_matches(memberships: &[(String, String)], nodes: &HashSet<&str>) -> Option<Message> {
    let named = distinct(memberships.iter().map(|pair| &*pair.0));
    let matched = named.iter().filter(|name| nodes.contains(*name)).count();
    let stranger = memberships.iter().find(|pair| !nodes.contains(&*pair.0))?;
    (matched * 4 < named.len().min(nodes.len())).then(|| {
        let (count, example) = (counted(named.len(), "node"), shown(&stranger.0));
        let are = agreeing(matched, "is", "are");
        let doubt = format!("only {matched} of the table's {count} {are} in the network, which lacks {example}; ");
        message![doubt, "if another column names them as it does, pass ", Hint::COLUMNS]
    })
}
