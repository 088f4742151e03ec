//! Reads the Java regex in a `/"…"/` body.
//!
//! regex-syntax cannot read it: that crate has no look-around, no possessive loops and no `\Q…\E`.

mod anchors;
mod case;
mod classes;
mod helper;
mod loops;
mod properties;
mod reader;
mod text;

use std::ops::Range;

pub(crate) use anchors::{WordSide, boundary, ends_within, word_chars};
pub(crate) use helper::Helper;
pub(crate) use loops::{first_chars, is_nullable};
pub(crate) use properties::CATEGORIES;

use super::chars::Case;
use super::expr::Expr;
use super::symbols::SymbolSet;
use crate::source::Span;

pub(super) struct RegexError {
    pub at: Range<usize>,
    pub message: String,
}

type Read<T> = Result<T, RegexError>;

/// Where a regex, or a part of one, stands in its token. Anchors are simpler at the start.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    TokenStart,
    Inside,
}

/// The flags that `(?idmsuxU)` sets.
#[derive(Clone, Copy, Default)]
struct Flags {
    ignore_case: bool,
    unix_lines: bool,
    multiline: bool,
    dot_all: bool,
    unicode_case: bool,
    comments: bool,
    unicode_classes: bool,
}

pub(super) fn read(pattern: &str, span: Span, position: Position, case: Case) -> Read<Expr> {
    let text = text::Unquoted::new(pattern);
    let flags = Flags { ignore_case: case == Case::Insensitive, ..Flags::default() };
    let mut reader = text::Reader::new(&text, span, flags);
    let body = reader.choice(position)?;
    match reader.rest {
        "" => Ok(body),
        start => reader.refuse(start, "this `)` closes no group"),
    }
}

/// The members of `\p{name}` in a regex with no flags.
pub(crate) fn property(name: &str) -> Option<SymbolSet> {
    properties::named(name, Flags::default())
}
