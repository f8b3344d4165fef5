//! Where a command's result goes.

mod ends;
mod format;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use ends::Ends;
pub use format::{SIDE_TABLE, SUMMARY, TABLE, one_of};
use same_file::Handle;

use crate::cli::failure::{Failure, Outcome};
use crate::cli::interrupt;
use crate::cli::session::Session;
use crate::cli::target::{Target, regular};
use crate::cli::wording::size_of_graph;
use crate::graph::Graph;
use crate::io::{AtomicFile, FileFormat, Save, TableFormat, compress_as_named, write_json};

#[derive(clap::Args)]
pub struct OutputArgs {
    /// Write to this file instead of standard output; a name ending in .gz is compressed.
    /// A terminal is shown only the ends of a long table, unless FILE is -
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl OutputArgs {
    /// Checks the destination before any long work starts. The result takes one of the `offered` formats:
    /// JSON under `--json`, else the one that the name stands for, else the first.
    pub fn open<'a>(&self, offered: &[FileFormat], session: &'a Session, inputs: &[&Path]) -> Outcome<Output<'a>> {
        self.open_as(offered, None, session, inputs)
    }

    /// Likewise, for a command that has `--output-format`.
    pub fn open_as<'a>(
        &self,
        offered: &[FileFormat],
        asked: Option<FileFormat>,
        session: &'a Session,
        inputs: &[&Path],
    ) -> Outcome<Output<'a>> {
        Output::open_as(self.output.as_deref(), offered, asked_format(asked, session)?, session, inputs)
    }
}

/// The format that `--output-format` or `--json` asks for.
pub fn asked_format(flag: Option<FileFormat>, session: &Session) -> Outcome<Option<FileFormat>> {
    match flag {
        _ if !session.json => Ok(flag),
        None | Some(FileFormat::Json) => Ok(Some(FileFormat::Json)),
        Some(_) => Err(Failure::Usage("--json contradicts --output-format".into())),
    }
}

/// A file that appears whole or not at all, or standard output.
pub struct Output<'a> {
    /// As the user gave it.
    name: PathBuf,
    target: Target,
    pub format: FileFormat,
    /// Whether this is a table that a person is watching, and did not ask to see whole.
    shows_only_ends: bool,
    session: &'a Session,
}

impl<'a> Output<'a> {
    /// An output whose name alone picks its format.
    pub fn open(path: Option<&Path>, offered: &[FileFormat], session: &'a Session, inputs: &[&Path]) -> Outcome<Self> {
        Self::open_as(path, offered, None, session, inputs)
    }

    /// Refuses a destination that cannot be written, that is an input or another open output, or whose
    /// name stands for a format that is not offered.
    pub fn open_as(
        path: Option<&Path>,
        offered: &[FileFormat],
        asked: Option<FileFormat>,
        session: &'a Session,
        inputs: &[&Path],
    ) -> Outcome<Self> {
        let is_dash = |path: &Path| path == Path::new("-");
        if inputs.iter().filter(|input| is_dash(input)).count() > 1 {
            return Err(Failure::Usage("only one input can be standard input".into()));
        }
        let is_watched = path.is_none() && io::stdout().is_terminal();
        let path = path.filter(|&path| !is_dash(path) && path != Path::new("/dev/stdout"));
        let name = path.unwrap_or(Path::new("standard output"));
        let refuse = |why: &str| Err(Failure::Usage(format!("{} {why}", name.display())));
        let target = match path.map(AtomicFile::destination).transpose().map_err(|error| failure(name, error))? {
            None => Target::Stdout,
            Some(None) => Target::Stream(name.into()),
            Some(Some(destination)) => Target::File(destination),
        };

        let existing = target.existing_file();
        let is_ours = |other: Option<Handle>| existing.is_some() && existing == other;
        let input_file = |input: &Path| {
            if is_dash(input) { regular(Handle::stdin()) } else { Target::File(input.into()).existing_file() }
        };
        if inputs.iter().any(|input| is_ours(input_file(input))) {
            return refuse("is an input; refusing to overwrite it");
        }
        let clashes = |other: &Target| *other == target || (existing.is_some() && is_ours(other.existing_file()));
        if name != Path::new("/dev/null") && session.open_outputs().iter().any(clashes) {
            return refuse("is given for two outputs");
        }
        let format = FileFormat::choose(path, asked, offered).map_err(|error| Failure::Usage(error.to_string()))?;

        session.open_outputs().push(target.clone());
        let is_table = matches!(format, FileFormat::Tsv | FileFormat::Csv | FileFormat::Sif | FileFormat::Netarch);
        let output = Self { name: name.into(), target, format, shows_only_ends: is_watched && is_table, session };
        if let Target::File(_) = output.target {
            // A trial only: no file exists during the work, so even `kill -9` then leaves none.
            output.create().map_err(|error| failure(name, error))?;
        }
        Ok(output)
    }

    pub fn is_stdout(&self) -> bool {
        self.target == Target::Stdout
    }

    pub fn is_file(&self) -> bool {
        matches!(self.target, Target::File(_))
    }

