//! Turns optional, named parameters into a model.

use super::{Dmc, ForestFire, Model, ModelKind, Pa, Scoring};
use crate::base::error::{Error, Result};

/// Model parameters as a user gives them: by name, each optional.
///
/// ```
/// use ungrow::model::{ModelChoice, ModelKind};
/// use ungrow::Model;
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
    ///
    /// # Errors
    ///
    /// [`Error::Parameter`] if a parameter is out of range or belongs to another model.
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

    /// The names of the parameters that are given.
    pub(crate) fn given(&self) -> impl Iterator<Item = &'static str> {
        let Self { model: _, qmod, qcon, burn, back_burn, simulations, directed, k, scoring } = *self;
        let parameters = [
            ("qmod", qmod.is_some()),
            ("qcon", qcon.is_some()),
            ("k", k.is_some()),
            ("burn", burn.is_some()),
            ("back-burn", back_burn.is_some()),
            ("simulations", simulations.is_some()),
            ("directed", directed),
            ("scoring", scoring.is_some()),
        ];
        parameters.into_iter().filter_map(|(name, is_given)| is_given.then_some(name))
    }

    fn refuse_foreign(&self, kind: ModelKind) -> Result<()> {
        if let Some(name) = self.given().find(|name| !kind.takes(name)) {
            return Err(Error::parameter(name, format!("does not apply to the {kind} model")));
        }
        if self.back_burn.is_some() && !self.directed {
            return Err(Error::parameter("back-burn", "applies only to the directed forest fire"));
        }
        Ok(())
    }
}
