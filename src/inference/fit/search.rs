//! The search for one model's parameters.
//!
//! Each round grows replicas all over a box around the current estimate, and moves to where their
//! [`Surface`] says that the graph lies. The box shrinks unless the move hit its side.

use std::array::from_fn;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::forecast::Forecast;
use super::parameter::Parameter;
use super::result::{Candidate, Estimate, FITS, StatisticCheck};
use super::statistics::{Profile, STATISTICS, Scale};
use super::surface::{Surface, Trial};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::{Random, stream};
use crate::graph::Graph;
use crate::inference::replica::{Recipe, Replica, Size};
use crate::inference::work::{Answer, Runner, Work};
use crate::inference::{cost, rounded};

#[derive(Clone, Copy)]
struct Stage {
    /// Half the side of the box.
    radius: f64,
    replicas: usize,
    size: Size,
    /// `qcon` is the hardest parameter to pin down, so a search for it gets up to this many times the
    /// replicas if they are sparse, and so cheap.
    most_extra: usize,
}

const STAGES: [Stage; 3] = [
    Stage { radius: 0.16, replicas: 10, size: Size { nodes: 1000, edges: 15_000 }, most_extra: 1 },
    Stage { radius: 0.08, replicas: 14, size: Size { nodes: 2000, edges: 40_000 }, most_extra: 1 },
    Stage { radius: 0.04, replicas: 48, size: Size { nodes: 3000, edges: 130_000 }, most_extra: 4 },
];
/// How often a stage may be repeated, in all.
const MOST_REPEATS: usize = 2;
/// The longest move, in half-sides.
const REACH: f64 = 2.0;

/// A replica smaller than the graph is also measured at this fraction of its size, to see the trend.
const ANCESTOR_SHRINK: usize = 4;
/// Past this misfit, a model is not worth the replicas of the last stage.
const HOPELESS: f64 = 5.0;

/// For the progress bar: the chance that a search which does not yet look hopeful reaches its last stage,
const GOES_ON: f64 = 0.15;
/// and that one which does not fit makes each repeat that it has left.
const GOES_AGAIN: f64 = 0.5;

pub(super) struct Search {
    recipe: Recipe,
    free: Vec<Parameter>,
    stage: usize,
    repeats: usize,
    random: Random,
    latest: Option<Candidate>,
}

/// A round that has been planned.
struct Round {
    centre: Vec<f64>,
    offsets: Vec<Vec<f64>>,
    nodes: usize,
    /// Each replica, followed by its ancestor if the replicas are smaller than the graph.
    replicas: Vec<Replica>,
    /// Their edges for each node, at most.
    density: f64,
    cost: f64,
}

/// Runs searches side by side to their ends.
pub(super) fn complete(
    mut searches: Vec<Search>,
    observed: &Profile,
    forecast: &mut Forecast,
    runner: &mut Runner,
) -> Result<Vec<Candidate>> {
    loop {
        let mut open: Vec<&mut Search> = searches.iter_mut().filter(|search| search.stage < STAGES.len()).collect();
        if open.is_empty() {
            return Ok(searches.into_iter().filter_map(|search| search.latest).collect());
        }
        let rounds: Vec<Round> =
            open.iter_mut().map(|search| search.plan(runner.graph, runner.control)).collect::<Result<_>>()?;
        let work: Vec<Work> =
            rounds.iter().flat_map(|round| &round.replicas).map(|&replica| Work::Measure(replica)).collect();
        let cost = rounds.iter().map(|round| round.cost).sum();
        let rest = open.iter().zip(&rounds).map(|(search, round)| search.cost_after(round, runner.graph)).sum();
        runner.control.begin(cost, forecast.after(cost, rest) + runner.later);
        let answers = runner.run(work)?;
        let mut answers = &answers[..];
        for (search, round) in open.into_iter().zip(rounds) {
            let own = answers.split_off(..round.replicas.len()).expect("each replica has an answer");
            search.advance(&round, &round.surface(own, runner.graph), observed);
        }
        // The first stage is so rough that a model often seems to fit.
        let telling = searches.iter().filter(|search| search.stage > 1).filter_map(|search| search.latest.as_ref());
        let meant = telling.filter(|candidate| !candidate.is_merely_random());
        forecast.note(meant.map(|candidate| (candidate.misfit, candidate.model)));
    }
}

