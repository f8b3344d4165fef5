//! What every command shares: threads, the progress bar and notes on standard error.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

use crate::base::Control;
use crate::cli::failure::Outcome;
use crate::cli::target::Target;

#[derive(clap::Args)]
#[command(next_help_heading = "General")]
pub struct SessionArgs {
    /// Threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", display_order = 900)]
    threads: Option<usize>,
    /// Print no progress or notes, only errors
    #[arg(long, short, global = true, display_order = 901)]
    quiet: bool,
    /// Write the result as JSON
    #[arg(long, global = true, display_order = 902)]
    json: bool,
    /// Fail on any note about how an input was read
    #[arg(long, global = true, display_order = 903)]
    strict: bool,
}

pub struct Session {
    pub control: Control,
    pub json: bool,
    pub strict: bool,
    /// The command line as it was given.
    pub arguments: Vec<OsString>,
    /// Lists every command and flag.
    pub grammar: fn() -> clap::Command,
    quiet: AtomicBool,
    open_outputs: Mutex<Vec<Target>>,
    bar: ProgressBar,
    started: Instant,
}

impl Session {
    pub fn start(args: &SessionArgs, arguments: Vec<OsString>, grammar: fn() -> clap::Command) -> Outcome<Self> {
        let mut control = Control::new().with_threads(args.threads.unwrap_or(0))?;
        let mut bar = ProgressBar::hidden();
        if !args.quiet && io::stderr().is_terminal() {
            let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {elapsed}{left}")
                .expect("the template is valid");
            let style = style.with_key("left", write_time_left);
            bar = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
            let bar = bar.clone();
            control = control.on_progress(move |progress| {
                if bar.is_finished() || bar.length() != Some(progress.total) {
                    bar.reset();
                    // One step can take seconds, and the clock should not stop for it.
                    bar.enable_steady_tick(Duration::from_millis(250));
                }
                bar.set_message(progress.stage);
                bar.set_length(progress.total);
                bar.set_position(progress.done);
            });
        }
        Ok(Self {
            control,
            json: args.json,
            strict: args.strict,
            arguments,
            grammar,
            quiet: args.quiet.into(),
            open_outputs: Mutex::default(),
            bar,
            started: Instant::now(),
        })
    }

    /// Takes the bar off the screen until there is more progress to show.
    pub fn clear_progress(&self) {
        self.bar.finish_and_clear();
    }

    /// Says something on standard error, unless asked to be quiet.
    pub fn note(&self, message: impl Display) {
        self.clear_progress();
        if !self.quiet.load(Ordering::Relaxed) {
            _ = writeln!(io::stderr(), "{message}");
        }
    }

    /// Runs `work` with its progress shown but not its notes.
    pub fn without_notes<T>(&self, work: impl FnOnce() -> T) -> T {
        let was_quiet = self.quiet.swap(true, Ordering::Relaxed);
        let result = work();
        self.quiet.store(was_quiet, Ordering::Relaxed);
        result
    }

    /// The outputs that have been opened and not yet written.
    pub fn open_outputs(&self) -> MutexGuard<'_, Vec<Target>> {
        self.open_outputs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The closing line: what was done, and how long it took.
    pub fn summary(&self, message: impl Display) {
        self.note(format_args!("{message} in {:.2} s", self.started.elapsed().as_secs_f64()));
    }
}

/// Progress counts work, so the time so far is a fair guide once there has been some.
fn write_time_left(state: &ProgressState, text: &mut dyn std::fmt::Write) {
    let done = state.fraction();
    if done >= 0.02 && state.elapsed() >= Duration::from_secs(1) {
        _ = write!(text, ", about {:#} left", HumanDuration(state.elapsed().mul_f32((1.0 - done) / done)));
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.clear_progress();
    }
}
