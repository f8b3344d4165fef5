//! The numbers behind each chart.

use serde_json::{Value, json};

use super::Findings;
use crate::analysis::compare::degree_ranks;
use crate::analysis::rank::{by_value, mid_ranks};
use crate::analysis::{Chronology, GroupCheck, Lineage, Moment, Share, Snapshot, kendall_tau};
use crate::base::error::Result;
use crate::base::random::salt;
use crate::graph::{Graph, NodeTimes, TimeUnit, positions};
use crate::io::write::analyses::rounded;

const MOST_BINS: usize = 12;
const MOST_BARS: u32 = 40;
const MOST_DOTS: usize = 800;

pub(super) fn timeline(moments: &[Moment], is_clustering_sampled: bool) -> Value {
    let row = |moment: &Moment| {
        json!({
            "nodes": moment.nodes,
            "time": moment.time,
            "density": rounded(moment.density),
            "clustering": rounded(moment.clustering),
            "path": moment.mean_path.map(rounded),
            "core": rounded(moment.mean_core),
        })
    };
    let fewest_sources = moments.iter().filter_map(|moment| moment.path_sample).min();
    json!({ "moments": moments.iter().map(row).collect::<Value>(), "pathSample": fewest_sources, "isClusteringSampled": is_clustering_sampled })
}

pub(super) fn unit_name(unit: TimeUnit) -> &'static str {
    match unit {
        TimeUnit::Number => "number",
        TimeUnit::Date => "date",
        TimeUnit::Age => "age",
    }
}

/// The distribution of depths, and depth against degree.
pub(super) fn depths(graph: &Graph, lineages: &[Lineage]) -> Value {
    let depths = || lineages.iter().map(|lineage| lineage.depth);
    let (least, greatest) = (depths().min().unwrap_or(0), depths().max().unwrap_or(0));
    let width = (greatest - least) / MOST_BARS + 1;
    let mut counts = vec![0usize; ((greatest - least) / width + 1) as usize];
    depths().for_each(|depth| counts[((depth - least) / width) as usize] += 1);
    let bar = |(&count, bar): (&usize, u32)| json!({ "from": least + bar * width, "to": least + (bar + 1) * width - 1, "count": count });
    let points = lineages.iter().map(|lineage| (graph.degree(lineage.node) as f64, f64::from(lineage.depth)));
    // Two bins for each doubling. A logarithmic axis has no place for nodes without an edge.
    let half_octave = |degree: f64| (degree as u64).pow(2).ilog2() as usize;
    json!({
        "mean": rounded(depths().map(u64::from).sum::<u64>() as f64 / lineages.len() as f64),
        "bars": counts.iter().zip(0..).map(bar).collect::<Value>(),
        "byDegree": bins(&sorted(points.filter(|point| point.0 > 0.0)), half_octave),
    })
}

/// Each kind of estimate against the known ages.
pub(super) fn known(findings: &Findings, known: &NodeTimes) -> Result<Value> {
    let Findings { present: Snapshot { graph, history }, ages, options, .. } = findings;
    let mut matched = Chronology::from(known).shared_with(&history.into())?;
    // The first few make a random sample. The seed's own order would not do, as it breaks ties in degree.
    let places = positions(&graph.seeded_order(salt(options.seed, "dots")));
    matched.sort_unstable_by_key(|&(_, node)| places[node as usize]);
    let times: Vec<f64> = matched.iter().map(|&(row, _)| known.times[row as usize].1).collect();

    let mut expected = vec![0.0; graph.node_count()];
    for age in &ages.nodes {
        expected[age.id as usize] = age.time.and_then(|time| time.held_out_arrival).unwrap_or(age.expected_arrival);
    }
    let arrivals = history.arrivals();
    let expected: Vec<f64> = matched.iter().map(|&(_, node)| expected[node as usize]).collect();
    // Cautious estimates crowd the middle. As ranks, they can be seen beside the other two.
    let stretch = graph.node_count() as f64 / matched.len() as f64;
    let expected: Vec<f64> = mid_ranks(&expected).into_iter().map(|rank| (rank - 0.5) * stretch + 0.5).collect();
    let in_history: Vec<f64> = matched.iter().map(|&(_, node)| arrivals[node as usize].into()).collect();
    let by_degree = degree_ranks(graph, matched.iter().map(|&(_, node)| graph.label(node)), options.seed)?;
    let panel = |estimates: &[f64], kendall: Option<f64>| {
        let points = || times.iter().copied().zip(estimates.iter().copied());
        json!({
            "kendall": kendall.or_else(|| kendall_tau(&times, estimates)),
            "bins": even_bins(&sorted(points())),
            "dots": points().take(MOST_DOTS).map(|(time, estimate)| json!([time, estimate.round()])).collect::<Value>(),
        })
    };
    let distinct = distinct_x(&sorted(times.iter().map(|&time| (time, 0.0))));
    Ok(json!({
        "matched": matched.len(),
        "given": known.times.len(),
        "unit": unit_name(known.unit),
        "areClasses": distinct <= MOST_BINS && 4 * distinct <= times.len(),
        "isCrossValidated": ages.validation.is_some(),
        "best": panel(&expected, ages.validation.map(|validation| validation.kendall)),
        "history": panel(&in_history, None),
        "degree": panel(&by_degree, None),
    }))
}

pub(super) fn groups(GroupCheck { sharing, coreness }: &GroupCheck) -> Value {
    let share = |pairs: Share| json!({ "share": pairs.share, "shared": pairs.shared, "testable": pairs.testable });
    let points = coreness.nodes.iter().map(|node| (f64::from(node.arrival), node.coreness));
    json!({
        "annotated": sharing.annotated_nodes,
        "presentDayPairs": share(sharing.present_day_pairs),
        "allPairs": share(sharing.all_pairs),
        "edges": share(sharing.edges),
        "correlation": coreness.correlation,
        "pValue": coreness.p_value,
        "coreness": even_bins(&sorted(points)),
    })
}

type Point = (f64, f64);

fn sorted(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut points: Vec<Point> = points.collect();
    points.sort_unstable_by(|a, b| by_value(&a.0, &b.0).then(by_value(&a.1, &b.1)));
    points
}

fn distinct_x(sorted: &[Point]) -> usize {
    sorted.chunk_by(|a, b| a.0 == b.0).count()
}

/// A bin for each value of x if there are few, and otherwise bins of about equal size.
fn even_bins(sorted: &[Point]) -> Value {
    let count = if distinct_x(sorted) <= MOST_BINS { sorted.len() } else { (sorted.len() / 5).clamp(2, MOST_BINS) };
    bins(sorted, |x| sorted.partition_point(|point| point.0 < x) * count / sorted.len())
}

/// For each bin, the median of x and the mean and quartiles of y.
fn bins(sorted: &[Point], bin_of: impl Fn(f64) -> usize) -> Value {
    let summary = |members: &[Point]| {
        let mut y: Vec<f64> = members.iter().map(|member| member.1).collect();
        y.sort_unstable_by(by_value);
        let quartile = |quarters: usize| {
            let place = quarters * (y.len() - 1);
            let (below, above) = (y[place / 4], y[place.div_ceil(4)]);
            rounded(below + (above - below) * (place % 4) as f64 / 4.0)
        };
        json!({
            "x": members[members.len() / 2].0,
            "count": y.len(),
            "mean": rounded(y.iter().sum::<f64>() / y.len() as f64),
            "low": quartile(1),
            "median": quartile(2),
            "high": quartile(3),
        })
    };
    sorted.chunk_by(|a, b| a.0 == b.0 || bin_of(a.0) == bin_of(b.0)).map(summary).collect()
}
