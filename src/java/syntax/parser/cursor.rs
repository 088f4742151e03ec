//! The parser's place among the tokens, and its depth in the tree.

use crate::java::syntax::ast::Name;
use crate::java::syntax::error::{Parsed, SyntaxError};
use crate::java::syntax::lexer::{Token, TokenKind};

/// Bounds both the parser's recursion and the height of its tree, so that code may recurse over
/// the tree. Each step of a chain such as `a + b + c` or `a.b().c()` is a level.
pub(super) const MAX_DEPTH: usize = 200;

pub(super) struct Parser<'a> {
    /// The last one is `End`.
    tokens: Vec<Token<'a>>,
    pub position: usize,
    /// How many nodes are open.
    depth: usize,
    /// The depth of the deepest node under the innermost open one.
    deepest: usize,
    /// Elsewhere `yield` is a plain name, as in older Java.
    pub is_in_switch_expression: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(tokens: Vec<Token<'a>>) -> Parser<'a> {
        Parser { tokens, position: 0, depth: 0, deepest: 0, is_in_switch_expression: false }
    }

    pub(super) fn token_at(&self, position: usize) -> Token<'a> {
        self.tokens[position.min(self.tokens.len() - 1)]
    }

    pub(super) fn text_at(&self, position: usize) -> &'a str {
        self.token_at(position).text
    }

    pub(super) fn is_identifier_at(&self, position: usize) -> bool {
        self.token_at(position).kind == TokenKind::Identifier
    }

    pub(super) fn token(&self) -> Token<'a> {
        self.token_at(self.position)
    }

    /// The text of the token `distance` after the next one.
    pub(super) fn peek(&self, distance: usize) -> &'a str {
        self.text_at(self.position + distance)
    }

    pub(super) fn offset(&self) -> usize {
        self.token().offset
    }

    pub(super) fn at(&self, text: &str) -> bool {
        self.peek(0) == text
    }

    pub(super) fn at_end(&self) -> bool {
        self.token().kind == TokenKind::End
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        self.position += 1;
        self.token_at(self.position - 1)
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_next = self.at(text);
        self.position += usize::from(is_next);
        is_next
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub(super) fn identifier(&mut self) -> Parsed<String> {
        if !self.is_identifier_at(self.position) {
            return Err(self.expected("a name"));
        }
        Ok(self.advance().text.to_owned())
    }

    /// Stops before a dot that no name follows.
    pub(super) fn dotted_name(&mut self) -> Parsed<Name> {
        let mut name = self.identifier()?;
        while self.at(".") && self.is_identifier_at(self.position + 1) {
            name.push_str(self.advance().text);
            name.push_str(self.advance().text);
        }
        Ok(name)
    }

    pub(super) fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.offset(), message)
    }

    pub(super) fn expected(&self, what: &str) -> SyntaxError {
        let found = match self.token().kind {
            TokenKind::End => "the end of the code".to_owned(),
            TokenKind::String | TokenKind::TextBlock => "a string".to_owned(),
            _ => format!("`{}`", self.peek(0)),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    /// Parses `rule` if `introducer` is next.
    pub(super) fn after<T>(
        &mut self,
        introducer: &str,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        if self.eat(introducer) { rule(self).map(Some) } else { Ok(None) }
    }

    /// Parses `rule` unless `closer` is next, and then `closer`.
    pub(super) fn optional_before<T>(
        &mut self,
        closer: &str,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        let parsed = if self.at(closer) { None } else { Some(rule(self)?) };
        self.expect(closer)?;
        Ok(parsed)
    }

    /// One or more.
    pub(super) fn separated<T>(
        &mut self,
        separator: &str,
        mut rule: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![rule(self)?];
        while self.eat(separator) {
            items.push(rule(self)?);
        }
        Ok(items)
    }

    /// Any number, with commas between them, and then `closer`.
    pub(super) fn list_before<T>(
        &mut self,
        closer: &str,
        rule: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let items = if self.at(closer) { Vec::new() } else { self.separated(",", rule)? };
        self.expect(closer)?;
        Ok(items)
    }

    /// Parses a child of the open node. Every cycle among the rules must pass through here.
    pub(super) fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let deepest_sibling = self.deepest;
        self.deepest = self.depth;
        self.deepen(1)?;
        self.depth += 1;
        let parsed = rule(self);
        self.depth -= 1;
        self.deepest = self.deepest.max(deepest_sibling);
        parsed
    }

    /// Records that what the open node holds so far is being put under `levels` new nodes.
    pub(super) fn deepen(&mut self, levels: usize) -> Parsed<()> {
        self.deepest += levels;
        if self.deepest > MAX_DEPTH {
            return Err(self.error(format!("the code is nested more than {MAX_DEPTH} levels deep")));
        }
        Ok(())
    }
}
