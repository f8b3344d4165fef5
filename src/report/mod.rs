//! One self-contained HTML page that shows a network's past.
//!
//! Every number is worked out here and handed over as JSON; the scripts in `page/` only draw.

mod charts;
mod drawing;
mod findings;
mod html;
mod nodes;
mod summary;

use std::fmt;
use std::io::{self, Write};

use findings::Findings;
pub use findings::ReportOptions;
use serde_json::{Value, json};

use crate::analysis::memberships::Memberships;
use crate::analysis::{AnnotateOptions, Snapshot, TimelineOptions};
use crate::base::error::{Error, Result};
use crate::graph::Graph;
use crate::history::History;
use crate::inference::{Ages, AgesOptions};
use crate::io::FileFormat;
use crate::io::save::{Save, not_offered};
use crate::model::ModelChoice;
use crate::reverse::ReverseOptions;

/// Fewer known ages than this are too few for [`ages`](crate::ages) to learn from.
const FEWEST_TO_LEARN_FROM: usize = 10;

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
        let ages = estimate_ages(graph, given.as_ref(), options)?;
        let history = given.map_or_else(|| infer_history(graph, &ages, options), Ok)?;
        Findings { present: Snapshot::present(graph, &history)?, ages, groups, options }.into_report()
    })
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

fn estimate_ages(graph: &Graph, given: Option<&History>, options: &ReportOptions) -> Result<Ages> {
    let model =
        given.map_or(options.model, |given| ModelChoice { scoring: options.model.scoring, ..given.parameters() });
    // With none in the graph, `ages` refuses them and says why.
    let known = options.known.clone().filter(|known| {
        let index = graph.labels.index();
        let matched = known.times.iter().filter(|(label, _)| index.contains_key(label.as_str())).count();
        !(1..FEWEST_TO_LEARN_FROM).contains(&matched)
    });
    let control = options.control.clone();
    crate::inference::ages(graph, &AgesOptions { model, known, seed: options.seed, control, ..AgesOptions::default() })
}

fn infer_history(graph: &Graph, ages: &Ages, options: &ReportOptions) -> Result<History> {
    let model = ages.model.unwrap_or(ages.fit.best().model);
    let control = options.control.clone();
    crate::reverse::reverse(graph, &ReverseOptions { seed: options.seed, control, ..ReverseOptions::new(model) })
}

impl Findings<'_> {
    fn into_report(self) -> Result<Report> {
        let Snapshot { graph, history } = &self.present;
        let (seed, control) = (self.options.seed, &self.options.control);
        let points = if graph.edge_count() < 200_000 { 40 } else { 12 };
        let timeline = TimelineOptions { points, seed, control: control.clone(), ..TimelineOptions::default() };
        let annotate = AnnotateOptions { seed, control: control.clone(), ..AnnotateOptions::default() };
        let check = |groups| crate::analysis::check_groups(graph, history, groups, &annotate);
        let lineages = history.has_anchors().then(|| crate::analysis::lineages(history)).transpose()?;

        let title = nodes::shortened(self.options.title.as_deref().unwrap_or("A network"));
        let trust = summary::Trust::of(&self);
        let nodes = nodes::table(&self, lineages.as_deref());
        let data = json!({
            "title": title,
            "version": env!("CARGO_PKG_VERSION"),
            "read": summary::read(&self),
            "model": summary::model(&self),
            "trust": trust.to_json(),
            "drawing": drawing::drawing(&self, nodes.len()),
            "columns": nodes::COLUMNS,
            "nodes": nodes,
            "depths": lineages.map(|lineages| charts::depths(graph, &lineages)),
            "timeline": charts::timeline(&crate::analysis::timeline(graph, history, &timeline)?),
            "known": self.options.known.as_ref().map(|known| charts::known(&self, known)).transpose()?,
            "groups": self.options.groups.as_ref().map(check).transpose()?.map(|check| charts::groups(&check)),
        });
        Ok(Report { title, advice: trust.to_string(), data })
    }
}
