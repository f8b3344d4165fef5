//! Finds MITAB's columns: by name, or else where the specification puts them, if the cells bear that out.

use crate::base::error::Result;
use crate::base::message::{Hint, Message, message};
use crate::io::read::cells::names::{a_and_b, first_named};
use crate::io::read::cells::number::truth;
use crate::io::read::columns::ends::choose_ends_among;
use crate::io::read::rows::split::Row;
use crate::io::read::rows::table::Table;

/// The specification fixes no names. These are IntAct's, those of BioGRID and DIP, and iRefIndex's.
const ID_NAMES: [&str; 3] = ["idsinteractor", "idinteractor", "uid"];
const OTHER_ID_NAMES: [&str; 4] = ["altidsinteractor", "altidinteractor", "altid", "alt"];
const CONFIDENCE_NAMES: &str = "confidencevalues confidencevalue confidencescore confidence";

const NARROWEST: usize = 15;
const TAXA: [usize; 2] = [9, 10];
const CONFIDENCE: usize = 14;
const NEGATIVE: usize = 35;

/// Whether [squashed](crate::io::read::cells::names::squash) names are like MITAB's.
pub(crate) fn are_names(names: &[String]) -> bool {
    let named = Columns::named(names);
    named.ids.is_some() && (named.other_ids.is_some() || named.confidence.is_some())
}

/// Only IntAct's names are rare enough to tell without a look at the cells.
pub(crate) fn has_header(table: &Table) -> bool {
    let names = table.names();
    let holds_ids = |[a, _]: [usize; 2]| table.is_all(a, |cell| cell == "-" || cell.contains(':'));
    a_and_b(&names, ID_NAMES[0]).is_some() || are_names(&names) && Columns::named(&names).ids.is_some_and(holds_ids)
}

/// Whether a row of data is MITAB's: identifiers first and a taxon or a PSI-MI term later, or in any order
/// two taxa and a term.
pub(crate) fn is_row(row: &Row) -> bool {
    let taxa = row.filled().filter(|cell| is_taxon(cell)).count();
    let starts_with_ids = row.cell(0).contains(':') || row.cell(0) == "-" && row.cell(1).contains(':');
    let has_term = row.filled().any(|cell| cell.contains("MI:"));
    row.width >= NARROWEST && (starts_with_ids && (taxa > 0 || has_term) || taxa > 1 && has_term)
}

fn is_taxon(cell: &str) -> bool {
    cell.starts_with("taxid:")
}

pub(super) struct Columns {
    /// Those that identify the interactors.
    pub(super) ids: Option<[usize; 2]>,
    pub(super) other_ids: Option<[usize; 2]>,
    pub(super) confidence: Option<usize>,
    /// It is `true` where a row records the absence of an interaction.
    pub(super) negative: Option<usize>,
}

impl Columns {
    pub(super) fn find(table: &Table) -> Self {
        let named = Self::named(&table.names());
        let filled = |column| table.column(column).filter(|&cell| cell != "-");
        let holding = |test: fn(&str) -> bool| {
            let holds = |&column: &usize| filled(column).next().is_some() && filled(column).all(test);
            table.useful_columns().into_iter().find(holds)
        };
        let found = if named.ids.is_none_or(|ids| ids == [0, 1]) && is_in_order(table) {
            Self { ids: Some([0, 1]), other_ids: Some([2, 3]), confidence: Some(CONFIDENCE), negative: Some(NEGATIVE) }
        } else {
            let (confidence, negative) =
                (holding(|cell| cell.contains("score:")), holding(|cell| truth(cell).is_some()));
            Self { ids: None, other_ids: None, confidence, negative }
        };
        Self {
            ids: named.ids.or(found.ids),
            other_ids: named.other_ids.or(found.other_ids),
            confidence: named.confidence.or(found.confidence),
            // Under a header of known names, a column of truths with another name is the user's own.
            negative: named.negative.or(found.negative.filter(|_| named.ids.is_none())),
        }
    }

    fn named(names: &[String]) -> Self {
        let pair = |stems: &[&str]| stems.iter().find_map(|stem| a_and_b(names, stem));
        Self {
            ids: pair(&ID_NAMES),
            other_ids: pair(&OTHER_ID_NAMES),
            confidence: first_named(names, CONFIDENCE_NAMES),
            negative: names.iter().position(|name| name.contains("negative")),
        }
    }

    /// The two to read. If the interactors' own are not known, they are weighed like any table's.
    pub(super) fn ends(&self, table: &Table, notes: &mut Vec<Message>) -> Result<[usize; 2], Message> {
        if let Some(ids) = self.ids {
            return Ok(ids);
        }
        let candidates = table.useful_columns().into_iter().filter(|&column| may_hold_ids(table, column));
        let ends = choose_ends_among(table, candidates.collect(), &mut Vec::new())?;
        let titles = ends.map(|column| table.title(column)).join(" and ");
        let doubt = format!("the columns are not in MITAB's order, so {titles} are a guess at the interactors; ");
        notes.push(message![doubt, Hint::columns(ends), " confirms it"]);
        Ok(ends)
    }
}

fn may_hold_ids(table: &Table, column: usize) -> bool {
    let is_other = |cell: &str| is_taxon(cell) || ["pubmed:", "MI:", "score:"].iter().any(|mark| cell.contains(mark));
    table.column(column).any(|cell| cell.contains(':')) && !table.column(column).any(is_other)
}

/// Whether any taxa are in their place, and the first two columns hold the interactors.
fn is_in_order(table: &Table) -> bool {
    let has_taxa = |&column: &usize| table.column(column).any(is_taxon);
    let shares = |first, second| table.values(first).intersection(&table.values(second)).any(|&cell| cell != "-");
    // A column of other identifiers may repeat the interactor's own, but then it does so in the same row.
    let is_other_end = |later: usize| {
        let repeats = |row: &Row| row.cell(later) != "-" && (0..2).any(|end| row.cell(end) == row.cell(later));
        (0..2).any(|end| shares(end, later)) && !table.body.iter().any(repeats)
    };
    let is_end = |column| may_hold_ids(table, column) || !table.column(column).any(|cell| cell.contains(':'));
    table.useful_columns().into_iter().find(has_taxa).is_none_or(|first| TAXA.contains(&first))
        && (0..2).all(is_end)
        && (shares(0, 1) || !(2..TAXA[0]).any(is_other_end))
}
