//! Parse trees: one flat list of nodes, each after its children.
//!
//! Tokens have no nodes; they fill the gaps between a node's children. Building,
//! walking, printing and dropping never recurse.

use std::fmt;
use std::ops::Range;

use super::atn::Atn;
use crate::read::grammar::Model;
use crate::run::lexer::{Token, escape_white_space};

/// The kind of a matched `EOF`, which needs a node since it consumes no token.
pub(super) const EOF_LEAF: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FlatNode {
    /// An index into [`Atn::kinds`], or [`EOF_LEAF`].
    pub kind: u32,
    pub first_token: u32,
    pub end_token: u32,
    /// Its descendants run from here up to itself.
    pub first_node: u32,
}

/// All that a tree refers to.
#[derive(Clone, Copy)]
pub(crate) struct TreeRef<'a> {
    pub model: &'a Model,
    pub atn: &'a Atn,
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub nodes: &'a [FlatNode],
    /// The tokens that error recovery skipped or, if they have no text, made up. Sorted.
    pub faults: &'a [u32],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Item {
    Node(u32),
    Token(u32),
}

impl TreeRef<'_> {
    /// Pushes, last first, the outermost of `nodes` and the `tokens` between them.
    pub fn push_items(&self, nodes: Range<u32>, tokens: Range<u32>, out: &mut Vec<Item>) {
        let (mut node_end, mut token_end) = (nodes.end, tokens.end);
        while node_end > nodes.start {
            let child = self.nodes[node_end as usize - 1];
            out.extend((child.end_token..token_end).rev().map(Item::Token));
            out.push(if child.kind == EOF_LEAF {
                Item::Token(child.first_token)
            } else {
                Item::Node(node_end - 1)
            });
            (node_end, token_end) = (child.first_node, child.first_token);
        }
        out.extend((tokens.start..token_end).rev().map(Item::Token));
    }

    /// Pushes a node's children, last first.
    pub fn push_children(&self, index: u32, out: &mut Vec<Item>) {
        let node = self.nodes[index as usize];
        self.push_items(node.first_node..index, node.first_token..node.end_token, out);
    }

    pub fn kind(&self, index: u32) -> &super::atn::NodeKind {
        &self.atn.kinds[self.nodes[index as usize].kind as usize]
    }

    pub fn rule_name(&self, index: u32) -> &str {
        &self.model.parser_rules[self.kind(index).rule].name
    }

    pub fn write_token(&self, out: &mut String, index: u32) {
        let token = self.tokens[index as usize];
        match self.is_fault(index) {
            false => escape_white_space(out, token.text(self.text)),
            true if token.start == token.end => {
                out.push_str(&format!("<missing {}>", self.model.vocabulary.display(token.kind)))
            }
            true => {
                out.push_str("<error ");
                escape_white_space(out, token.text(self.text));
                out.push('>');
            }
        }
    }

    pub fn is_fault(&self, token: u32) -> bool {
        self.faults.binary_search(&token).is_ok()
    }

    /// Visits the items, which are given last first, and all below them, each with its depth.
    /// Labelled groups are left out.
    pub fn descend(&self, items: Vec<Item>, mut visit: impl FnMut(Item, usize)) {
        let (mut work, mut closings) = (items, Vec::new());
        while let Some(item) = work.pop() {
            if !matches!(item, Item::Node(index) if self.kind(index).is_group) {
                visit(item, closings.len());
                closings.push(work.len());
            }
            if let Item::Node(index) = item {
                self.push_children(index, &mut work);
            }
            while closings.pop_if(|at| *at == work.len()).is_some() {}
        }
    }

    /// The text of ANTLR's `toStringTree` for the items, which are given last first.
    /// Stops early once it has more than `most` bytes.
    pub fn write(&self, out: &mut String, mut work: Vec<Item>, most: usize) {
        // For each open parenthesis, the length of `work` at which it closes.
        let mut closings = Vec::new();
        let start = out.len();
        while let Some(item) = work.pop().filter(|_| out.len() - start <= most) {
            let before = work.len();
            if let Item::Node(index) = item {
                self.push_children(index, &mut work);
            }
            let is_shown = !matches!(item, Item::Node(index) if self.kind(index).is_group);
            if is_shown && out.len() > start {
                out.push(' ');
            }
            match item {
                Item::Token(index) => self.write_token(out, index),
                Item::Node(index) if is_shown => {
                    if self.has_shown_items(&work[before..]) {
                        out.push('(');
                        closings.push(before);
                    }
                    out.push_str(self.rule_name(index));
                }
                Item::Node(_) => {}
            }
            while closings.pop_if(|at| *at == work.len()).is_some() {
                out.push(')');
            }
        }
    }

    fn has_shown_items(&self, items: &[Item]) -> bool {
        items.iter().any(|&item| match item {
            Item::Node(index) if self.kind(index).is_group => {
                let node = self.nodes[index as usize];
                let is_shown = |inner: u32| {
                    self.nodes[inner as usize].kind == EOF_LEAF || !self.kind(inner).is_group
                };
                node.first_token < node.end_token || (node.first_node..index).any(is_shown)
            }
            _ => true,
        })
    }
}

