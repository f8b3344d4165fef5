//! The engine's switch-over points, and its counts of work. Neither affects the result.

use crate::base::machine::Vectors;
use crate::reverse::ReverseOptions;

/// Tests move these so that small graphs reach every path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Longer lists are appended to and purged later, rather than edited in place.
    pub(crate) long_list: u32,
    /// Nodes of higher degree are searched without the tally, whose counts have 16 bits.
    pub(crate) narrow_degree: u32,
    /// A search sweeps all counts once it has an entry for each this many slots.
    pub(crate) sweep_share: usize,
    /// A search of at least this many lists looks out for twins. At least 1.
    pub(crate) twin_lists: u32,
    /// Searches go two at a time while they average this many entries.
    pub(crate) shared_entries: u64,
    /// Nodes with fewer entries than this within two hops get their first search in bulk.
    pub(crate) warm_entries: usize,
    /// Nodes of lower degree are never treated as hubs.
    pub(crate) hub_degree: u32,
    /// The list entries that a hub must save per search, for each class of nodes that it adds.
    pub(crate) entries_per_class: f64,
    /// The queue's heap holds the lowest of each this many nodes.
    pub(crate) queue_share: usize,
    /// Compact once only this share of the slots is in use.
    pub(crate) compact_at: f64,
    /// Go dense once a search of the lists costs this many searches of the bit matrix.
    pub(crate) dense_at: f64,
    /// About how many friends a node has in the dense phase. Under 64.
    pub(crate) friends: usize,
    /// The most friends that a search of the lists makes.
    pub(crate) sparse_friends: usize,
    /// A search of fewer entries makes no friends, and uses no sieve.
    pub(crate) sieve_entries: u64,
    /// A sieve of this many entries is shared by two cores.
    pub(crate) split_entries: u64,
    /// What it costs, in entries, to look up a node that a sieve cannot rule out.
    pub(crate) entries_per_lookup: u64,
    /// A sieve with a lower floor would catch too many nodes. At least 1.
    pub(crate) least_floor: u32,
    /// The share of a node's room below its natural level that goes to the sieve's floor. At most 1.
    pub(crate) floor_share: f64,
    /// The most bytes that the bit matrix may take.
    pub(crate) dense_memory: usize,
    pub(crate) vectors: Vectors,
}

impl Tuning {
    pub(crate) fn new(options: &ReverseOptions) -> Self {
        let if_two_cores = |entries| if rayon::current_num_threads() > 1 { entries } else { u64::MAX };
        Self {
            long_list: 128,
            narrow_degree: u16::MAX.into(),
            sweep_share: 32,
            twin_lists: 6,
            shared_entries: if_two_cores(2500),
            warm_entries: 300,
            hub_degree: 256,
            entries_per_class: 0.5,
            queue_share: 16,
            compact_at: 0.5,
            dense_at: 1.0,
            friends: 20,
            sparse_friends: 24,
            sieve_entries: 1000,
            split_entries: if_two_cores(12_000),
            entries_per_lookup: 8,
            least_floor: 3,
            floor_share: 0.35,
            dense_memory: options.dense_memory,
            vectors: Vectors::widest(),
        }
    }
}

/// What the engine has done so far. Unlike seconds, these repeat, given one thread or given several.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Work {
    pub(crate) sparse_merges: u64,
    pub(crate) sparse_searches: u64,
    /// Those of them that were too large for the tally.
    pub(crate) wide_searches: u64,
    /// Those of them that used the sieve.
    pub(crate) sieved_searches: u64,
    /// Those of them that two cores shared.
    pub(crate) shared_sieves: u64,
    /// Those of them that ran beside another.
    pub(crate) second_searches: u64,
    /// Further searches, of the lists of friends only.
    pub(crate) sparse_friend_searches: u64,
    /// Entries of the friends' lists.
    pub(crate) friend_entries: u64,
    /// Pairs found at the front of the queue, without a search.
    pub(crate) front_pairs: u64,
    /// Adjacency lists that searches read.
    pub(crate) lists: u64,
    /// Entries of those lists.
    pub(crate) entries: u64,
    /// Pairs that searches priced exactly.
    pub(crate) priced: u64,
    /// Pairs priced among the seats for far pairs.
    pub(crate) far_pairs: u64,
    /// Far pairs that turned out dearer than they looked.
    pub(crate) far_conflicts: u64,
    pub(crate) hubs_chosen: u64,
    pub(crate) hubs_demoted: u64,
    pub(crate) compactions: u64,
    pub(crate) dense_merges: u64,
    pub(crate) dense_searches: u64,
    /// Searches in the dense phase that priced only friends.
    pub(crate) friend_searches: u64,
    /// 64-byte blocks of the bit matrix that searches read.
    pub(crate) dense_blocks: u64,
}
