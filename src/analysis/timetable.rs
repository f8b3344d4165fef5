//! The past of a network from estimated or known times, rather than from a history.

use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;
use jiff::{Timestamp, ToSpan};

use super::chronology::{Chronology, nothing_matched};
use super::rank::by_value;
use super::timeline::{Moment, TimelineOptions, sizes, timeline};
use crate::base::error::{Error, Result};
use crate::graph::{Graph, Labels, NodeId, NodeTimes, TimeUnit, positions};
use crate::history::{History, Provenance, Step};

/// The order in which nodes arrived, with their times if there are any. Made by `From`, of
/// [`Ages`](crate::Ages) or [`NodeTimes`].
#[derive(Clone, Debug)]
pub struct Timetable {
    pub(crate) order: Chronology,
    /// By the ids of `order`, and in its unit.
    pub(crate) times: Option<Vec<f64>>,
}

impl From<&NodeTimes> for Timetable {
    fn from(known: &NodeTimes) -> Self {
        let order = Chronology::from(known);
        Self { times: Some(order.times.clone()), order }
    }
}

/// A network with its nodes in order of arrival. At any moment it is the nodes that have arrived,
/// with all of today's edges between them. Times are held as in [`NodeTimes`], so smaller is older.
///
/// ```
/// use ungrow::Graph;
/// use ungrow::analysis::DatedGraph;
/// use ungrow::graph::NodeTimes;
///
/// let graph = Graph::from_labelled_edges([("a", "b"), ("b", "c")])?;
/// let years = NodeTimes::new([("a", 1990.0), ("b", 1994.0), ("c", 2001.0)].map(|(n, t)| (n.into(), t)).into());
/// let dated = DatedGraph::new(&graph, &years)?;
/// let past = ungrow::snapshot(&dated.graph, &dated.history, dated.size_at(1995.0)?)?;
/// assert_eq!((past.graph.node_count(), past.graph.edge_count()), (2, 1));
/// # Ok::<(), ungrow::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DatedGraph {
    /// The nodes that have a place in time, and the edges between them.
    pub graph: Graph,
    /// Their order.
    pub history: History,
    /// The number of nodes that were left out for want of a time.
    pub undated: usize,
    /// The time of each step, ascending, with its unit.
    times: Option<(Vec<f64>, TimeUnit)>,
}

impl DatedGraph {
    /// Puts the nodes of `graph` in the order of a timetable. Ties are broken at random.
    ///
    /// # Errors
    /// If the timetable has no node of the graph, repeats a node, or has a time that is not finite.
    pub fn new(graph: &Graph, timetable: impl Into<Timetable>) -> Result<Self> {
        let Timetable { order, times } = timetable.into();
        let mut matched = order.shared_with(&Chronology::new(graph.labels.clone(), vec![0.0; graph.node_count()]))?;
        if matched.is_empty() {
            let examples = [order.labels.iter().next(), graph.labels.iter().next()];
            return Err(nothing_matched("node", ["the table", "the graph"], examples));
        }
        let places = positions(&graph.seeded_order(0));
        let by = |values: &[f64], x: NodeId, y: NodeId| by_value(&values[x as usize], &values[y as usize]);
        matched.sort_unstable_by(|&(x, u), &(y, v)| {
            let by_time = by(times.as_ref().unwrap_or(&order.times), x, y);
            by_time.then(by(&order.times, x, y)).then(places[u as usize].cmp(&places[v as usize]))
        });
        let times = times.map(|times| (matched.iter().map(|&(row, _)| times[row as usize]).collect(), order.unit));
        let mut nodes: Vec<NodeId> = matched.into_iter().map(|(_, node)| node).collect();
        let undated = graph.node_count() - nodes.len();
        let mut graph = graph.clone();
        if undated > 0 {
            graph = induced(&graph, &nodes);
            nodes = graph.nodes().collect();
        }
        let step = |(node, arrival)| Step { arrival, node, anchor: None, log_likelihood: None };
        let history =
            History::new(graph.labels.clone(), nodes.into_iter().zip(1..).map(step).collect(), Provenance::default());
        Ok(Self { graph, history, undated, times })
    }

    /// A network with a history, which has an order and no times.
    ///
    /// # Errors
    /// If the history belongs to another graph.
    pub fn with_history(graph: &Graph, history: &History) -> Result<Self> {
        Ok(Self { graph: graph.clone(), history: history.aligned_to(graph)?, undated: 0, times: None })
    }

    /// The same times along another history of the same graph.
    pub(crate) fn retold(self, history: &History) -> Self {
        Self { history: history.clone(), ..self }
    }

    /// What the times stand for, if there are any.
    pub fn unit(&self) -> Option<TimeUnit> {
        self.times.as_ref().map(|&(_, unit)| unit)
    }