/// That of a search which has not begun.
pub(super) fn expected_cost(graph: &Graph) -> f64 {
    let density = graph.edge_count() as f64 / graph.node_count().max(1) as f64;
    let [first, second, last] = STAGES.map(|stage| stage.cost(graph, &[], density));
    first + second + GOES_ON * last
}

impl Stage {
    /// How many replicas of this `size` to grow in search of the `free` parameters.
    fn count(&self, graph: &Graph, free: &[Parameter], size: Size) -> usize {
        let edges = Size::budget(graph, self.size).edges;
        let count = (self.replicas * edges / size.edges.max(1)).clamp(free.len() + 4, self.replicas);
        let extra = if free.contains(&Parameter::Qcon) { self.most_extra } else { 1 };
        count * (edges / (2 * (size.nodes + size.edges)).max(1)).clamp(1, extra)
    }

    /// If the replicas have this many edges a node.
    fn cost(&self, graph: &Graph, free: &[Parameter], density: f64) -> f64 {
        let budget = Size::budget(graph, self.size);
        let nodes = budget.nodes.min((budget.edges as f64 / density) as usize);
        let size = Size { nodes, edges: (density * nodes as f64) as usize };
        let ancestors = if nodes < graph.node_count() { 1.0 / ANCESTOR_SHRINK as f64 } else { 0.0 };
        cost::of_measuring((self.count(graph, free, size) * (size.nodes + size.edges)) as f64 * (1.0 + ancestors))
    }
}

impl Search {
    /// Starts from `recipe`, and moves only the `free` parameters.
    pub(super) fn new(recipe: Recipe, free: Vec<Parameter>, seed: u64) -> Self {
        let random = stream(seed, &format!("fit {} {}", recipe.model.kind(), free.len()));
        let stage = if free.is_empty() { STAGES.len() - 2 } else { 0 };
        Self { recipe, free, stage, repeats: 0, random, latest: None }
    }

    fn recipe_at(&self, centre: &[f64], offsets: &[f64]) -> Recipe {
        let mut recipe = self.recipe;
        for ((parameter, centre), offset) in self.free.iter().zip(centre).zip(offsets) {
            *parameter.of(&mut recipe).expect("it is the model's") =
                rounded(Scale::Share.to_natural(centre + offset), 3);
        }
        recipe
    }

    fn plan(&mut self, graph: &Graph, control: &Control) -> Result<Round> {
        let stage @ Stage { radius, size, .. } = STAGES[self.stage];
        let place = |parameter: &Parameter| {
            let [least, most] = parameter.range();
            let value = *parameter.of(&mut self.recipe).expect("it is the model's");
            let radius = radius * parameter.stretch();
            Scale::Share.to_working(value).clamp(least + radius, most - radius)
        };
        let centre: Vec<f64> = self.free.iter().map(place).collect();
        let radii: Vec<f64> = self.free.iter().map(|parameter| radius * parameter.stretch()).collect();
        let corner = |(parameter, &radius): (&Parameter, &f64)| if parameter.thickens() { radius } else { -radius };
        let densest: Vec<f64> = self.free.iter().zip(&radii).map(corner).collect();
        let size = Size::budget(graph, size).reached_by(self.recipe_at(&centre, &densest).model, graph, control)?;

        let offsets = latin_hypercube(stage.count(graph, &self.free, size), &radii, &mut self.random);
        let mut replicas = Vec::new();
        for offsets in &offsets {
            let replica =
                Replica { recipe: self.recipe_at(&centre, offsets), nodes: size.nodes, seed: self.random.random() };
            replicas.push(replica);
            if size.nodes < graph.node_count() {
                replicas.push(Replica { nodes: size.nodes.div_ceil(ANCESTOR_SHRINK), ..replica });
            }
        }
        let density = size.edges as f64 / size.nodes as f64;
        let cost = cost::of_measuring(replicas.iter().map(|replica| replica.nodes as f64 * (1.0 + density)).sum());
        Ok(Round { centre, offsets, nodes: size.nodes, replicas, density, cost })
    }

    /// What the search is likely to cost after this round.
    fn cost_after(&self, round: &Round, graph: &Graph) -> f64 {
        let misfit = self.latest.as_ref().map_or(f64::INFINITY, |candidate| candidate.misfit);
        let of_stage = |(index, stage): (usize, &Stage)| {
            let chance = if index + 1 == STAGES.len() && misfit > HOPELESS { GOES_ON } else { 1.0 };
            chance * stage.cost(graph, &self.free, round.density)
        };
        let may_repeat = misfit > FITS && !self.free.is_empty();
        let repeats = if may_repeat { GOES_AGAIN * (MOST_REPEATS - self.repeats) as f64 } else { 0.0 };
        repeats * round.cost + STAGES.iter().enumerate().skip(self.stage + 1).map(of_stage).sum::<f64>()
    }

