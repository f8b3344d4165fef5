//! Levels: the one number per node that stands in for the cached scores of all its pairs.
//!
//! **Invariant.** For every pair that levels cover, `level(x) + level(y) <= 2 * cost(x, y)`.
//!
//! So no covered pair costs less than the lowest level, and one that costs exactly that has both
//! its nodes at that level. A merge lowers the levels of its neighbours by what their pairs can
//! have gained; a search of the lowest node raises its level to the truth, or finds the winner.

use crate::model::dmc::Costs;
use crate::model::dmc::ties::Key;

pub(super) type Level = i64;

/// The level of a node that has not been searched since it was made, which no pair constrains.
pub(super) const UNKNOWN: Level = -HIGHEST;
/// Stands in for a survivor's level until it gets one, which may be `UNKNOWN`.
pub(super) const UNSET: Level = UNKNOWN - 1;
/// Above every cost, and small enough that levels can be added.
pub(super) const HIGHEST: Level = 1 << 61;

/// An index into a phase's arrays. Nodes are renumbered whenever the graph is compacted.
pub(super) type Slot = u32;

/// A pair of nodes, ordered as the tie rule orders them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair {
    pub(super) cost: i64,
    /// Ascending.
    pub(super) keys: [Key; 2],
    /// In the order of `keys`.
    pub(super) slots: [Slot; 2],
}

impl Pair {
    /// After every real pair.
    pub(super) const NONE: Self = Self { cost: Level::MAX, keys: [Key::MAX; 2], slots: [Slot::MAX; 2] };

    #[inline(always)]
    pub(super) fn new(cost: i64, x: (Key, Slot), y: (Key, Slot)) -> Self {
        let (first, second) = if x.0 < y.0 { (x, y) } else { (y, x) };
        Self { cost, keys: [first.0, second.0], slots: [first.1, second.1] }
    }
}

/// The cost of a pair, rearranged as a price on its degrees less a gain for what it shares:
/// `per_degree * (d_x + d_y) + base - per_common * c - per_link * e`. Either gain may be negative.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    pub(super) per_degree: i64,
    pub(super) base: i64,
    pub(super) per_common: i64,
    pub(super) per_link: i64,
    costs: Costs,
}

impl Prices {
    pub(super) fn new(costs: Costs) -> Self {
        Self {
            per_degree: costs.unshared,
            base: costs.apart,
            per_common: 2 * costs.unshared - costs.common,
            per_link: 2 * costs.unshared + costs.apart - costs.adjacent,
            costs,
        }
    }

    #[inline(always)]
    pub(super) fn cost(&self, degree_sum: u32, common: u32, adjacent: bool) -> i64 {
        self.per_degree * i64::from(degree_sum) + self.base - self.gains(common, adjacent)
    }

    #[inline(always)]
    pub(super) fn gains(&self, common: u32, adjacent: bool) -> i64 {
        self.per_common * i64::from(common) + self.per_link * i64::from(adjacent)
    }

    /// The cost of a node with a double of itself that shares no neighbour with it.
    #[inline(always)]
    pub(super) fn bare_level(&self, degree: u32) -> Level {
        self.cost(2 * degree, 0, false)
    }

    /// Levels that hold in any graph with these degrees.
    pub(super) fn first_level(&self, degree: u32) -> Level {
        let linked = self.least_per_neighbour() * (i64::from(degree) - 1) + self.costs.adjacent;
        linked.min(self.level_apart(degree))
    }

    /// Levels that hold for any nodes of these degrees that are not linked.
    #[inline(always)]
    pub(super) fn level_apart(&self, degree: u32) -> Level {
        self.least_per_neighbour() * i64::from(degree) + self.costs.apart
    }

    /// Whether those levels hold for linked nodes of these degrees too.
    #[inline(always)]
    pub(super) fn covers_link(&self, x: u32, y: u32) -> bool {
        let common = if self.per_common > 0 { x.min(y) - 1 } else { 0 };
        self.level_apart(x) + self.level_apart(y) <= 2 * self.cost(x + y, common, true)
    }

    #[inline(always)]
    fn least_per_neighbour(&self) -> i64 {
        self.costs.common.min(2 * self.costs.unshared)
    }

    /// No pair of non-adjacent nodes, one of which has this degree, costs less.
    pub(super) fn least_cost_apart(&self, degree: u32) -> i64 {
        self.costs.common.min(self.costs.unshared) * i64::from(degree) + self.costs.apart
    }

    /// What a common neighbour of a merged pair loses. Its pairs with other nodes lose an unshared
    /// neighbour, and those with another such node lose a common one.
    pub(super) fn common_drop(&self) -> Level {
        (2 * self.costs.unshared).max(self.costs.common)
    }

    /// What two nodes lose between them when one was adjacent only to one side of a merge and the
    /// other only to the other side: they now share the survivor.
    pub(super) fn cross_drop(&self) -> Level {
        2 * self.per_common.max(0)
    }

    /// Roughly the searches that a cross drop brings on: more for a node with little to spare above
    /// the going `cost`.
    #[inline(always)]
    pub(super) fn strain(&self, level: Level, cost: i64) -> f32 {
        self.cross_drop() as f32 / ((level - cost).max(0) + self.cross_drop()) as f32
    }
}

/// The highest level that a pair allows its searched node. The partner keeps its own level unless
/// that is above the pair's cost, in which case it gives way.
#[inline(always)]
pub(super) fn allowance(cost: i64, partner: Level) -> Level {
    (2 * cost - partner).max(cost)
}