    /// Replaces a file in the middle of the work, and leaves the progress bar alone.
    pub fn save_again(&self, result: &impl Save) -> Outcome {
        let stage = || {
            let mut file = self.create()?;
            compress_as_named(&self.name, &mut file, |output| result.write_as(self.format, output))?;
            Ok(Staged::Written(self.name.clone(), Some(file)))
        };
        commit([stage().map_err(|error| failure(&self.name, error))?])
    }

    pub fn write(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
        commit([self.stage(write)?])
    }

    pub fn save(self, result: &impl Save) -> Outcome {
        commit([self.stage_result(result)?])
    }

    pub fn write_json(self, value: &impl serde::Serialize) -> Outcome {
        self.write(|output| write_json(value, output))
    }

    /// For the formats of [`SUMMARY`].
    pub fn write_summary<T: serde::Serialize>(
        self,
        value: &T,
        write_text: impl FnOnce(&T, &mut dyn Write) -> io::Result<()>,
    ) -> Outcome {
        if self.format == FileFormat::Json {
            self.write_json(value)
        } else {
            self.write(|output| write_text(value, output))
        }
    }

    /// How to write a table, when the format is not JSON.
    pub fn table_format(&self) -> TableFormat {
        if self.format == FileFormat::Csv { TableFormat::Csv } else { TableFormat::Tsv }
    }

    pub fn write_table(self, write: impl FnOnce(TableFormat, &mut dyn Write) -> io::Result<()>) -> Outcome {
        let format = self.table_format();
        self.write(|output| write(format, output))
    }

    pub fn stage_result(self, result: &impl Save) -> Outcome<Staged> {
        let format = self.format;
        self.stage(|output| result.write_as(format, output))
    }

    /// Writes without yet giving the file its name, so that several can [`commit`] together.
    /// A closed pipe is no failure here, since the other outputs are still wanted.
    pub fn stage(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<Staged> {
        self.session.clear_progress();
        let mut file = None;
        let attempt = || {
            if self.shows_only_ends {
                let mut ends = Ends::default();
                write(&mut ends)?;
                return ends.show(&mut io::stdout().lock());
            }
            if self.is_stdout() {
                return compress_as_named(
                    &self.name,
                    &mut BufWriter::with_capacity(1 << 16, io::stdout().lock()),
                    write,
                );
            }
            compress_as_named(&self.name, file.insert(self.create()?), write)
        };
        match attempt().map_err(|error| failure(&self.name, error)) {
            Ok(()) => Ok(Staged::Written(self.name.clone(), file)),
            Err(Failure::ClosedPipe) => Ok(Staged::ClosedPipe),
            Err(failure) => Err(failure),
        }
    }

    fn create(&self) -> io::Result<AtomicFile> {
        let Target::File(destination) = &self.target else { return AtomicFile::create(&self.name) };
        let mut temporary_files = interrupt::temporary_files();
        let file = AtomicFile::create(destination)?;
        temporary_files.extend(file.temporary_path().map(Path::to_path_buf));
        Ok(file)
    }
}

impl Drop for Output<'_> {
    fn drop(&mut self) {
        self.session.open_outputs().retain(|target| *target != self.target);
    }
}

/// An output that is complete but for its name.
#[must_use]
pub enum Staged {
    Written(PathBuf, Option<AtomicFile>),
    ClosedPipe,
}

/// Makes outputs appear. No signal comes between the first and the last.
pub fn commit(outputs: impl IntoIterator<Item = Staged>) -> Outcome {
    let outputs: Vec<Staged> = outputs.into_iter().collect();
    let _signals_wait = interrupt::temporary_files();
    let mut outcome = Ok(());
    for output in outputs {
        match output {
            Staged::Written(name, Some(file)) => file.commit().map_err(|error| failure(&name, error))?,
            Staged::Written(_, None) => {}
            Staged::ClosedPipe => outcome = Err(Failure::ClosedPipe),
        }
    }
    outcome
}

fn failure(name: &Path, error: io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Failed(format!("cannot write {}: {error}", name.display())),
    }
}

/// How a command whose result is a graph file ends. Under `--json` it describes that graph.
pub struct GraphReceipt<'a> {
    json: Option<Output<'a>>,
    session: &'a Session,
}

impl<'a> GraphReceipt<'a> {
    pub fn open(graph_output: &Output, session: &'a Session, inputs: &[&Path]) -> Outcome<Self> {
        if session.json && graph_output.is_stdout() {
            return Err(Failure::Usage("--json describes the graph on standard output, so it needs -o FILE".into()));
        }
        Ok(Self {
            json: session.json.then(|| Output::open(None, &[FileFormat::Json], session, inputs)).transpose()?,
            session,
        })
    }

    pub fn write(self, verb: &str, graph: &Graph) -> Outcome {
        let (nodes, edges) = (graph.node_count(), graph.edge_count());
        if let Some(output) = self.json {
            let fingerprint = format!("{:016x}", graph.fingerprint());
            output.write_json(&serde_json::json!({ "nodes": nodes, "edges": edges, "fingerprint": fingerprint }))?;
        }
        self.session.summary(format_args!("{verb} {}", size_of_graph(graph)));
        Ok(())
    }
}
