//! What a report is asked for, and what is found before its page is made.

use crate::analysis::memberships::Memberships;
use crate::analysis::{DatedGraph, Snapshot};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::graph::{NodeGroups, NodeTimes};
use crate::history::History;
use crate::inference::{Ages, AgesOptions};
use crate::model::ModelChoice;

/// What goes into a report. Nothing is required.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The network's name, for the heading.
    pub title: Option<String>,
    /// Lines on where the data came from and how they were read. If one names the format of a protein
    /// database, as a [`ReadSummary`](crate::ReadSummary) does, and no model fits, the history is one of duplications.
    pub sources: Vec<String>,
    /// What is given rather than fitted, or taken from `history`.
    pub model: ModelChoice,
    /// A history to show, instead of reversing the graph under the fitted model.
    pub history: Option<History>,
    /// The ages of some nodes. Estimates are scored against them, and learn from five or more.
    pub known: Option<NodeTimes>,
    /// Groups of nodes, to colour by and to check the anchors against.
    pub groups: Option<NodeGroups>,
    /// Decides every random choice.
    pub seed: u64,
    /// Progress, cancellation and threads.
    pub control: Control,
}

impl ReportOptions {
    /// Checks that the given parameters are in range and belong to one model.
    ///
    /// # Errors
    ///
    /// [`Error::Parameter`](crate::Error::Parameter), naming the first that fails.
    pub fn validate(&self) -> Result<()> {
        AgesOptions { model: self.model, ..AgesOptions::default() }.validate()
    }
}

/// What the parts of the page are made from. All of it goes by the graph's node ids.
pub(super) struct Findings<'a> {
    pub(super) present: Snapshot,
    pub(super) ages: Ages,
    /// The order that the slider, the timeline and the rows of nodes follow, with its times.
    pub(super) shown: DatedGraph,
    /// Whether that is the order of the ages. Otherwise it is the history's.
    pub(super) follows_ages: bool,
    /// Why the history is one of duplications, if another model is closer.
    pub(super) why_duplication: Option<&'static str>,
    /// With the groups' names.
    pub(super) groups: Option<(Memberships, Vec<&'a str>)>,
    pub(super) options: &'a ReportOptions,
}
