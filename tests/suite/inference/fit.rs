//! Parameters and the choice of model.

use ungrow::{Fit, FitOptions, Model, ModelKind, NodeTimes, ReverseOptions};

use super::{grown, lattice};

fn fit_of(model: Model, nodes: usize, noise: f64) -> Fit {
    let fit = ungrow::fit(&grown(model, nodes, noise).0, &FitOptions::default()).unwrap();
    assert_eq!((fit.model, fit.fits), (model.kind(), true), "{fit}");
    fit
}

#[test]
fn each_model_is_named_with_its_parameters_and_the_others_are_refused() {
    let near = |found: Option<f64>, truth: f64| (found.unwrap() - truth).abs() <= 0.04;
    let [dmc, ff, pa] =
        [Model::dmc(0.55, 0.3), Model::forest_fire(0.25), Model::pa(2)].map(|model| fit_of(model, 2000, 0.0));
    assert!(near(dmc.qmod, 0.55) && near(dmc.qcon, 0.3), "{dmc}");
    assert!(near(ff.burn, 0.25), "{ff}");
    assert_eq!(pa.k, Some(2));
    let widths =
        [&dmc.best().estimates[0], &dmc.best().estimates[1], &ff.best().estimates[0]].map(|one| one.high - one.low);
    assert!(widths.iter().all(|width| (0.002..0.15).contains(width)), "{widths:?}");
    for fit in [dmc, ff, pa] {
        assert_eq!(fit.best().noise, 0.0);
        assert!(fit.candidates[1..].iter().all(|other| !other.fits), "{fit}");
    }
}

#[test]
fn a_graph_larger_than_its_replicas_is_fitted() {
    let fit = fit_of(Model::forest_fire(0.2), 30_000, 0.0);
    assert!((fit.burn.unwrap() - 0.2).abs() < 0.02, "{fit}");
}

#[test]
fn noise_is_measured() {
    let fit = fit_of(Model::pa(3), 600, 0.2);
    assert!((fit.best().noise - 0.2).abs() < 0.08, "{fit}");
}

#[test]
fn a_lattice_fits_nothing() {
    let fit = ungrow::fit(&lattice(20), &FitOptions::default()).unwrap();
    assert!(fit.candidates.len() == 3 && fit.candidates.iter().all(|candidate| !candidate.fits), "{fit}");
    assert!(fit.verdict().starts_with("No model fits"));
}

#[test]
fn a_random_graph_does_not_pass_for_a_noisy_grown_one() {
    let fit = ungrow::fit(&grown(Model::pa(3), 1000, 1.0).0, &FitOptions::default()).unwrap();
    assert!(fit.candidates.len() == 3 && fit.candidates.iter().all(|candidate| !candidate.fits), "{fit}");
}

#[test]
fn a_given_parameter_is_kept_and_tested() {
    let (graph, _) = grown(Model::dmc(0.5, 0.9), 500, 0.0);
    let mut options = FitOptions::default();
    options.model.qcon = Some(0.1);
    let fit = ungrow::fit(&graph, &options).unwrap();
    assert_eq!((fit.candidates.len(), fit.qcon, fit.burn, fit.fits), (1, Some(0.1), None, false), "{fit}");
    assert_eq!(fit.best().estimates[0].name, "qmod");

    options.model.burn = Some(0.2);
    assert!(ungrow::fit(&graph, &options).unwrap_err().to_string().contains("burn does not apply"));
}

#[test]
fn a_sweep_chooses_on_one_half_and_scores_on_the_other() {
    let (graph, truth) = grown(Model::pa(4), 120, 0.0);
    let mut options = FitOptions::default();
    let times = truth.steps().iter().map(|step| (truth.label(step.node).into(), step.arrival.into()));
    options.truth = Some(NodeTimes::new(times.collect()));
    let sweep = ungrow::fit(&graph, &options).unwrap().sweep.unwrap();
    assert_eq!((sweep.points.len(), sweep.choosing_nodes, sweep.held_out_nodes), (81 + 1 + 5, 60, 60));
    assert!(sweep.points.is_sorted_by_key(|point| -point.choosing));

    let point = sweep.points.iter().find(|point| point.model.kind() == ModelKind::Pa).unwrap();
    let greedy = ungrow::reverse(&graph, &ReverseOptions::new(point.model)).unwrap().arrivals();
    for (half, reported) in [point.choosing, point.held_out].into_iter().enumerate() {
        let steps = truth.steps().iter().skip(half).step_by(2);
        let (x, y): (Vec<f64>, Vec<f64>) =
            steps.map(|step| (f64::from(step.arrival), f64::from(greedy[step.node as usize]))).unzip();
        assert!((ungrow::kendall_tau(&x, &y).unwrap() - reported).abs() < 1e-4);
    }
}
