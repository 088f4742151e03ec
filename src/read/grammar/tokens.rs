//! Numbers the tokens of `.g4` grammars in ANTLR's order, and plans their lexer.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::lexer_plan::{
    LexerPlan, PlannedRule, Priority, Source, alias, define_listed, passes_text_on,
};
use super::tokens_file;
use super::unit::Unit;
use super::vocabulary::{Declared, Vocabulary};
use crate::read::syntax::ast::{Kind, Text};
use crate::read::syntax::is_token_name;
use crate::source::{Finding, code};

/// Numbers the tokens of each unit after those of its `tokenVocab`, which is the next unit.
pub(super) fn number<'a>(
    units: &'a [Arc<Unit>],
    lexer: &Unit,
    vocabulary: &mut Vocabulary,
    found: &mut Vec<Finding>,
) -> LexerPlan<'a> {
    let mut plan = LexerPlan::default();
    for (index, unit) in units.iter().enumerate().rev() {
        // The tokens pass from one unit to the next through a `.tokens` file.
        vocabulary.unlink(tokens_file::is_misread);
        // In a combined grammar only the parser sees `tokenVocab`, and the lexer's numbers win.
        let mut for_parser = Vocabulary::default();
        match unit.kind() {
            Kind::Combined => for_parser = std::mem::take(vocabulary),
            Kind::Lexer => vocabulary.hide_unlinked_literals(),
            Kind::Parser => {}
        }
        let planned = number_lexer(unit, vocabulary);
        if std::ptr::eq(unit.as_ref(), lexer) {
            plan = LexerPlan { rules: planned, known_to_lexer: vocabulary.clone() };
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
    plan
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

fn number_lexer<'a>(unit: &'a Unit, vocabulary: &mut Vocabulary) -> Vec<PlannedRule<'a>> {
    if unit.kind() == Kind::Lexer {
        define_listed(unit, vocabulary);
    }
    let mut planned =
        if unit.kind() == Kind::Combined { implicit_rules(unit, vocabulary) } else { Vec::new() };
    for member in unit.lexer_rules() {
        let rule = &member.rule;
        let name = &rule.name;
        let has_type = !rule.fragment && !passes_text_on(rule);
        let token = has_type.then(|| vocabulary.define(&name.text, name.span, Declared::Rule));
        planned.push(PlannedRule {
            name: name.text.clone(),
            token,
            source: Source::Written(member),
            priority: Priority::Declared,
        });
    }
    bind_aliases(unit, vocabulary);
    planned
}

fn number_parser(unit: &Unit, vocabulary: &mut Vocabulary) {
    define_listed(unit, vocabulary);
    unit.each_token_use(|name, _| {
        if is_token_name(&name.text) && vocabulary.get(&name.text).is_none() {
            vocabulary.define(&name.text, name.span, Declared::Use);
        }
    });
}

/// In a combined grammar, a literal without a lexer rule gets one, ahead of all written rules.
fn implicit_rules<'a>(unit: &'a Unit, vocabulary: &mut Vocabulary) -> Vec<PlannedRule<'a>> {
    let aliases = unit.lexer_rules().filter_map(|member| alias(&member.rule));
    let mut known: FxHashSet<&str> = aliases.map(|literal| literal.text.as_str()).collect();
    let mut planned = Vec::new();
    unit.each_token_use(|literal, format| {
        if !is_token_name(&literal.text) && known.insert(&literal.text) {
            let name = format!("T__{}", planned.len());
            let token = vocabulary.define(&name, literal.span, Declared::Rule);
            vocabulary.bind(&literal.text, token);
            planned.push(PlannedRule {
                name,
                token: Some(token),
                source: Source::Literal(literal, format),
                priority: Priority::Declared,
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
