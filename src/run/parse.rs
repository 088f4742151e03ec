//! The result of parsing one input.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::recovery::PartialTree;
use super::{Compiled, HostCode};
use crate::run::engine::{FlatNode, Item, Node, TreeRef, compact};
use crate::run::lexer::Tokens;
use crate::source::{Diagnostic, SourceFile};

/// Whether an input is a sentence of the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The start rule matches all of it.
    Accept,
    /// It has a lexical or a syntax error.
    Reject,
    /// A limit ended the run before the answer was known.
    Limit,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Accept => "accept",
            Verdict::Reject => "reject",
            Verdict::Limit => "limit",
        })
    }
}

/// The size and cost of a parse. Only the times depend on what was parsed before.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Stats {
    /// Tokens on all channels, end of input included.
    pub tokens: usize,
    /// Rules and tokens in the tree.
    pub nodes: usize,
    /// Decisions that the next token did not settle.
    pub forks: u64,
    /// Stacks made, counting the first.
    pub stacks_total: u64,
    /// The most stacks alive at once, counting the one that forked.
    pub stacks_peak: u64,
    /// Time spent in the lexer.
    pub lex_time: Duration,
    /// Time spent in the parser, building the tree included.
    pub parse_time: Duration,
}

/// The verdict on one input, with its tree or its errors.
pub struct Parse {
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) input: Arc<SourceFile>,
    pub(crate) tokens: Tokens,
    /// Empty unless the start rule matched all the tokens.
    pub(super) nodes: Vec<FlatNode>,
    pub(super) verdict: Verdict,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) stats: Stats,
    pub(super) partial: Option<PartialTree>,
    pub(crate) host_code: BTreeSet<HostCode>,
}

impl Parse {
    /// Whether the input was accepted.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Why it was not, and any warnings about the input.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The root of the tree of an accepted input.
    pub fn tree(&self) -> Option<Node<'_>> {
        self.partial_tree().filter(|_| self.verdict == Verdict::Accept)
    }

    /// The same, or for a rejected input the tree that error recovery built, with [error
    /// nodes](Node::is_error). Text that no token matches is not in it.
    pub fn partial_tree(&self) -> Option<Node<'_>> {
        let Compiled { model, atn, .. } = &*self.compiled;
        let (tokens, nodes, faults) = match &self.partial {
            Some(tree) => (&tree.tokens, &tree.nodes, &tree.faults[..]),
            None => (&self.tokens.visible, &self.nodes, &[][..]),
        };
        let root = nodes.len().checked_sub(1)? as u32;
        Some(Node {
            tree: TreeRef { model, atn, text: &self.input.text, tokens, nodes, faults },
            item: Item::Node(root),
        })
    }

    /// Counts and times.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The tree, partial or not, as text.
    pub(crate) fn tree_text(&self, shape: Shape) -> Option<String> {
        let (root, mut text) = (self.partial_tree()?, String::new());
        match shape {
            Shape::Antlr => root.tree.write(&mut text, vec![root.item], usize::MAX),
            Shape::Compact => compact::write(root.tree, &mut text),
            Shape::Pretty => text = root.tree.pretty(vec![root.item], usize::MAX),
        }
        Some(text)
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Shape {
    /// The text of ANTLR's toStringTree
    Antlr,
    /// The dialect's: no empty nodes, and none with a single child
    Compact,
    /// One node a line, indented
    Pretty,
}

impl fmt::Debug for Parse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parse")
            .field("verdict", &self.verdict)
            .field("diagnostics", &self.diagnostics)
            .finish_non_exhaustive()
    }
}
