//! The one way to save a result, which the command line and Python share.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::write::GzEncoder;

use super::format::{FileFormat, is_gzip};
use super::history::{HistoryFormat, write_history_as};
use super::ugr::write_ugr;
use super::write::{self, TableFormat, write_atomically};
use crate::analysis::{Relatives, Snapshot};
use crate::base::error::Result;
use crate::graph::Graph;
use crate::history::History;
use crate::inference::{Ages, Refinement};

/// A result that can be written to a file, in the format that the file's name stands for.
///
/// ```
/// use ungrow::io::Save;
///
/// let graph = ungrow::Graph::from_labelled_edges([("a", "b"), ("b", "c")])?;
/// let folder = tempfile::tempdir()?;
/// graph.save(folder.path().join("network.gexf"))?;
/// ungrow::reverse(&graph, &Default::default())?.save(folder.path().join("history.csv.gz"))?;
/// assert!(graph.save(folder.path().join("network.xlsx")).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Save {
    /// The formats that it can take. The first is the default.
    const FORMATS: &'static [FileFormat];

    /// Writes it to a stream, uncompressed.
    ///
    /// # Errors
    ///
    /// If `output` fails, `format` is not one of [`FORMATS`](Self::FORMATS), or the format cannot hold a label.
    fn write_as(&self, format: FileFormat, output: &mut dyn Write) -> io::Result<()>;

    /// Writes a file that appears whole or not at all. A name that ends in `.gz` is compressed.
    ///
    /// # Errors
    ///
    /// If the name is [refused](FileFormat::choose), or [writing](Self::write_as) fails.
    fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_as(path, None)
    }

    /// Like [`save`](Self::save), but a `format` that is given overrides the name.
    ///
    /// # Errors
    ///
    /// If the name or the format is [refused](FileFormat::choose), or [writing](Self::write_as) fails.
    fn save_as(&self, path: impl AsRef<Path>, format: Option<FileFormat>) -> Result<()> {
        let path = path.as_ref();
        let format = FileFormat::choose(Some(path), format, Self::FORMATS)?;
        write_atomically(path, |file| compress_as_named(path, file, |output| self.write_as(format, output)))
    }
}

/// Passes what `write` gives on to `output`: through gzip if `name` ends in `.gz`, and otherwise as it is.
///
/// # Errors
///
/// If `write` or `output` fails.
pub fn compress_as_named(
    name: &Path,
    output: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if is_gzip(name) {
        let mut compressor = BufWriter::new(GzEncoder::new(&mut *output, flate2::Compression::default()));
        write(&mut compressor)?;
        compressor.into_inner().map_err(io::IntoInnerError::into_error)?.finish()?;
    } else {
        write(output)?;
    }
    output.flush()
}

/// Writes a value as indented JSON, as the commands do. Needs the `serde` feature.
///
/// # Errors
///
/// If `output` fails, or the value has no JSON form.
#[cfg(feature = "serde")]
pub fn write_json(value: &impl serde::Serialize, output: impl Write) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    serde_json::to_writer_pretty(&mut output, value)?;
    writeln!(output)?;
    output.flush()
}

/// The error of [`Save::write_as`] for a format that `T` does not offer.
pub(crate) fn not_offered<T: Save>(format: FileFormat) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, format.not_among(T::FORMATS))
}

/// A graph to [save](Save), with what its file may carry besides. A plain [`Graph`] or a [`Snapshot`]
/// can be saved as it is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NetworkFile<'a> {
    /// The network.
    pub graph: &'a Graph,
    /// Gives each node that it names an `arrival` and an `anchor`, in GraphML, GEXF and JSON.
    pub history: Option<&'a History>,
    /// A seed by which to [shuffle](super::write_shuffled_edge_list) a TSV edge list.
    pub shuffle: Option<u64>,
}

impl<'a> NetworkFile<'a> {
    /// The graph alone.
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, history: None, shuffle: None }
    }
}

