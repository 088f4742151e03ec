//! Tokens that lose some of their texts to a literal in a parser rule.

use std::collections::BTreeMap;

use super::shadowed_token::is_shadowed;
use crate::check::{Context, LexerTools};
use crate::read::grammar::{
    Expr, ExprKind, LexerRuleId, ModeId, Model, Origin, Rule, SymbolSet, TokenType,
};
use crate::source::{Finding, Severity, Span, code, words};

/// A literal whose text a written token also matches.
struct Literal<'a> {
    rule: LexerRuleId,
    text: &'a str,
}

/// A literal that keeps its text from a place where the parser wants the written token.
struct Theft<'a> {
    literal: Literal<'a>,
    place: Span,
    /// A word that a name cannot be is a keyword, which is mostly meant.
    is_keyword: bool,
}

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    for (victim, literals) in literals_by_victim(context, tools) {
        let rule = &context.lexer.rules[victim];
        if is_shadowed(rule, found) {
            continue;
        }
        let thefts = thefts(context, tools, victim, literals);
        found.extend(finding(context.model, rule, &thefts));
    }
}

fn literals_by_victim<'a>(
    context: &Context,
    tools: &LexerTools<'a>,
) -> BTreeMap<LexerRuleId, Vec<Literal<'a>>> {
    let is_literal =
        |id: &&LexerRuleId| matches!(context.lexer.rules[**id].origin, Origin::Literal);
    let (literals, written): (Vec<LexerRuleId>, Vec<LexerRuleId>) =
        context.model.modes[ModeId::DEFAULT].rules.iter().partition(is_literal);
    let mut by_victim: BTreeMap<LexerRuleId, Vec<Literal>> = BTreeMap::new();
    for rule in literals {
        if let Some(text) = tools.texts.of_rule(rule)
            && let Some(victim) = tools.first_matching(&written, text)
        {
            by_victim.entry(victim).or_default().push(Literal { rule, text });
        }
    }
    by_victim
}

/// Keywords come last.
fn thefts<'a>(
    context: &Context,
    tools: &LexerTools,
    victim: LexerRuleId,
    literals: Vec<Literal<'a>>,
) -> Vec<Theft<'a>> {
    let rules = context.lexer.rules;
    let Some(token) = rules[victim].visible_token() else { return Vec::new() };
    let uses = uses(context, token);
    let matches_any_word = ["zqzq", "ZQZQ"].iter().any(|word| tools.matches_whole(victim, word));
    let mut thefts = Vec::new();
    for literal in literals {
        let Some(own_token) = rules[literal.rule].token else { continue };
        let Some((&place, _)) = uses.iter().find(|(_, accepted)| !accepted.has_token(own_token))
        else {
            continue;
        };
        let is_word =
            literal.text.chars().count() > 1 && literal.text.contains(char::is_alphabetic);
        thefts.push(Theft { literal, place, is_keyword: matches_any_word && is_word });
    }
    thefts.sort_by_key(|theft| theft.is_keyword);
    thefts
}

/// Each place where the parser names `token`, with the single tokens that are its alternatives
/// there.
fn uses(context: &Context, token: TokenType) -> BTreeMap<Span, SymbolSet> {
    let mut uses = BTreeMap::new();
    let mut add_choice = |alts: &[&Expr]| {
        for alt in alts {
            if alt.as_symbols().and_then(SymbolSet::single_token) == Some(token) {
                uses.entry(alt.bare().span).or_insert_with(|| {
                    let sets: Vec<_> = alts.iter().map(|alt| single_tokens(context, alt)).collect();
                    sets.iter().collect()
                });
            }
        }
    };
    for rule in context.parser.rules {
        add_choice(&rule.alts.iter().map(|alt| &alt.body).collect::<Vec<_>>());
        rule.walk(&mut |expr| match &expr.kind {
            ExprKind::Choice(alts) => add_choice(&alts.iter().collect::<Vec<_>>()),
            ExprKind::Symbols(_) => add_choice(&[expr]),
            _ => {}
        });
    }
    uses
}

/// The tokens that `expr` can consist of alone, looking into one group or one rule.
fn single_tokens(context: &Context, expr: &Expr) -> SymbolSet {
    match &expr.bare().kind {
        ExprKind::Call(callee) => {
            let alts = &context.parser.rules[callee.in_parser()].alts;
            alts.iter().filter_map(|alt| alt.body.as_symbols()).collect()
        }
        ExprKind::Choice(alts) => alts.iter().filter_map(Expr::as_symbols).collect(),
        _ => expr.as_symbols().cloned().unwrap_or_default(),
    }
}

fn finding(model: &Model, victim: &Rule, thefts: &[Theft]) -> Option<Finding> {
    let first = thefts.first()?;
    let literal = &model.lexer_rules[first.literal.rule];
    let text = words::quote(first.literal.text);
    let texts = words::list(thefts.iter().map(|theft| words::quote(theft.literal.text)), "and", 6);
    let thieves =
        if thefts.len() == 1 { "a literal in a parser rule" } else { "literals in parser rules" };
    let message = format!("token `{}` loses {texts} to {thieves}", victim.name);
    let finding = Finding::new(&code::STOLEN_TEXT, literal.span, message)
        .label("this becomes a token of its own, which wins")
        .related(victim.span, format!("this also matches {text}"))
        .related(first.place, format!("so {text} is not accepted here"))
        .help(format!(
            "if it should be, use a parser rule that lists both, such as `({} | {})`",
            victim.name,
            literal.title(model)
        ));
    Some(if first.is_keyword { finding.ours(Severity::Note) } else { finding })
}