/// A rule or a token in a parse tree.
///
/// It displays as the text of ANTLR's `toStringTree`.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(crate) tree: TreeRef<'a>,
    pub(crate) item: Item,
}

impl<'a> Node<'a> {
    /// The name of the rule; None for a token.
    pub fn rule(&self) -> Option<&'a str> {
        let Item::Node(index) = self.item else { return None };
        Some(&self.tree.model.parser_rules[self.tree.kind(index).rule].name)
    }

    /// The `# label` of the alternative that matched, if it has one.
    pub fn label(&self) -> Option<&'a str> {
        let Item::Node(index) = self.item else { return None };
        self.tree.atn.kinds[self.tree.nodes[index as usize].kind as usize].label.as_deref()
    }

    /// The name of the token's type; None for a rule. A literal without a lexer rule has ANTLR's
    /// `T__n`.
    pub fn token(&self) -> Option<&'a str> {
        let Item::Token(index) = self.item else { return None };
        Some(
            self.tree.model.vocabulary[self.tree.tokens[index as usize].kind]
                .name
                .as_deref()
                .unwrap_or_default(),
        )
    }

    /// Whether this is a token that error recovery skipped or, if its text is empty, made up.
    pub fn is_error(&self) -> bool {
        matches!(self.item, Item::Token(index) if self.tree.is_fault(index))
    }

    /// The bytes of the input that it covers, from its first token to its last.
    pub fn range(&self) -> Range<usize> {
        let tokens = self.tree.tokens;
        let (first, end) = match self.item {
            Item::Token(index) => (index, index + 1),
            Item::Node(index) => (
                self.tree.nodes[index as usize].first_token,
                self.tree.nodes[index as usize].end_token,
            ),
        };
        let start = tokens[first as usize].start as usize;
        start..if end > first { tokens[end as usize - 1].end as usize } else { start }
    }

    /// The input that it covers, with any skipped text in between.
    pub fn text(&self) -> &'a str {
        &self.tree.text[self.range()]
    }

    /// Its rules and tokens, in order.
    pub fn children(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.walk(false)
    }

    /// All the nodes under it, each before its own children.
    pub fn descendants(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.walk(true)
    }

    fn walk(&self, goes_deep: bool) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let (tree, mut work) = (self.tree, Vec::new());
        if let Item::Node(index) = self.item {
            tree.push_children(index, &mut work);
        }
        std::iter::from_fn(move || {
            loop {
                let item = work.pop()?;
                let Item::Node(index) = item else { return Some(Node { tree, item }) };
                let is_group = tree.kind(index).is_group;
                if goes_deep || is_group {
                    tree.push_children(index, &mut work);
                }
                if !is_group {
                    return Some(Node { tree, item });
                }
            }
        })
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.tree.write(&mut text, vec![self.item], usize::MAX);
        f.write_str(&text)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
