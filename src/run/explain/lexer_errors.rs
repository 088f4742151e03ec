//! Findings about an input's bytes and characters.

use std::ops::Range;

use super::token_advice::{SpacedToken, UNFINISHED_TOKEN_ADVICE, explain_dead_end};
use crate::read::grammar::{Command, Fate, LexerRuleId, ModeId, TokenType, no_lexer};
use crate::run::context::ParseContext;
use crate::run::lexer::{LexError, MAX_THREADS};
use crate::run::line_ends::BYTE_ORDER_MARK;
use crate::source::{Finding, Remark, Severity, Span, code, words};

/// What is wrong, without the slow search for why.
pub(in crate::run) fn findings(context: &ParseContext) -> Vec<Finding> {
    collect(context, error_finding)
}

/// The same with the cause of the first error. Later errors often only echo that one.
pub(in crate::run) fn findings_with_cause(context: &ParseContext) -> Vec<Finding> {
    collect(context, finding_with_cause)
}

fn collect(
    context: &ParseContext,
    explain_first: fn(&ParseContext, &LexError) -> Finding,
) -> Vec<Finding> {
    let tokens = context.tokens;
    if tokens.error_count > 0
        && let Some(cause) = no_lexer::finding(context.model)
    {
        return vec![cause.ours(Severity::Error)];
    }
    let mut found = Vec::new();
    found.extend(context.input.encoding_warning(context.file));
    found.extend(byte_order_mark(context));
    if let [first, later @ ..] = &tokens.errors[..] {
        found.push(explain_first(context, first));
        found.extend(later.iter().map(|error| error_finding(context, error)));
    }
    let unlisted = tokens.error_count - tokens.errors.len();
    if unlisted > 0
        && let Some(last) = found.pop()
    {
        found.push(last.note(format!("{unlisted} more errors of the lexer are not shown")));
    }
    found.extend(unfinished_token(context));
    found
}

/// Text that `more` kept for a token that the input ended too early to complete.
fn unfinished_token(context: &ParseContext) -> Option<Finding> {
    let kept = context.tokens.visible.last()?.range();
    let rules = &context.model.lexer_rules;
    if kept.is_empty() || rules.iter().any(|rule| rule.fate() == Fate::Emit(TokenType::EOF)) {
        return None;
    }
    let quoted = words::quote(&context.input.text[kept.clone()]);
    let message = format!("the input ends inside a token, so {quoted} is dropped");
    let finding = Finding::new(&code::DROPPED_TEXT, Span::new(context.file, kept), message)
        .note("`more` kept this text for a token that never came; ANTLR reports nothing")
        .help(UNFINISHED_TOKEN_ADVICE);
    Some(finding)
}

fn byte_order_mark(context: &ParseContext) -> Option<Finding> {
    if context.input.remark != Some(Remark::ByteOrderMark) {
        return None;
    }
    let rules = &context.model.modes[ModeId::DEFAULT].rules;
    let is_unmatched = context.compiled.lexer.nfa.matches(rules, BYTE_ORDER_MARK).is_empty();
    let reaction = if is_unmatched { "reject it" } else { "take it for text" };
    let message = "the input starts with a byte-order mark (U+FEFF)";
    let finding = Finding::new(&code::BYTE_ORDER_MARK, Span::new(context.file, 0..0), message)
        .note(format!("msll skips it, but ANTLR's lexer for this grammar would {reaction}"))
        .help("save the file without it, or add `BOM : '\\uFEFF' -> skip ;`");
    Some(finding)
}

/// Adds why no token matches, as far as the lexer's rules show it.
fn finding_with_cause(context: &ParseContext, error: &LexError) -> Finding {
    let finding = error_finding(context, error);
    let LexError::NoMatch { text: range, mode } = error else { return finding };
    let rules = &context.model.modes[*mode].rules;
    if let Some(spaced) = SpacedToken::find(context, rules, range.start) {
        return spaced.explain(context, finding);
    }
    let unmatched = &context.input.text[range.clone()];
    let all_but_last = &unmatched[..unmatched.char_indices().last().map_or(0, |(at, _)| at)];
    let is_cut_short = range.end == context.input.text.len()
        && !context.compiled.lexer.nfa.waiting_after(rules, unmatched).is_empty();
    let read = if is_cut_short { unmatched } else { all_but_last };
    // Text that `more` kept was read by other rules, perhaps in another mode.
    let has_more = context.model.lexer_rules.iter().any(|rule| rule.fate() == Fate::More);
    if read.is_empty() || (has_more && *mode != ModeId::DEFAULT) {
        return finding;
    }
    explain_dead_end(context, rules, read, finding)
}

