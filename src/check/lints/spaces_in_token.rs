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
        let skips_spaces = tools.lexer.nfa.matches(&mode.rules, " ").iter().any(|&(id, length)| {
            length > 0 && rules[id].visible_token().is_none() && rules[id].fate() != Fate::More
        });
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
    let (spelling, is_token) = match part.kind {
        ExprKind::Call(callee) => {
            let rule = &context.lexer.rules[callee];
            match &rule.alts[..] {
                _ if rule.visible_token().is_none() => return Part::Other,
                [only] => (only.body.bare(), true),
                _ => return Part::Token,
            }
        }
        _ => (part, false),
    };
    let is_fixed =
        spelling.is_literal() || spelling.as_symbols().is_some_and(|set| set.single().is_some());
    if !is_fixed {
        return if is_token { Part::Token } else { Part::Other };
    }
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
