//! Files resolved into one [`Model`]: imports merged, tokens numbered, names bound,
//! and literals, sets and regex bodies turned into plain expressions.
//!
//! A model is built even from a broken grammar. What could not be resolved
//! matches nothing, and [`Model::findings`] says why.

mod build;
pub(crate) mod chars;
mod commands;
pub(crate) mod dialect;
mod expr;
mod files;
mod literals;
mod lower;
mod model;
pub(crate) mod no_lexer;
mod operators;
pub(crate) mod predicate;
pub(crate) mod regex;
mod symbols;
mod tokens;
pub(crate) mod tokens_file;
pub(crate) mod unicode;
mod unit;
mod vocabulary;

pub(crate) use commands::{CommandKind, RESERVED_NAMES};
pub(crate) use expr::{Expr, ExprKind, Look};
pub(crate) use files::Lookup;
pub(crate) use model::{
    Alternative, Command, Fate, Mode, Model, Origin, Predicate, Rule, RuleId, Side,
};
pub(crate) use operators::Role;
pub(crate) use symbols::SymbolSet;
pub(crate) use tokens::{alias, sole_literal};
pub(crate) use unit::Unit;
pub(crate) use vocabulary::{Declared, EOF, Entry, TokenType, Vocabulary};
