//! The methods that an export calls in place of look-arounds, and those calls read back.

use super::Position;
use super::anchors::boundary;
use crate::read::grammar::chars::Case;
use crate::read::grammar::{Expr, Look};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Helper {
    /// Whether a regex matches from here on. It can look behind as far as the token's start.
    Ahead,
    /// `\b`
    WordBoundary,
}

impl Helper {
    pub fn name(self) -> &'static str {
        match self {
            Helper::Ahead => "regexAhead",
            Helper::WordBoundary => "regexWordBoundary",
        }
    }

    /// The look-around that a lexer predicate stands for, if it is one call of a helper.
    pub fn read_call(code: &str, span: Span) -> Option<Expr> {
        let code = code.trim();
        let after_not = code.strip_prefix('!').or_else(|| code.strip_prefix("not "));
        let negated = after_not.is_some();
        let call = after_not.unwrap_or(code);
        let call =
            call.strip_prefix("this.").or_else(|| call.strip_prefix("self.")).unwrap_or(call);
        let (name, argument) = call.strip_suffix(')')?.split_once('(')?;
        if name == Helper::WordBoundary.name() && argument.is_empty() {
            return Some(Look { negated, ..boundary(span) }.into());
        }
        if name != Helper::Ahead.name() {
            return None;
        }
        // A long regex is a sum of strings, one to a line.
        let pieces = argument.lines().map(|line| line.trim().trim_start_matches("+ "));
        let pieces = pieces.map(|piece| serde_json::from_str::<String>(piece).ok());
        let pattern: String = pieces.collect::<Option<_>>()?;
        let body = super::read(&pattern, span, Position::Inside, Case::Exact).ok()?;
        Some(Look { negated, ..Look::ahead(body) }.into())
    }
}
