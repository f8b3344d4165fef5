//! What the sampled cells show about each pair of columns as the ends of an edge.

use hashbrown::{HashMap, HashSet};

use crate::io::read::cells::lists::label_pattern;
use crate::io::read::cells::number::{is_missing, parse_with};
use crate::io::read::rows::table::Table;

/// A pair of columns, and how much it looks like the ends of edges.
pub(crate) struct Reading {
    pub(crate) columns: [usize; 2],
    pub(crate) points: f64,
    /// Rows that lack an end.
    pub(crate) blanks: usize,
    /// Words do not turn up in both columns by chance, as numbers do.
    pub(crate) shares_words: bool,
    /// Labels that are in both columns.
    shared: usize,
    likeness: f64,
}

impl Reading {
    /// Whether its columns have as much in common as another's. An id beside a name has not.
    pub(crate) fn is_as_joined_as(&self, other: &Self) -> bool {
        self.shared * 10 >= other.shared * 9
    }
}

pub(crate) struct Evidence {
    /// In the table's order.
    columns: Vec<Column>,
}

struct Column {
    index: usize,
    /// Each row's value, numbered alike in all columns.
    cells: Vec<Option<usize>>,
    /// The cells as numbers, if all are.
    numbers: Option<Vec<f64>>,
    /// How many rows hold each value, and each [pattern](label_pattern).
    values: HashMap<usize, usize>,
    patterns: HashMap<String, usize>,
    filled: usize,
    is_counter: bool,
}

impl Column {
    fn distinct(&self) -> usize {
        self.values.len()
    }

    /// As a time does, or the first column of a sorted list.
    fn rises(&self) -> bool {
        self.distinct() > 2 && self.numbers.as_ref().is_some_and(|numbers| numbers.is_sorted())
    }

    /// A layer, a taxon or a database's name; or the hub of a star.
    fn is_handful(&self, among: usize) -> bool {
        self.distinct() <= 12 && self.distinct() * 3 <= among
    }

    /// The chance that two different rows have the same value.
    fn coincidence(&self) -> f64 {
        let alike: usize = self.values.values().map(|count| count * (count - 1)).sum();
        alike as f64 / (self.filled * self.filled.saturating_sub(1)).max(1) as f64
    }
}

/// Counts over the rows that fill two columns.
struct Joint {
    rows: usize,
    loops: usize,
    /// The distinct pairs, and the distinct values on each side.
    pairs: usize,
    sides: [usize; 2],
}

impl Joint {
    fn of(first: &Column, second: &Column) -> Self {
        let rows: Vec<(usize, usize)> = first.cells.iter().zip(&second.cells).filter_map(|(x, y)| x.zip(*y)).collect();
        let pairs: HashSet<(usize, usize)> = rows.iter().copied().collect();
        let side = |pick: fn(&(usize, usize)) -> usize| pairs.iter().map(pick).collect::<HashSet<_>>().len();
        let loops = rows.iter().filter(|(x, y)| x == y).count();
        Self { rows: rows.len(), loops, pairs: pairs.len(), sides: [side(|pair| pair.0), side(|pair| pair.1)] }
    }

    fn share(&self, count: usize) -> f64 {
        count as f64 / self.rows.max(1) as f64
    }

    fn repeated_share(&self) -> f64 {
        self.share(self.rows - self.pairs)
    }

    /// Whether one side's value, when it comes again, nearly always brings the same on the other.
    fn is_determined_by(&self, side: usize) -> bool {
        let repeats = self.rows - self.sides[side];
        repeats >= 3 && (self.pairs - self.sides[side]) * 20 <= repeats
    }

    /// Whether the columns are two names for the same thing.
    fn is_synonym(&self) -> bool {
        self.is_determined_by(0) && self.is_determined_by(1)
    }
}

impl Evidence {
    pub(crate) fn new(table: &Table, mut candidates: Vec<usize>) -> Self {
        candidates.sort_unstable();
        let mut ids = HashMap::<&str, usize>::new();
        let mut columns = Vec::new();
        for index in candidates {
            let rows = table.body.iter().filter(|row| row.is_multiple());
            let texts = rows.map(|row| Some(row.cell(index)).filter(|cell| !is_missing(cell)));
            let (mut cells, mut values, mut patterns) = (Vec::new(), HashMap::new(), HashMap::new());
            for text in texts.clone() {
                let next = ids.len();
                let id = text.map(|text| *ids.entry(text).or_insert(next));
                if let Some((text, id)) = text.zip(id) {
                    *values.entry(id).or_default() += 1;
                    *patterns.entry(label_pattern(text)).or_default() += 1;
                }
                cells.push(id);
            }
            let numbers = texts.flatten().map(|text| parse_with(text, '.')).collect();
            let (filled, is_counter) = (cells.iter().flatten().count(), table.is_counter(index));
            columns.push(Column { index, cells, numbers, values, patterns, filled, is_counter });
        }
        Self { columns }
    }

    fn column(&self, index: usize) -> &Column {
        self.columns.iter().find(|column| column.index == index).expect("only candidates are weighed")
    }

    /// Whether anything speaks against a pair.
    pub(crate) fn is_poor(&self, pair: [usize; 2]) -> bool {
        let [x, y] = pair.map(|index| self.column(index));
        let joint = Joint::of(x, y);
        [x, y].iter().any(|column| column.rises() || column.is_handful(joint.rows))
            || (0..2).any(|side| joint.is_determined_by(side))
    }

    /// Whether two readings differ only in what they call the nodes.
    pub(crate) fn is_same_graph(&self, first: [usize; 2], [x, y]: [usize; 2]) -> bool {
        let is_same = |a, b| a == b || Joint::of(self.column(a), self.column(b)).is_synonym();
        [[x, y], [y, x]].into_iter().any(|second| is_same(first[0], second[0]) && is_same(first[1], second[1]))
    }

