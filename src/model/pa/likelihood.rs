//! The full probability of each step, without a pass over the nodes.
//!
//! Every node that the newcomer passes over contributes `ln(1 - d/M)`. For light nodes, those with
//! `d <= M/256`, four terms of the series `-(d/M) - (d/M)^2/2 - ...` give the total to within 1e-10,
//! and need only running sums of powers of the degrees. Fewer than 512 nodes can be heavy.
//!
//! Invariant: the state is all integers and a function of the degrees alone, so every caller gets
//! the same bits for the same step.

use super::{Pa, SortedDegrees};

const HEAVY_SHARE: u64 = 256;

/// Follows the degrees of a graph as its nodes are removed.
pub(crate) struct Likelihood {
    model: Pa,
    degrees: SortedDegrees,
    edge_count: usize,
    /// This many of the greatest degrees are left out of `light`.
    heavy_count: usize,
    light: PowerSums,
    linked: Vec<u32>,
}

impl Likelihood {
    pub(crate) fn new(model: Pa, degrees: impl Iterator<Item = u32> + Clone) -> Self {
        let degrees = SortedDegrees::new(degrees);
        let mut light = PowerSums::default();
        degrees.descending().iter().for_each(|&degree| light.replace(0, degree));
        Self { model, degrees, edge_count: (light.0[0] / 2) as usize, heavy_count: 0, light, linked: Vec::new() }
    }

    pub(crate) fn degrees(&self) -> &SortedDegrees {
        &self.degrees
    }

    /// The `M` of the next step.
    pub(crate) fn next_mass(&self) -> u64 {
        self.model.mass(self.edge_count - self.degrees.least() as usize)
    }

    /// Removes a node whose neighbours have these degrees, in any order, and returns the
    /// log-probability of its arrival, which may be minus infinity.
    pub(crate) fn remove(&mut self, neighbour_degrees: impl Iterator<Item = u32>) -> f64 {
        self.linked.clear();
        self.linked.extend(neighbour_degrees.map(|degree| degree - 1));
        self.linked.sort_unstable();
        // Only a forced step removes a node that has more than the least degree.
        let least = self.degrees.least();
        (least + 1..=self.linked.len() as u32).rev().for_each(|degree| self.lower(degree));
        if self.degrees.remove_least() >= self.heavy_count {
            self.light.replace(least, 0);
        } else {
            self.heavy_count -= 1;
        }
        (0..self.linked.len()).for_each(|index| self.lower(self.linked[index] + 1));
        self.edge_count -= self.linked.len();
        let mass = self.model.mass(self.edge_count);
        self.split_at((mass / HEAVY_SHARE).min(u32::MAX.into()) as u32);
        self.log_probability(mass)
    }

    /// Takes back the [`remove`](Self::remove) that was given these degrees.
    pub(crate) fn restore(&mut self, neighbour_degrees: impl Iterator<Item = u32>) {
        self.degrees.add_isolated();
        for (own, degree) in (0..).zip(neighbour_degrees) {
            for degree in [own, degree - 1] {
                if self.degrees.raise(degree) >= self.heavy_count {
                    self.light.replace(degree, degree + 1);
                }
            }
            self.edge_count += 1;
        }
    }

    #[inline]
    fn lower(&mut self, degree: u32) {
        if self.degrees.lower(degree) >= self.heavy_count {
            self.light.replace(degree, degree - 1);
        }
    }

    fn split_at(&mut self, heaviest_light: u32) {
        let descending = self.degrees.descending();
        while let Some(&degree) = descending.get(self.heavy_count).filter(|&&degree| degree > heaviest_light) {
            self.light.replace(degree, 0);
            self.heavy_count += 1;
        }
        while let Some(&degree) = descending[..self.heavy_count].last().filter(|&&degree| degree <= heaviest_light) {
            self.light.replace(0, degree);
            self.heavy_count -= 1;
        }
    }

    /// The chance of passing over every node, times the odds of each link. A node with `d = M` is
    /// certain to be linked, so it is counted and kept out of both products.
    fn log_probability(&self, mass: u64) -> f64 {
        if mass == 0 {
            return if self.linked.is_empty() { 0.0 } else { f64::NEG_INFINITY };
        }
        let is_certain = |degree: u32| u64::from(degree) == mass;
        let heavy = &self.degrees.descending()[..self.heavy_count];
        let certain = heavy.iter().take_while(|&&degree| is_certain(degree)).count();
        let (uncertain, linked_for_certain) = self.linked.split_at(self.linked.partition_point(|&d| !is_certain(d)));
        if linked_for_certain.len() < certain {
            return f64::NEG_INFINITY;
        }
        let (mass, per_mass) = (mass as f64, 1.0 / mass as f64);
        // The degrees add up to at most 2M, so this product cannot underflow.
        let mut product: f64 = heavy[certain..].iter().map(|&degree| (mass - f64::from(degree)) * per_mass).product();
        let mut total = self.light.log_of_passing_over(per_mass);
        for &degree in uncertain {
            product *= f64::from(degree) / (mass - f64::from(degree));
            if product < 1e-200 {
                total += libm::log(std::mem::replace(&mut product, 1.0));
            }
        }
        (total + libm::log(product)).min(0.0)
    }
}

/// The sums of the first to the fourth powers of some degrees. They wrap, harmlessly, only while
/// they include heavy nodes.
#[derive(Default)]
struct PowerSums([u128; 4]);

impl PowerSums {
    #[inline]
    fn replace(&mut self, old: u32, new: u32) {
        let powers = |degree: u32| {
            let (first, second) = (u128::from(degree), u128::from(u64::from(degree).pow(2)));
            [first, second, first * second, second * second]
        };
        for ((sum, old), new) in self.0.iter_mut().zip(powers(old)).zip(powers(new)) {
            *sum = sum.wrapping_sub(old).wrapping_add(new);
        }
    }

    fn log_of_passing_over(&self, per_mass: f64) -> f64 {
        let [first, second, third, fourth] = self.0.map(|sum| sum as f64);
        0.0 - per_mass * (first + per_mass * (second / 2.0 + per_mass * (third / 3.0 + per_mass * fourth / 4.0)))
    }
}
