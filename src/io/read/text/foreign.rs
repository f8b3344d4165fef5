//! Recognises files that are not networks, or are in a format that is not read, before they can be
//! mistaken for an edge list.

use super::lines::{is_padding, lines, split_line};

const CONVERT: &str = "which is not read; export it as GraphML or an edge list";

/// What a file that starts with these bytes is, if it is not text.
pub(crate) fn of_bytes(magic: &[u8]) -> Option<String> {
    const KINDS: [(&[u8], &str); 15] = [
        (b"%PDF-", "a PDF document"),
        (b"\x89PNG", "an image"),
        (b"\xff\xd8\xff", "an image"),
        (b"\xd0\xcf\x11\xe0", "an old or encrypted Office file; save it as xlsx or CSV"),
        (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
        (b"Rar!\x1a", "a RAR archive; unpack it first"),
        (b"\x89HDF", "an HDF5 file; export the edges as CSV"),
        (b"PAR1\x15", "a Parquet file; export the edges as CSV"),
        (b"\x93NUMPY", "a NumPy array; export it as CSV"),
        (b"SQLite format 3\0", "a database; export the edges as CSV"),
        (b"MATLAB 5.0 MAT", "a MATLAB file; export it as Matrix Market"),
        (b"X\n\0\0\0", "an R object; export the edges as CSV"),
        (b"RDX3\nX\n", "an R workspace; export the edges as CSV"),
        (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
        (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
    ];
    KINDS.iter().find(|(start, _)| magic.starts_with(start)).map(|(_, kind)| format!("the file is {kind}"))
}

pub(crate) const BINARY: &str = "the file holds binary data, not text";

/// Whether bytes in any encoding but UTF-16 have control characters that text does not. Those
/// within quotes may belong to a label.
pub(crate) fn is_binary(magic: &[u8]) -> bool {
    let unquoted = magic.split(|&byte| byte == b'"').step_by(2).flatten();
    unquoted.filter(|&&byte| matches!(byte, 0..=8 | 0x0e..=0x19)).count() * 50 > magic.len()
}

/// Why text that starts like this is no table of any kind.
pub(crate) fn of_text(start: &str) -> Option<String> {
    let start = start.trim_start_matches(is_padding).to_lowercase();

    let cause = if start.is_empty() {
        return None;
    } else if start.starts_with("version https://git-lfs") {
        "a Git LFS pointer, not the data; fetch it with `git lfs pull`"
    } else if start.trim_start_matches(['.', '/']).trim_start_matches("git/").starts_with("annex/objects/") {
        "a git-annex pointer, not the data; fetch it with `git annex get`"
    } else if start.starts_with("outs:") && start.contains("md5:") {
        "a DVC pointer, not the data; fetch it with `dvc pull`"
    } else if start.starts_with("[internetshortcut]") {
        "a link to a web page, not the data"
    } else if is_web_page(&start) {
        "a web page (HTML), not the data; the download may have failed"
    } else if is_server_message(&start) {
        "an error message from a server, not the data; the download failed"
    } else if start.starts_with("{\\rtf") {
        "rich text (RTF); save it as plain text"
    } else if is_json(&start) {
        "JSON, which is read only as a network; export the table as CSV"
    } else {
        return None;
    };
    Some(format!("the file is {cause}"))
}

pub(crate) fn is_json(start: &str) -> bool {
    let after =
        |opener| start.trim_start_matches(is_padding).strip_prefix(opener).map(|rest| rest.trim_start_matches(' '));
    after('{').is_some_and(|rest| rest.starts_with(['"', '\n', '\r']) || rest.trim_end() == "}")
        || after('[').is_some_and(|rest| rest.starts_with(['"', '{', '[', '(', '\n', '\r']) || rest.trim_end() == "]")
}

fn is_web_page(start: &str) -> bool {
    let tags = ["<!doctype html", "<html", "<head>", "<body", "<title>", "<h1>", "<meta ", "<script"];
    start.starts_with('<')
        && tags.iter().any(|tag| start.contains(tag))
        && !start.contains("<graphml")
        && !start.contains("<gexf")
}

fn is_server_message(start: &str) -> bool {
    const PHRASES: [&str; 10] = [
        "not found",
        "access denied",
        "bad gateway",
        "bad request",
        "server error",
        "service unavailable",
        "too many requests",
        "rate limit",
        "no such file",
        "moved permanently",
    ];
    let is_brief = lines(start.trim()).count() <= 2 && !start.replace(", ", " ").contains(['\t', ',']);
    let has_status = start.get(..4).is_some_and(|code| matches!(code, "401 " | "403 " | "403:" | "404:"));
    start.starts_with("http/1.")
        || start.starts_with("http/2 ")
        || matches!(start.trim(), "forbidden" | "unauthorized" | "error")
        || is_brief && (PHRASES.iter().any(|phrase| start.contains(phrase)) || start.starts_with("error:"))
        || is_brief && has_status && (start.contains("forbidden") || start.contains("unauthorized"))
}

/// Why text that starts like this is no graph that can be read.
pub(crate) fn of_graph(start: &str, extension: &str) -> Option<String> {
    if start.starts_with("# ungrow history") {
        return Some("the file is a history, not a network".into());
    }
    let mut body = start;
    while ["//", "# ", "```"].iter().any(|mark| body.starts_with(mark)) {
        body = split_line(body).1.trim_start();
    }
    if body.len() < start.len() && is_json(body) && body.contains("\":") {
        return Some("the file is JSON under a comment or in a Markdown fence; remove those lines".into());
    }
    let is_comment = |line: &str| line.is_empty() || ["#", "//", "/*", "c "].iter().any(|mark| line.starts_with(mark));
    let first = lines(start).map(str::trim).find(|&line| !is_comment(line) && line != "c").unwrap_or("").to_lowercase();
    let words: Vec<&str> = first.split([' ', '\t', '{']).filter(|word| !word.is_empty()).take(5).collect();
    let is_count = |word: &str| word.parse::<u64>().is_ok();
    let format = match words[..] {
        ["graph" | "digraph" | "strict", ..]
            if start.contains('{') && !start.contains("{'") && !start.contains("{}") =>
        {
            "Graphviz DOT"
        }
        ["p", _, nodes, edges] if is_count(nodes) && is_count(edges) => "DIMACS",
        ["dl", ..] if start.to_lowercase().contains("data:") => "UCINET DL",
        [_, degree] if is_count(degree) && lines(start).take(100).any(is_neighbour_with_data) => {
            "networkx multiline adjacency list"
        }
        ["leda.graph"] => "LEDA",
        ["(tlp", ..] => "Tulip",
        ["*node", "data"] => "Netdraw VNA",
        _ if first.starts_with("nodedef>") => "GDF",
        _ if first.starts_with(">>graph6<<") || first.starts_with(">>sparse6<<") => "graph6",
        _ => match extension {
            "g6" | "s6" => "graph6",
            "lgl" => "LGL",
            "tgf" => "TGF",
            _ => return None,
        },
    };
    Some(format!("the file is in the {format} format, {CONVERT}"))
}

/// As in `b {'weight': 2}`.
fn is_neighbour_with_data(line: &str) -> bool {
    line.split_once(' ')
        .is_some_and(|(label, data)| !label.contains(['\t', ',']) && (data == "{}" || data.starts_with("{'")))
}
