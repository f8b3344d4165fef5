//! The arguments of the commands that show a network's past.

use std::path::Path;

use crate::analysis::DatedGraph;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::input::{GraphArgs, TimeFlags, announce};
use crate::cli::model::HistoryArgs;
use crate::cli::session::Session;
use crate::cli::swap;
use crate::io::{Past, TableOptions, read_past};
use crate::model::ModelChoice;

#[derive(clap::Args)]
#[command(mut_arg("k", |flag| flag.hide(true)))]
#[command(mut_arg("history", |arg| arg.value_name("PAST").help(
    "A history, the output of `ungrow ages`, or a table of nodes and times; - for standard input"
)))]
pub struct PastArgs {
    #[command(flatten)]
    history: HistoryArgs,
    #[command(flatten)]
    times: TimeFlags,
}

impl PastArgs {
    pub fn path(&self) -> &Path {
        &self.history.history
    }

    /// Reads the past and its graph.
    pub fn read_with(&self, input: &GraphArgs, session: &Session) -> Outcome<DatedGraph> {
        let times = self.times.options(session);
        self.read(input, &times, session)
            .map_err(|failure| swap::suggest(failure, input, self.path(), Some(&times), session))
    }

    fn read(&self, input: &GraphArgs, times: &TableOptions, session: &Session) -> Outcome<DatedGraph> {
        let past = read_past(self.path(), times);
        let file = self.path().display();
        let graph_without_model = || match self.history.model.choice(false) == ModelChoice::default() {
            true => Ok(input.read(session)?.0),
            false => {
                Err(Failure::Usage(format!("the flags of a model apply only to a history, and {file} is not one")))
            }
        };
        let dated = match past.map_err(|error| Failure::worded(error, TimeFlags::WORDING))? {
            Past::History(history) => {
                let (graph, history) = self.history.with_graph(history, input, session)?;
                return Ok(DatedGraph::with_history(&graph, &history)?);
            }
            Past::Ages(ages) => DatedGraph::new(&graph_without_model()?, ages),
            Past::Times(table) => {
                let graph = graph_without_model()?;
                DatedGraph::new(&graph, &announce(table.read_for(&graph), TimeFlags::WORDING, session)?)
            }
        };
        let dated = dated.map_err(|error| Failure::Failed(format!("{file}: {error}")))?;
        if dated.undated > 0 {
            let (undated, all) = (dated.undated, dated.undated + dated.graph.node_count());
            session.note(format_args!(
                "left out, as {file} does not date them: {undated} of the {all} nodes; `ungrow ages --known` would estimate their times"
            ));
        }
        Ok(dated)
    }
}
