//! Numbers the tokens of `.g4` grammars in ANTLR's order, and plans their lexer.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::unit::Member;
use super::{Declared, Origin, TokenType, Unit, Vocabulary, tokens_file};
use crate::read::syntax::ast::{Atom, Kind, Rule, Text};
use crate::read::syntax::{Format, is_token_name};
use crate::source::{Finding, Span, code};

/// A lexer rule before its body is lowered.
pub(super) struct Planned<'a> {
    pub name: String,
    pub token: Option<TokenType>,
    pub source: Source<'a>,
    /// Within a mode, lower ranks win ties; equal ranks go by order.
    pub rank: i8,
}

pub(super) enum Source<'a> {
    Written(&'a Member),
    /// A literal in a parser rule.
    Literal(&'a Text, Format),
    /// A regex that the dialect supplies, and the place that brings it in.
    Supplied(String, Span, Origin),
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
    let (literal, alt) = (sole_literal(rule)?, &rule.alts[0]);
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

/// Visits the token names and literals in a unit's parser rules.
pub(super) fn each_use<'a>(unit: &'a Unit, mut visit: impl FnMut(&'a Text, Format)) {
    for member in unit.parser_rules() {
        member.rule.walk(&mut |element| match &element.atom {
            Atom::Token(text) | Atom::Literal(text) => visit(text, member.format),
            // ANTLR lets a range pass after `~`, and takes its ends for literals.
            Atom::Not(members) if member.format == Format::Antlr => {
                for excluded in members {
                    if let Atom::Range(ends) = &excluded.atom {
                        visit(&ends.0, member.format);
                        visit(&ends.1, member.format);
                    }
                }
            }
            _ => {}
        });
    }
}

pub(super) fn define_listed(unit: &Unit, vocabulary: &mut Vocabulary) {
    for name in unit.listed_tokens().filter(|name| is_token_name(&name.text)) {
        vocabulary.define(&name.text, name.span, Declared::List);
    }
}

/// The tokens of a chain of units, and the lexer that makes them.
pub(super) struct Numbering<'a> {
    pub planned: Vec<Planned<'a>>,
    /// The part of the vocabulary that lexer commands can name.
    pub known_to_lexer: Vocabulary,
}

/// Numbers the tokens of each unit after those of its `tokenVocab`, which is the next unit.
pub(super) fn number<'a>(
    units: &'a [Arc<Unit>],
    lexer: &Unit,
    vocabulary: &mut Vocabulary,
    found: &mut Vec<Finding>,
) -> Numbering<'a> {
    let mut numbering = Numbering { planned: Vec::new(), known_to_lexer: Vocabulary::default() };
    for (index, unit) in units.iter().enumerate().rev() {
        vocabulary.unlink_misread_literals();
        // In a combined grammar only the parser sees `tokenVocab`, and the lexer's numbers win.
        let mut for_parser = Vocabulary::default();
        match unit.kind() {
            Kind::Combined => for_parser = std::mem::take(vocabulary),
            Kind::Lexer => vocabulary.hide_unlinked_literals(),
            Kind::Parser => {}
        }
        let planned = number_lexer(unit, vocabulary);
        if std::ptr::eq(unit.as_ref(), lexer) {
            numbering = Numbering { planned, known_to_lexer: vocabulary.clone() };
        }
        let user = units[..index].last();
        match user.and_then(|user| reference_to_lexer_half(user, unit)) {
            Some(reference) if !unit.makes_lexer() => found.push(no_lexer_half(reference)),
            Some(_) => {}
            None => {
                vocabulary.adopt(&for_parser);
                number_parser(unit, vocabulary);
            }
        }
        if user.is_some() {
            found.extend(tokens_file::unreadable_literals(unit, vocabulary));
        }
    }
    numbering
}

/// The `tokenVocab` of `user`, if it names the `XLexer` made from the combined grammar `X`.
fn reference_to_lexer_half<'a>(user: &'a Unit, lender: &Unit) -> Option<&'a Text> {
    let option = user.root().option("tokenVocab")?;
    let stem = option.text.trim_matches('\'').strip_suffix("Lexer")?;
    let is_named = lender.root().header.as_ref()?.name.text == stem;
    (is_named && lender.kind() == Kind::Combined).then_some(option)
}

fn no_lexer_half(reference: &Text) -> Finding {
    let message = format!("ANTLR generates no `{}`", reference.text.trim_matches('\''));
    Finding::new(&code::MISSING_LEXER, reference.span, message)
        .note("the combined grammar has neither lexer rules nor literals")
}

fn number_lexer<'a>(unit: &'a Unit, vocabulary: &mut Vocabulary) -> Vec<Planned<'a>> {
    if unit.kind() == Kind::Lexer {
        define_listed(unit, vocabulary);
    }
    let mut planned =
        if unit.kind() == Kind::Combined { implicit_rules(unit, vocabulary) } else { Vec::new() };
    for member in unit.lexer_rules() {
        let (rule, name) = (&member.rule, &member.rule.name);
        let has_type = !rule.fragment && !passes_text_on(rule);
        let token = has_type.then(|| vocabulary.define(&name.text, name.span, Declared::Rule));
        planned.push(Planned {
            name: name.text.clone(),
            token,
            source: Source::Written(member),
            rank: 0,
        });
    }
    bind_aliases(unit, vocabulary);
    planned
}

fn number_parser(unit: &Unit, vocabulary: &mut Vocabulary) {
    define_listed(unit, vocabulary);
    each_use(unit, |name, _| {
        if is_token_name(&name.text) && vocabulary.get(&name.text).is_none() {
            vocabulary.define(&name.text, name.span, Declared::Use);
        }
    });
}

/// In a combined grammar, a literal without a lexer rule gets one, ahead of all written rules.
fn implicit_rules<'a>(unit: &'a Unit, vocabulary: &mut Vocabulary) -> Vec<Planned<'a>> {
    let aliases = unit.lexer_rules().filter_map(|member| alias(&member.rule));
    let mut known: FxHashSet<&str> = aliases.map(|literal| literal.text.as_str()).collect();
    let mut planned = Vec::new();
    each_use(unit, |literal, format| {
        if !is_token_name(&literal.text) && known.insert(&literal.text) {
            let name = format!("T__{}", planned.len());
            let token = vocabulary.define(&name, literal.span, Declared::Rule);
            vocabulary.bind(&literal.text, token);
            planned.push(Planned {
                name,
                token: Some(token),
                source: Source::Literal(literal, format),
                rank: 0,
            });
        }
    });
    planned
}

/// A literal that two rules claim, even in different modes, stands for neither. Nor does one that
/// a rule and the lexer's own `tokenVocab` both have.
fn bind_aliases(unit: &Unit, vocabulary: &mut Vocabulary) {
    let mut claimed = FxHashSet::default();
    for rule in unit.lexer_rules().map(|member| &member.rule) {
        let Some(literal) = alias(rule) else { continue };
        if !claimed.insert(&literal.text) || vocabulary.get(&literal.text).is_some() {
            vocabulary.forget_literal(&literal.text);
        } else {
            let token = vocabulary.define(&rule.name.text, rule.name.span, Declared::Rule);
            vocabulary.bind(&literal.text, token);
        }
    }
}
