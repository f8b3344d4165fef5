//! The state of a chain, and its sweeps.

use rand::RngExt;

use super::leads::Leads;
use super::past::Past;
use super::pricing::Partners;
use super::ranked::{Branch, RankedTree};
use super::search::{Scope, Search};
use super::tariff::Tariff;
use super::tree::Place;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::Random;

/// See `Search`. A wider search finds little more than the leads do.
const WIDTH: f64 = 2.0;
const MOVES_A_REPORT: Branch = 256;

pub(in crate::inference) struct Sampler {
    pub(super) past: Past,
    /// The branches whose sets of leaves must stay subtrees. The root is always one.
    fixed: Vec<bool>,
    tariff: Tariff,
    pub(super) width: f64,
    pub(super) partners: Partners,
    leads: Leads,
    pub(super) search: Search,
    way_back: Vec<Branch>,
    random: Random,
}

impl Sampler {
    pub(in crate::inference) fn new(start: &RankedTree, edges: &[[Branch; 2]], tariff: Tariff, random: Random) -> Self {
        let branches = 2 * start.leaves() - 1;
        Self {
            past: Past::new(start, edges),
            fixed: (0..branches).map(|branch| branch + 1 == branches).collect(),
            tariff,
            width: WIDTH,
            partners: Partners::new(branches),
            leads: Leads::new(branches),
            search: Search::new(tariff, WIDTH),
            way_back: Vec::new(),
            random,
        }
    }

    /// Keeps a subtree of the starting tree from now on. Call it before any sweep.
    pub(in crate::inference) fn fix(&mut self, branch: Branch) {
        self.fixed[branch as usize] = true;
    }

    pub(in crate::inference) fn tree(&self) -> RankedTree {
        self.past.tree.ranked_by(|fork| self.past.tree.life(fork).death)
    }

    /// Minus the log-likelihood of the tree, up to a constant.
    pub(in crate::inference) fn cost(&self) -> f64 {
        self.tariff.cost(self.past.contacts.count() as f64, self.past.link_count() as f64)
    }

    /// Moves each subtree once, under the likelihood raised to the power of 1 / `temperature`.
    pub(in crate::inference) fn sweep(&mut self, temperature: f64, control: &Control) -> Result<()> {
        let tariff = self.tariff.at(temperature);
        if tariff != self.search.tariff() {
            self.search = Search::new(tariff, self.width);
        }
        for subtree in 0..self.fixed.len() as Branch {
            if subtree % MOVES_A_REPORT == 0 {
                control.report("sampling", subtree as usize, self.fixed.len())?;
            }
            control.check()?;
            if self.past.tree.parent(subtree).is_some() {
                let (top, old) = self.lift(subtree);
                let place = self.choose(subtree, top, old);
                self.put(subtree, top, place);
            }
        }
        Ok(())
    }

    /// Keeps the tree's shape, and ranks its splits by their mean times over so many sweeps.
    pub(in crate::inference) fn into_mean_ranking(mut self, sweeps: u32, control: &Control) -> Result<RankedTree> {
        self.fixed.fill(true);
        let mut sums = vec![0; self.fixed.len()];
        for _ in 0..sweeps {
            self.sweep(1.0, control)?;
            self.past.tree.forks().for_each(|fork| sums[fork as usize] += i64::from(self.past.tree.life(fork).death));
        }
        Ok(self.past.tree.ranked_by(|fork| sums[fork as usize]))
    }

    /// Prunes a subtree. Returns what is left of the smallest fixed subtree around it, and its place.
    pub(super) fn lift(&mut self, subtree: Branch) -> (Branch, Place) {
        let (fork, sibling) = self.past.tree.family(subtree);
        let mut top = fork;
        self.way_back.clear();
        while !std::mem::take(&mut self.fixed[top as usize]) {
            top = self.past.tree.family(top).0;
            self.way_back.push(top);
        }
        let top = if top == fork { sibling } else { top };
        let old = self.past.prune(subtree);
        self.partners.find(&self.past, subtree, self.past.tree.life(top).birth);
        (top, old)
    }

    pub(super) fn choose(&mut self, subtree: Branch, top: Branch, old: Place) -> Place {
        self.leads.clear();
        if !self.fixed[top as usize] {
            self.leads.find(&self.past, subtree, self.random.random());
        }
        let scope = Scope { top, fixed: &self.fixed, favoured: &self.leads.above, old, way_back: &self.way_back };
        let place = self.search.draw(&self.past, &self.partners, &scope, &mut self.random);
        if self.past.tree.is_taken(place.time) { old } else { place }
    }

    pub(super) fn put(&mut self, subtree: Branch, top: Branch, place: Place) {
        self.past.graft(subtree, place, self.partners.all());
        let top = if place.branch == top { self.past.tree.family(subtree).0 } else { top };
        self.fixed[top as usize] = true;
    }
}
