//! The `ungrow` command. Each subcommand is an `Args` struct and a short `run` over the library.

mod commands;
mod failure;
mod input;
mod interrupt;
mod model;
mod output;
mod past;
mod session;
mod wording;

use std::process::ExitCode;

use clap::Parser;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Network archaeology: infer when each node of a network arrived, and what it was copied from.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Examples:
  ungrow reverse network.tsv -o history.tsv     the most likely history, step by step
  ungrow ages network.tsv -o ages.tsv           each node's age, with an interval
  ungrow report network.tsv -o report.html      a page to look at

Run `ungrow COMMAND --help` for a command's flags and examples."
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    #[command(flatten)]
    session: session::SessionArgs,
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    interrupt::watch();
    let outcome =
        session::Session::start(&cli.session).and_then(|session| session.control.install(|| cli.command.run(&session)));
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
