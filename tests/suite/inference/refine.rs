//! `refine`. The sampler's own tests hold it to the exact posterior.

use std::collections::BTreeSet;
use std::fs;

use ungrow::analysis::{compare, supports};
use ungrow::history::Refined;
use ungrow::inference::{RefineOptions, Task, TaskOutput, refine_on};
use ungrow::io::{FileFormat, Save, read_history_from};
use ungrow::model::Scoring;
use ungrow::{Control, Error, Graph, History, Model, ReverseOptions, refine};

use super::tasks::{remotely, renumbered};
use super::{grown, lattice};
use crate::support::{refusal, run, stdout};

fn options(sweeps: u32) -> RefineOptions {
    let mut options = RefineOptions::default();
    (options.qmod, options.qcon, options.chains, options.sweeps) = (Some(0.4), Some(0.7), 2, Some(sweeps));
    options
}

fn bytes(result: &impl Save, format: FileFormat) -> String {
    let mut bytes = Vec::new();
    result.write_as(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The labels below each duplication, oldest first.
fn subtrees(history: &History) -> Vec<BTreeSet<&str>> {
    let mut below: Vec<_> =
        (0..history.node_count() as u32).map(|node| BTreeSet::from([history.label(node)])).collect();
    let mut subtrees = Vec::new();
    for step in history.steps()[1..].iter().rev() {
        let (taken, anchor) = (std::mem::take(&mut below[step.node as usize]), step.anchor.unwrap() as usize);
        below[anchor].extend(taken);
        subtrees.insert(0, below[anchor].clone());
    }
    subtrees
}

#[test]
fn the_consensus_beats_greedy_and_its_sure_subtrees_are_true() {
    let (graph, truth) = grown(Model::dmc(0.4, 0.7), 150, 0.0);
    let refinement = refine(&graph, &options(40)).unwrap();
    let greedy = ungrow::reverse(&graph, &ReverseOptions::new(Model::dmc(0.4, 0.7).with_scoring(Scoring::Netarch)));
    let anchor = |history: &History| compare(&truth, history, &Default::default()).unwrap().anchor.unwrap();
    assert!(anchor(&refinement.history) > anchor(&greedy.unwrap()) + 0.08);
    assert_eq!(refinement.warnings(), [""; 0], "{}", refinement.summary());

    let (rows, true_subtrees) = (supports(&refinement.history).unwrap(), subtrees(&truth));
    let (mut sure, mut right) = (0, 0);
    for (row, subtree) in rows.iter().zip(subtrees(&refinement.history)) {
        assert_eq!(row.size as usize, subtree.len());
        sure += usize::from(row.support > 0.8);
        right += usize::from(row.support > 0.8 && true_subtrees.contains(&subtree));
    }
    assert!(sure >= 30 && 100 * right >= 85 * sure, "{right} of {sure}");
    assert_eq!((rows.len(), rows[0].size, rows[0].support), (149, 150, 1.0));
}

#[test]
fn the_likeliest_beats_the_truth_and_never_loses_to_its_start() {
    let (graph, truth) = grown(Model::dmc(0.4, 0.7), 80, 0.0);
    let mut options = options(24);
    options.result = Refined::Likeliest;
    let first = refine(&graph, &options).unwrap();
    options.sweeps = Some(1);
    let mut from = |start: &History| {
        options.start = Some(start.clone());
        refine(&graph, &options).unwrap()
    };
    assert!(first.log_likelihood > from(&truth).start_log_likelihood);
    let again = from(&first.history);
    assert_eq!(again.start_log_likelihood, first.log_likelihood);
    assert!(again.log_likelihood >= first.log_likelihood);
}

#[test]
fn the_result_does_not_depend_on_threads_ids_or_executor() {
    let (graph, _) = grown(Model::dmc(0.4, 0.7), 40, 0.0);
    let (other, mut options) = (renumbered(&graph), options(6));
    options.control = Control::new().with_threads(1).unwrap();
    let local = bytes(&refine(&graph, &options).unwrap(), FileFormat::Json);
    options.control = Control::new().with_threads(3).unwrap();
    assert_eq!(bytes(&refine(&other, &options).unwrap(), FileFormat::Json), local);
    assert_eq!(bytes(&refine_on(&graph, &options, |tasks| remotely(&other, tasks)).unwrap(), FileFormat::Json), local);

    let spoil = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap().replace("\"merges\":[", "\"merges\":[[0,0],");
    let spoil_output = |output: TaskOutput| TaskOutput::from_bytes(spoil(output.to_bytes()).as_bytes());
    let spoil_task = |task: &Task| Task::from_bytes(spoil(task.to_bytes()).as_bytes()).unwrap();
    let faults = [
        refine_on(&graph, &options, |tasks| remotely(&graph, tasks)?.into_iter().map(spoil_output).collect()),
        refine_on(&graph, &options, |tasks| remotely(&graph, &tasks.iter().map(spoil_task).collect::<Vec<_>>())),
    ];
    faults.into_iter().for_each(|fault| assert!(fault.unwrap_err().to_string().contains("damaged")));
    options.seed = 1;
    assert_ne!(bytes(&refine(&graph, &options).unwrap(), FileFormat::Json), local);
}

#[test]
fn it_warns_of_a_poor_fit_and_of_chains_that_are_too_short() {
    let warnings = refine(&lattice(12), &options(6)).unwrap().warnings().join(" ");
    assert!(warnings.contains("does not fit") && warnings.contains("not converged"), "{warnings}");
    let mut options = options(6);
    options.chains = 1;
    let alone = refine(&lattice(3), &options).unwrap();
    assert!(alone.agreement.is_none() && !alone.converged && alone.warnings()[0].contains("two chains"));
}

#[test]
fn odd_graphs_and_extreme_parameters_give_valid_histories() {
    let clique = (0..8).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
    let graphs = [(1, vec![]), (2, vec![]), (2, vec![(0, 1)]), (9, vec![]), (8, clique), (9, vec![(0, 1), (2, 3)])];
    let parameters = [(0.4, 0.7), (1e-300, 1e-300), (1.0 - 1e-16, 1.0 - 1e-16)];
    for ((nodes, edges), (qmod, qcon)) in graphs.into_iter().zip(parameters.into_iter().cycle()) {
        let (graph, mut options) = (Graph::from_edges(nodes, edges).unwrap(), options(5));
        (options.qmod, options.qcon) = (Some(qmod), Some(qcon));
        let text = bytes(&refine(&graph, &options).unwrap(), FileFormat::Tsv);
        let history = read_history_from(text.as_bytes(), "written").unwrap();
        assert_eq!(supports(&history).unwrap().len(), nodes - 1);
        assert_eq!(ungrow::verify(&graph, &history, &Default::default()).unwrap().violation, None);
    }
    assert!(refine(&Graph::from_edges(0, []).unwrap(), &options(5)).is_err());
}

#[test]
fn sampling_can_be_cancelled() {
    let (control, mut options) = (Control::new(), options(200));
    let stop_button = control.clone();
    options.control = control.on_progress(move |progress| {
        if progress.stage == "sampling" {
            stop_button.cancel();
        }
    });
    assert!(matches!(refine(&lattice(3), &options), Err(Error::Cancelled)));
}

const STORED: &str = include_str!("../../fixtures/refined-history-v1.tsv");

#[test]
fn supports_survive_each_form_and_label_the_tree() {
    let history = read_history_from(STORED.as_bytes(), "stored").unwrap();
    assert_eq!((history.refined(), bytes(&history, FileFormat::Tsv)), (Some(Refined::Consensus), STORED.into()));
    for format in [FileFormat::Tsv, FileFormat::Csv, FileFormat::Json] {
        let again = read_history_from(bytes(&history, format).as_bytes(), "again").unwrap();
        let tree = ungrow::analysis::newick(&again).unwrap().to_string();
        assert_eq!(tree, "((c:2,d:2)0.25:1,(a:1,b:1)0.875:2)1:1;");
    }
    let faults = [
        ("0.25", "1.25", "line 5: the support must be from 0 to 1"),
        ("0.25", "high", "line 5: the support must be a number"),
        ("0.25", "", "line 5: node \"d\" has no support"),
        ("\t1\n", "\t\n", "line 5: node \"d\" has a support"),
        ("=consensus", "=best", "refined"),
    ];
    for (from, to, expected) in faults {
        let fault = read_history_from(STORED.replace(from, to).as_bytes(), "edited").unwrap_err().to_string();
        assert!(fault.contains(expected), "{fault}");
    }
}

#[test]
fn every_command_takes_what_the_command_writes() {
    let folder = tempfile::tempdir().unwrap();
    let (here, flags) = (folder.path(), "--qmod 0.4 --qcon 0.7 --sweeps 6");
    let read = |name: &str| fs::read_to_string(here.join(name)).unwrap();
    stdout(here, "grow --nodes 40 --qmod 0.4 --qcon 0.7 -o graph.tsv --truth truth.tsv");
    let output = run(here, &format!("refine graph.tsv {flags} -o history.tsv --support support.tsv"));
    assert!(String::from_utf8(output.stderr).unwrap().contains("4 chains of 6 sweeps"));
    assert!(read("history.tsv").lines().next().unwrap().ends_with(" refined=consensus"));
    assert!(read("support.tsv").starts_with("node\tanchor\tsize\tsupport\n"));
    assert_eq!(read("support.tsv").lines().count(), 40);

    assert!(stdout(here, "tree history.tsv").ends_with(")1:1;\n"));
    assert!(stdout(here, "verify graph.tsv history.tsv").contains("refined"));
    assert!(refusal(here, "verify graph.tsv history.tsv --qmod 0.5", 1).contains("log-likelihood"));
    let report: serde_json::Value =
        serde_json::from_str(&stdout(here, "report graph.tsv --history history.tsv --json")).unwrap();
    let column = report["columns"].as_array().unwrap().iter().position(|name| name == "support").unwrap();
    assert_eq!(report["nodes"][1][column], 1.0);
    fs::write(here.join("pairs.tsv"), "1\t2\n3\t4\n").unwrap();
    stdout(here, "annotate graph.tsv history.tsv --pairs pairs.tsv");
    stdout(here, "snapshot graph.tsv history.tsv --nodes 20");
    stdout(here, "timeline graph.tsv history.tsv");
    stdout(here, &format!("refine graph.tsv {flags} --from history.tsv --likeliest -o likeliest.json"));
    assert!(read("likeliest.json").contains("\"agreement\""));
    stdout(here, "compare truth.tsv likeliest.json");

    stdout(here, "reverse graph.tsv --stop-at 5 -o partial.tsv");
    stdout(here, "reverse graph.tsv --model pa -o pa.tsv");
    stdout(here, "grow --nodes 41 -o other.tsv");
    let cases = [
        ("graph.tsv --from partial.tsv", 1, "stops at 5 nodes"),
        ("graph.tsv --from pa.tsv", 1, "has no anchor"),
        ("other.tsv --from history.tsv", 1, "history.tsv: the history belongs to another graph"),
        ("graph.tsv --from history.tsv -o history.tsv", 2, "is an input"),
        ("graph.tsv -o same.tsv --support same.tsv", 2, "two outputs"),
        ("absent.tsv --sweeps 0", 2, "--sweeps must be"),
        ("absent.tsv --chains 0", 2, "--chains must be"),
        ("absent.tsv --qmod 1", 2, "--qmod must lie"),
        ("absent.tsv --directed", 2, "--directed does not apply"),
        ("absent.tsv --model pa", 2, "dmc"),
    ];
    for (arguments, code, expected) in cases {
        let message = refusal(here, &format!("refine {arguments}"), code);
        assert!(message.contains(expected), "{arguments}: {message}");
    }
}