    fn advance(&mut self, round: &Round, surface: &Surface, observed: &Profile) {
        let (mut offsets, errors) = surface.solve(observed);
        let mut fell_short = false;
        for ((offset, centre), parameter) in offsets.iter_mut().zip(&round.centre).zip(&self.free) {
            let [least, most] = parameter.range();
            let reach = REACH * STAGES[self.stage].radius * parameter.stretch();
            let wanted = offset.clamp(least - centre, most - centre);
            fell_short |= wanted.abs() > reach;
            *offset = wanted.clamp(-reach, reach);
        }
        self.recipe = self.recipe_at(&round.centre, &offsets);
        let candidate = self.candidate(surface, &offsets, &errors, observed);
        if fell_short && self.repeats < MOST_REPEATS {
            self.repeats += 1;
        } else if self.stage > 0 && candidate.misfit > HOPELESS {
            self.stage = STAGES.len();
        } else {
            self.stage += 1;
        }
        self.latest = Some(candidate);
    }

    fn candidate(&self, surface: &Surface, offsets: &[f64], errors: &[f64], observed: &Profile) -> Candidate {
        let estimate = |(parameter, error): (&Parameter, &f64)| {
            let value = *parameter.of(&mut { self.recipe }).expect("it is the model's");
            let end = |side: f64| rounded(Scale::Share.to_natural(Scale::Share.to_working(value) + side * error), 3);
            Estimate { name: parameter.name().into(), value, low: end(-PARAMETER_REACH), high: end(PARAMETER_REACH) }
        };
        let expected = surface.expected(offsets);
        let check = |index: usize| {
            let (statistic, spread) = (&STATISTICS[index], surface.spreads[index]);
            let natural = |working| rounded(statistic.scale.to_natural(working), 4);
            StatisticCheck {
                name: statistic.name.into(),
                meaning: statistic.meaning.into(),
                observed: natural(observed[index]),
                expected: natural(expected[index]),
                low: natural(expected[index] - NINETY_PERCENT * spread),
                high: natural(expected[index] + NINETY_PERCENT * spread),
                deviation: rounded((observed[index] - expected[index]) / spread, 2),
            }
        };
        let misfit = rounded(surface.misfit(observed, offsets), 2);
        Candidate {
            model: self.recipe.model,
            noise: self.recipe.noise,
            misfit,
            fits: misfit <= FITS,
            estimates: self.free.iter().zip(errors).map(estimate).collect(),
            statistics: (0..STATISTICS.len()).map(check).collect(),
        }
    }
}

/// Half the width of a normal 90% interval, in standard deviations.
const NINETY_PERCENT: f64 = 1.645;
/// Wider, because the surface is itself estimated from a few dozen replicas.
const PARAMETER_REACH: f64 = 1.15 * NINETY_PERCENT;

impl Round {
    fn surface(&self, answers: &[Answer], graph: &Graph) -> Surface {
        let profile = |answer: &Answer| -> Profile { from_fn(|index| answer.columns[0][index].into()) };
        let strides = libm::log(graph.node_count() as f64 / self.nodes as f64) / libm::log(ANCESTOR_SHRINK as f64);
        let trial = |(offsets, answers): (&Vec<f64>, &[Answer])| {
            let (profile, ancestor) = (profile(&answers[0]), profile(&answers[answers.len() - 1]));
            Trial {
                offsets: offsets.clone(),
                profile,
                trend: from_fn(|index| strides * (profile[index] - ancestor[index])),
            }
        };
        let trials: Vec<Trial> =
            self.offsets.iter().zip(answers.chunks(answers.len() / self.offsets.len())).map(trial).collect();
        Surface::through(&trials, self.nodes)
    }
}

/// Points in a box around the origin, evenly spread along each axis.
fn latin_hypercube(count: usize, radii: &[f64], random: &mut Random) -> Vec<Vec<f64>> {
    let mut points = vec![Vec::new(); count];
    let mut positions: Vec<f64> = (0..count).map(|position| (2 * position + 1) as f64 / count as f64 - 1.0).collect();
    for radius in radii {
        positions.shuffle(random);
        points.iter_mut().zip(&positions).for_each(|(point, &position)| point.push(radius * position));
    }
    points
}
