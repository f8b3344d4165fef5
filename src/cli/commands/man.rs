use std::path::PathBuf;

use clap_mangen::Man;

use crate::cli::failure::{Failure, Outcome};
use crate::cli::output::{Output, OutputArgs};
use crate::cli::session::Session;
use crate::io::FileFormat;

/// Write the man pages
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ungrow man reverse | man -l -
  ungrow man --folder ~/.local/share/man/man1")]
pub struct Args {
    /// The command whose page to write [default: ungrow itself]
    command: Option<String>,
    /// Write every page to this folder instead, as ungrow.1, ungrow-reverse.1 and so on
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["command", "output"])]
    folder: Option<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args, session: &Session) -> Outcome {
    if session.json {
        return Err(Failure::Usage("--json does not apply to a man page".into()));
    }
    let mut root = (session.grammar)().disable_help_subcommand(true);
    // This gives each command the shared flags, and its full name.
    root.build();
    let page_of =
        |command: &clap::Command| Man::new(command.clone()).source(concat!("ungrow ", env!("CARGO_PKG_VERSION")));
    let Some(folder) = &args.folder else {
        let command = match &args.command {
            None => &root,
            Some(name) => {
                root.find_subcommand(name).ok_or_else(|| Failure::Usage(format!("there is no command {name:?}")))?
            }
        };
        return args.output.open(&[FileFormat::Text], session, &[])?.write(|output| page_of(command).render(output));
    };
    std::fs::create_dir_all(folder)
        .map_err(|error| Failure::Failed(format!("cannot write {}: {error}", folder.display())))?;
    for page in root.get_subcommands().chain([&root]).map(page_of) {
        let path = folder.join(page.get_filename());
        Output::open(Some(&path), &[FileFormat::Text], session, &[])?.write(|output| page.render(output))?;
    }
    Ok(())
}
