//! The `ungrow` command. Each subcommand is an `Args` struct and a short `run` over the library.
//!
//! It is a module so that the binary and the Python package can both start it. Nothing else may: unlike the
//! library, it prints, takes over signals and can end the process.

mod commands;
mod failure;
mod input;
mod interrupt;
mod model;
mod output;
mod past;
mod session;
mod swap;
mod target;
mod wording;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};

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

/// Runs a command line, whose first word names the program, and gives the exit code.
///
/// The process must have started no other thread, and should end when this returns.
pub fn main(arguments: Vec<OsString>) -> u8 {
    let cli = Cli::parse_from(&arguments);
    interrupt::watch();
    let session = session::Session::start(&cli.session, arguments, Cli::command);
    let outcome = session.and_then(|session| session.control.install(|| cli.command.run(&session)));
    outcome.map_or_else(failure::Failure::report, |()| 0)
}
