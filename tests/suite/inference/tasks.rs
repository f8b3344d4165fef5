//! The same result however and wherever the work is run.

use ungrow::{
    AgesOptions, Control, Error, FitOptions, Graph, GraphBuilder, Model, ModelChoice, ModelKind, NodeTimes, Result,
    Task, TaskOutput,
};

use super::{grown, quick};

/// The same graph with its nodes numbered the other way round.
pub(super) fn renumbered(graph: &Graph) -> Graph {
    numbered_as(graph, graph.nodes().rev())
}

fn numbered_as(graph: &Graph, order: impl Iterator<Item = u32>) -> Graph {
    let mut builder = GraphBuilder::new();
    order.for_each(|node| _ = builder.add_node(graph.label(node)).unwrap());
    graph.edges().for_each(|(u, v)| builder.add_edge(graph.label(v), graph.label(u)).unwrap());
    builder.build()
}

/// Runs tasks as a poor cluster might: through bytes, backwards, and one of them twice.
pub(super) fn remotely(graph: &Graph, tasks: &[Task]) -> Result<Vec<TaskOutput>> {
    let nothing = Graph::from_edges(0, [])?;
    let run = |task: &Task| {
        let task = Task::from_bytes(&task.to_bytes())?;
        let output = task.run(if task.needs_graph() { graph } else { &nothing }, &Control::new())?;
        TaskOutput::from_bytes(&output.to_bytes())
    };
    tasks.iter().rev().chain(tasks.last()).map(run).collect()
}

fn some_times() -> Option<NodeTimes> {
    Some(NodeTimes::new((0..30).map(|node| (node.to_string(), f64::from(node % 7))).collect()))
}

#[test]
fn ages_do_not_depend_on_threads_ids_or_executor() {
    // Every model is fitted by the same search, so only one has a parameter left open.
    let mut choices = [ModelChoice::default(); 3];
    (choices[0].qmod, choices[0].qcon) = (Some(0.4), Some(0.7));
    (choices[1].model, choices[2].k) = (Some(ModelKind::Ff), Some(2));
    let models = [(Model::dmc(0.4, 0.7), None), (Model::forest_fire(0.3), some_times()), (Model::pa(2), None)];
    for ((model, known), choice) in models.into_iter().zip(choices) {
        let (graph, _) = grown(model, 40, 0.0);
        let (drivers, workers) = (renumbered(&graph), numbered_as(&graph, (20..40).chain(0..20)));
        let on_threads = |threads| -> AgesOptions {
            let mut options = quick();
            (options.model, options.known) = (choice, known.clone());
            options.control = Control::new().with_threads(threads).unwrap();
            options
        };
        let local = ungrow::ages(&graph, &on_threads(3)).unwrap();
        let remote = ungrow::ages_on(&drivers, &on_threads(1), |tasks| remotely(&workers, tasks)).unwrap();
        assert!(local.fit.fits, "or no histories are sampled");
        assert_eq!(serde_json::to_string(&remote).unwrap(), serde_json::to_string(&local).unwrap());
    }
}

#[test]
fn a_fit_and_its_sweep_do_not_depend_on_the_executor_and_survive_json() {
    let (graph, _) = grown(Model::pa(2), 60, 0.0);
    let mut options = FitOptions::default();
    options.truth = some_times();
    let (local, other) = (ungrow::fit(&graph, &options).unwrap(), renumbered(&graph));
    assert_eq!(ungrow::fit_on(&graph, &options, |tasks| remotely(&other, tasks)).unwrap(), local);
    assert_eq!(serde_json::from_str::<ungrow::Fit>(&serde_json::to_string(&local).unwrap()).unwrap(), local);
}

#[test]
fn a_faulty_executor_is_an_error() {
    let ((graph, _), (other, _)) = (grown(Model::pa(2), 30, 0.0), grown(Model::pa(3), 30, 0.0));
    let fault = |executor: &(dyn Fn(&[Task]) -> Result<Vec<TaskOutput>> + Sync)| {
        ungrow::ages_on(&graph, &quick(), executor).unwrap_err().to_string()
    };
    assert!(fault(&|tasks| remotely(&graph, &tasks[1..])).contains("no output"));
    assert!(fault(&|tasks| remotely(&other, tasks)).contains("another graph"));

    let edit = |bytes: Vec<u8>, from: &str, to: &str| String::from_utf8(bytes).unwrap().replace(from, to).into_bytes();
    let damage = |output: TaskOutput| TaskOutput::from_bytes(&edit(output.to_bytes(), "[[", "[[1,"));
    assert!(fault(&|tasks| remotely(&graph, tasks)?.into_iter().map(damage).collect()).contains("damaged"));
    let dated = |task: &Task| Task::from_bytes(&edit(task.to_bytes(), "\"version\":\"", "\"version\":\"9"));
    assert!(fault(&|tasks| remotely(&graph, &[dated(&tasks[0])?])).contains("comes from ungrow 9"));
    assert!(Task::from_bytes(b"{}").is_err());
}

#[test]
fn progress_rises_through_all_the_stages_to_the_whole() {
    let seen = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
    let (mut options, log) = (quick(), seen.clone());
    options.control = Control::new().on_progress(move |progress| log.lock().unwrap().push(progress));
    (options.model.k, options.known) = (Some(2), some_times());
    ungrow::ages(&grown(Model::pa(2), 50, 0.0).0, &options).unwrap();
    let seen = seen.lock().unwrap();
    assert!(
        seen.is_sorted_by_key(|progress| progress.done) && seen.iter().all(|progress| progress.total == seen[0].total)
    );
    assert_eq!((seen[0].stage, seen[seen.len() - 1].done), ("fitting", seen[0].total));
}

#[test]
fn progress_is_reported_and_can_cancel() {
    let control = Control::new();
    let stop_button = control.clone();
    let mut options = quick();
    options.control = control.on_progress(move |progress| {
        if progress.stage == "estimating" {
            stop_button.cancel();
        }
    });
    assert!(matches!(ungrow::ages(&grown(Model::pa(2), 50, 0.0).0, &options), Err(Error::Cancelled)));
}
