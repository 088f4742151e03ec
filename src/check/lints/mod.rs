//! The mistakes that ANTLR misses. Each file has one, and `docs/checks.md` explains it.
//!
//! A lint that runs out of its budget, or cannot see past host code, says nothing.

mod case_overlap;
mod command_as_action;
mod dead_alternative;
mod dropped_text;
mod endless_rule;
mod generated;
mod grouping;
mod hidden_token;
pub(super) mod host_code;
mod late_predicate;
mod missing_eof;
mod mode_flow;
mod no_lexer;
mod non_greedy;
mod precedence;
mod regex_habit;
mod regex_quotes;
mod set_habit;
mod shadowed_token;
mod spaces_in_token;
mod stolen_text;
mod unmatchable_set;
mod unreachable_rule;
mod unused;

use super::{Check, Context, LexerTools, ParserTools};
use crate::source::Finding;

type LexerCheck = fn(&Context, &LexerTools, &mut Vec<Finding>);
type ParserCheck = fn(&Context, &ParserTools, &mut Vec<Finding>);

/// States that a search on the token automata may visit.
const MAX_STATES: usize = 1000;

pub(super) const ON_RULES: &[Check] = &[
    hidden_token::check,
    unreachable_rule::check,
    unused::check,
    endless_rule::check,
    generated::rule_names::check,
    generated::field_names::check,
    generated::cpp_macros::check,
    generated::predicate_scope::check,
    generated::undefined_method::check,
    generated::method_size::check_vocabulary,
    regex_quotes::check,
    regex_habit::check,
    unmatchable_set::check,
    command_as_action::check,
    no_lexer::check,
];
pub(super) const ON_LEXER: &[LexerCheck] = &[
    shadowed_token::check,
    stolen_text::check,
    case_overlap::check,
    non_greedy::check,
    mode_flow::check,
    spaces_in_token::check,
    dropped_text::check,
];
pub(super) const ON_PARSER: &[ParserCheck] = &[
    missing_eof::check,
    late_predicate::check,
    dead_alternative::check,
    precedence::check,
    grouping::check,
    generated::method_size::check,
];
