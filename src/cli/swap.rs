//! Notices that a network and its past were given the wrong way round.

use std::ffi::OsString;
use std::path::Path;

use crate::analysis::DatedGraph;
use crate::base::message::printable;
use crate::cli::failure::Failure;
use crate::cli::input::GraphArgs;
use crate::cli::session::Session;
use crate::cli::wording::for_shell;
use crate::io::{Past, TableOptions, TimesFile, read_past};

/// Adds the mended command to a failure to read `past`, if the two files can be read when exchanged.
/// `times` is there if the command takes ages or times in place of a history.
pub fn suggest(
    failure: Failure,
    input: &GraphArgs,
    past: &Path,
    times: Option<&TableOptions>,
    session: &Session,
) -> Failure {
    let Failure::Failed(message) = &failure else { return failure };
    // A pipe cannot be read again.
    if !(input.graph.is_file() && past.is_file()) || input.graph == past {
        return failure;
    }
    let Ok((graph, _)) = session.without_notes(|| input.flags.read(past, session)) else { return failure };
    let dates_graph =
        |table: &TimesFile| table.read_for(&graph).is_ok_and(|(times, _)| DatedGraph::new(&graph, &times).is_ok());
    let what = match read_past(&input.graph, times.unwrap_or(&TableOptions::default())) {
        Ok(Past::History(_)) => "a history",
        Ok(Past::Ages(ages)) if times.is_some() && DatedGraph::new(&graph, ages.clone()).is_ok() => "a table of ages",
        Ok(Past::Times(table)) if times.is_some() && dates_graph(&table) => "a table of ages",
        _ => return failure,
    };
    let (first, second) = (input.graph.display(), past.display());
    let advice =
        printable(&format!("{first} is {what} and {second} a network, so they seem to be the wrong way round"));
    let command = printable(&exchanged(&session.arguments, [&input.graph, past]));
    Failure::Failed(format!("{message}\n{advice}. Try:\n  {command}"))
}

/// The command line with each path in the place of the other.
fn exchanged(arguments: &[OsString], paths: [&Path; 2]) -> String {
    let paths = paths.map(Path::to_string_lossy);
    let word = |argument: &OsString| {
        let argument = argument.to_string_lossy();
        let value_start = if argument.starts_with("--") { argument.find('=').map_or(0, |at| at + 1) } else { 0 };
        let (flag, value) = argument.split_at(value_start);
        let value = paths.iter().position(|path| path == value).map_or(value, |place| &paths[1 - place]);
        format!(" {flag}{}", for_shell(value.into()))
    };
    std::iter::once("ungrow".into()).chain(arguments.iter().skip(1).map(word)).collect()
}
