//! How long a front end waits for an excavation. Prints a row of `docs/excavation.md` for each model.
//!
//!     cargo bench --bench excavation -- GRAPH [STEPS [MODEL]...]

use std::time::Instant;

use ungrow::ReverseOptions;
use ungrow::model::ModelChoice;
use ungrow::reversal::Excavation;

const CANDIDATES: usize = 20;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let path = arguments.next().unwrap_or("examples/data/karate.tsv".into());
    let most_steps = arguments.next().map_or(Ok(usize::MAX), |steps| steps.parse())?;
    let named: Vec<String> = arguments.collect();
    println!("| Model | Steps | First list | Step: median | 99% | Worst | Undo: median | 99% | Worst |");
    for kind in
        ["dmc", "pa", "ff"].into_iter().filter(|&kind| named.is_empty() || named.iter().any(|name| name == kind))
    {
        let started = Instant::now();
        let (graph, _) = ungrow::read_graph(&path, &Default::default())?;
        let mut dig = Excavation::new(&graph, &ReverseOptions::new(ModelChoice::default().resolve(kind.parse()?)?))?;
        dig.candidates(CANDIDATES)?;
        let steps = most_steps.min(graph.node_count() - 1);
        print!("| {kind} | {steps} | {:.2} s |", started.elapsed().as_secs_f64());
        for act in [Excavation::step, Excavation::undo] {
            let mut milliseconds = Vec::new();
            for _ in 0..steps {
                let started = Instant::now();
                act(&mut dig)?;
                dig.candidates(CANDIDATES)?;
                milliseconds.push(started.elapsed().as_secs_f64() * 1e3);
            }
            milliseconds.sort_by(f64::total_cmp);
            [50, 99, 100].iter().for_each(|percent| print!(" {:.2} ms |", milliseconds[(steps - 1) * percent / 100]));
        }
        println!();
    }
    Ok(())
}
