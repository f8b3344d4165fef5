//! Prints the counts of work in a DMC reversal on one thread. Unlike seconds, they repeat exactly.
//!
//!     cargo run --release --features internals --example count_work -- GRAPH QMOD QCON

use std::error::Error;

use ungrow::io::ReadOptions;
use ungrow::model::Dmc;
use ungrow::{Control, ReverseOptions};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, qmod, qcon] = &arguments[..] else { return Err("expected GRAPH QMOD QCON".into()) };
    let (graph, _) = ungrow::read_graph(path, &ReadOptions::default())?;
    let mut model = Dmc::default();
    (model.qmod, model.qcon) = (qmod.parse()?, qcon.parse()?);
    ungrow::Model::Dmc(model).validate()?;
    Control::new().with_threads(1)?.install(|| {
        println!("{:#?}", ungrow::internals::dmc::count_work(&graph, &ReverseOptions::default(), model));
    });
    Ok(())
}
