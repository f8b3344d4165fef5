//! All that a node's likelihood depends on: the links among its neighbours, and their degrees.

use super::masks::{Matrix, transpose, where_set};
use super::parameters::{BACKWARD, FORWARD, MOST_SAMPLED};
use super::weight::Both;
use crate::base::machine::set_bits;
use crate::graph::NodeId;

/// A count rounded down to its leading `bits` bits. Counts under `2^bits` are their own bands.
///
/// Which fires are sampled depends on the bands of the degrees, and only their weights on the
/// degrees themselves. So within a band an estimate, like the exact value, rises as a degree falls.
#[inline]
pub(crate) fn band(count: u32, bits: u32) -> u32 {
    let dropped = (u32::BITS - count.leading_zeros()).saturating_sub(bits);
    count >> dropped << dropped
}

/// The precision of a wide band: the counts from one power of two to the next.
pub(crate) const WIDE_BITS: u32 = 1;

/// One of the candidate's neighbours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) node: NodeId,
    pub(super) rank: u32,
    /// The nodes that each pass could light, the candidate left out.
    pub(crate) fuel: [u32; 2],
    /// Those of them that are members.
    pub(crate) inside: [u32; 2],
    /// Where it stood before the members were sorted.
    added: u32,
}

impl Member {
    /// The fewest other nodes that `pass` can light while the fuel keeps its band of `bits` bits.
    #[inline]
    pub(super) fn least_outside(&self, pass: usize, bits: u32) -> f64 {
        f64::from(band(self.fuel[pass], bits).saturating_sub(self.inside[pass]))
    }
}

/// The neighbours of one candidate. Fill it with [`reset`](Self::reset), [`add`](Self::add) and then
/// [`link`](Self::link), in any order of members and of links, then [`finish`](Self::finish).
///
/// A *small* one keeps its links as a matrix of bits, and any other as lists.
#[derive(Clone)]
pub(crate) struct Neighbourhood {
    /// The candidate's place in the seeded order.
    pub(super) rank: u32,
    passes: usize,
    pub(super) band_bits: u32,
    /// Once finished and if connected, in an order that does not depend on node ids.
    members: Vec<Member>,
    most_small: usize,
    /// If small, each pass's rows. Until the survey, each link is only in the forward row of its source.
    masks: [Matrix; 2],
    /// If not small, the links by the order in which their ends were added.
    links: Vec<(u32, u32)>,
    /// For each member, the member that stands for its connected piece.
    pub(super) piece: Vec<u32>,
    pieces: u32,
    /// Row `pass * len + member` of `targets` starts here. Rows ascend, and exist only if connected and not small.
    starts: Vec<usize>,
    targets: Vec<u32>,
    unsorted: Vec<u32>,
    cursors: Vec<usize>,
    keys: Vec<(u128, u32, u32)>,
    spare: Vec<Member>,
}

impl Neighbourhood {
    pub(super) fn new(passes: usize, band_bits: u32, most_small: usize) -> Self {
        Self {
            rank: 0,
            passes,
            band_bits,
            members: Vec::new(),
            most_small,
            masks: [[0; MOST_SAMPLED]; 2],
            links: Vec::new(),
            piece: Vec::new(),
            pieces: 0,
            starts: Vec::new(),
            targets: Vec::new(),
            unsorted: Vec::new(),
            cursors: Vec::new(),
            keys: Vec::new(),
            spare: Vec::new(),
        }
    }

    pub(crate) fn reset(&mut self, rank: u32) {
        self.rank = rank;
        self.masks[FORWARD][..self.members.len().min(MOST_SAMPLED)].fill(0);
        self.members.clear();
        self.links.clear();
    }

    #[inline]
    pub(crate) fn is_small(&self) -> bool {
        self.len() <= self.most_small
    }

    /// Adds a member whose `degrees` along each pass still count its edge from the candidate.
    #[inline]
    pub(crate) fn add(&mut self, node: NodeId, rank: u32, degrees: [u32; 2]) {
        let directed = u32::from(self.passes > 1);
        let fuel = [degrees[FORWARD] + directed - 1, degrees[BACKWARD] - directed];
        self.members.push(Member { node, rank, fuel, inside: [0; 2], added: self.members.len() as u32 });
    }

    /// Records an edge, once, between the `source`-th and `target`-th members added.
    #[inline]
    pub(crate) fn link(&mut self, source: u32, target: u32) {
        if self.is_small() { self.link_to_set(source as usize, 1 << target) } else { self.links.push((source, target)) }
    }

    /// The same for a set of `targets` in a small neighbourhood.
    #[inline]
    pub(crate) fn link_to_set(&mut self, source: usize, targets: u64) {
        self.masks[FORWARD][source] |= targets;
    }

