//! What a listing calls each type of token. ANTLR's interpreter and its generated lexers differ.

use std::fmt::Write;

use index_vec::IndexVec;

use crate::read::grammar::{Declared, Model, TokenType};
use crate::read::syntax::ast::Kind;

pub(crate) struct TokenNames(IndexVec<TokenType, String>);

impl TokenNames {
    pub fn of_interpreter(model: &Model) -> TokenNames {
        let vocabulary = &model.vocabulary;
        TokenNames(vocabulary.tokens().map(|token| vocabulary.display(token)).collect())
    }

    /// A generated lexer has only numbers for the tokens that the parser declares.
    pub fn of_generated_lexer(model: &Model) -> TokenNames {
        let vocabulary = &model.vocabulary;
        let names = vocabulary.iter().map(|(token, entry)| {
            let is_known = match entry.declared {
                Declared::Rule => true,
                Declared::List => model.lexer_unit().kind() == Kind::Lexer,
                Declared::Use => false,
            };
            match &entry.literal {
                _ if !is_known => vocabulary.number_of(token).to_string(),
                Some(literal) => generated_literal_name(literal),
                None => vocabulary.display(token),
            }
        });
        TokenNames(names.collect())
    }

    /// None for a type that host code has made up.
    pub(super) fn get(&self, token: TokenType) -> Option<&str> {
        self.0.get(token).map(String::as_str)
    }
}

/// A quoted literal as a generated class's `VOCABULARY` has it. Quotes and backslashes lose their
/// escapes, and all but printable ASCII gains one.
pub(crate) fn generated_literal_name(literal: &str) -> String {
    let mut name = String::new();
    let mut rest = literal;
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        match (first, rest.chars().next()) {
            ('\\', Some('\\' | '\'' | '"')) => {
                name.push_str(&rest[..1]);
                rest = &rest[1..];
            }
            ('\\', Some('u')) => match code_point(&rest[1..]) {
                Some((code, after)) => {
                    push_escape(&mut name, code);
                    rest = after;
                }
                None => name.push(first),
            },
            (' '..='~', _) => name.push(first),
            _ => push_escape(&mut name, first.into()),
        }
    }
    name
}

/// Reads `XXXX` or `{X…}`, and gives the rest too.
fn code_point(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = match text.strip_prefix('{') {
        Some(braced) => braced.split_once('}')?,
        None => text.split_at_checked(4)?,
    };
    Some((u32::from_str_radix(digits, 16).ok()?, rest))
}

/// ANTLR escapes only the first half of a surrogate pair, and Java prints the second as `?`.
fn push_escape(name: &mut String, code: u32) {
    let _ = match code.checked_sub(0x1_0000) {
        Some(beyond) => write!(name, "\\u{:04X}?", 0xD800 + (beyond >> 10)),
        None => write!(name, "\\u{code:04X}"),
    };
}
