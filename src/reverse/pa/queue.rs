//! A priority queue that sorts only its top, like a quicksort stopped early.
//!
//! Most entries sink far below the best and wait there for long. Here that costs an append and a
//! few sequential passes, where a heap would miss the cache on every pop. The next entries to come
//! out are also known in advance, so their memory can be fetched together.
//!
//! Invariant: a layer's bounds are at least its floor and below the floor of the layer above.

struct Layer<T> {
    items: Vec<(i64, T)>,
    /// The greatest bound in `items`, if there is one.
    greatest: i64,
    is_sorted: bool,
}

impl<T: Copy> Layer<T> {
    fn new(items: Vec<(i64, T)>) -> Self {
        let greatest = items.iter().map(|item| item.0).max().unwrap_or(i64::MIN);
        Self { items, greatest, is_sorted: false }
    }

    /// Moves about half the items, and at least one, to a new layer. Returns that and its floor.
    fn split(&mut self) -> (i64, Self) {
        let mut sample = [1, 3, 5].map(|sixths| self.items[self.items.len() * sixths / 6].0);
        sample.sort_unstable();
        let floor = (sample[1] + 1).min(self.greatest);
        let mut kept = 0;
        for index in 0..self.items.len() {
            let stays = self.items[index].0 < floor;
            self.items.swap(kept, index);
            kept += usize::from(stays);
        }
        let upper =
            Self { items: self.items.split_off(kept), greatest: self.greatest, is_sorted: floor == self.greatest };
        *self = Self::new(std::mem::take(&mut self.items));
        (floor, upper)
    }
}

/// Items under upper bounds, greatest first.
pub struct Queue<T> {
    /// Ascending, and one for each layer.
    floors: Vec<i64>,
    layers: Vec<Layer<T>>,
    sorted_size: usize,
}

impl<T: Copy> Queue<T> {
    /// The top layer is split until it has at most `sorted_size` items, and then sorted.
    pub fn new(sorted_size: usize) -> Self {
        Self { floors: Vec::new(), layers: Vec::new(), sorted_size }
    }

    fn add_layer(&mut self, floor: i64, layer: Layer<T>) {
        self.floors.push(floor);
        self.layers.push(layer);
    }

    /// Adds an item.
    #[inline]
    pub fn push(&mut self, bound: i64, item: T) {
        match self.layers.last() {
            None => self.add_layer(i64::MIN, Layer::new(Vec::new())),
            // Otherwise each such item would cost a pass over the layer to get it out again.
            Some(top) if bound > top.greatest && top.items.len() > self.sorted_size => {
                self.add_layer(top.greatest + 1, Layer::new(Vec::new()));
            }
            Some(_) => {}
        }
        let layer = &mut self.layers[self.floors.partition_point(|&floor| floor <= bound) - 1];
        layer.greatest = layer.greatest.max(bound);
        layer.is_sorted &= layer.items.len() < 2 * self.sorted_size;
        if layer.is_sorted {
            layer.items.insert(layer.items.partition_point(|other| other.0 <= bound), (bound, item));
        } else {
            layer.items.push((bound, item));
        }
    }

    /// Takes an item of greatest bound, unless that is below `least`. Now and then it shows
    /// `upcoming` the items that are next in line.
    #[inline]
    pub fn pop_reaching(&mut self, least: i64, mut upcoming: impl FnMut(&[(i64, T)])) -> Option<(i64, T)> {
        loop {
            let top = self.layers.last_mut()?;
            if top.items.is_empty() {
                self.floors.pop();
                self.layers.pop();
            } else if top.greatest < least {
                return None;
            } else if top.is_sorted {
                let item = top.items.pop();
                top.greatest = top.items.last().map_or(i64::MIN, |next| next.0);
                return item;
            } else if top.items.len() <= self.sorted_size {
                top.items.sort_unstable_by_key(|item| item.0);
                top.is_sorted = true;
                upcoming(&top.items);
            } else {
                let (floor, upper) = top.split();
                self.add_layer(floor, upper);
            }
        }
    }

    /// Every item, in no useful order.
    pub fn items(&self) -> impl Iterator<Item = T> {
        self.bounded_items().map(|(_, item)| item)
    }

    /// Every item after its bound, in no useful order.
    pub(super) fn bounded_items(&self) -> impl Iterator<Item = (i64, T)> {
        self.layers.iter().flat_map(|layer| &layer.items).copied()
    }

    /// Forgets every item.
    pub fn clear(&mut self) {
        self.floors.clear();
        self.layers.clear();
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BinaryHeap;

    use rand::RngExt;

    use super::*;

    #[test]
    fn pops_what_a_heap_pops() {
        let mut random = crate::base::random::stream(0, "queue");
        for (sorted_size, spread) in [(1, 3), (2, 1000), (8, 5), (8, 100_000)] {
            let (mut queue, mut heap) = (Queue::new(sorted_size), BinaryHeap::new());
            for _ in 0..20_000 {
                let bound = random.random_range(-spread..spread);
                if random.random_bool(0.55) {
                    queue.push(bound, ());
                    heap.push(bound);
                } else {
                    let expected = heap.peek().is_some_and(|&top| top >= bound).then(|| heap.pop().unwrap());
                    assert_eq!(queue.pop_reaching(bound, |_| ()).map(|item| item.0), expected);
                }
            }
            assert_eq!(queue.items().count(), heap.len());
        }
    }

    #[test]
    fn an_item_above_a_large_tie_gets_its_own_layer() {
        let mut queue = Queue::new(8);
        (0..100).for_each(|item| queue.push(0, item));
        queue.push(1, 100);
        assert_eq!(queue.layers.iter().map(|layer| layer.items.len()).collect::<Vec<_>>(), [100, 1]);
    }
}