fn error_finding(context: &ParseContext, error: &LexError) -> Finding {
    match *error {
        LexError::NoMatch { ref text, mode } => no_match(context, text.clone(), mode),
        LexError::Limit { at, crowded: Some(rule) } => too_many_threads(context, at, rule),
        LexError::Limit { at, crowded: None } => too_much_overscan(context, at),
        LexError::Stuck { at, rule } => stuck(context, at, rule),
        LexError::NoMode { ref text, rule } => no_mode(context, text.clone(), rule),
    }
}

fn no_match(context: &ParseContext, range: Range<usize>, mode: ModeId) -> Finding {
    let unmatched = &context.input.text[range.clone()];
    let is_at_end = range.end == context.input.text.len();
    let message = format!("no token matches {}", words::quote(unmatched));
    let mut finding =
        Finding::new(&code::UNEXPECTED_CHARACTER, Span::new(context.file, range), message);
    if let Some(last) = unmatched.chars().next_back() {
        let has_started = last.len_utf8() < unmatched.len();
        if has_started && is_at_end {
            finding = finding.label(
                "a token starts here, but the input ends or goes wrong before it is complete",
            );
        } else if has_started {
            let last = words::quote(&last.to_string());
            finding = finding.label(format!("a token starts here, but cannot go on with {last}"));
        } else if !last.is_ascii_graphic() {
            finding = finding.label(format!("U+{:04X}", u32::from(last)));
        }
    }
    if mode == ModeId::DEFAULT {
        finding
    } else {
        finding.note(format!("the lexer is in mode `{}`", context.model.modes[mode].name))
    }
}

fn too_many_threads(context: &ParseContext, at: usize, rule: LexerRuleId) -> Finding {
    let rule = &context.model.lexer_rules[rule];
    let message = format!(
        "`{}` can read the text from here in more ways than the limit of {MAX_THREADS}",
        rule.name
    );
    Finding::new(&code::LIMIT, character_span(context, at), message)
        .related(rule.span, "this rule nests")
}

fn too_much_overscan(context: &ParseContext, at: usize) -> Finding {
    let message = "the lexer has passed its limit on reading past the ends of tokens";
    Finding::new(&code::LIMIT, character_span(context, at), message).note(
        "again and again a long token starts but never ends, as an unclosed comment or string does",
    )
}

fn stuck(context: &ParseContext, at: usize, rule: LexerRuleId) -> Finding {
    let rule = &context.model.lexer_rules[rule];
    let message = format!("`{}` matches the empty text here, and no token matches more", rule.name);
    Finding::new(&code::STUCK_LEXER, character_span(context, at), message)
        .related(rule.span, "this rule can match nothing")
        .note("ANTLR's lexer would never get past this point")
}

fn no_mode(context: &ParseContext, range: Range<usize>, rule: LexerRuleId) -> Finding {
    let rule = &context.model.lexer_rules[rule];
    let message = if rule.commands.contains(&Command::PopMode) {
        format!("`{}` pops the mode stack, which is empty", rule.name)
    } else {
        format!("`{}` enters a mode that does not exist", rule.name)
    };
    Finding::new(&code::STUCK_LEXER, Span::new(context.file, range), message)
        .related(rule.span, "this rule matched")
        .note("ANTLR's lexer would throw an exception here")
}

/// The character at this offset, or nothing at the end of the input.
fn character_span(context: &ParseContext, at: usize) -> Span {
    let length = context.input.text[at..].chars().next().map_or(0, char::len_utf8);
    Span::new(context.file, at..at + length)
}
