//! Ages under several sets of known times, with an executor that remembers its answers.
//!
//!     cargo run --release --example cached_ages -- GRAPH directed|undirected KNOWN...
//!
//! Fitting a model is most of the cost of `ages`, and the known times play no part in it. So only
//! the first estimate pays for it. Each is saved beside its file of times, as `KNOWN.ages.tsv`, and
//! a line gives the tau that it claims. An empty file stands for no known times.

use std::collections::HashMap;
use std::error::Error;

use rayon::prelude::*;
use ungrow::inference::{Task, TaskOutput, ages_on};
use ungrow::io::{ReadOptions, Save, read_times};
use ungrow::{AgesOptions, Control};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, kind, known_files @ ..] = &arguments[..] else {
        return Err("give GRAPH directed|undirected KNOWN...".into());
    };
    let (mut reading, mut options) = (ReadOptions::default(), AgesOptions::default());
    (reading.directed, options.model.directed) = (kind == "directed", kind == "directed");
    let (graph, _) = ungrow::read_graph(path, &reading)?;

    let mut answers: HashMap<String, TaskOutput> = HashMap::new();
    let key = |task: &Task| format!("{task:?}");
    let mut remembering = |tasks: &[Task]| {
        let new = tasks.par_iter().filter(|task| !answers.contains_key(&key(task)));
        let new = new.map(|task| Ok((key(task), task.run(&graph, &Control::new())?)));
        answers.extend(new.collect::<ungrow::Result<Vec<_>>>()?);
        Ok(tasks.iter().map(|task| answers[&key(task)].clone()).collect())
    };
    for file in known_files {
        let is_empty = std::fs::metadata(file)?.len() == 0;
        options.known = if is_empty { None } else { Some(read_times(file, &Default::default())?.0) };
        let ages = ages_on(&graph, &options, &mut remembering)?;
        ages.save(format!("{file}.ages.tsv"))?;
        println!("{}", ages.validation.map_or(f64::NAN, |validation| validation.kendall));
    }
    Ok(())
}
