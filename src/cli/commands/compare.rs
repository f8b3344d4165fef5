use std::io::{self, Write};
use std::path::PathBuf;

use crate::analysis::{AgeClasses, CompareOptions, Comparison, compare};
use crate::base::phrases::counted;
use crate::cli::failure::Outcome;
use crate::cli::input::{InputFlags, TimeFlags, read_chronologies};
use crate::cli::output::{OutputArgs, SUMMARY};
use crate::cli::session::Session;

/// Score predicted ages or a history against the truth
#[derive(clap::Args)]
#[command(after_help = "\
Either file may be a history (ungrow's or NetArch's), the output of `ages`, or a table with columns
`node` and `time`: numbers or dates, smaller is older, ties and missing nodes allowed.
Anchor needs two histories. The input flags apply to --graph, and the flags for times to TRUTH.

Examples:
  ungrow compare truth.tsv history.tsv --graph network.tsv
  ungrow compare known-ages.csv ages.tsv --json")]
pub struct Args {
    /// What really happened
    truth: PathBuf,
    /// What was inferred
    predicted: PathBuf,
    /// The network, to show what sorting by degree scores
    #[arg(long, value_name = "GRAPH")]
    graph: Option<PathBuf>,
    /// Shuffles in the test of age classes [default: 9999; fewer above 20000 nodes]
    #[arg(long, value_name = "N")]
    permutations: Option<u32>,
    /// Decides the shuffles, and ties in degree
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    flags: InputFlags,
    #[command(flatten)]
    times: TimeFlags,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    let mut inputs = args.flags.paths_with(&[&args.truth, &args.predicted]);
    inputs.extend(args.graph.as_deref());
    let output = args.output.open(SUMMARY, session, &inputs)?;
    let [truth, predicted] = read_chronologies([&args.truth, &args.predicted], &args.times, session)?;
    let options = CompareOptions {
        graph: args.graph.as_deref().map(|path| args.flags.read(path, session)).transpose()?.map(|read| read.0),
        permutations: args.permutations,
        seed: args.seed,
        control: session.control.clone(),
        ..Default::default()
    };

    let comparison = compare(truth, predicted, &options)?;
    output.write_summary(&comparison, write_text)?;
    session.summary(format_args!("compared {}", counted(comparison.matched, "node")));
    Ok(())
}

fn write_text(comparison: &Comparison, output: &mut dyn Write) -> io::Result<()> {
    let Comparison { matched, truth_nodes, predicted_nodes, kendall_variant, degree, .. } = comparison;
    let score = |score: Option<f64>| score.map_or("-".into(), |score| format!("{score:.4}"));
    let matched = counted(*matched, "node");
    writeln!(output, "{matched} matched, of {truth_nodes} in the truth and {predicted_nodes} predicted\n")?;
    let mut row = |name: &str, ours: &str, by_degree: Option<String>, random: &str| {
        let by_degree = by_degree.map(|score| format!("{score:>11}")).unwrap_or_default();
        writeln!(output, "{name:<15}{ours:>9}{by_degree}{random:>9}")
    };
    row("", "predicted", degree.map(|_| "by degree".into()), "random")?;
    let kendall = format!("kendall {kendall_variant}");
    row(&kendall, &score(comparison.kendall), degree.map(|degree| score(degree.kendall)), "0")?;
    row("footrule", &score(comparison.footrule), degree.map(|degree| score(degree.footrule)), "~0.33")?;
    if let Some(anchor) = comparison.anchor {
        writeln!(output, "{:<15}{anchor:>9.4}", "anchor")?;
    }
    match (comparison.kendall, comparison.kendall_ceiling) {
        (None, _) => writeln!(output, "\nTau is undefined: one side gives every matched node the same time.")?,
        (_, Some(ceiling @ ..0.9995)) => {
            writeln!(output, "\nThe truth has ties, so a perfect order without ties has a tau-b of {ceiling:.3}.")?
        }
        _ => {}
    }
    comparison.age_classes.as_ref().map_or(Ok(()), |classes| write_classes(classes, output))
}

fn write_classes(age_classes: &AgeClasses, output: &mut dyn Write) -> io::Result<()> {
    let AgeClasses { classes, unit, in_order, p_value, permutations, .. } = age_classes;
    writeln!(output, "\n{:<15}{:>9}{:>15}", "age class", "nodes", "mean arrival")?;
    for class in classes {
        writeln!(output, "{:<15}{:>9}{:>15.1}", unit.display(class.time), class.nodes, class.mean_arrival)?;
    }
    let order = if *in_order { "are in order" } else { "are not all in order" };
    writeln!(
        output,
        "The means {order}. Test of whether arrival rises with class: p = {p_value:.4} ({}).",
        counted(*permutations, "permutation")
    )
}
