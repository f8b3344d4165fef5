use crate::cli::failure::{Failure, Outcome};
use crate::cli::output::OutputArgs;
use crate::cli::session::Session;
use crate::io::FileFormat;

/// Print a completion script for your shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ungrow completions bash > ~/.local/share/bash-completion/completions/ungrow
  ungrow completions fish > ~/.config/fish/completions/ungrow.fish")]
pub struct Args {
    /// The shell to complete for
    shell: clap_complete::Shell,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    if session.json {
        return Err(Failure::Usage("--json does not apply to a completion script".into()));
    }
    // The generator panics on a failed write, so it gets memory to write to.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut (session.grammar)(), "ungrow", &mut script);
    args.output.open(&[FileFormat::Text], session, &[])?.write(|output| output.write_all(&script))
}
