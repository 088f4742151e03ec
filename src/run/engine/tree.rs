//! Parse trees: one flat list of nodes, each after its children.
//!
//! Tokens have no nodes; they fill the gaps between a node's children. Building,
//! walking, printing and dropping never recurse.

use std::ops::Range;

use super::atn::{Atn, NodeKind};
use super::ids::NodeKindId;
use crate::read::grammar::Model;
use crate::run::lexer::{HostToken, Token, TokenView, escape_white_space};

/// The kind of a matched `EOF`, which needs a node since it consumes no token.
const EOF_LEAF: NodeKindId = NodeKindId::from_raw_unchecked(u32::MAX);

/// Its indices have 32 bits, since a tree can have many millions of nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FlatNode {
    /// Not in [`Atn::kinds`] if it [is an `EOF`](Self::is_eof).
    pub kind: NodeKindId,
    pub first_token: u32,
    pub end_token: u32,
    /// Its descendants run from here up to itself.
    pub first_node: u32,
}

impl FlatNode {
    /// The node, to be stored at `index`, for matching the `EOF` that has the index `token`.
    pub(super) fn eof(token: usize, index: usize) -> FlatNode {
        let token = token as u32;
        FlatNode { kind: EOF_LEAF, first_token: token, end_token: token, first_node: index as u32 }
    }

    pub fn is_eof(&self) -> bool {
        self.kind == EOF_LEAF
    }

    /// The indices of the tokens that it covers.
    pub fn tokens(&self) -> Range<usize> {
        self.first_token as usize..self.end_token as usize
    }

    /// Its own index if it has no nodes under it.
    pub fn first_descendant(&self) -> usize {
        self.first_node as usize
    }
}

/// A tree, with all that it refers to.
#[derive(Clone, Copy)]
pub(crate) struct TreeRef<'a> {
    pub model: &'a Model,
    pub atn: &'a Atn,
    pub text: &'a str,
    pub tokens: &'a [Token],
    /// One for each of `tokens` if host code made them, and else none.
    pub host_tokens: &'a [HostToken],
    pub nodes: &'a [FlatNode],
    /// The tokens that error recovery skipped or, if they have no text, inserted. Sorted.
    pub faults: &'a [usize],
}

/// An index into a tree's nodes or into its tokens.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Item {
    Node(usize),
    Token(usize),
}

/// The nodes that a walk has entered and not left, each as the length at which the walk's stack
/// has none of its descendants left.
#[derive(Default)]
pub(super) struct OpenNodes(Vec<usize>);

impl OpenNodes {
    pub fn open(&mut self, stack_len: usize) {
        self.0.push(stack_len);
    }

    pub fn depth(&self) -> usize {
        self.0.len()
    }

    /// Leaves the nodes that are finished, and gives their number.
    pub fn close(&mut self, stack_len: usize) -> usize {
        let count = self.0.iter().rev().take_while(|&&len| len == stack_len).count();
        self.0.truncate(self.0.len() - count);
        count
    }
}

impl<'a> TreeRef<'a> {
    /// Pushes, last first, the outermost of `nodes` and the `tokens` between them.
    pub fn push_items(
        &self,
        mut nodes: Range<usize>,
        mut tokens: Range<usize>,
        out: &mut Vec<Item>,
    ) {
        while !nodes.is_empty() {
            let index = nodes.end - 1;
            let child = self.nodes[index];
            let covered = child.tokens();
            out.extend((covered.end..tokens.end).rev().map(Item::Token));
            out.push(if child.is_eof() { Item::Token(covered.start) } else { Item::Node(index) });
            nodes.end = child.first_descendant();
            tokens.end = covered.start;
        }
        out.extend(tokens.rev().map(Item::Token));
    }

    /// Pushes a node's children, last first.
    pub fn push_children(&self, index: usize, out: &mut Vec<Item>) {
        let node = self.nodes[index];
        self.push_items(node.first_descendant()..index, node.tokens(), out);
    }

    pub fn kind(&self, index: usize) -> &'a NodeKind {
        &self.atn.kinds[self.nodes[index].kind]
    }

    pub fn rule_name(&self, index: usize) -> &'a str {
        &self.model.parser_rules[self.kind(index).rule].name
    }

    pub fn is_fault(&self, token: usize) -> bool {
        self.faults.binary_search(&token).is_ok()
    }

    /// Whether it is a labelled group, for which ANTLR has no node.
    pub(super) fn is_group(&self, item: Item) -> bool {
        matches!(item, Item::Node(index) if self.kind(index).is_group)
    }

    pub fn view(&self, index: usize) -> TokenView<'a> {
        TokenView { token: self.tokens[index], host: self.host_tokens.get(index) }
    }

    pub fn write_token(&self, out: &mut String, index: usize) {
        let view = self.view(index);
        let token = view.token;
        if !self.is_fault(index) {
            escape_white_space(out, view.text(self.text));
        } else if token.range().is_empty() && view.own_text().is_none() {
            out.push_str(&format!("<missing {}>", self.model.vocabulary.display(token.kind)));
        } else {
            out.push_str("<error ");
            escape_white_space(out, view.text(self.text));
            out.push('>');
        }
    }

    /// Visits the items, which are given last first, and all below them, each with its depth.
    /// Labelled groups are left out.
    pub fn descend(&self, mut work: Vec<Item>, mut visit: impl FnMut(Item, usize)) {
        let mut open = OpenNodes::default();
        while let Some(item) = work.pop() {
            if !self.is_group(item) {
                visit(item, open.depth());
                open.open(work.len());
            }
            if let Item::Node(index) = item {
                self.push_children(index, &mut work);
            }
            open.close(work.len());
        }
    }

    /// The text of ANTLR's `toStringTree` for the items, which are given last first.
    /// Stops early once it has more than `most` bytes.
    pub fn write(&self, out: &mut String, mut work: Vec<Item>, most: usize) {
        let mut open = OpenNodes::default();
        let start = out.len();
        while out.len() - start <= most
            && let Some(item) = work.pop()
        {
            let first_child = work.len();
            if let Item::Node(index) = item {
                self.push_children(index, &mut work);
            }
            let is_shown = !self.is_group(item);
            if is_shown && out.len() > start {
                out.push(' ');
            }
            match item {
                Item::Token(index) => self.write_token(out, index),
                Item::Node(index) if is_shown => {
                    if work[first_child..].iter().any(|&child| self.shows_anything(child)) {
                        out.push('(');
                        open.open(first_child);
                    }
                    out.push_str(self.rule_name(index));
                }
                Item::Node(_) => {}
            }
            for _ in 0..open.close(work.len()) {
                out.push(')');
            }
        }
    }

    /// False for a labelled group that holds nothing but other such groups.
    fn shows_anything(&self, item: Item) -> bool {
        let Item::Node(index) = item else { return true };
        let node = self.nodes[index];
        let is_shown = |inner: usize| self.nodes[inner].is_eof() || !self.kind(inner).is_group;
        is_shown(index)
            || !node.tokens().is_empty()
            || (node.first_descendant()..index).any(is_shown)
    }
}
