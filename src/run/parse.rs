//! The result of parsing one input.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::compiled::Compiled;
use super::context::ParseContext;
use super::engine::{FlatNode, Item, Node, TreeRef, compact};
use super::host::Report;
use super::host_code::HostCode;
use super::lexer::{HostToken, Token, Tokens};
use crate::read::grammar::ParserRuleId;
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

/// The tree that error recovery built.
pub(super) struct PartialTree {
    /// The input's tokens, and those that were inserted.
    pub tokens: Vec<Token>,
    pub host_tokens: Vec<HostToken>,
    /// The indices of the tokens that were inserted or skipped.
    pub faults: Vec<usize>,
    pub nodes: Vec<FlatNode>,
}

/// The verdict on one input, with its tree or its errors.
pub struct Parse {
    pub(crate) compiled: Arc<Compiled>,
    pub(super) start: ParserRuleId,
    pub(crate) input: Arc<SourceFile>,
    pub(crate) tokens: Tokens,
    /// Empty unless the start rule matched all the tokens.
    pub(super) nodes: Vec<FlatNode>,
    pub(super) verdict: Verdict,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) stats: Stats,
    pub(super) partial: Option<PartialTree>,
    pub(crate) host_code: BTreeSet<HostCode>,
    pub(super) report: Report,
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
        if self.verdict == Verdict::Accept { self.partial_tree() } else { None }
    }

    /// The same, or for a rejected input the tree that error recovery built, with [error
    /// nodes](Node::is_error). Text that no token matches is not in it.
    pub fn partial_tree(&self) -> Option<Node<'_>> {
        let mut tree = TreeRef {
            model: &self.compiled.model,
            atn: &self.compiled.atn,
            text: &self.input.text,
            tokens: &self.tokens.visible,
            host_tokens: &self.tokens.host_visible,
            nodes: &self.nodes,
            faults: &[],
        };
        if let Some(partial) = &self.partial {
            tree.tokens = &partial.tokens;
            tree.host_tokens = &partial.host_tokens;
            tree.nodes = &partial.nodes;
            tree.faults = &partial.faults;
        }
        let root = tree.nodes.len().checked_sub(1)?;
        Some(Node { tree, item: Item::Node(root) })
    }

    /// Counts and times.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    pub(crate) fn context(&self) -> ParseContext<'_> {
        let context = ParseContext::new(&self.compiled, self.start, &self.input, &self.tokens);
        ParseContext { report: &self.report, ..context }
    }

    /// The tree, partial or not, as text.
    pub(crate) fn tree_text(&self, shape: Shape) -> Option<String> {
        let root = self.partial_tree()?;
        let mut text = String::new();
        match shape {
            Shape::Antlr => root.tree.write(&mut text, vec![root.item], usize::MAX),
            Shape::Compact => compact::write(root.tree, &mut text),
            Shape::Pretty => text = root.tree.pretty(vec![root.item], usize::MAX),
        }
        Some(text)
    }
}

/// A way to write a tree.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    /// The text of ANTLR's `toStringTree`.
    Antlr,
    /// The dialect's: no empty nodes, and none with a single child.
    Compact,
    /// One node a line, indented.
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
