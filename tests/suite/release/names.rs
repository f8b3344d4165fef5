//! Every public name of release 0.1, by its old path and with its old type. A program written against
//! 0.1 compiles for as long as this file does, so nothing here is ever changed or removed.

#![allow(clippy::type_complexity, reason = "the types are what is pinned")]

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ungrow::{
    AgeClass, AgeClasses, Ages, AgesOptions, AnnotateOptions, AtomicFile, Basis, Candidate, Chronology, CompareOptions,
    Comparison, Control, Coreness, DateOrder, Dmc, EdgeOrigin, Engine, Error, Estimate, Fit, FitOptions, ForestFire,
    Graph, GraphBuilder, GraphFormat, GraphStatistics, GroupCheck, GrowOptions, History, HistoryFormat, KendallVariant,
    Lineage, Model, ModelChoice, ModelKind, Moment, Newick, NodeAge, NodeCoreness, NodeGroups, NodeId, NodeTimes,
    OrderScores, Pa, PairCheck, Progress, ReadOptions, ReadSummary, Report, ReportOptions, Result, Reversal,
    ReverseOptions, Scoring, Share, Sharing, Snapshot, StatisticCheck, Step, Sweep, SweepPoint, TableFormat,
    TableOptions, Task, TaskOutput, TimeEstimate, TimeUnit, TimelineOptions, Validation, Verdict, VerifyOptions,
    Violation, ages, ages_on, check_groups, check_pairs, compare, edge_origins, fit, fit_on, footrule, grow,
    kendall_tau, lineages, newick, read_chronology, read_graph, read_graph_from, read_groups, read_history,
    read_history_from, read_nodes, read_pairs, read_times, read_times_from, report, reverse, snapshot, timeline,
    verify, write_ages, write_atomically, write_coreness, write_edge_list, write_edge_origins, write_edge_table,
    write_graphml, write_history, write_history_as, write_lineages, write_node_link, write_shuffled_edge_list,
    write_timeline, write_ugr,
};

type Executor = fn(&[Task]) -> Result<Vec<TaskOutput>>;

macro_rules! fields {
    ($($owner:ty { $($field:ident: $type:ty),+ })+) => {
        $($(const _: fn(&$owner) -> &$type = |owner| &owner.$field;)+)+
    };
}

macro_rules! variants {
    ($($owner:ident { $($variant:ident),+ })+) => {
        $($(const _: fn(&$owner) -> bool = |value| matches!(value, $owner::$variant { .. });)+)+
    };
}

