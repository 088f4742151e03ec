//! The lexer's rules before their bodies are lowered, and what their shapes say about their tokens.

use super::ids::TokenType;
use super::model::Origin;
use super::unit::{Member, Unit};
use super::vocabulary::{Declared, Vocabulary};
use crate::read::syntax::ast::{Atom, Rule, Text};
use crate::read::syntax::{Format, is_token_name};
use crate::source::Span;

/// The outcome of numbering a grammar's tokens.
#[derive(Default)]
pub(super) struct LexerPlan<'a> {
    pub rules: Vec<PlannedRule<'a>>,
    /// The part of the vocabulary that lexer commands can name.
    pub known_to_lexer: Vocabulary,
}

pub(super) struct PlannedRule<'a> {
    pub name: String,
    pub token: Option<TokenType>,
    pub source: Source<'a>,
    pub priority: Priority,
}

pub(super) enum Source<'a> {
    Written(&'a Member),
    /// A literal in a parser rule.
    Literal(&'a Text, Format),
    /// A regex that the dialect supplies, and the place that brings it in.
    Supplied {
        pattern: String,
        span: Span,
        origin: Origin,
    },
}

/// Which of two rules of a mode wins when both match the same text: the earlier variant, and then
/// the earlier rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Priority {
    /// A literal that a parser grammar's lexer lacks or, in the dialect, any literal.
    Literal,
    Declared,
    BuiltIn,
    WhiteSpace,
}

/// The literal that is the whole body of a rule, apart from code and commands.
pub(crate) fn sole_literal(rule: &Rule) -> Option<&Text> {
    let [alt] = &rule.alts[..] else { return None };
    let mut matching = alt.elements.iter().filter(|element| !element.atom.is_code());
    match (matching.next().map(|only| (&only.atom, only.suffix)), matching.next()) {
        (Some((Atom::Literal(literal), None)), None) if !rule.fragment => Some(literal),
        _ => None,
    }
}

/// The literal by which parser rules may name this rule's token. ANTLR knows only a few shapes.
pub(crate) fn alias(rule: &Rule) -> Option<&Text> {
    let literal = sole_literal(rule)?;
    let alt = &rule.alts[0];
    let arguments = alt.commands.iter().filter(|command| command.argument.is_some()).count();
    let has_known_shape = match alt.commands.len() {
        0 => alt.elements.len() <= 2,
        commands => alt.elements.len() == 1 && commands <= 2 && arguments <= 1,
    };
    let is_plain =
        alt.elements.iter().all(|element| element.options.is_none()) && rule.options.is_empty();
    (has_known_shape && is_plain && !alt.elements[0].atom.is_code()).then_some(literal)
}

/// Whether a rule always hands its text to another token, and so gets no type of its own.
pub(super) fn passes_text_on(rule: &Rule) -> bool {
    let mut commands = rule.alts.iter().flat_map(|alt| &alt.commands);
    commands.any(|command| matches!(command.name.text.as_str(), "type" | "more"))
}

pub(super) fn define_listed(unit: &Unit, vocabulary: &mut Vocabulary) {
    for name in unit.listed_tokens().filter(|name| is_token_name(&name.text)) {
        vocabulary.define(&name.text, name.span, Declared::List);
    }
}
