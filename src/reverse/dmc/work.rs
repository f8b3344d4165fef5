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
    /// Merges that left the survivor in a circle of twins.
    pub(crate) circle_merges: u64,
    /// Rounds of searches that threads shared.
    pub(crate) rounds: u64,
    /// Their searches of nodes that were not yet the lowest.
    pub(crate) early_searches: u64,
    /// Those rounds whose searches were split into parts.
    pub(crate) split_rounds: u64,
    /// Times that the graph was rebuilt without its dead nodes.
    pub(crate) rebuilds: u64,
    /// Those of them that led from the dense phase back to the sparse.
    pub(crate) returns: u64,
    /// Neighbours of merged pairs.
    pub(crate) touched: u64,
    pub(crate) crossing: CrossingWork,
    pub(crate) sparse: SparseWork,
    pub(crate) dense: DenseWork,
}

/// What it took to count the pairs that cross merges.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CrossingWork {
    /// Nodes whose neighbours were read.
    pub(crate) rows: u64,
    /// Those neighbours.
    pub(crate) entries: u64,
    /// Pairs that the outer levels of their nodes did not cover.
    pub(crate) tight_pairs: u64,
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
    pub(crate) strips: StripWork,
}

/// What searches did in the strips of the matrix.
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
    /// Blocks of counts that were screened in 32 bits.
    pub(crate) wide_blocks: u64,
    /// Entries of lists, and blocks of counts, in thin strips instead.
    pub(crate) thin_entries: u64,
    pub(crate) thin_blocks: u64,
    /// Counts that outgrew their byte.
    pub(crate) overflows: u64,
    /// Columns that passed a screen.
    pub(crate) candidates: u64,
    /// Those of them whose nodes were looked at.
    pub(crate) priced: u64,
}

/// Work of any kind, in about the nanoseconds that it takes one fast core.
pub(super) type Effort = u64;

impl Work {
    pub(super) fn searches(&self) -> u64 {
        self.sparse.searches + self.dense.searches
    }

    pub(crate) fn effort(&self) -> Effort {
        let merging = 800 * self.sparse.merges + 1500 * self.dense.merges + 25 * self.touched + self.crossing.effort();
        merging + 500 * self.friend_searches + 150 * self.friends_priced + self.search_effort()
    }

    /// The part that went on searches of all pairs.
    pub(super) fn search_effort(&self) -> Effort {
        self.sparse.search_effort() + 1500 * self.dense.searches + self.dense.strips.effort()
    }
}

impl CrossingWork {
    fn effort(&self) -> Effort {
        70 * self.rows + 3 * self.entries / 2
    }

    pub(super) fn effort_of_row(degree: u32) -> f32 {
        Self { rows: 1, entries: degree.into(), tight_pairs: 0 }.effort() as f32
    }
}

impl SparseWork {
    /// Adds the counts that surveys keep.
    #[inline(always)]
    pub(super) fn add_surveys(&mut self, other: Self) {
        self.wide_searches += other.wide_searches;
        self.sieved_searches += other.sieved_searches;
        self.entries += other.entries;
        self.priced += other.priced;
    }

    fn search_effort(&self) -> Effort {
        let Self { searches, lists, entries, priced, far_pairs, .. } = *self;
        300 * searches + 20 * lists + 5 * entries / 2 + 10 * priced + 6 * far_pairs
    }
}

impl StripWork {
    pub(super) fn effort(&self) -> Effort {
        let counting = 10 * self.pieces + self.entries / 3 + 2 * self.thin_entries / 3 + 3 * self.bitmap_blocks;
        let screening = 7 * self.thin_blocks + 25 * self.byte_blocks + 100 * self.wide_blocks;
        counting + screening + self.pricing_effort()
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
        self.wide_blocks += other.wide_blocks;
        self.thin_entries += other.thin_entries;
        self.thin_blocks += other.thin_blocks;
        self.overflows += other.overflows;
        self.candidates += other.candidates;
    }
}
