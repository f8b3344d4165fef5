//! The flags that choose a model, and those that load a history with one.

use std::path::{Path, PathBuf};

use crate::cli::failure::{Failure, Outcome};
use crate::cli::input::GraphArgs;
use crate::cli::session::Session;
use crate::cli::swap;
use crate::graph::Graph;
use crate::history::History;
use crate::io::read_history;
use crate::model::{ModelChoice, ModelKind, Scoring};

#[derive(clap::Args)]
pub struct ModelArgs {
    /// dmc (duplication-mutation with complementarity), pa (preferential attachment) or ff (forest fire)
    #[arg(long, help_heading = "Model")]
    model: Option<ModelKind>,
    /// DMC: probability that one copy of a duplicated edge is lost
    #[arg(long, value_name = "P", allow_negative_numbers = true, help_heading = "Model")]
    qmod: Option<f64>,
    /// DMC: probability that a duplicate is linked to its anchor
    #[arg(long, value_name = "P", allow_negative_numbers = true, help_heading = "Model")]
    qcon: Option<f64>,
    /// FF: burning probability
    #[arg(long, value_name = "P", allow_negative_numbers = true, help_heading = "Model")]
    burn: Option<f64>,
    /// FF with --directed: burning probability along incoming edges
    #[arg(long, value_name = "P", allow_negative_numbers = true, help_heading = "Model")]
    back_burn: Option<f64>,
    /// FF: score by this many plain simulations, as the paper does
    #[arg(long, value_name = "N", help_heading = "Model")]
    simulations: Option<u32>,
    /// PA: edges that each new node brings
    #[arg(long, value_name = "N", help_heading = "Model")]
    k: Option<u32>,
    /// DMC and PA: paper (the printed equations) or netarch (the original program's)
    #[arg(long, help_heading = "Model")]
    scoring: Option<Scoring>,
}

impl ModelArgs {
    pub fn choice(&self, directed: bool) -> ModelChoice {
        let Self { model, qmod, qcon, burn, back_burn, simulations, k, scoring } = *self;
        ModelChoice { model, qmod, qcon, burn, back_burn, simulations, directed, k, scoring }
    }
}

/// Refuses `--k` where a model is only ever run backwards.
pub fn refuse_k(choice: &ModelChoice) -> Outcome {
    match choice.k {
        Some(_) => Err(Failure::Usage("--k does not apply to a reversal, which does not depend on it".into())),
        None => Ok(()),
    }
}

/// Reads a history that is given beside its network.
pub fn read_history_of(input: &GraphArgs, path: &Path, session: &Session) -> Outcome<History> {
    read_history(path).map_err(|error| swap::suggest(error.into(), input, path, None, session))
}

/// A history for a command that replays it, and so must know its model.
#[derive(clap::Args)]
pub struct HistoryArgs {
    /// The history: ungrow's or NetArch's file, or - for standard input
    #[arg(value_name = "HISTORY")]
    pub history: PathBuf,
    #[command(flatten)]
    pub model: ModelArgs,
}

impl HistoryArgs {
    /// Reads the history and its graph. The history has a model, and the graph's node ids.
    pub fn read_with(&self, input: &GraphArgs, session: &Session) -> Outcome<(Graph, History)> {
        self.with_graph(read_history_of(input, &self.history, session)?, input, session)
    }

    /// Likewise, for a history that has been read.
    pub fn with_graph(&self, history: History, input: &GraphArgs, session: &Session) -> Outcome<(Graph, History)> {
        let history = self.with_model(history, input.flags.directed, session)?;
        let mut input = input.clone();
        input.flags.directed = history.parameters().directed;
        let (graph, _) = input.read(session)?;
        let named = |error| Failure::Failed(format!("{}: {error}", self.history.display()));
        let history = history.aligned_to(&graph).map_err(named)?;
        Ok((graph, history))
    }

    /// Flags come first, then what it records, then the defaults.
    fn with_model(&self, history: History, directed: bool, session: &Session) -> Outcome<History> {
        let choice = self.model.choice(directed);
        refuse_k(&choice)?;
        let recorded = history.model();
        let history = history.with_parameters(&choice)?;
        if let Some(model) = history.model().filter(|&model| Some(model) != recorded) {
            let file = self.history.display();
            match recorded {
                None => session.note(format_args!("{file} records no model; taking {model}")),
                Some(_) => session.note(format_args!("the flags override the model of {file}")),
            }
        }
        Ok(history)
    }
}
