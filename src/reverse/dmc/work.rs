//! Counts of what the engine has done. No result depends on them.

/// Unlike seconds, these repeat on a given number of threads.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Work {
    /// Pairs found at the front of the queue, without a search.
    pub(crate) front_pairs: u64,
    /// Searches that priced only friends.
    pub(crate) friend_searches: u64,
    /// The friends that those priced.
    pub(crate) friends_priced: u64,
    /// Times that the graph was rebuilt without its dead nodes.
    pub(crate) rebuilds: u64,
    /// Those of them that led from the dense phase back to the sparse.
    pub(crate) returns: u64,
    /// Neighbours of merged pairs.
    pub(crate) touched: u64,
    pub(crate) sparse: SparseWork,
    pub(crate) dense: DenseWork,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SparseWork {
    pub(crate) merges: u64,
    pub(crate) searches: u64,
    /// Those of them that were too large for the tally.
    pub(crate) wide_searches: u64,
    /// Those of them that used the sieve.
    pub(crate) sieved_searches: u64,
    /// Adjacency lists that searches read.
    pub(crate) lists: u64,
    /// Entries of those lists.
    pub(crate) entries: u64,
    /// Pairs that searches priced exactly.
    pub(crate) priced: u64,
    /// Pairs priced among the leads of hub classes.
    pub(crate) far_pairs: u64,
    /// Far pairs that turned out dearer than they looked.
    pub(crate) far_conflicts: u64,
    pub(crate) hubs_chosen: u64,
    pub(crate) hubs_demoted: u64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DenseWork {
    pub(crate) merges: u64,
    pub(crate) searches: u64,
    /// Those of them that several threads shared.
    pub(crate) shared_searches: u64,
    pub(crate) strips: StripWork,
}

/// What searches did in the strips of the matrix. Threads share all of it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StripWork {
    /// Strips that could hold no close partner.
    pub(crate) skipped: u64,
    /// Pieces of rows that were looked up.
    pub(crate) pieces: u64,
    /// Entries of the pieces that are lists.
    pub(crate) entries: u64,
    /// Blocks of the pieces that are bitmaps.
    pub(crate) bitmap_blocks: u64,
    /// Blocks of counts that were screened in bytes.
    pub(crate) byte_blocks: u64,
    /// Blocks of counts that were screened exactly.
    pub(crate) exact_blocks: u64,
    /// Counts that outgrew their byte.
    pub(crate) overflows: u64,
    /// Columns that passed a screen.
    pub(crate) candidates: u64,
    /// Those of them whose nodes were looked at.
    pub(crate) priced: u64,
}

/// Work of any kind, in about the nanoseconds that it takes one core.
pub(super) type Effort = u64;

impl Work {
    pub(super) fn searches(&self) -> u64 {
        self.sparse.searches + self.dense.searches
    }

    pub(crate) fn effort(&self) -> Effort {
        let DenseWork { merges, searches, strips, .. } = self.dense;
        let dense = 1500 * (merges + searches) + strips.effort();
        25 * self.touched + 500 * self.friend_searches + 150 * self.friends_priced + self.sparse.effort() + dense
    }
}

impl SparseWork {
    fn effort(&self) -> Effort {
        let Self { merges, searches, lists, entries, priced, far_pairs, .. } = *self;
        800 * merges + 300 * searches + 20 * lists + 5 * entries / 2 + 10 * priced + 6 * far_pairs
    }
}

impl StripWork {
    pub(super) fn effort(&self) -> Effort {
        let Self { pieces, entries, bitmap_blocks, byte_blocks, exact_blocks, .. } = *self;
        10 * pieces + entries + 3 * bitmap_blocks + 25 * byte_blocks + 150 * exact_blocks + self.pricing_effort()
    }

    /// The part that went on the columns that passed a screen.
    pub(super) fn pricing_effort(&self) -> Effort {
        8 * self.candidates + 10 * self.priced
    }

    pub(super) fn add(&mut self, other: Self) {
        self.skipped += other.skipped;
        self.pieces += other.pieces;
        self.entries += other.entries;
        self.bitmap_blocks += other.bitmap_blocks;
        self.priced += other.priced;
        self.byte_blocks += other.byte_blocks;
        self.exact_blocks += other.exact_blocks;
        self.overflows += other.overflows;
        self.candidates += other.candidates;
    }
}
