//! Lexer rules that are written like parser rules, as if white space could separate their parts.

use crate::check::{Context, LexerTools};
use crate::read::grammar::{Expr, ExprKind, Fate, Rule};
use crate::run::token_advice;
use crate::source::{Finding, code, words};

/// Marks that people write with spaces around them, unlike the `.` of a number or a path.
const SPACED_MARKS: [&str; 8] = ["=", ":=", "==", "!=", "+=", "=>", "->", ","];

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let rules = context.lexer.rules;
    let takes_space = context
        .lexer
        .reaches(|expr| matches!(&expr.kind, ExprKind::Symbols(set) if set.contains(' '.into())));
    for mode in &context.model.modes {
        let mut takers = tools.lexer.nfa.matches(&mode.rules, " ").into_iter();
        let skips_spaces = takers.any(|taker| taker.length > 0 && is_unseen(&rules[taker.rule]));
        if !skips_spaces {
            continue;
        }
        for &id in &mode.rules {
            let rule = &rules[id];
            if rule.visible_token().is_none() || takes_space[id] {
                continue;
            }
            let mut alts = rule.alts.iter().map(|alt| alt.body.children());
            if let Some(parts) = alts.find(|parts| reads_as_phrase(context, tools, parts)) {
                found.extend(describe(tools, rule, parts));
            }
        }
    }
}

/// Whether the rule's text is skipped or goes to a hidden channel.
fn is_unseen(rule: &Rule) -> bool {
    rule.visible_token().is_none() && rule.fate() != Fate::More
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// A literal of several letters, or a token that is one
    Word,
    /// Another rule that makes tokens of its own, of varying text
    Token,
    SpacedMark,
    Other,
}

fn classify(context: &Context, tools: &LexerTools, part: &Expr) -> Part {
    let ExprKind::Call(callee) = part.kind else {
        return if is_fixed(part) { classify_fixed(tools, part) } else { Part::Other };
    };
    let rule = &context.lexer.rules[callee.in_lexer()];
    if rule.visible_token().is_none() {
        return Part::Other;
    }
    match &rule.alts[..] {
        [only] if is_fixed(only.body.bare()) => classify_fixed(tools, only.body.bare()),
        _ => Part::Token,
    }
}

fn is_fixed(expr: &Expr) -> bool {
    expr.is_literal() || expr.as_symbols().is_some_and(|set| set.single().is_some())
}

fn classify_fixed(tools: &LexerTools, spelling: &Expr) -> Part {
    let text = tools.texts.of(spelling).unwrap_or_default();
    if text.len() > 1 && text.chars().all(|character| character.is_ascii_alphabetic()) {
        Part::Word
    } else if SPACED_MARKS.contains(&text.as_str()) {
        Part::SpacedMark
    } else {
        Part::Other
    }
}

fn reads_as_phrase(context: &Context, tools: &LexerTools, parts: &[Expr]) -> bool {
    use Part::{SpacedMark, Token, Word};
    let kinds: Vec<Part> = parts.iter().map(|part| classify(context, tools, part)).collect();
    kinds.windows(2).any(|pair| matches!(pair, [Word, Word | Token]))
        || kinds.windows(3).any(|three| matches!(three, [Token | Word, SpacedMark, Token]))
}

fn describe(tools: &LexerTools, rule: &Rule, parts: &[Expr]) -> Option<Finding> {
    let mut texts = parts.iter().map(|part| tools.texts.of(part)).collect::<Option<Vec<_>>>()?;
    texts.retain(|text| !text.is_empty());
    let message = format!(
        "`{}` matches {} but not {}",
        rule.name,
        words::quote(&texts.concat()),
        words::quote(&texts.join(" "))
    );
    Some(
        Finding::new(&code::SPACES_IN_TOKEN, parts.first()?.span.to(parts.last()?.span), message)
            .label("these parts match only without spaces between them")
            .note("nothing is skipped inside a lexer rule")
            .help(token_advice::parser_rule_advice(rule)),
    )
}
