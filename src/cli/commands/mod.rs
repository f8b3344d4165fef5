//! One file per subcommand.

use crate::cli::failure::Outcome;
use crate::cli::session::Session;

/// Declares the subcommands, in the order that `--help` lists them.
macro_rules! commands {
    ($($variant:ident => $module:ident,)+) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($variant(Box<$module::Args>),)+
        }

        impl Command {
            pub fn run(&self, session: &Session) -> Outcome {
                match self {
                    $(Self::$variant(args) => $module::run(args, session),)+
                }
            }
        }
    };
}

mod ages;
mod annotate;
mod compare;
mod completions;
mod fit;
mod grow;
mod index;
mod info;
mod man;
mod refine;
mod relatives;
mod report;
mod reverse;
mod snapshot;
mod timeline;
mod tree;
mod verify;

commands! {
    Reverse => reverse,
    Refine => refine,
    Ages => ages,
    Fit => fit,
    Relatives => relatives,
    Report => report,
    Grow => grow,
    Verify => verify,
    Info => info,
    Index => index,
    Compare => compare,
    Annotate => annotate,
    Snapshot => snapshot,
    Timeline => timeline,
    Tree => tree,
    Completions => completions,
    Man => man,
}
