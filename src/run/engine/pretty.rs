//! A tree as indented lines.

use super::tree::{Item, TreeRef};
use crate::read::grammar::TokenType;

/// Deeper lines state their depth instead, so that the text stays linear in the tree.
const MAX_INDENT: usize = 60;

impl TreeRef<'_> {
    /// A rule with its label, or a token with its type unless that is a literal.
    pub fn caption(&self, item: Item) -> String {
        match item {
            Item::Node(index) => match &self.kind(index).label {
                Some(label) => format!("{} #{label}", self.rule_name(index)),
                None => self.rule_name(index).to_owned(),
            },
            Item::Token(index) => self.token_caption(index),
        }
    }

    fn token_caption(&self, index: usize) -> String {
        let vocabulary = &self.model.vocabulary;
        let kind = self.tokens[index].kind;
        let mut text = String::new();
        self.write_token(&mut text, index);
        if kind == TokenType::EOF || self.is_fault(index) {
            text
        } else if vocabulary[kind].literal.is_some() {
            format!("'{text}'")
        } else {
            format!("{} '{text}'", self.view(index).type_name(vocabulary))
        }
    }

    /// The items are given last first. Lines past `most` bytes are left out.
    pub fn pretty(&self, items: Vec<Item>, most: usize) -> String {
        let mut out = String::new();
        self.descend(items, |item, depth| {
            if out.len() > most {
                return;
            }
            out.extend(std::iter::repeat_n("  ", depth.min(MAX_INDENT)));
            if depth > MAX_INDENT {
                out.push_str(&format!("[{depth}] "));
            }
            out.push_str(&self.caption(item));
            out.push('\n');
        });
        out.pop();
        out
    }
}
