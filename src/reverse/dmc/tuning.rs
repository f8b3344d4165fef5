//! The engine's switch-over points. None affects the result.

/// Tests move these so that small graphs reach every path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The queue's heap holds the lowest of each this many nodes.
    pub(crate) queue_share: usize,
    /// A search that counts at least this many neighbours looks out for twins. At least 1.
    pub(crate) twin_degree: u32,
    /// A search that finds this many twins makes a circle of them. At least 1.
    pub(crate) circle_size: usize,
    /// The most friends that a search makes.
    pub(crate) friends: usize,
    /// Pairs that cross a merge are counted as if a search cost this many times what it does.
    pub(crate) search_worth: f32,
    /// The most threads that share a round of searches.
    pub(crate) threads: usize,
    /// A round has up to this many searches for each thread. At least 1.
    pub(crate) searches_per_thread: usize,
    /// The least effort that is worth giving to another thread.
    pub(crate) thread_effort: f32,
    /// Rebuild once only this share of the nodes is left, if not before.
    pub(crate) rebuild_at: f64,
    /// Go dense once the sparse phase costs this many times what the dense one would.
    pub(crate) dense_at: f64,
    /// Go back once the dense phase spends this many times on ties what the sparse one spent in all.
    pub(crate) return_at: f64,
    /// The most bytes that the dense phase's matrix may take.
    pub(crate) dense_memory: usize,

    /// Longer lists are appended to and purged later, rather than edited in place.
    pub(crate) long_list: u32,
    /// Nodes of higher degree are searched without the tally, whose counts have 16 bits.
    pub(crate) narrow_degree: u32,
    /// A search of lists sweeps all counts once it has an entry for each this many slots.
    pub(crate) sweep_share: usize,
    /// Nodes with fewer entries than this within two hops get their first search in bulk.
    pub(crate) warm_entries: usize,
    /// Nodes of lower degree are never treated as hubs.
    pub(crate) hub_degree: u32,
    /// The list entries that a hub must save per search, for each class of nodes that it adds.
    pub(crate) entries_per_class: f64,
    /// A search of fewer entries makes no friends, and uses no sieve.
    pub(crate) sieve_entries: u64,
    /// What it costs, in entries, to look up a node that a sieve cannot rule out.
    pub(crate) entries_per_lookup: u64,
    /// A sieve with a lower floor would catch too many nodes. At least 1.
    pub(crate) least_floor: u32,
    /// The share of a node's room below its natural level that goes to the sieve's floor. At most 1.
    pub(crate) floor_share: f64,

    /// The most nodes in a strip of the matrix. From 1 to 32,768.
    pub(crate) strip_nodes: usize,
    /// A piece of a row is a bitmap once it has an entry for each this many columns, if the matrix is small.
    pub(crate) bitmap_share: usize,
    /// A strip is thin if a search's lists have fewer entries than this for each block that matters.
    pub(crate) thin_density: u64,
    /// A search of a node's friends should be this many times cheaper than a full one.
    pub(crate) friend_saving: f64,
    /// Nodes are clustered by their neighbours while searches are of no higher degree than this.
    pub(crate) cluster_degree: f64,
    /// A node is distant if its slack covers this many times the degree of a usual search.
    pub(crate) distant_degrees: f64,
    /// A search aims no higher than if its node needed this share of the slack that it last did.
    pub(crate) slack_kept: f32,
    /// A count in a byte is in this power of two of a common neighbour, if given. At most 7.
    pub(crate) byte_shift: Option<u32>,
}

impl Tuning {
    /// `bitmap_share` for a matrix of this many nodes. A large one's bitmaps come from slower memory.
    pub(super) fn bitmap_share_among(&self, nodes: usize) -> usize {
        const CACHED_NODES: usize = 32_768;
        self.bitmap_share * CACHED_NODES / (CACHED_NODES + nodes.min(2 * CACHED_NODES))
    }

    pub(crate) fn new(dense_memory: usize) -> Self {
        Self {
            queue_share: 16,
            twin_degree: 6,
            circle_size: 6,
            friends: 24,
            search_worth: 1.0,
            threads: rayon::current_num_threads(),
            searches_per_thread: 8,
            thread_effort: 3000.0,
            rebuild_at: 0.5,
            dense_at: 1.0,
            return_at: 3.0,
            dense_memory,
            long_list: 128,
            narrow_degree: u16::MAX.into(),
            sweep_share: 32,
            warm_entries: 300,
            hub_degree: 256,
            entries_per_class: 0.5,
            sieve_entries: 1000,
            entries_per_lookup: 8,
            least_floor: 3,
            floor_share: 0.35,
            strip_nodes: 32_768,
            bitmap_share: 112,
            thin_density: 48,
            friend_saving: 5.0,
            cluster_degree: 24.0,
            distant_degrees: 2.0,
            slack_kept: 0.95,
            byte_shift: None,
        }
    }
}
