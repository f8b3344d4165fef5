//! One self-contained HTML page that shows a network's past.
//!
//! The estimates are worked out here and handed over as JSON. `prose` puts them into words, and the
//! scripts in `page/` draw them.

mod charts;
mod close_up;
mod drawing;
mod findings;
mod html;
mod markup;
mod nodes;
mod prose;
mod proteins;
mod summary;

use std::fmt;
use std::io::{self, Write};

use findings::Findings;
pub use findings::ReportOptions;
use serde_json::{Value, json};

use crate::analysis::memberships::Memberships;
use crate::analysis::{AnnotateOptions, DatedGraph, Snapshot, TimelineOptions};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::graph::Graph;
use crate::history::History;
use crate::inference::{Ages, AgesOptions, Basis, Candidate, DirectionUse, FEWEST_KNOWN, cost};
use crate::io::FileFormat;
use crate::io::save::{Save, not_offered};
use crate::model::{Model, ModelChoice};
use crate::reverse::ReverseOptions;

/// Past this many nodes and edges, a report's cost is kept near that of one plain reversal.
const LARGE: usize = 1_000_000;

/// A finished report.
#[derive(Clone)]
pub struct Report {
    title: String,
    advice: String,
    data: Value,
}

impl Report {
    /// The page, which needs no other file and no network.
    pub fn html(&self) -> String {
        html::page(&self.title, &self.data)
    }

    /// What the page draws. Its layout serves the page, and may change in any release.
    pub fn json(&self) -> String {
        self.data.to_string()
    }

    /// How far to trust the result, as the page puts it.
    pub fn advice(&self) -> &str {
        &self.advice
    }
}

impl Save for Report {
    const FORMATS: &'static [FileFormat] = &[FileFormat::Html, FileFormat::Json];

    fn write_as(&self, format: FileFormat, output: &mut dyn Write) -> io::Result<()> {
        match format {
            FileFormat::Html => output.write_all(self.html().as_bytes()),
            FileFormat::Json => writeln!(output, "{}", self.json()),
            _ => Err(not_offered::<Self>(format)),
        }
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Report({:?})", self.title)
    }
}

/// Fits a model, estimates ages, infers a history, and puts it all on one page of under 10 MB.
///
/// It costs a call each of [`ages`](crate::ages), [`reverse`](crate::reverse) and
/// [`timeline`](crate::timeline).
///
/// ```
/// let graph = ungrow::Graph::from_labelled_edges([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])?;
/// let page = ungrow::report(&graph, &ungrow::ReportOptions::default())?.html();
/// assert!(page.starts_with("<!doctype html>"));
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// As for those three; if no node is in a group; or if the history that is given stops at more than 4,000
/// nodes.
pub fn report(graph: &Graph, options: &ReportOptions) -> Result<Report> {
    options.control.install(|| {
        // Faults in the inputs come before any long work.
        let groups = options.groups.as_ref().map(|groups| Memberships::of_groups(graph, groups)).transpose()?;
        let given = options.history.as_ref().map(|history| given_history(history, graph, options)).transpose()?;
        let control = &options.control.followed_by(0.0);
        let (charts, reversal) =
            (cost::of_charts(graph), given.is_none().then(|| cost::of_reversal(graph, Model::default())));
        let ages =
            estimate_ages(graph, given.as_ref(), options, control.followed_by(charts + reversal.unwrap_or(0.0)))?;
        // A history is a poor order beside one that rests on dates or on direction.
        let follows_ages = given.is_none() && matches!(ages.basis, Basis::Known | Basis::Direction);
        let (meant, why_duplication) = meant_model(graph, &ages, options);
        let infer = || infer_history(graph, &ages, meant.model, options.seed, control.followed_by(charts));
        let history = given.map_or_else(infer, Ok)?;
        let present = Snapshot::present(graph, &history)?;
        let shown = match (follows_ages, ages.validation) {
            (true, _) => DatedGraph::new(graph, &ages)?,
            (false, Some(_)) => DatedGraph::new(graph, &ages)?.retold(&present.history),
            (false, None) => DatedGraph::with_history(graph, &present.history)?,
        };
        control.begin(charts, 0.0);
        Findings { present, ages, shown, follows_ages, why_duplication, groups, options }.into_report(control)
    })
}

fn is_large(graph: &Graph) -> bool {
    graph.node_count() + graph.edge_count() > LARGE
}

