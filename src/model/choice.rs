//! Turns optional, named parameters into a model.

use super::{Dmc, ForestFire, Model, ModelKind, Pa, Scoring};
use crate::base::error::{Error, Result};

/// Model parameters as a user gives them: by name, each optional.
///
/// ```
/// use ungrow::{Model, ModelChoice, ModelKind};
///
/// let mut choice = ModelChoice::default();
/// choice.qmod = Some(0.3);
/// assert_eq!(choice.resolve(ModelKind::Dmc)?, Model::dmc(0.3, 0.9));
/// assert!(choice.resolve(ModelKind::Pa).is_err());
/// # Ok::<(), ungrow::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ModelChoice {
    /// Which model.
    pub model: Option<ModelKind>,
    /// See [`Dmc::qmod`].
    pub qmod: Option<f64>,
    /// See [`Dmc::qcon`].
    pub qcon: Option<f64>,
    /// See [`ForestFire::burn`].
    pub burn: Option<f64>,
    /// See [`ForestFire::back_burn`].
    pub back_burn: Option<f64>,
    /// See [`ForestFire::simulations`].
    pub simulations: Option<u32>,
    /// Whether the forest fire is the directed one.
    pub directed: bool,
    /// See [`Pa::k`].
    pub k: Option<u32>,
    /// The scoring, for DMC and PA.
    pub scoring: Option<Scoring>,
}

impl ModelChoice {
    /// The model, which is `fallback` if none is named, with defaults for the missing parameters.
    /// A parameter that is out of range or belongs to another model is an error.
    pub fn resolve(&self, fallback: ModelKind) -> Result<Model> {
        let kind = self.model.unwrap_or(fallback);
        self.refuse_foreign(kind)?;
        let scoring = self.scoring.unwrap_or_default();
        let model = match kind {
            ModelKind::Dmc => {
                let default = Dmc::default();
                let (qmod, qcon) = (self.qmod.unwrap_or(default.qmod), self.qcon.unwrap_or(default.qcon));
                Model::Dmc(Dmc { qmod, qcon, scoring })
            }
            ModelKind::Pa => Model::Pa(Pa { k: self.k.unwrap_or(Pa::default().k), scoring }),
            ModelKind::Ff => Model::Ff(ForestFire {
                burn: self.burn.unwrap_or(ForestFire::default().burn),
                back_burn: self.directed.then(|| self.back_burn.unwrap_or(ForestFire::DEFAULT_BACK_BURN)),
                simulations: self.simulations,
            }),
        };
        model.validate()?;
        Ok(model)
    }

    fn refuse_foreign(&self, kind: ModelKind) -> Result<()> {
        let is = |owner| kind == owner;
        let parameters = [
            ("qmod", self.qmod.is_some(), is(ModelKind::Dmc)),
            ("qcon", self.qcon.is_some(), is(ModelKind::Dmc)),
            ("k", self.k.is_some(), is(ModelKind::Pa)),
            ("burn", self.burn.is_some(), is(ModelKind::Ff)),
            ("back-burn", self.back_burn.is_some(), is(ModelKind::Ff)),
            ("simulations", self.simulations.is_some(), is(ModelKind::Ff)),
            ("directed", self.directed, is(ModelKind::Ff)),
            ("scoring", self.scoring.is_some(), !is(ModelKind::Ff)),
        ];
        if let Some((name, ..)) = parameters.iter().find(|&&(_, given, applies)| given && !applies) {
            return Err(Error::parameter(name, format!("does not apply to the {kind} model")));
        }
        if self.back_burn.is_some() && !self.directed {
            return Err(Error::parameter("back-burn", "applies only to the directed forest fire"));
        }
        Ok(())
    }
}
