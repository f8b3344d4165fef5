//! What can be learnt from a history: how right it is, and what the network used to look like.

mod anchor;
mod annotate;
mod chronology;
pub(crate) mod compare;
pub(crate) mod lineage;
pub(crate) mod memberships;
mod newick;
mod origins;
mod paths;
pub(crate) mod rank;
mod relatives;
mod significance;
pub(crate) mod snapshot;
pub(crate) mod structure;
mod supports;
mod timeline;
mod timetable;

pub use annotate::{AnnotateOptions, Coreness, GroupCheck, NodeCoreness, PairCheck, check_groups, check_pairs};
pub use chronology::Chronology;
pub use compare::{AgeClass, AgeClasses, CompareOptions, Comparison, KendallVariant, OrderScores, compare};
pub use lineage::{Lineage, lineages};
pub use memberships::{Share, Sharing};
pub use newick::{Newick, newick};
pub use origins::{EdgeOrigin, edge_origins};
pub use rank::{footrule, kendall_tau};
pub use relatives::{Relative, Relatives, RelativesOptions, relatives};
pub use snapshot::{Snapshot, snapshot};
pub use supports::{Support, supports};
pub use timeline::{Moment, TimelineOptions, timeline};
pub use timetable::{DatedGraph, Timetable};
