//! The names that a grammar's code or a Java file mentions, any of which may be a class.

use std::collections::BTreeSet;

use crate::read::grammar::Model;
use crate::read::syntax::ast::{self, Atom, Document};

const CLASS_OPTIONS: [&str; 3] = ["superClass", "contextSuperClass", "TokenLabelType"];

#[derive(Default)]
pub(super) struct Mentions {
    /// Empty if the code declares none.
    pub package: String,
    /// Names with their dots, such as `count`, `a.b.Table.find` and `a.b.*`.
    pub names: BTreeSet<String>,
}

impl Mentions {
    pub fn in_java(text: &str) -> Mentions {
        let mut mentions = Mentions::default();
        mentions.scan(text);
        mentions
    }

    pub fn in_grammar(model: &Model) -> Mentions {
        let mut mentions = Mentions::default();
        for document in model.units.iter().flat_map(|unit| &unit.documents) {
            mentions.scan_document(document);
        }
        mentions
    }

    /// Whether the code names `package` as the home of `class`, or lies in it.
    pub fn can_see(&self, package: &str, class: &str) -> bool {
        let qualified = format!("{package}.{class}");
        let member = format!("{qualified}.");
        let next_name = self.names.range(member.clone()..).next();
        package == self.package
            || self.names.contains(&qualified)
            || self.names.contains(&format!("{package}.*"))
            || next_name.is_some_and(|name| name.starts_with(&member))
    }

    fn scan_document(&mut self, document: &Document) {
        for class in CLASS_OPTIONS.iter().filter_map(|option| document.option(option)) {
            self.scan(class.text.trim_matches('\''));
        }
        for action in &document.actions {
            self.scan(&action.code.text);
        }
        for rule in &document.rules {
            self.scan_rule(rule);
        }
    }

    fn scan_rule(&mut self, rule: &ast::Rule) {
        for declarations in [&rule.arguments, &rule.returns, &rule.locals].into_iter().flatten() {
            self.scan(&declarations.text);
        }
        for action in &rule.actions {
            self.scan(&action.code.text);
        }
        rule.walk(&mut |element| match &element.atom {
            Atom::Action(code) | Atom::Predicate(code) => self.scan(&code.text),
            Atom::Rule(_, Some(arguments)) => self.scan(&arguments.text),
            _ => {}
        });
    }

    /// The code need not be valid Java.
    fn scan(&mut self, code: &str) {
        let mut rest = code;
        let mut previous = "";
        while let Some(first) = rest.chars().next() {
            if !is_name_part(first) {
                rest = after_comment_or_literal(rest).unwrap_or(&rest[first.len_utf8()..]);
                continue;
            }
            let (name, after) = rest.split_at(dotted_name_length(rest));
            if previous == "package" && self.package.is_empty() {
                self.package = name.to_owned();
            } else if !self.names.contains(name) {
                self.names.insert(name.to_owned());
            }
            previous = name;
            rest = after;
        }
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

fn dotted_name_length(text: &str) -> usize {
    let length = text.find(|c| !is_name_part(c) && c != '.').unwrap_or(text.len());
    let is_wildcard = text[..length].ends_with('.') && text[length..].starts_with('*');
    if is_wildcard { length + 1 } else { length }
}

/// None unless `text` starts with a comment, a string or a character.
fn after_comment_or_literal(text: &str) -> Option<&str> {
    for (opener, closer) in [("//", "\n"), ("/*", "*/"), ("\"\"\"", "\"\"\"")] {
        if let Some(inside) = text.strip_prefix(opener) {
            return Some(inside.split_once(closer).map_or("", |(_, after)| after));
        }
    }
    let quote = text.chars().next().filter(|&c| c == '"' || c == '\'')?;
    let mut characters = text[1..].chars();
    while let Some(c) = characters.next() {
        if c == '\\' {
            characters.next();
        } else if c == quote || c == '\n' {
            break;
        }
    }
    Some(characters.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leaves_out_comments_and_literals() {
        let code =
            r#"package a.b; import c.*; /* No */ f("No\"", '"', d.Yes.x) // No"#.to_owned() + "\nZ";
        let mentions = Mentions::in_java(&code);
        assert_eq!(mentions.package, "a.b");
        let names = Vec::from_iter(&mentions.names);
        assert_eq!(names, ["Z", "c.*", "d.Yes.x", "f", "import", "package"]);
        assert!(mentions.can_see("a.b", "Any") && mentions.can_see("c", "Any"));
        assert!(mentions.can_see("d", "Yes") && !mentions.can_see("d", "Ye"));
    }
}
