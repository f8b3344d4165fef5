//! The spans by degree, with those that have the same neighbours together, since one stands for all.

use hashbrown::HashMap;
use xxhash_rust::xxh3::xxh3_64;

use crate::history::merging::{Merging, Span};

/// Spans that have had the same neighbours ever since each began.
#[derive(Clone)]
pub(super) struct Class {
    /// The oldest that it has had, which may have ended.
    pub(super) founder: Span,
    /// The last has not ended, though others may have.
    pub(super) members: Vec<Span>,
}

pub(super) struct Classes {
    by_degree: Vec<Vec<Class>>,
    /// The founder of each span's class.
    founders: Vec<Span>,
    /// For each founder, the degree and place of its class, while that has members.
    places: Vec<Option<(u32, u32)>>,
    /// Founders, by a hash of their first neighbours. A match is always checked.
    by_neighbours: HashMap<u64, Span>,
}

impl Classes {
    pub(super) fn new(spans: usize) -> Self {
        Self {
            by_degree: Vec::new(),
            founders: vec![0; spans],
            places: vec![None; spans],
            by_neighbours: HashMap::new(),
        }
    }

    pub(super) fn by_degree(&self) -> &[Vec<Class>] {
        &self.by_degree
    }

    /// Adds a span that has just begun.
    pub(super) fn add(&mut self, now: &Merging, span: Span) {
        let neighbours = now.list(span);
        let founder = self.by_neighbours.entry(xxh3_64(bytemuck::cast_slice(neighbours))).or_insert(span);
        if let Some((degree, place)) = self.places[*founder as usize]
            && let Class { members, .. } = &mut self.by_degree[degree as usize][place as usize]
            && members.last().is_some_and(|&member| now.neighbours(member).eq(neighbours.iter().copied()))
        {
            members.push(span);
            self.founders[span as usize] = *founder;
        } else {
            (*founder, self.founders[span as usize]) = (span, span);
            self.file(Class { founder: span, members: vec![span] }, neighbours.len() as u32);
        }
    }

    /// Follows a span that has ended or lost a neighbour.
    pub(super) fn update(&mut self, now: &Merging, span: Span) {
        let Some((degree, place)) = self.places[self.founders[span as usize] as usize].take() else { return };
        let classes = &mut self.by_degree[degree as usize];
        let mut class = classes.swap_remove(place as usize);
        classes.get(place as usize).inspect(|moved| self.places[moved.founder as usize] = Some((degree, place)));
        while class.members.pop_if(|&mut member| now.degree(member).is_none()).is_some() {}
        if let Some(degree) = class.members.last().and_then(|&member| now.degree(member)) {
            self.file(class, degree);
        }
    }

    fn file(&mut self, class: Class, degree: u32) {
        self.by_degree.resize(self.by_degree.len().max(degree as usize + 1), Vec::new());
        self.places[class.founder as usize] = Some((degree, self.by_degree[degree as usize].len() as u32));
        self.by_degree[degree as usize].push(class);
    }
}
