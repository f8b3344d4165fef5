//! Which of the files in an archive, or of the sheets in a workbook, is the network.

use crate::io::read::cells::names;
use crate::io::read::cells::names::{Naming, edge_naming};

/// What a member seems to be, from the least likely to be the network to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// A read-me file or the like.
    Paperwork,
    Unknown,
    NodeTable,
    EdgeTable,
    /// Named as only a network is.
    Network,
    /// SuiteSparse's `NAME/NAME.mtx`, beside `NAME/NAME_coord.mtx` and the like.
    MainMatrix,
}

impl Role {
    /// Of an archive's member that starts with these bytes.
    pub(crate) fn of_file(path: &str, start: &[u8]) -> Self {
        // `meta.`, `ent.` and `rel.` are KONECT's, and `gprops.` is Netzschleuder's.
        const PAPER_STARTS: &str = ". readme license licence copying citation. meta. ent. rel. gprops.";
        const PAPER_ENDS: &str = ".html .htm .md .pdf .png .jpg .bib thumbs.db";
        const NETWORK_ENDS: &str = ".edges .edgelist .mtx .graph .net .gml .graphml .gexf .sif .cyjs .cx .cx2";
        let mut folders = path.rsplit(['/', '\\']);
        let written = folders.next().unwrap_or(path);
        let name = written.to_lowercase();
        let ends_with = |ends: &str| ends.split(' ').any(|end| name.ends_with(end));
        if name.is_empty() || PAPER_STARTS.split(' ').any(|start| name.starts_with(start)) || ends_with(PAPER_ENDS) {
            Self::Paperwork
        } else if folders.next().is_some_and(|folder| written.strip_prefix(folder) == Some(".mtx")) {
            Self::MainMatrix
        } else if ends_with(NETWORK_ENDS) || name.starts_with("out.") && start.starts_with(b"%") {
            Self::Network
        } else {
            Self::of_table(written, start)
        }
    }

    /// Of a table, by its first line and then by its name.
    pub(crate) fn of_table(name: &str, start: &[u8]) -> Self {
        let start = String::from_utf8_lossy(&start[..start.len().min(512)]);
        let header: Vec<&str> = start.split(['\n', '\r']).next().unwrap_or("").split(['\t', ',', ';']).collect();
        let header = names::squash_all(&header);
        if edge_naming(&header) >= Naming::Likely && names::edge_ends(&header).is_some() {
            Self::EdgeTable
        } else if names::has_word(name, "node nodes nodelist vertex vertices") {
            Self::NodeTable
        } else if names::has_word(name, "edge edges edgelist link links arcs ties interactions relationships") {
            Self::EdgeTable
        } else if header.len() > 1 && names::first_named(&header[..1], "id node name").is_some() {
            Self::NodeTable
        } else {
            Self::Unknown
        }
    }
}

/// The member to read, which is the only one of the highest role, if it is clear that it is the one.
/// If the caller `joins_tables`, any table of nodes that goes with it is given too.
pub(crate) fn choose_member(roles: &[Role], joins_tables: bool) -> Option<(usize, Option<usize>)> {
    let mut ranked: Vec<(Role, usize)> = roles.iter().copied().zip(0..).collect();
    ranked.retain(|&(role, _)| role != Role::Paperwork);
    ranked.sort_unstable();
    match ranked[..] {
        [(_, only)] => Some((only, None)),
        [(Role::NodeTable, nodes), (Role::EdgeTable, edges)] if joins_tables => Some((edges, Some(nodes))),
        [.., (next, _), (best, member)] if best >= Role::Network && next < best => Some((member, None)),
        _ => None,
    }
}
