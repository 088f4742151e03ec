//! The public view of a parse tree.

use std::fmt;
use std::ops::Range;

use super::tree::{Item, TreeRef};

/// A rule or a token in a parse tree.
///
/// It displays as the text of ANTLR's `toStringTree`.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(crate) tree: TreeRef<'a>,
    pub(crate) item: Item,
}

/// How far a walk goes.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Children,
    Descendants,
}

impl<'a> Node<'a> {
    /// The name of the rule; None for a token.
    pub fn rule(&self) -> Option<&'a str> {
        let Item::Node(index) = self.item else { return None };
        Some(self.tree.rule_name(index))
    }

    /// The `# label` of the alternative that matched, if it has one.
    pub fn label(&self) -> Option<&'a str> {
        let Item::Node(index) = self.item else { return None };
        self.tree.kind(index).label.as_deref()
    }

    /// The name of the token's type; None for a rule. A literal without a lexer rule has ANTLR's
    /// `T__n`.
    pub fn token(&self) -> Option<&'a str> {
        let Item::Token(index) = self.item else { return None };
        let entry = &self.tree.model.vocabulary[self.tree.tokens[index].kind];
        Some(entry.name.as_deref().unwrap_or_default())
    }

    /// Whether this is a token that error recovery skipped or, if its text is empty, inserted.
    pub fn is_error(&self) -> bool {
        matches!(self.item, Item::Token(index) if self.tree.is_fault(index))
    }

    /// The bytes of the input that it covers, from its first token to its last.
    pub fn range(&self) -> Range<usize> {
        let tokens = self.tree.tokens;
        let covered = match self.item {
            Item::Token(index) => return tokens[index].range(),
            Item::Node(index) => self.tree.nodes[index].tokens(),
        };
        let start = tokens[covered.start].range().start;
        let end = if covered.is_empty() { start } else { tokens[covered.end - 1].range().end };
        start..end
    }

    /// The input that it covers, with any skipped text in between. A token has the text that the
    /// grammar's own code gave it, if any.
    pub fn text(&self) -> &'a str {
        if let Item::Token(index) = self.item
            && let Some(text) = self.tree.view(index).own_text()
        {
            return text;
        }
        &self.tree.text[self.range()]
    }

    /// Its rules and tokens, in order.
    pub fn children(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.walk(Reach::Children)
    }

    /// All the nodes under it, each before its own children.
    pub fn descendants(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.walk(Reach::Descendants)
    }

    /// A labelled group's children stand in its place.
    fn walk(&self, reach: Reach) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let tree = self.tree;
        let mut work = Vec::new();
        if let Item::Node(index) = self.item {
            tree.push_children(index, &mut work);
        }
        std::iter::from_fn(move || {
            loop {
                let item = work.pop()?;
                let is_group = tree.is_group(item);
                if let Item::Node(index) = item
                    && (is_group || reach == Reach::Descendants)
                {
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