    fn times(&self) -> Result<(&[f64], TimeUnit)> {
        let cause = "needs a table of times, or ages that were estimated from some known ones; this has only an order";
        self.times.as_ref().map(|(times, unit)| (&times[..], *unit)).ok_or_else(|| Error::parameter("time", cause))
    }

    /// The time at which the network reached this size, if it has times and ever does.
    pub fn time_at(&self, nodes: usize) -> Option<f64> {
        self.times.as_ref()?.0.get(nodes.checked_sub(1)?).copied()
    }

    /// The number of nodes that had arrived by `time`, or at it.
    ///
    /// # Errors
    /// If there are no times, or no node had arrived.
    pub fn size_at(&self, time: f64) -> Result<usize> {
        let (times, unit) = self.times()?;
        match times.partition_point(|&other| other <= time) {
            0 => {
                let [asked, first] = [time, times[0]].map(|time| unit.display(time));
                Err(Error::parameter("time", format!("{asked} is before the first node, which arrived at {first}")))
            }
            nodes => Ok(nodes),
        }
    }

    /// Reads a time as a user writes it: a number, or among dates `1995`, `1995-06`, `1995-06-30`
    /// or `1995-06-30T12:00`. A year, a month or a day stands for its last second.
    ///
    /// # Errors
    /// If there are no times, or the text is not one of their kind.
    pub fn parse_time(&self, text: &str) -> Result<f64> {
        let (text, (times, unit)) = (text.trim(), self.times()?);
        let (time, example) = match unit {
            TimeUnit::Date => (last_second_of(text), "a date such as 1995, 1995-06 or 1995-06-30".into()),
            TimeUnit::Number | TimeUnit::Age => {
                let number = text.parse().ok().filter(|time: &f64| time.is_finite());
                (number.map(|time| unit.as_written(time)), format!("a number such as {}", unit.display(times[0])))
            }
        };
        time.ok_or_else(|| {
            Error::parameter("time", format!("must be {example}, as the table's times are, not {text:?}"))
        })
    }

    /// A [`timeline`](crate::timeline) whose moments have times, if the nodes do. It is measured
    /// at `times`, unless that is empty. Evenly spaced sizes are raised to take in all the nodes
    /// that share a time, so there may be fewer of them than were asked for.
    ///
    /// # Errors
    /// As [`timeline`](crate::timeline) and [`size_at`](Self::size_at).
    pub fn timeline(&self, times: &[f64], options: &TimelineOptions) -> Result<Vec<Moment>> {
        let mut times = times.to_vec();
        if times.is_empty() && options.nodes.is_empty() {
            times.extend(sizes(&self.history, options)?.into_iter().filter_map(|nodes| self.time_at(nodes)));
        }
        let unit = self.unit().unwrap_or_default();
        let at =
            |moment: Moment, time: Option<f64>| Moment { time: time.map(|time| unit.as_written(time)), unit, ..moment };
        if times.is_empty() {
            let moments = timeline(&self.graph, &self.history, options)?;
            return Ok(moments.into_iter().map(|moment| at(moment, self.time_at(moment.nodes))).collect());
        }
        times.sort_unstable_by(by_value);
        times.dedup();
        let nodes = times.iter().map(|&time| self.size_at(time)).collect::<Result<Vec<_>>>()?;
        let moments =
            timeline(&self.graph, &self.history, &TimelineOptions { nodes: nodes.clone(), ..options.clone() })?;
        let of_size = |nodes: usize| moments[moments.partition_point(|moment| moment.nodes < nodes)];
        Ok(times.into_iter().zip(nodes).map(|(time, nodes)| at(of_size(nodes), Some(time))).collect())
    }
}

/// The part of `graph` on `nodes`, numbered in that order.
fn induced(graph: &Graph, nodes: &[NodeId]) -> Graph {
    let mut ids = vec![None; graph.node_count()];
    nodes.iter().zip(0..).for_each(|(&node, id)| ids[node as usize] = Some(id));
    let links: Vec<_> = graph.links().filter_map(|(u, v)| ids[u as usize].zip(ids[v as usize])).collect();
    let build = if graph.is_directed() { Graph::directed } else { Graph::undirected };
    build(Labels::new(nodes.iter().map(|&node| graph.label(node))), &links)
}

/// Seconds since 1970. A time with no offset is in UTC, as it is in a table.
fn last_second_of(text: &str) -> Option<f64> {
    let seconds = |moment: DateTime| Some(Offset::UTC.to_timestamp(moment).ok()?.as_second() as f64);
    if text.contains(':') {
        return text
            .parse::<Timestamp>()
            .map_or_else(|_| seconds(text.parse().ok()?), |moment| Some(moment.as_second() as f64));
    }
    let (rest, length) = match text.split('-').count() {
        1 => ("-01-01", 1.year()),
        2 => ("-01", 1.month()),
        _ => ("", 1.day()),
    };
    let start: Date = format!("{text}{rest}").parse().ok()?;
    Some(seconds(start.checked_add(length).ok()?.into())? - 1.0)
}
