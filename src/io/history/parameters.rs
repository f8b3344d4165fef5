//! A history's model as files and flags give it: by name, each parameter optional.

use crate::base::error::{Error, Result};
use crate::history::History;
use crate::model::{Model, ModelChoice, ModelKind};

impl History {
    /// The parameters that made the history, by name. Unlike [`model`](Self::model), this leaves
    /// out the `k` of a PA reversal, which does not depend on it.
    pub fn parameters(&self) -> ModelChoice {
        let named = ModelChoice { model: self.model().map(|model| model.kind()), ..ModelChoice::default() };
        match self.model() {
            None => named,
            Some(Model::Dmc(dmc)) => {
                ModelChoice { qmod: Some(dmc.qmod), qcon: Some(dmc.qcon), scoring: Some(dmc.scoring), ..named }
            }
            Some(Model::Pa(pa)) => {
                ModelChoice { k: self.provenance.has_k.then_some(pa.k), scoring: Some(pa.scoring), ..named }
            }
            Some(Model::Ff(ff)) => ModelChoice {
                burn: Some(ff.burn),
                back_burn: ff.back_burn,
                directed: ff.back_burn.is_some(),
                simulations: ff.simulations,
                ..named
            },
        }
    }

    /// The same history under the `given` parameters. Those not given are the ones that it records,
    /// and failing that the defaults; the default model is DMC.
    ///
    /// ```
    /// let netarch = "#ANCHOR\tNODE_REMOVED\na\tb\na\ta\n";
    /// let mut given = ungrow::model::ModelChoice::default();
    /// given.qcon = Some(0.7);
    /// let history = ungrow::io::read_history_from(netarch.as_bytes(), "example")?.with_parameters(&given)?;
    /// assert_eq!(history.model(), Some(ungrow::Model::dmc(0.4, 0.7)));
    /// # Ok::<(), ungrow::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a parameter is out of range or foreign to the model, or the history's anchors rule the model out.
    pub fn with_parameters(self, given: &ModelChoice) -> Result<Self> {
        let own = Some(self.parameters()).filter(|own| given.model.is_none() || given.model == own.model);
        let own = own.unwrap_or_default();
        let choice = ModelChoice {
            model: given.model.or(own.model),
            qmod: given.qmod.or(own.qmod),
            qcon: given.qcon.or(own.qcon),
            burn: given.burn.or(own.burn),
            back_burn: given.back_burn.or(own.back_burn),
            simulations: given.simulations.or(own.simulations),
            directed: given.directed || own.directed,
            k: given.k.or(own.k),
            scoring: given.scoring.or(own.scoring),
        };
        let model = choice.resolve(ModelKind::Dmc)?;
        let mut steps = self.steps()[self.stopped_at()..].iter();
        let kind = model.kind();
        if kind.merges() && steps.any(|step| step.anchor.is_none()) {
            Err(Error::parameter("model", format!("cannot be {kind}: the history has steps with no anchor")))
        } else if !kind.has_anchors() && steps.any(|step| step.anchor.is_some()) {
            Err(Error::parameter("model", format!("cannot be {kind}: the history has anchors")))
        } else {
            Ok(self.with_model(model))
        }
    }
}