    pub(crate) fn finish(&mut self) {
        self.survey();
        self.arrange();
    }

    /// The first half of [`finish`](Self::finish), which is enough for the pieces and for a bound.
    pub(crate) fn survey(&mut self) {
        if self.is_small() {
            return self.survey_masks();
        }
        self.find_pieces();
        for &(source, target) in &self.links {
            self.members[source as usize].inside[FORWARD] += 1;
            self.members[target as usize].inside[self.passes - 1] += 1;
        }
    }

    fn survey_masks(&mut self) {
        let (len, [forward, backward]) = (self.members.len(), &mut self.masks);
        *backward = *forward;
        transpose(backward, len);
        for ((member, forward), &backward) in self.members.iter_mut().zip(&mut *forward).zip(&*backward) {
            if self.passes == 1 {
                *forward |= backward;
            } else {
                member.inside[BACKWARD] = backward.count_ones();
            }
            member.inside[FORWARD] = forward.count_ones();
        }
        self.pieces = 0;
        self.piece.resize(len, 0);
        let mut unseen = u64::MAX.unbounded_shr((MOST_SAMPLED - len) as u32);
        while let Some(first) = set_bits(unseen).next() {
            self.pieces += 1;
            let mut frontier = 1u64 << first;
            while let Some(member) = set_bits(frontier).next() {
                self.piece[member] = first as u32;
                unseen &= !(1 << member);
                frontier = (frontier | forward[member] | backward[member]) & unseen;
            }
        }
    }

    /// In place of the links and their survey, takes the number that each member has `inside`, pass by
    /// pass. The members are taken to be connected.
    pub(crate) fn survey_counts(&mut self, inside: &[u32]) {
        for (member, inside) in self.members.iter_mut().zip(inside.chunks(self.passes)) {
            member.inside = [inside[FORWARD], inside.get(BACKWARD).copied().unwrap_or(0)];
        }
        self.pieces = 1;
    }

    /// The second half of [`finish`](Self::finish).
    pub(crate) fn arrange(&mut self) {
        if self.pieces == 1 {
            self.sort_members();
            if self.is_small() { self.sort_masks() } else { self.build_rows() }
        }
    }

    /// Reorders the rows, and then the columns as the rows of the transpose, which is the other pass's matrix.
    fn sort_masks(&mut self) {
        let reordered = |matrix: &Matrix| {
            let mut rows = [0; MOST_SAMPLED];
            rows.iter_mut().zip(&self.members).for_each(|(row, member)| *row = matrix[member.added as usize]);
            rows
        };
        let mut columns = reordered(&self.masks[self.passes - 1]);
        transpose(&mut columns, self.members.len());
        self.masks[FORWARD] = reordered(&columns);
        if self.passes > 1 {
            self.masks[BACKWARD] = self.masks[FORWARD];
            transpose(&mut self.masks[BACKWARD], self.members.len());
        }
    }

    fn find_pieces(&mut self) {
        fn root(piece: &mut [u32], mut member: u32) -> u32 {
            while piece[member as usize] != member {
                piece[member as usize] = piece[piece[member as usize] as usize];
                member = piece[member as usize];
            }
            member
        }
        self.pieces = self.members.len() as u32;
        self.piece.clear();
        self.piece.extend(0..self.pieces);
        for &(source, target) in &self.links {
            let (one, other) = (root(&mut self.piece, source), root(&mut self.piece, target));
            if one != other {
                self.piece[one.max(other) as usize] = one.min(other);
                self.pieces -= 1;
                if self.pieces == 1 {
                    break;
                }
            }
        }
        for member in 0..self.members.len() {
            self.piece[member] = root(&mut self.piece, member as u32);
        }
    }

    /// Puts the members in an order that holds while their degrees keep their bands.
    pub(crate) fn sort_members(&mut self) {
        let (bits, others) = (self.band_bits, self.members.len() as u32 - 1);
        let undirected = self.passes == 1;
        self.keys.clear();
        self.keys.extend(self.members.iter().map(|member| {
            let bands = [band(member.fuel[FORWARD], bits), band(member.fuel[BACKWARD], bits)];
            // Members linked to all the others are interchangeable. Ordering them by degree and
            // not by rank gives two linked nodes with the same neighbours the same estimate.
            let degree = if undirected && member.inside[FORWARD] == others { member.fuel[FORWARD] } else { 0 };
            let words = [bands[FORWARD] + bands[BACKWARD], bands[FORWARD], !member.inside[FORWARD], degree];
            (words.iter().fold(0, |key, &word| key << 32 | u128::from(word)), member.rank, member.added)
        }));
        self.keys.sort_unstable();
        std::mem::swap(&mut self.members, &mut self.spare);
        self.members.clear();
        self.members.extend(self.keys.iter().map(|key| self.spare[key.2 as usize]));
    }

