//! The names that release 0.1 had at the crate root and that are now listed in a module. Never add to it.

pub use crate::analysis::{
    AgeClass, AgeClasses, AnnotateOptions, Chronology, CompareOptions, Comparison, Coreness, EdgeOrigin, GroupCheck,
    KendallVariant, Lineage, Moment, Newick, NodeCoreness, OrderScores, PairCheck, Share, Sharing, Snapshot,
    TimelineOptions, check_groups, check_pairs, compare, edge_origins, footrule, kendall_tau, lineages, newick,
    snapshot, timeline,
};
pub use crate::base::Progress;
pub use crate::graph::{GraphBuilder, GraphStatistics, NodeGroups, NodeId, NodeTimes, TimeUnit};
pub use crate::history::Step;
pub use crate::inference::{
    Ages, Basis, Candidate, Estimate, Fit, NodeAge, StatisticCheck, Sweep, SweepPoint, Task, TaskOutput, TimeEstimate,
    Validation, ages_on, fit_on,
};
pub use crate::io::{
    AtomicFile, DateOrder, GraphFormat, HistoryFormat, ReadOptions, ReadSummary, TableFormat, TableOptions,
    read_chronology, read_graph_from, read_groups, read_history, read_history_from, read_nodes, read_pairs, read_times,
    read_times_from, write_ages, write_atomically, write_coreness, write_edge_list, write_edge_origins,
    write_edge_table, write_graphml, write_history, write_history_as, write_lineages, write_node_link,
    write_shuffled_edge_list, write_timeline, write_ugr,
};
pub use crate::model::{Dmc, ForestFire, ModelChoice, ModelKind, Pa, Scoring};
pub use crate::reversal::{Engine, Reversal, Verdict, VerifyOptions, Violation};
