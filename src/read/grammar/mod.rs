//! Files resolved into one [`Model`]: imports merged, tokens numbered, names bound,
//! and literals, sets and regex bodies turned into plain expressions.
//!
//! A model is built even from a broken grammar. What could not be resolved
//! matches nothing, and [`Model::findings`] says why.

mod build;
pub(crate) mod built_in_tokens;
pub(crate) mod chars;
mod commands;
mod conventions;
mod dialect;
mod expr;
mod files;
mod ids;
mod lexer_plan;
mod literals;
mod lower;
mod model;
pub(crate) mod no_lexer;
mod operators;
mod placement;
pub(crate) mod predicate;
pub(crate) mod regex;
mod resolve;
mod symbols;
mod token_set;
mod tokens;
pub(crate) mod tokens_file;
pub(crate) mod unicode;
mod unit;
mod vocabulary;

pub(crate) use commands::{CommandKind, RESERVED_NAMES};
pub(crate) use expr::{Close, Expr, ExprKind, Look};
pub(crate) use files::Lookup;
pub(crate) use ids::{
    ActionId, LexerRuleId, ModeId, ParserRuleId, PredicateId, RuleId, Side, TokenType, define_id,
};
pub(crate) use lexer_plan::{alias, sole_literal};
pub(crate) use model::{Alternative, Command, Fate, Mode, Model, Origin, Rule, Rules};
pub(crate) use operators::Role;
pub(crate) use predicate::Predicate;
pub(crate) use symbols::SymbolSet;
pub(crate) use token_set::TokenSet;
pub(crate) use unit::Unit;
pub(crate) use vocabulary::{Declared, Entry, Vocabulary};