    /// Lists the links by member, then transposes the lists, which sorts them.
    fn build_rows(&mut self) {
        let (len, last) = (self.len(), self.passes - 1);
        let place = &mut self.piece;
        self.starts.clear();
        self.starts.push(0);
        let mut total = 0;
        for pass in 0..self.passes {
            for (index, member) in self.members.iter().enumerate() {
                place[member.added as usize] = index as u32;
                total += member.inside[pass] as usize;
                self.starts.push(total);
            }
        }
        self.unsorted.resize(total, 0);
        self.targets.resize(total, 0);
        let append = |rows: &mut [u32], cursor: &mut usize, member: u32| {
            rows[*cursor] = member;
            *cursor += 1;
        };
        self.cursors.clone_from(&self.starts);
        for &(source, target) in &self.links {
            let (source, target) = (place[source as usize], place[target as usize]);
            append(&mut self.unsorted, &mut self.cursors[source as usize], target);
            append(&mut self.unsorted, &mut self.cursors[last * len + target as usize], source);
        }
        self.cursors.clone_from(&self.starts);
        for pass in 0..self.passes {
            for member in 0..len {
                let row = pass * len + member;
                for &other in &self.unsorted[self.starts[row]..self.starts[row + 1]] {
                    append(&mut self.targets, &mut self.cursors[(last - pass) * len + other as usize], member as u32);
                }
            }
        }
        place.fill(0);
    }

    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    pub(crate) fn members(&self) -> &[Member] {
        &self.members
    }

    pub(crate) fn position(&self, node: NodeId) -> Option<usize> {
        self.members.iter().position(|member| member.node == node)
    }

    /// The number of connected pieces that the members form. A fire can explain only one.
    pub(crate) fn pieces(&self) -> u32 {
        self.pieces
    }

    /// A number that two members share exactly when they are in the same piece.
    pub(crate) fn piece(&self, member: usize) -> u32 {
        self.piece[member]
    }

    /// The members that `member` can light in `pass`, ascending.
    #[inline]
    pub(super) fn row(&self, pass: usize, member: usize) -> impl Iterator<Item = usize> + Clone + use<'_> {
        let (set, list) =
            if self.is_small() { (self.mask(pass, member), &[][..]) } else { (0, self.list(pass, member)) };
        set_bits(set).chain(list.iter().map(|&other| other as usize))
    }

    /// The [`row`](Self::row) of a small neighbourhood.
    #[inline]
    pub(super) fn mask(&self, pass: usize, member: usize) -> u64 {
        self.masks[pass][member]
    }

    #[inline]
    fn list(&self, pass: usize, member: usize) -> &[u32] {
        let row = pass * self.len() + member;
        &self.targets[self.starts[row]..self.starts[row + 1]]
    }

    /// Adds `value` to the sum of each member in a row. The `sums` are four to an entry.
    #[inline(always)]
    pub(super) fn add_to_row(&self, pass: usize, member: usize, value: f64, sums: &mut [[f64; 4]]) {
        if !self.is_small() {
            let sums = sums.as_flattened_mut();
            return self.list(pass, member).iter().for_each(|&other| sums[other as usize] += value);
        }
        let mut set = self.mask(pass, member);
        for sums in sums {
            let added = where_set(set, value);
            *sums = std::array::from_fn(|lane| sums[lane] + added[lane]);
            set >>= 4;
        }
    }

    /// Appends words that, with each member's `inside`, give every link.
    pub(crate) fn describe_links(&self, words: &mut Vec<u32>) {
        if !self.is_small() {
            return words.extend(&self.targets);
        }
        words.extend_from_slice(bytemuck::cast_slice(&self.masks[FORWARD][..self.len()]));
    }

    /// The nodes that `member` can light in `pass` and must not.
    #[inline]
    pub(super) fn outside(&self, pass: usize, member: usize) -> Both {
        let member = &self.members[member];
        Both(f64::from(member.fuel[pass] - member.inside[pass]), member.least_outside(pass, self.band_bits))
    }

    /// Roughly the chance that `member`, in `pass`, lights one given member. It guides sampling.
    #[inline]
    pub(super) fn reach(&self, pass: usize, member: usize, burn: f64) -> f64 {
        burn / (self.outside(pass, member).1 + 0.5 * f64::from(self.members[member].inside[pass]) + 0.5)
    }
}
