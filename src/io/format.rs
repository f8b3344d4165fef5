//! Which format an output takes: the one asked for, else the one that its name stands for.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::names::named_variants;

/// A format that ungrow writes. Each kind of result offers a few of them: see [`Save::FORMATS`](super::Save::FORMATS).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// Tab-separated rows. For a network, an edge list.
    Tsv,
    /// Comma-separated rows under a header, safe to open in a spreadsheet.
    Csv,
    /// JSON. For a network, the node-link form of networkx.
    Json,
    /// GraphML, which Cytoscape, Gephi, igraph and networkx read.
    GraphMl,
    /// GEXF, the format of Gephi.
    Gexf,
    /// The simple interaction format of Cytoscape.
    Sif,
    /// ungrow's own graph file, which opens without parsing.
    Ugr,
    /// A history as NetArch prints it.
    Netarch,
    /// A tree in Newick format.
    Newick,
    /// A web page.
    Html,
    /// Words for a person to read.
    Text,
}
named_variants!(
    FileFormat,
    "output-format",
    Tsv = "tsv",
    Csv = "csv",
    Json = "json",
    GraphMl = "graphml",
    Gexf = "gexf",
    Sif = "sif",
    Ugr = "ugr",
    Netarch = "netarch",
    Newick = "newick",
    Html = "html",
    Text = "text"
);

/// Extensions that promise a format which ungrow never writes. Vague ones, such as `txt`, `dat` and
/// `graph`, promise nothing.
const NEVER_WRITTEN: &str = "arrow bmp cx cx2 cyjs cys db dl doc docx dot eps feather gdf gif gml gpickle gv h5 hdf5 ipynb \
    jpeg jpg jsonl mat mitab mtx ndjson net nex nexml nexus npy npz ods odt paj pajek parquet pdf phyloxml pickle pkl png \
    ppt pptx ps rda rdata rds rtf sbml sqlite svg tif tiff tlp toml webp xgmml xls xlsb xlsm xlsx xml yaml yml";
const OTHER_COMPRESSIONS: &str = "7z br bz2 lz4 lzma rar tar tgz xz zip zst";

impl FileFormat {
    /// The format for an output: `asked` if there is one, else the one that the extension of `path`
    /// stands for, else the first of those `offered`. A last `.gz` is looked past, and case is ignored.
    ///
    /// ```
    /// use std::path::Path;
    /// use ungrow::History;
    /// use ungrow::io::{FileFormat, Save};
    ///
    /// let choose = |name| FileFormat::choose(Some(Path::new(name)), None, History::FORMATS);
    /// assert_eq!(choose("history.CSV.gz")?, FileFormat::Csv);
    /// assert_eq!(choose("history.txt")?, FileFormat::Tsv);
    /// assert!(choose("history.xlsx").is_err());
    /// # Ok::<(), ungrow::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Parameter`] if `asked` is not offered. [`Error::Input`] if the name would mislead: it stands
    /// for a compression other than gzip or, when nothing is asked, for a format that is not offered.
    ///
    /// # Panics
    ///
    /// If nothing is offered.
    pub fn choose(path: Option<&Path>, asked: Option<Self>, offered: &[Self]) -> Result<Self> {
        let path = path.unwrap_or(Path::new(""));
        let extension = content_extension(path).unwrap_or_default();
        let is_among = |list: &str| list.split(' ').any(|known| known == extension);
        let refuse = |cause: String| Err(Error::input(path.display(), None, cause));
        if is_among(OTHER_COMPRESSIONS) {
            return refuse(format!("ungrow does not write .{extension}; use .gz, or a pipe"));
        }
        match (asked, Self::of_extension(&extension)) {
            (Some(format), _) | (None, Some(format)) if offered.contains(&format) => Ok(format),
            (Some(asked), _) => Err(asked.not_among(offered)),
            (None, None) if !is_among(NEVER_WRITTEN) => Ok(offered[0]),
            (None, _) => {
                let endings: Vec<String> = offered.iter().map(|format| format!(".{}", format.extension())).collect();
                refuse(format!("this result cannot be written as .{extension}; its formats are {}", endings.join(", ")))
            }
        }
    }

    pub(super) fn of_path(path: &Path) -> Option<Self> {
        Self::of_extension(&content_extension(path)?)
    }

    fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "nwk" => Some(Self::Newick),
            "htm" => Some(Self::Html),
            // Every format but one is text of some kind.
            "text" => None,
            name => name.parse().ok(),
        }
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Newick => "nwk",
            Self::Text => "txt",
            other => other.name(),
        }
    }

    pub(super) fn not_among(self, offered: &[Self]) -> Error {
        let names: Vec<String> = offered.iter().map(Self::to_string).collect();
        Error::parameter("output-format", format!("must be one of {}, not \"{self}\"", names.join(", ")))
    }
}

pub(super) fn is_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|last| last.eq_ignore_ascii_case("gz"))
}

/// The lower-case extension that says what a file holds: `csv` for both `a.csv` and `a.CSV.gz`.
fn content_extension(path: &Path) -> Option<String> {
    let name = if is_gzip(path) { Path::new(path.file_stem()?) } else { path };
    Some(name.extension()?.to_str()?.to_ascii_lowercase())
}