    /// The `usual` reading, and every other that could stand against it.
    pub(crate) fn weigh(&self, usual: [usize; 2]) -> Vec<Reading> {
        let ends = usual.map(|index| self.column(index));
        let joint = Joint::of(ends[0], ends[1]);
        let is_matching = joint.sides == [joint.rows; 2];
        let is_determined = (0..2).any(|side| joint.is_determined_by(side));
        let mut readings = vec![read(ends, true)];
        for (place, y) in self.columns.iter().enumerate() {
            for x in self.columns[..place].iter().filter(|x| usual != [x.index, y.index] && usual != [y.index, x.index])
            {
                let mut reading = read([x, y], false);
                let variety = x.distinct().min(y.distinct());
                // Two columns of classes share their values too.
                let is_varied = variety * 4 >= joint.sides[0].min(joint.sides[1]) || is_matching;
                let are_words = x.numbers.is_none() && y.numbers.is_none();
                let has_case =
                    reading.shares_words || reading.likeness >= 0.5 || joint.is_synonym() || is_determined && are_words;
                if variety > 1 && is_varied && has_case {
                    let passed = self.columns[..place].iter().filter(|passed| passed.index != x.index);
                    reading.points -= passed.map(|passed| cost_of_passing(passed, [x, y], &reading)).sum::<f64>();
                    readings.push(reading);
                }
            }
        }
        readings
    }
}

/// Gives a pair its points. They are rough logarithms of odds, set so that the tests' layouts come out right.
fn read([x, y]: [&Column; 2], is_usual: bool) -> Reading {
    let joint = Joint::of(x, y);
    let likeness = likeness(x, y);
    let shared = x.values.keys().filter(|value| y.values.contains_key(*value)).count();
    let (fewer, more) = (x.distinct().min(y.distinct()), x.distinct().max(y.distinct()));
    let shares_words = shared > 0 && x.numbers.is_none() && y.numbers.is_none();

    // The ends of an edge are of one kind, and the same labels turn up at both.
    let mut points = 3.0 * likeness;
    points += if shares_words {
        5.0 + 5.0 * (2.0 * shared as f64 / fewer as f64).min(1.0)
    } else {
        let jaccard = shared as f64 / (fewer + more - shared).max(1) as f64;
        4.0 * (1.5 * jaccard).min(1.0) * joint.rows as f64 / (joint.rows + 6) as f64
    };
    // Other pairs may never repeat too, such as a node and its neighbour's rank.
    points += simplicity([x, y], &joint).min(if is_usual { 8.0 } else { 3.0 });

    points -= 16.0 * joint.share(joint.loops);
    points -= 3.0 * (0..2).filter(|&side| joint.is_determined_by(side)).count() as f64;
    let has_handful = [x, y].iter().any(|column| column.is_handful(joint.rows));
    if (has_handful || fewer * 3 <= more) && joint.repeated_share() >= 0.1 {
        points -= 2.0 + 2.0 * joint.repeated_share();
    }
    points -= if x.is_counter { 2.0 } else { 0.0 } + if x.rises() && likeness < 0.3 { 1.0 } else { 0.0 };
    Reading { columns: [x.index, y.index], points, blanks: x.cells.len() - joint.rows, shares_words, shared, likeness }
}

/// From 0 to 1: how far two columns' labels follow the same patterns.
fn likeness(x: &Column, y: &Column) -> f64 {
    let common =
        |(pattern, count): (&String, &usize)| (count * y.filled).min(y.patterns.get(pattern).unwrap_or(&0) * x.filled);
    x.patterns.iter().map(common).sum::<usize>() as f64 / (x.filled * y.filled).max(1) as f64
}

/// Points for listing no pair twice and no loop, where two unrelated columns would by chance.
fn simplicity([x, y]: [&Column; 2], joint: &Joint) -> f64 {
    let rows = joint.rows as f64;
    let meetings: usize = x.values.iter().map(|(value, count)| count * y.values.get(value).unwrap_or(&0)).sum();
    let expected = rows * (rows - 1.0) / 2.0 * x.coincidence() * y.coincidence() + meetings as f64 / rows.max(1.0);
    let faults = joint.rows - joint.pairs + joint.loops;
    let surprise = if faults as f64 <= expected / 10.0 { 2.0 * libm::log1p(expected) } else { 0.0 };

    // In a sample of a large network chance explains anything, but stars and sorted lists still show.
    let is_star = x.is_handful(y.distinct()) || y.is_handful(x.distinct());
    let is_sorted = x
        .numbers
        .as_ref()
        .zip(y.numbers.as_ref())
        .is_some_and(|(firsts, seconds)| x.distinct() + 5 <= joint.rows && firsts.iter().zip(seconds).is_sorted());
    if joint.pairs == joint.rows && (is_star || is_sorted) { surprise.max(3.0) } else { surprise }
}

/// The ends come first unless there is a reason. It costs little to pass over a column that is
/// plainly something else.
fn cost_of_passing(passed: &Column, ends: [&Column; 2], reading: &Reading) -> f64 {
    let joints = ends.map(|end| Joint::of(end, passed));
    let is_class = passed.distinct() * 3 <= ends[0].distinct().min(ends[1].distinct());
    if passed.filled == 0 || joints.iter().any(|joint| joint.is_determined_by(0)) {
        0.0
    } else if is_class && joints[0].repeated_share() >= 0.05 {
        0.5
    } else if passed.rises() {
        1.0
    } else if reading.shares_words {
        3.0
    } else {
        5.0
    }
}
