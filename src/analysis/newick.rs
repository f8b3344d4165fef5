//! The anchor tree in Newick format.

use std::fmt::{self, Write};

use super::lineage::require_tree;
use crate::base::error::Result;
use crate::graph::NodeId;
use crate::history::{History, Step};

/// The anchor tree of a history. It displays as one line of Newick.
#[derive(Clone, Debug)]
pub struct Newick<'a> {
    history: &'a History,
    encoded: bool,
}

/// The binary tree in which each arrival splits its anchor in two. Its leaves are today's nodes, and branch
/// lengths count arrivals. Several roots, as a reversal that was stopped early leaves, hang from one.
///
/// In the tree of a refined history, each inner node is labelled with its support, from 0 to 1.
///
/// Writing it takes linear time and no recursion.
///
/// ```
/// let steps = "#ANCHOR\tNODE_REMOVED\nb\tit's c\na\tb\na\ta\n";
/// let history = ungrow::io::read_history_from(steps.as_bytes(), "example")?;
/// assert_eq!(ungrow::analysis::newick(&history)?.to_string(), "(a:2,(b:1,'it''s c':1):1):1;");
/// # Ok::<(), ungrow::Error>(())
/// ```
///
/// # Errors
///
/// If the history has no anchors.
pub fn newick(history: &History) -> Result<Newick<'_>> {
    require_tree(history)?;
    let encoded = history.labels.iter().any(|label| label.char_indices().any(|(at, _)| is_misread(label, at)));
    Ok(Newick { history, encoded })
}

/// Whether Biopython or DendroPy mistakes the character at `at`, however it is quoted.
fn is_misread(label: &str, at: usize) -> bool {
    match label.as_bytes()[at..] {
        [b'\n' | b'\r', ..] | [b'\\'] | [b'\\', b'\'', ..] => true,
        [b'\'', ..] | [b'(' | b')' | b',' | b':' | b';'] => at == 0,
        _ => false,
    }
}

/// What remains to be written.
enum Task<'a> {
    /// The subtree of a node, which begins at the given time.
    Subtree(&'a Step, u32),
    Comma,
    /// The end of a subtree, with the length of the branch above it and any support.
    Close(u32, Option<f64>),
}

impl Newick<'_> {
    /// Whether the labels are percent-encoded, so that any URL decoder restores them.
    ///
    /// They are only if one holds what common readers mistake even in quotes: a line break, an
    /// apostrophe at the start, a backslash at the end or before an apostrophe, or nothing but one
    /// of `(),:;`. Those characters and `%` are then encoded, and no others.
    pub fn is_percent_encoded(&self) -> bool {
        self.encoded
    }

    fn write_label(&self, node: NodeId, output: &mut impl Write) -> fmt::Result {
        let label = self.history.label(node);
        if label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-".contains(&byte)) {
            return output.write_str(label);
        }
        output.write_char('\'')?;
        for (at, character) in label.char_indices() {
            if self.encoded && (character == '%' || is_misread(label, at)) {
                write!(output, "%{:02X}", u32::from(character))?;
            } else if character == '\'' {
                output.write_str("''")?;
            } else {
                output.write_char(character)?;
            }
        }
        output.write_char('\'')
    }
}

impl fmt::Display for Newick<'_> {
    fn fmt(&self, output: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = self.history.steps();
        // Each node's copies as a linked list, oldest first.
        let (mut first_copy, mut next_copy) = (vec![None; steps.len()], vec![None; steps.len()]);
        let mut tasks = Vec::new();
        for step in steps.iter().rev() {
            match step.anchor {
                Some(anchor) => next_copy[step.node as usize] = first_copy[anchor as usize].replace(step),
                None => tasks.extend([Task::Subtree(step, 0), Task::Comma]),
            }
        }
        tasks.pop();
        let is_forest = tasks.len() > 1;
        output.write_str(if is_forest { "(" } else { "" })?;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Comma => output.write_char(',')?,
                Task::Close(length, None) => write!(output, "):{length}")?,
                Task::Close(length, Some(support)) => write!(output, "){support}:{length}")?,
                Task::Subtree(step, start) => match first_copy[step.node as usize] {
                    Some(copy) => {
                        first_copy[step.node as usize] = next_copy[copy.node as usize];
                        let split = copy.arrival - 1;
                        let (newer, older) = (Task::Subtree(copy, split), Task::Subtree(step, split));
                        tasks.extend([
                            Task::Close(split - start, self.history.support(copy)),
                            newer,
                            Task::Comma,
                            older,
                        ]);
                        output.write_char('(')?;
                    }
                    None => {
                        self.write_label(step.node, output)?;
                        write!(output, ":{}", steps.len() as u32 - start)?;
                    }
                },
            }
        }
        output.write_str(if is_forest { ");" } else { ";" })
    }
}