const _: fn(&Graph, &AgesOptions) -> Result<Ages> = ages;
const _: fn(&Graph, &AgesOptions, Executor) -> Result<Ages> = ages_on;
const _: fn(&Graph, &History, &NodeGroups, &AnnotateOptions) -> Result<GroupCheck> = check_groups;
const _: fn(&Graph, &History, &[(String, String)]) -> Result<PairCheck> = check_pairs;
const _: fn(Chronology, Chronology, &CompareOptions) -> Result<Comparison> = compare;
const _: fn(&Graph, &History) -> Result<Vec<EdgeOrigin>> = edge_origins;
const _: fn(&Graph, &FitOptions) -> Result<Fit> = fit;
const _: fn(&Graph, &FitOptions, Executor) -> Result<Fit> = fit_on;
const _: fn(&[f64], &[f64]) -> Option<f64> = footrule;
const _: fn(&GrowOptions) -> Result<(Graph, History)> = grow;
const _: fn(&[f64], &[f64]) -> Option<f64> = kendall_tau;
const _: fn(&History) -> Result<Vec<Lineage>> = lineages;
const _: fn(&History) -> Result<Newick<'_>> = newick;
const _: fn(PathBuf, &TableOptions) -> Result<(Chronology, Option<ReadSummary>)> = read_chronology;
const _: fn(PathBuf, &ReadOptions) -> Result<(Graph, ReadSummary)> = read_graph;
const _: fn(File, &str, &ReadOptions) -> Result<(Graph, ReadSummary)> = read_graph_from;
const _: fn(PathBuf, &TableOptions) -> Result<(NodeGroups, ReadSummary)> = read_groups;
const _: fn(PathBuf) -> Result<History> = read_history;
const _: fn(File, &str) -> Result<History> = read_history_from;
const _: fn(PathBuf, &TableOptions) -> Result<(Vec<String>, ReadSummary)> = read_nodes;
const _: fn(PathBuf, &TableOptions) -> Result<(Vec<(String, String)>, ReadSummary)> = read_pairs;
const _: fn(PathBuf, &TableOptions) -> Result<(NodeTimes, ReadSummary)> = read_times;
const _: fn(File, &str, &TableOptions) -> Result<(NodeTimes, ReadSummary)> = read_times_from;
const _: fn(&Graph, &ReportOptions) -> Result<Report> = report;
const _: fn(&Graph, &ReverseOptions) -> Result<History> = reverse;
const _: fn(&Graph, &History, usize) -> Result<Snapshot> = snapshot;
const _: fn(&Graph, &History, &TimelineOptions) -> Result<Vec<Moment>> = timeline;
const _: fn(&Graph, &History, &VerifyOptions) -> Result<Verdict> = verify;
const _: fn(&Ages, TableFormat, File) -> io::Result<()> = write_ages;
const _: fn(PathBuf, fn(&mut dyn Write) -> io::Result<()>) -> Result<()> = write_atomically;
const _: fn(&[NodeCoreness], TableFormat, File) -> io::Result<()> = write_coreness;
const _: fn(&Graph, File) -> io::Result<()> = write_edge_list;
const _: fn(&Graph, &[EdgeOrigin], TableFormat, File) -> io::Result<()> = write_edge_origins;
const _: fn(&Graph, TableFormat, File) -> io::Result<()> = write_edge_table;
const _: fn(&Graph, Option<&History>, File) -> io::Result<()> = write_graphml;
const _: fn(&History, File) -> io::Result<()> = write_history;
const _: fn(&History, HistoryFormat, File) -> io::Result<()> = write_history_as;
const _: fn(&History, &[Lineage], TableFormat, File) -> io::Result<()> = write_lineages;
const _: fn(&Snapshot, File) -> io::Result<()> = write_node_link;
const _: fn(&Graph, u64, File) -> io::Result<()> = write_shuffled_edge_list;
const _: fn(&[Moment], TableFormat, File) -> io::Result<()> = write_timeline;
const _: fn(&Graph, File) -> io::Result<()> = write_ugr;
const _: fn(&Ages) -> String = Ages::advice;
const _: fn(&Ages) -> f64 = Ages::mean_width;
const _: fn(&AgesOptions) -> Result<()> = AgesOptions::validate;
const _: fn(AtomicFile) -> io::Result<()> = AtomicFile::commit;
const _: fn(PathBuf) -> io::Result<AtomicFile> = AtomicFile::create;
const _: fn(PathBuf) -> io::Result<Option<PathBuf>> = AtomicFile::destination;
const _: fn(&AtomicFile) -> Option<&Path> = AtomicFile::temporary_path;
const _: fn(&Control) = Control::cancel;
const _: fn(&Control, fn() -> u8) -> u8 = Control::install;
const _: fn(&Control) -> bool = Control::is_cancelled;
const _: fn() -> Control = Control::new;
const _: fn(Control, fn(Progress)) -> Control = Control::on_progress;
const _: fn(Control, usize) -> Result<Control> = Control::with_threads;
const _: fn(&Fit) -> &Candidate = Fit::best;
const _: fn(&Fit) -> String = Fit::verdict;
const _: fn(&FitOptions) -> Result<()> = FitOptions::validate;
const _: fn(&Graph, NodeId) -> usize = Graph::degree;
const _: fn(&Graph) -> usize = Graph::edge_count;
const _: fn(&Graph) -> Vec<(NodeId, NodeId)> = |graph| graph.edges().collect();
const _: fn(&Graph) -> u64 = Graph::fingerprint;
const _: fn(usize, Vec<(NodeId, NodeId)>) -> Result<Graph> = Graph::from_arcs;
const _: fn(usize, Vec<(NodeId, NodeId)>) -> Result<Graph> = Graph::from_edges;
const _: fn(Vec<(String, String)>) -> Result<Graph> = Graph::from_labelled_edges;
const _: fn(&Graph, NodeId, NodeId) -> bool = Graph::has_edge;
const _: fn(&Graph) -> bool = Graph::is_directed;
const _: fn(&Graph, NodeId) -> &str = Graph::label;
const _: fn(&Graph, NodeId) -> &[NodeId] = Graph::neighbours;
const _: fn(&Graph) -> usize = Graph::node_count;
const _: fn(&Graph) -> std::ops::Range<NodeId> = Graph::nodes;
const _: fn(&Graph) -> GraphStatistics = Graph::statistics;
const _: fn(&Graph, NodeId) -> &[NodeId] = Graph::successors;
const _: fn(&Graph, Vec<String>) -> Result<Graph> = Graph::with_labels;
const _: fn(&mut GraphBuilder, &str, &str) -> Result<()> = GraphBuilder::add_edge;
const _: fn(&mut GraphBuilder, &str) -> Result<NodeId> = GraphBuilder::add_node;
const _: fn(GraphBuilder) -> Graph = GraphBuilder::build;
const _: fn(GraphBuilder) -> Graph = GraphBuilder::build_directed;
const _: fn() -> GraphBuilder = GraphBuilder::new;
const _: fn(Model, usize) -> GrowOptions = GrowOptions::new;
const _: fn(&History, &Graph) -> Result<History> = History::aligned_to;
const _: fn(&History) -> Vec<u32> = History::arrivals;
const _: fn(&History, usize) -> Result<()> = History::check_size;
const _: fn(&History) -> Option<u64> = History::fingerprint;
const _: fn(&History) -> bool = History::has_anchors;
const _: fn(&History, NodeId) -> &str = History::label;
const _: fn(&History) -> Option<Model> = History::model;
const _: fn(&History) -> usize = History::node_count;
const _: fn(&History) -> ModelChoice = History::parameters;
const _: fn(&History) -> Option<u64> = History::seed;
const _: fn(&History) -> &[Step] = History::steps;
const _: fn(&History) -> usize = History::stopped_at;
const _: fn(History, Model) -> History = History::with_model;
const _: fn(History, &ModelChoice) -> Result<History> = History::with_parameters;
const _: fn(f64, f64) -> Model = Model::dmc;
const _: fn(f64) -> Model = Model::forest_fire;
const _: fn(&Model) -> ModelKind = Model::kind;
const _: fn(u32) -> Model = Model::pa;
const _: fn(&Model) -> Result<()> = Model::validate;
const _: fn(Model, Scoring) -> Model = Model::with_scoring;
const _: fn(&ModelChoice, ModelKind) -> Result<Model> = ModelChoice::resolve;
const _: fn(&Newick<'static>) -> bool = Newick::is_percent_encoded;
const _: fn(&NodeAge) -> bool = NodeAge::is_known;
const _: fn(Vec<(String, String)>) -> NodeGroups = NodeGroups::new;
const _: fn(Vec<(String, f64)>) -> NodeTimes = NodeTimes::new;
const _: fn(&Report) -> &str = Report::advice;
const _: fn(&Report) -> String = Report::html;
const _: fn(&Report) -> String = Report::json;
const _: fn(&ReportOptions) -> Result<()> = ReportOptions::validate;
const _: fn(&mut Reversal) -> Graph = Reversal::current_graph;
const _: fn(Reversal) -> Result<History> = Reversal::finish;
const _: fn(&mut Reversal, NodeId) -> Vec<NodeId> = Reversal::neighbours;
const _: fn(&Graph, &ReverseOptions) -> Result<Reversal> = Reversal::new;
const _: fn(&Reversal) -> usize = Reversal::remaining;
const _: fn(Model) -> ReverseOptions = ReverseOptions::new;
const _: fn(PathBuf) -> TableFormat = TableFormat::for_path;
const _: fn(&[u8]) -> Result<Task> = Task::from_bytes;
const _: fn(&Task) -> bool = Task::needs_graph;
const _: fn(&Task, &Graph, &Control) -> Result<TaskOutput> = Task::run;
const _: fn(&Task) -> Vec<u8> = Task::to_bytes;
const _: fn(&[u8]) -> Result<TaskOutput> = TaskOutput::from_bytes;
const _: fn(&TaskOutput) -> Vec<u8> = TaskOutput::to_bytes;
const _: fn(TimeUnit, f64) -> String = TimeUnit::display;

fields! {
    AgeClass { time: f64, nodes: usize, mean_arrival: f64 }
    AgeClasses { classes: Vec<AgeClass>, unit: TimeUnit, in_order: bool, p_value: f64, permutations: u32 }
    Ages {
        basis: Basis, model: Option<Model>, runs: u32, expected_kendall: Option<f64>, validation: Option<Validation>,
        fit: Fit, nodes: Vec<NodeAge>
    }
    AgesOptions { model: ModelChoice, known: Option<NodeTimes>, runs: Option<u32>, seed: u64, control: Control }
    AnnotateOptions { permutations: Option<u32>, seed: u64, control: Control }
    Candidate {
        model: Model, noise: f64, misfit: f64, fits: bool, estimates: Vec<Estimate>, statistics: Vec<StatisticCheck>
    }
    CompareOptions { graph: Option<Graph>, permutations: Option<u32>, seed: u64, control: Control }
    Comparison {
        truth_nodes: usize, predicted_nodes: usize, matched: usize, kendall: Option<f64>,
        kendall_variant: KendallVariant, kendall_ceiling: Option<f64>, footrule: Option<f64>, anchor: Option<f64>,
        degree: Option<OrderScores>, age_classes: Option<AgeClasses>
    }
    Coreness { correlation: Option<f64>, p_value: Option<f64>, permutations: u32, nodes: Vec<NodeCoreness> }
    Dmc { qmod: f64, qcon: f64, scoring: Scoring }
    EdgeOrigin { older: NodeId, newer: NodeId, arrival: u32, origin: u32 }
    Estimate { name: String, value: f64, low: f64, high: f64 }
    Fit {
        model: ModelKind, fits: bool, qmod: Option<f64>, qcon: Option<f64>, burn: Option<f64>, k: Option<u32>,
        nodes: usize, candidates: Vec<Candidate>, sweep: Option<Sweep>
    }
    FitOptions { model: ModelChoice, truth: Option<NodeTimes>, seed: u64, control: Control }
    ForestFire { burn: f64, back_burn: Option<f64>, simulations: Option<u32> }
    GraphStatistics {
        nodes: usize, edges: usize, arcs: Option<usize>, isolated: usize, components: usize, largest_component: usize,
        min_degree: usize, median_degree: usize, mean_degree: f64, max_degree: usize, density: f64
    }
    GroupCheck { sharing: Sharing, coreness: Coreness }
    GrowOptions { model: Model, nodes: usize, noise: f64, seed: u64, control: Control }
    Lineage { node: NodeId, arrival: u32, anchor: Option<NodeId>, depth: u32, anchored: u32, descendants: u32 }
    ModelChoice {
        model: Option<ModelKind>, qmod: Option<f64>, qcon: Option<f64>, burn: Option<f64>, back_burn: Option<f64>,
        simulations: Option<u32>, directed: bool, k: Option<u32>, scoring: Option<Scoring>
    }
    Moment {
        nodes: usize, edges: usize, density: f64, clustering: f64, mean_path: Option<f64>, path_sample: Option<usize>,
        mean_core: f64
    }
    NodeAge {
        node: String, id: NodeId, expected_arrival: f64, low: u32, high: u32, anchor: Option<String>,
        support: Option<f64>, time: Option<TimeEstimate>
    }
    NodeCoreness { node: String, group: String, arrival: u32, coreness: f64 }
    NodeGroups { memberships: Vec<(String, String)> }
    NodeTimes { times: Vec<(String, f64)>, unit: TimeUnit }
    OrderScores { kendall: Option<f64>, footrule: Option<f64> }
    Pa { k: u32, scoring: Scoring }
    PairCheck { known_pairs: usize, sharing: Sharing }
    Progress { stage: &'static str, done: u64, total: u64 }
    ReadOptions {
        format: Option<GraphFormat>, table: TableOptions, min_score: Option<f64>, score_column: Option<String>,
        extra_nodes: Vec<String>, largest_component: bool, directed: bool, control: Control
    }
    ReadSummary {
        file: String, format: Option<GraphFormat>, packing: Vec<String>, encoding: Option<String>,
        delimiter: Option<char>, header: Option<bool>, columns: Vec<String>, skipped_lines: u64, self_loops: u64,
        duplicates: u64, below_min_score: u64, directions_ignored: bool, weights_ignored: bool, added_nodes: u64,
        outside_largest_component: u64, notes: Vec<String>
    }
    ReportOptions {
        title: Option<String>, sources: Vec<String>, model: ModelChoice, history: Option<History>,
        known: Option<NodeTimes>, groups: Option<NodeGroups>, seed: u64, control: Control
    }
    ReverseOptions { model: Model, engine: Engine, seed: u64, stop_at: usize, dense_memory: usize, control: Control }
    Share { testable: usize, shared: usize, share: Option<f64> }
    Sharing { annotated_nodes: usize, present_day_pairs: Share, all_pairs: Share, edges: Share }
    Snapshot { graph: Graph, history: History }
    StatisticCheck { name: String, observed: f64, expected: f64, low: f64, high: f64, deviation: f64 }
    Step { arrival: u32, node: NodeId, anchor: Option<NodeId>, log_likelihood: Option<f64> }
    Sweep { choosing_nodes: usize, held_out_nodes: usize, degree: f64, points: Vec<SweepPoint> }
    SweepPoint { model: Model, choosing: f64, held_out: f64 }
    TableOptions {
        header: Option<bool>, columns: Option<[String; 2]>, delimiter: Option<char>, comment: Option<String>,
        no_quotes: bool, encoding: Option<String>, sheet: Option<String>, decimal: Option<char>,
        date_order: Option<DateOrder>
    }
    TimeEstimate { value: f64, low: f64, high: f64, held_out_arrival: Option<f64> }
    TimelineOptions { points: usize, nodes: Vec<usize>, path_sources: Option<usize>, seed: u64, control: Control }
    Validation {
        known: usize, unmatched: usize, unit: TimeUnit, kendall: f64, chance: f64, degree_kendall: f64,
        median_error: f64
    }
    Verdict { steps: usize, checked: usize, violation: Option<Violation> }
    VerifyOptions { every: usize, control: Control }
    Violation { arrival: u32, node: String, reason: String }
}

variants! {
    Basis { Model, Degree, Known }
    DateOrder { DayFirst, MonthFirst }
    Engine { Fast, Naive }
    Error { Io, Input, Parameter, Data, Cancelled }
    GraphFormat {
        EdgeList, AdjacencyList, AdjacencyMatrix, MatrixMarket, Metis, Pajek, Gml, GraphMl, Gexf, Sif, String, BioGrid,
        Mitab, Ugr
    }
    HistoryFormat { Tsv, Csv, Json, Netarch }
    KendallVariant { TauA, TauB }
    Model { Dmc, Pa, Ff }
    ModelKind { Dmc, Pa, Ff }
    Scoring { Paper, Netarch }
    TableFormat { Tsv, Csv }
    TimeUnit { Number, Date }
}

const _: fn(Error) -> Option<(String, io::Error)> =
    |error| if let Error::Io { file, source, .. } = error { Some((file, source)) } else { None };
const _: fn(Error) -> Option<(String, Option<u64>, String)> =
    |error| if let Error::Input { file, line, cause, .. } = error { Some((file, line, cause)) } else { None };
const _: fn(Error) -> Option<(&'static str, String)> =
    |error| if let Error::Parameter { name, cause, .. } = error { Some((name, cause)) } else { None };
const _: fn(String) -> Error = Error::Data;

// A program may have modules named as the functions that it imports. Public modules of these names would forbid that.
mod ages {}
mod compare {}
mod fit {}
mod grow {}
mod report {}
mod reverse {}
mod snapshot {}
mod timeline {}
mod verify {}
