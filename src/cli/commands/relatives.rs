use crate::analysis::{Relatives, RelativesOptions, relatives};
use crate::base::phrases::counted;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::input::GraphArgs;
use crate::cli::output::OutputArgs;
use crate::cli::session::Session;
use crate::io::Save;

/// Rank each node's likeliest duplicates, by the neighbours that they share
#[derive(clap::Args)]
#[command(after_help = "\
The score is a cosine between 0 and 1, in which a rare neighbour counts for more than a hub.

Examples:
  ungrow relatives network.tsv --node YAL007C
  ungrow relatives network.tsv --top 3 -o relatives.csv")]
pub struct Args {
    #[command(flatten)]
    input: GraphArgs,
    /// A node to ask about; may be repeated [default: all nodes]
    #[arg(long = "node", value_name = "LABEL", allow_negative_numbers = true)]
    nodes: Vec<String>,
    /// The most relatives to list for each node
    #[arg(long, value_name = "K", default_value_t = RelativesOptions::default().top)]
    top: usize,
    /// Decides ties
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    if args.top == 0 {
        return Err(Failure::Usage("--top must be at least 1".into()));
    }
    let output = args.output.open(Relatives::FORMATS, session, &args.input.paths_with(&[]))?;
    let (graph, _) = args.input.read(session)?;
    let options = RelativesOptions {
        nodes: (!args.nodes.is_empty()).then(|| graph.find_nodes(&args.nodes)).transpose()?,
        top: args.top,
        seed: args.seed,
        control: session.control.clone(),
        ..Default::default()
    };

    output.save(&relatives(&graph, &options)?)?;
    for &node in options.nodes.iter().flatten().filter(|&&node| graph.degree(node) == 0) {
        session.note(format_args!("{:?} has no neighbours, and so no relatives", graph.label(node)));
    }
    let asked = options.nodes.map_or(graph.node_count(), |nodes| nodes.len());
    session.summary(format_args!("ranked the relatives of {asked} of {}", counted(graph.node_count(), "node")));
    Ok(())
}