impl Save for NetworkFile<'_> {
    const FORMATS: &'static [FileFormat] = {
        use FileFormat::{Csv, Gexf, GraphMl, Json, Sif, Tsv, Ugr};
        &[Tsv, Csv, GraphMl, Gexf, Sif, Json, Ugr]
    };

    fn write_as(&self, format: FileFormat, output: &mut dyn Write) -> io::Result<()> {
        let Self { graph, history, shuffle } = *self;
        match (format, shuffle) {
            (FileFormat::Tsv, None) => write::write_edge_list(graph, output),
            (FileFormat::Tsv, Some(seed)) => write::write_shuffled_edge_list(graph, seed, output),
            (FileFormat::Csv, _) => write::write_edge_table(graph, TableFormat::Csv, output),
            (FileFormat::GraphMl, _) => write::write_graphml(graph, history, output),
            (FileFormat::Gexf, _) => write::gexf::write(graph, history, output),
            (FileFormat::Sif, _) => write::sif::write(graph, output),
            (FileFormat::Json, _) => write::node_link::write(graph, history, output),
            (FileFormat::Ugr, _) => write_ugr(graph, output),
            _ => Err(not_offered::<Self>(format)),
        }
    }
}

impl Save for Graph {
    const FORMATS: &'static [FileFormat] = NetworkFile::FORMATS;

    fn write_as(&self, format: FileFormat, output: &mut dyn Write) -> io::Result<()> {
        NetworkFile::new(self).write_as(format, output)
    }
}

impl Save for Snapshot {
    const FORMATS: &'static [FileFormat] = NetworkFile::FORMATS;

    fn write_as(&self, format: FileFormat, output: &mut dyn Write) -> io::Result<()> {
        NetworkFile { history: Some(&self.history), ..NetworkFile::new(&self.graph) }.write_as(format, output)
    }
}

/// JSON needs the `serde` feature.
impl Save for History {
    const FORMATS: &'static [FileFormat] = &[FileFormat::Tsv, FileFormat::Csv, FileFormat::Json, FileFormat::Netarch];

    fn write_as(&self, format: FileFormat, output: &mut dyn Write) -> io::Result<()> {
        let format = match format {
            FileFormat::Tsv => HistoryFormat::Tsv,
            FileFormat::Csv => HistoryFormat::Csv,
            FileFormat::Json => HistoryFormat::Json,
            FileFormat::Netarch => HistoryFormat::Netarch,
            _ => return Err(not_offered::<Self>(format)),
        };
        write_history_as(self, format, output)
    }
}

/// As its history, but JSON, which needs the `serde` feature, also has all the other fields.
impl Save for Refinement {
    const FORMATS: &'static [FileFormat] = History::FORMATS;

    fn write_as(&self, format: FileFormat, output: &mut dyn Write) -> io::Result<()> {
        match format {
            #[cfg(feature = "serde")]
            FileFormat::Json => write_json(self, output),
            _ => self.history.write_as(format, output),
        }
    }
}

/// JSON needs the `serde` feature.
impl Save for Ages {
    const FORMATS: &'static [FileFormat] = &[
        FileFormat::Tsv,
        FileFormat::Csv,
        #[cfg(feature = "serde")]
        FileFormat::Json,
    ];

    fn write_as(&self, format: FileFormat, output: &mut dyn Write) -> io::Result<()> {
        match format {
            FileFormat::Tsv => write::write_ages(self, TableFormat::Tsv, output),
            FileFormat::Csv => write::write_ages(self, TableFormat::Csv, output),
            #[cfg(feature = "serde")]
            FileFormat::Json => write_json(self, output),
            _ => Err(not_offered::<Self>(format)),
        }
    }
}

impl Save for Relatives {
    const FORMATS: &'static [FileFormat] = &[FileFormat::Tsv, FileFormat::Csv, FileFormat::Json];

    fn write_as(&self, format: FileFormat, output: &mut dyn Write) -> io::Result<()> {
        match format {
            FileFormat::Tsv => write::relatives::write_table(self, TableFormat::Tsv, output),
            FileFormat::Csv => write::relatives::write_table(self, TableFormat::Csv, output),
            FileFormat::Json => write::relatives::write_json(self, output),
            _ => Err(not_offered::<Self>(format)),
        }
    }
}
