//! The parameters that a search moves, and where it starts.

use super::statistics::{LINKED_MATCHES, Profile, Scale};
use crate::base::error::Result;
use crate::graph::Graph;
use crate::inference::replica::Recipe;
use crate::model::{Model, ModelChoice, ModelKind};

/// A probability in a recipe. It is searched on the scale of a [share](Scale::Share).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Parameter {
    Qmod,
    Qcon,
    Burn,
    BackBurn,
    Noise,
}

impl Parameter {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Qmod => "qmod",
            Self::Qcon => "qcon",
            Self::Burn => "burn",
            Self::BackBurn => "back_burn",
            Self::Noise => "noise",
        }
    }

    /// The least and greatest working values.
    pub(super) fn range(self) -> [f64; 2] {
        // With more noise than this, any model passes for a random graph.
        let most = if self == Self::Noise { 0.5 } else { 0.995 };
        [0.002, most].map(|value| Scale::Share.to_working(value))
    }

    /// How much wider than usual it is searched. Statistics that change slowly need a long baseline.
    pub(super) fn stretch(self) -> f64 {
        if matches!(self, Self::Qcon | Self::BackBurn) { 2.0 } else { 1.0 }
    }

    /// Whether raising it adds edges.
    pub(super) fn thickens(self) -> bool {
        self != Self::Qmod
    }

    /// Its place in a recipe, if the model has it.
    pub(super) fn of(self, recipe: &mut Recipe) -> Option<&mut f64> {
        match (self, &mut recipe.model) {
            (Self::Qmod, Model::Dmc(dmc)) => Some(&mut dmc.qmod),
            (Self::Qcon, Model::Dmc(dmc)) => Some(&mut dmc.qcon),
            (Self::Burn, Model::Ff(ff)) => Some(&mut ff.burn),
            (Self::BackBurn, Model::Ff(ff)) => ff.back_burn.as_mut(),
            (Self::Noise, _) => Some(&mut recipe.noise),
            (_, Model::Dmc(_) | Model::Pa(_) | Model::Ff(_)) => None,
        }
    }

    /// The parameters of `model` that the user left open.
    pub(super) fn left_open(choice: &ModelChoice, model: Model) -> Vec<Self> {
        let given = [
            (Self::Qmod, choice.qmod),
            (Self::Qcon, choice.qcon),
            (Self::Burn, choice.burn),
            (Self::BackBurn, choice.back_burn),
        ];
        let applies = |parameter: &Self| parameter.of(&mut Recipe { model, noise: 0.0 }).is_some();
        given.into_iter().filter(|(_, value)| value.is_none()).map(|(parameter, _)| parameter).filter(applies).collect()
    }
}

/// The models that `choice` allows, with defaults for what it leaves open. Naming a parameter rules
/// out the models that lack it.
pub(super) fn allowed_models(choice: &ModelChoice) -> Result<Vec<Model>> {
    let takers = |name| ModelKind::ALL.iter().copied().filter(move |kind| kind.takes(name));
    // The parameter that fewest models take decides. `resolve` then refuses any that is foreign to them.
    let narrowest = choice.given().min_by_key(|&name| takers(name).count());
    let kinds = match (choice.model, narrowest) {
        (Some(kind), _) => vec![kind],
        (None, Some(name)) => takers(name).collect(),
        (None, None) => ModelKind::ALL.to_vec(),
    };
    kinds.into_iter().map(|kind| choice.resolve(kind)).collect()
}

/// The `k` for which PA gives `m = kn - k(k + 1)/2` edges. It is whole if PA grew the graph.
pub(super) fn edges_per_arrival(graph: &Graph) -> f64 {
    let half = graph.node_count() as f64 - 0.5;
    half - (half * half - 2.0 * graph.edge_count() as f64).max(0.0).sqrt()
}

/// `model` with a rough guess for each parameter that the user left open.
pub(super) fn first_guess(mut model: Model, choice: &ModelChoice, graph: &Graph, observed: &Profile) -> Model {
    let (nodes, edges) = (graph.node_count() as f64, graph.edge_count() as f64);
    match &mut model {
        Model::Dmc(dmc) => {
            let qcon = choice.qcon.unwrap_or(Scale::Share.to_natural(observed[LINKED_MATCHES]).clamp(0.1, 0.9));
            // Edges grow as dm/dn = 2 (1 - qmod) m/n + qcon, from one edge at two nodes.
            let error = |qmod: &f64| {
                let (power, links) = (2.0 * (1.0 - qmod), qcon / (1.0 - 2.0 * qmod));
                (libm::log((1.0 + 2.0 * links) * libm::pow(nodes / 2.0, power) - links * nodes) - libm::log1p(edges))
                    .abs()
            };
            let grid = (0..20).map(|step| 0.025 + 0.05 * f64::from(step));
            let qmod = grid.min_by(|x, y| error(x).total_cmp(&error(y))).expect("the grid is not empty");
            (dmc.qmod, dmc.qcon) = (choice.qmod.unwrap_or(qmod), qcon);
        }
        Model::Pa(pa) => pa.k = choice.k.unwrap_or((edges_per_arrival(graph).round() as u32).max(1)),
        Model::Ff(ff) => {
            // With fuel to spare, a fire burns (1 - p) / (1 - 2p) nodes on average.
            let burnt = (edges / nodes).max(1.05);
            ff.burn = choice.burn.unwrap_or((burnt - 1.0) / (2.0 * burnt - 1.0));
        }
    }
    model
}

/// A model's name and the parameters that shape its graphs, such as `dmc (qmod 0.4, qcon 0.9)`.
pub(super) fn describe(model: Model) -> String {
    match model {
        Model::Dmc(dmc) => format!("dmc (qmod {}, qcon {})", dmc.qmod, dmc.qcon),
        Model::Pa(pa) => format!("pa (k {})", pa.k),
        Model::Ff(ff) => match ff.back_burn {
            Some(back_burn) => format!("ff (burn {}, back-burn {back_burn})", ff.burn),
            None => format!("ff (burn {})", ff.burn),
        },
    }
}