fn given_history(history: &History, graph: &Graph, options: &ReportOptions) -> Result<History> {
    if history.stopped_at() > drawing::MOST_NODES {
        let (stop, most) = (history.stopped_at(), drawing::MOST_NODES);
        return Err(Error::Data(format!(
            "the history stops at {stop} nodes; a report needs it to reach {most} or fewer"
        )));
    }
    history.aligned_to(graph)?.with_parameters(&options.model)
}

fn estimate_ages(graph: &Graph, given: Option<&History>, options: &ReportOptions, control: Control) -> Result<Ages> {
    let model =
        given.map_or(options.model, |given| ModelChoice { scoring: options.model.scoring, ..given.parameters() });
    // With none in the graph, `ages` refuses them and says why.
    let known = options.known.clone().filter(|known| {
        let index = graph.labels.index();
        let matched = known.times.iter().filter(|(label, _)| index.contains_key(label.as_str())).count();
        !(1..FEWEST_KNOWN).contains(&matched)
    });
    crate::inference::ages(graph, &AgesOptions { model, known, seed: options.seed, control, ..AgesOptions::default() })
}

/// The closest model; but for proteins that no model fits, duplication, with the reason if that differs.
fn meant_model<'a>(graph: &Graph, ages: &'a Ages, options: &ReportOptions) -> (&'a Candidate, Option<&'static str>) {
    let mut others = ages.fit.candidates[1..].iter().filter(|_| ages.model.is_none() && options.history.is_none());
    let duplication = others.find(|candidate| candidate.model.kind().merges());
    let meant = duplication.and_then(|candidate| Some((candidate, Some(proteins::evidence(graph, &options.sources)?))));
    meant.unwrap_or((ages.fit.best(), None))
}

fn infer_history(graph: &Graph, ages: &Ages, meant: Model, seed: u64, control: Control) -> Result<History> {
    let model = match ages.model {
        Some(model) => model,
        // The parameters of a model that does not fit mean little, and extreme ones are slow.
        None if is_large(graph) => ModelChoice {
            directed: ages.direction.is_some_and(|direction| direction.used == DirectionUse::Followed),
            ..ModelChoice::default()
        }
        .resolve(meant.kind())?,
        None => meant,
    };
    control.begin(cost::of_reversal(graph, model), 0.0);
    crate::reverse::reverse(graph, &ReverseOptions { seed, control, ..ReverseOptions::new(model) })
}

impl Findings<'_> {
    fn into_report(self, control: &Control) -> Result<Report> {
        let Snapshot { graph, history } = &self.present;
        let seed = self.options.seed;
        let mut timeline = TimelineOptions { points: 40, seed, control: control.clone(), ..TimelineOptions::default() };
        if is_large(graph) {
            (timeline.points, timeline.path_sources, timeline.samples_clustering) = (6, Some(8), true);
        } else if graph.edge_count() >= 200_000 {
            timeline.points = 12;
        }
        let annotate = AnnotateOptions { seed, control: control.silenced(), ..AnnotateOptions::default() };
        let check = |groups| crate::analysis::check_groups(graph, history, groups, &annotate);
        let lineages = history.has_anchors().then(|| crate::analysis::lineages(history)).transpose()?;

        let title = nodes::shortened(self.options.title.as_deref().unwrap_or("A network"));
        let trust = summary::Trust::of(&self);
        let (nodes, table_bytes) = nodes::table(&self, lineages.as_deref());
        let listed = Snapshot { graph: self.shown.graph.clone(), history: self.shown.history.clone() };
        let listed = listed.shrunk_to(nodes.len());
        let mut data = json!({
            "title": title,
            "version": env!("CARGO_PKG_VERSION"),
            "read": summary::read(&self),
            "model": summary::model(&self),
            "trust": trust.to_json(),
            "drawing": drawing::drawing(&self, &listed),
            "columns": nodes::COLUMNS,
            "depths": lineages.map(|lineages| charts::depths(graph, &lineages)),
            "timeline": charts::timeline(&self.shown.timeline(&[], &timeline)?, timeline.samples_clustering),
            "timeUnit": self.shown.unit().map(charts::unit_name),
            "followsAges": self.follows_ages,
            "known": self.options.known.as_ref().map(|known| charts::known(&self, known)).transpose()?,
            "groups": self.options.groups.as_ref().map(check).transpose()?.map(|check| charts::groups(&check)),
        });
        let room = html::ROOM_FOR_DATA.saturating_sub(table_bytes + markup::embedded(&data).len());
        data["closeUp"] = close_up::data(&self, &listed.graph, room);
        data["nodes"] = Value::Array(nodes);
        Ok(Report { title, advice: trust.to_string(), data })
    }
}
