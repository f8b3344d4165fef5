//! The `ungrow` binary. The command itself is in `src/cli/`, which the Python package shares.

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    ungrow::cli::main(std::env::args_os().collect()).into()
}
