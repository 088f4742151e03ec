//! A tree as indented lines.

use std::fmt::Write;

use super::tree::{Item, TreeRef};
use crate::read::grammar::EOF;

/// Deeper lines state their depth instead, so that the text stays linear in the tree.
const MAX_INDENT: usize = 60;

impl TreeRef<'_> {
    /// A rule with its label, or a token with its type unless that is a literal.
    pub fn caption(&self, item: Item) -> String {
        let mut text = String::new();
        match item {
            Item::Node(index) => {
                text.push_str(self.rule_name(index));
                self.kind(index).label.iter().for_each(|label| _ = write!(text, " #{label}"));
            }
            Item::Token(index) => {
                let (kind, vocabulary) = (self.tokens[index as usize].kind, &self.model.vocabulary);
                self.write_token(&mut text, index);
                text = match vocabulary[kind].literal {
                    _ if kind == EOF || self.is_fault(index) => text,
                    Some(_) => format!("'{text}'"),
                    None => format!("{} '{text}'", vocabulary.display(kind)),
                };
            }
        }
        text
    }

    /// The items are given last first. Lines past `most` bytes are left out.
    pub fn pretty(&self, items: Vec<Item>, most: usize) -> String {
        let mut out = String::new();
        self.descend(items, |item, depth| {
            if out.len() <= most {
                let number = if depth > MAX_INDENT { format!("[{depth}] ") } else { String::new() };
                let _ = writeln!(
                    out,
                    "{:1$}{number}{2}",
                    "",
                    2 * depth.min(MAX_INDENT),
                    self.caption(item)
                );
            }
        });
        out.pop();
        out
    }
}
