//! A small front end that steers a reversal: see the likeliest steps, take any step, and go back.
//!
//!     cargo run --release --example front_end -- examples/data/karate.tsv [dmc|pa|ff]

use std::error::Error;
use std::io::{self, BufRead, Write};
use std::process::ExitCode;
use std::time::Instant;

use ungrow::graph::NodeId;
use ungrow::io::{ReadOptions, Save};
use ungrow::model::{ModelChoice, ModelKind};
use ungrow::reversal::{Change, Excavation};
use ungrow::{Graph, ReverseOptions};

const HELP: &str = "\
commands:
  list [N]              the N likeliest steps; 5 unless given
  step [N]              take the likeliest step, N times; an empty line takes one
  take NODE [ANCHOR]    take any step
  score NODE [ANCHOR]   its log-likelihood, without taking it
  undo [N]              go back
  show NODE             its neighbours now
  save FILE             the history so far, which `ungrow reverse --from` continues
  quit";

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Outcome {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("usage: front_end GRAPH [dmc|pa|ff]")?;
    let kind = arguments.next().map_or(Ok(ModelKind::Dmc), |name| name.parse())?;
    let (graph, summary) = ungrow::read_graph(path, &ReadOptions::default())?;
    let mut dig = Excavation::new(&graph, &ReverseOptions::new(ModelChoice::default().resolve(kind)?))?;
    println!("{summary}\n{HELP}");

    let mut lines = io::stdin().lock().lines();
    let mut line = String::from("list");
    while line.trim() != "quit" {
        let started = Instant::now();
        let before = dig.remaining();
        // An impossible step is an error that changes nothing, so the loop goes on.
        if let Err(error) = obey(&mut dig, &line.split_whitespace().collect::<Vec<_>>()) {
            println!("error: {error}");
        }
        if dig.remaining() != before {
            list(&dig, 5)?;
        }
        print!("{} left, {:.1} ms> ", dig.remaining(), started.elapsed().as_secs_f64() * 1e3);
        io::stdout().flush()?;
        let Some(next) = lines.next() else {
            println!();
            break;
        };
        line = next?;
    }
    Ok(())
}

fn obey(dig: &mut Excavation, words: &[&str]) -> Outcome {
    let graph = &dig.graph().clone();
    let number = |word: &&str| word.parse::<usize>().map_err(|_| format!("{word:?} is not a count"));
    let count = |default| words.get(1).map_or(Ok(default), number);
    let named = || graph.find_nodes(&words[1..]).map(|nodes| (nodes[0], nodes.get(1).copied()));
    match words {
        ["list"] | ["list", _] => list(dig, count(5)?)?,
        [] | ["step"] | ["step", _] => (0..count(1)?).try_for_each(|_| dig.step().map(|done| redraw(graph, &done)))?,
        ["undo"] | ["undo", _] => (0..count(1)?).try_for_each(|_| dig.undo().map(|done| redraw(graph, &done)))?,
        ["take", _] | ["take", _, _] => redraw(graph, &named().and_then(|(node, anchor)| dig.take(node, anchor))?),
        ["score", _] | ["score", _, _] => {
            println!("{:.6}", named().and_then(|(node, anchor)| dig.score(node, anchor))?)
        }
        ["show", _] => println!("{}", some(&dig.neighbours(named()?.0)?, |&node| graph.label(node).into())),
        ["save", file] => dig.history().save(file)?,
        _ => println!("{HELP}"),
    }
    Ok(())
}

fn list(dig: &Excavation, count: usize) -> Outcome {
    for candidate in dig.candidates(count)? {
        println!("{:12.6}  {}", candidate.log_likelihood, describe(dig.graph(), candidate.node, candidate.anchor));
    }
    Ok(())
}

/// A drawing would need to touch only these edges.
fn redraw(graph: &Graph, change: &Change) {
    let edges = |edges| some(edges, |&(u, v)| format!("{}-{}", graph.label(u), graph.label(v)));
    println!("arrival {}: {}", change.step.arrival, describe(graph, change.step.node, change.step.anchor));
    println!("  lost {}; gained {}", edges(&change.lost), edges(&change.gained));
}

fn describe(graph: &Graph, node: NodeId, anchor: Option<NodeId>) -> String {
    let origin = anchor.map(|anchor| format!(" from {}", graph.label(anchor)));
    format!("{}{}", graph.label(node), origin.unwrap_or_default())
}

/// The first few of a list that may be long.
fn some<T>(items: &[T], name: impl Fn(&T) -> String) -> String {
    const SHOWN: usize = 8;
    let names = items.iter().take(SHOWN).map(name).collect::<Vec<_>>().join(" ");
    match items.len() {
        0 => "none".into(),
        1..=SHOWN => names,
        all => format!("{names} and {} more", all - SHOWN),
    }
}
