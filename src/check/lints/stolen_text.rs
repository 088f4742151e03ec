//! Tokens that lose some of their texts to a literal in a parser rule.

use std::collections::BTreeMap;

use crate::check::{Context, LexerTools};
use crate::read::grammar::{Expr, ExprKind, Origin, RuleId, SymbolSet, TokenType};
use crate::source::{Finding, Severity, Span, code, words};

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let (model, rules) = (context.model, context.lexer.rules);
    let (literals, written): (Vec<RuleId>, Vec<RuleId>) =
        model.modes[0].rules.iter().partition(|&&id| matches!(rules[id].origin, Origin::Literal));
    let mut thefts: BTreeMap<RuleId, Vec<(RuleId, &str)>> = BTreeMap::new();
    for (literal, text) in
        literals.into_iter().filter_map(|id| Some((id, tools.texts.of_rule(id)?)))
    {
        if let Some((victim, _)) =
            tools.lexer.nfa.matches(&written, text).into_iter().find(|own| own.1 == text.len())
        {
            thefts.entry(victim).or_default().push((literal, text));
        }
    }
    for (victim, mut thieves) in thefts {
        let rule = &rules[victim];
        let Some(token) = rule.visible_token() else { continue };
        let uses = uses(context, token);
        let gap = |literal: RuleId| {
            uses.iter()
                .find(|(_, beside)| rules[literal].token.is_some_and(|own| !beside.contains(own)))
                .map(|gap| gap.0)
        };
        thieves.retain(|&(literal, _)| gap(literal).is_some());
        // A word that a name cannot be is a keyword, which is mostly meant.
        let is_open_ended =
            tools.lexer.nfa.matches(&[victim], "zqzq").first().is_some_and(|own| own.1 == 4)
                || tools.lexer.nfa.matches(&[victim], "ZQZQ").first().is_some_and(|own| own.1 == 4);
        let is_keyword = |text: &str| {
            is_open_ended && text.chars().count() > 1 && text.contains(char::is_alphabetic)
        };
        thieves.sort_by_key(|&(_, text)| is_keyword(text));
        let is_shadowed = found
            .iter()
            .any(|other| other.code == &code::SHADOWED_TOKEN && other.span == rule.span);
        let Some((&(literal, text), place)) =
            thieves.first().and_then(|first| Some((first, gap(first.0)?))).filter(|_| !is_shadowed)
        else {
            continue;
        };
        let texts = words::list(thieves.iter().map(|thief| words::quote(thief.1)), "and", 6);
        let noun = if thieves.len() == 1 {
            "a literal in a parser rule"
        } else {
            "literals in parser rules"
        };
        let finding = Finding::new(
            &code::STOLEN_TEXT,
            rules[literal].span,
            format!("token `{}` loses {texts} to {noun}", rule.name),
        )
        .label("this becomes a token of its own, which wins")
        .related(rule.span, format!("this also matches {}", words::quote(text)))
        .related(place, format!("so {} is not accepted here", words::quote(text)))
        .help(format!(
            "if it should be, use a parser rule that lists both, such as `({} | {})`",
            rule.name,
            rules[literal].title(model)
        ));
        found.push(if is_keyword(text) { finding.ours(Severity::Note) } else { finding });
    }
}

/// Each place where the parser names `token`, with the single tokens that are its alternatives
/// there.
fn uses(context: &Context, token: TokenType) -> Vec<(Span, SymbolSet)> {
    let rules = context.parser.rules;
    let alone = |expr: &Expr| match &expr.bare().kind {
        ExprKind::Call(callee) => {
            rules[*callee].alts.iter().filter_map(|alt| alt.body.as_symbols()).collect()
        }
        ExprKind::Choice(alts) => alts.iter().filter_map(Expr::as_symbols).collect(),
        _ => expr.as_symbols().cloned().unwrap_or_default(),
    };
    let mut uses: BTreeMap<Span, SymbolSet> = BTreeMap::new();
    for rule in rules {
        let mut note = |alts: Vec<&Expr>| {
            for own in alts
                .iter()
                .filter(|alt| alt.as_symbols().and_then(SymbolSet::single) == Some(token))
            {
                uses.entry(own.bare().span).or_insert_with(|| {
                    alts.iter().map(|alt| alone(alt)).collect::<Vec<SymbolSet>>().iter().collect()
                });
            }
        };
        note(rule.alts.iter().map(|alt| &alt.body).collect());
        rule.walk(&mut |expr| match &expr.kind {
            ExprKind::Choice(alts) => note(alts.iter().collect()),
            ExprKind::Symbols(_) => note(vec![expr]),
            _ => {}
        });
    }
    uses.into_iter().collect()
}
