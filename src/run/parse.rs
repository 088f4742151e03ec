//! The result of parsing one input.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::{Compiled, HostCode};
use crate::engine::{FlatNode, Forest, Item, Node, compact};
use crate::lexer::Tokens;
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
    pub(super) nodes: Vec<FlatNode>,
    pub(super) verdict: Verdict,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) stats: Stats,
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
        (self.verdict == Verdict::Accept && !self.nodes.is_empty())
            .then(|| Node { forest: self.forest(), item: Item::Node(self.nodes.len() as u32 - 1) })
    }

    /// Counts and times.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The text of `toStringTree`, or the dialect's short form.
    pub(crate) fn tree_text(&self, is_compact: bool) -> Option<String> {
        let (root, mut text) = (self.tree()?, String::new());
        match is_compact {
            true => compact::write(root.forest, &mut text),
            false => root.forest.write(&mut text, vec![root.item], usize::MAX),
        }
        Some(text)
    }

    pub(crate) fn forest(&self) -> Forest<'_> {
        let Compiled { model, program, .. } = &*self.compiled;
        Forest {
            model,
            program,
            text: &self.input.text,
            tokens: &self.tokens.visible,
            nodes: &self.nodes,
        }
    }
}

impl fmt::Debug for Parse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parse")
            .field("verdict", &self.verdict)
            .field("diagnostics", &self.diagnostics)
            .finish_non_exhaustive()
    }
}
