//! Findings about an input's bytes and characters.

use super::context::ParseContext;
use super::token_advice::{SpacedToken, UNFINISHED_TOKEN_ADVICE, explain_dead_end};
use crate::read::grammar::{Command, EOF, Fate, no_lexer};
use crate::run::lexer::{LexError, MAX_THREADS};
use crate::source::{Finding, Remark, Severity, Span, code, words};

pub(super) fn findings(context: &ParseContext) -> Vec<Finding> {
    if context.tokens.error_count > 0
        && let Some(cause) = no_lexer::finding(context.model)
    {
        return vec![cause.ours(Severity::Error)];
    }
    let mut found: Vec<Finding> = context
        .input
        .encoding_warning(context.file)
        .into_iter()
        .chain(byte_order_mark(context))
        .collect();
    // The search for a cause is slow, and later errors often only echo the first.
    if let [first, later @ ..] = &context.tokens.errors[..] {
        found.push(with_cause(context, first, finding(context, first)));
        found.extend(later.iter().map(|error| finding(context, error)));
    }
    let unlisted = context.tokens.error_count - context.tokens.errors.len();
    if let Some(last) = found.pop_if(|_| unlisted > 0) {
        found.push(last.note(format!("{unlisted} more errors of the lexer are not shown")));
    }
    found.extend(unfinished_token(context));
    found
}

/// Text that `more` kept for a token that the input ended too early to complete.
fn unfinished_token(context: &ParseContext) -> Option<Finding> {
    let kept = context.tokens.visible.last()?.range();
    if kept.is_empty()
        || context.model.lexer_rules.iter().any(|rule| rule.fate() == Fate::Emit(EOF))
    {
        return None;
    }
    let message = format!(
        "the input ends inside a token, so {} is dropped",
        words::quote(&context.input.text[kept.clone()])
    );
    Some(
        Finding::new(&code::DROPPED_TEXT, Span::new(context.file, kept), message)
            .note("`more` kept this text for a token that never came; ANTLR reports nothing")
            .help(UNFINISHED_TOKEN_ADVICE),
    )
}

/// Adds why no token matches, as far as the lexer's rules show it.
fn with_cause(context: &ParseContext, error: &LexError, finding: Finding) -> Finding {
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
    if read.is_empty() || (has_more && *mode != 0) {
        return finding;
    }
    explain_dead_end(context, rules, read, finding)
}

fn byte_order_mark(context: &ParseContext) -> Option<Finding> {
    let is_unmatched =
        || context.compiled.lexer.nfa.matches(&context.model.modes[0].rules, "\u{FEFF}").is_empty();
    (context.input.remark == Some(Remark::ByteOrderMark)).then(|| {
        Finding::new(
            &code::BYTE_ORDER_MARK,
            Span::new(context.file, 0..0),
            "the input starts with a byte-order mark (U+FEFF)",
        )
        .note(format!(
            "msll skips it, but ANTLR's lexer for this grammar would {}",
            if is_unmatched() { "reject it" } else { "take it for text" }
        ))
        .help("save the file without it, or add `BOM : '\\uFEFF' -> skip ;`")
    })
}

fn finding(context: &ParseContext, error: &LexError) -> Finding {
    let (model, text) = (context.model, &context.input.text);
    match *error {
        LexError::NoMatch { text: ref range, mode } => {
            let (span, unmatched) = (Span::new(context.file, range.clone()), &text[range.clone()]);
            let mut finding = Finding::new(
                &code::UNEXPECTED_CHARACTER,
                span,
                format!("no token matches {}", words::quote(unmatched)),
            );
            match unmatched.chars().next_back() {
                Some(last) if last.len_utf8() < unmatched.len() && range.end == text.len() => {
                    finding = finding.label(
                        "a token starts here, but the input ends or goes wrong before it is \
                         complete",
                    );
                }
                Some(last) if last.len_utf8() < unmatched.len() => {
                    finding = finding.label(format!(
                        "a token starts here, but cannot go on with {}",
                        words::quote(&last.to_string())
                    ));
                }
                Some(only) if !only.is_ascii_graphic() => {
                    finding = finding.label(format!("U+{:04X}", u32::from(only)))
                }
                _ => {}
            }
            if mode == 0 {
                finding
            } else {
                finding.note(format!("the lexer is in mode `{}`", model.modes[mode].name))
            }
        }
        LexError::Limit { at, crowded } => {
            let span = Span::new(
                context.file,
                at..at + text[at..].chars().next().map_or(0, char::len_utf8),
            );
            match crowded.map(|rule| &model.lexer_rules[rule]) {
                Some(rule) => Finding::new(
                    &code::LIMIT,
                    span,
                    format!(
                        "`{}` can read the text from here in more ways than the limit of \
                         {MAX_THREADS}",
                        rule.name
                    ),
                )
                .related(rule.span, "this rule nests"),
                None => Finding::new(
                    &code::LIMIT,
                    span,
                    "the lexer has passed its limit on reading ahead in vain",
                )
                .note(
                    "again and again a long token starts but never ends, as an unclosed comment \
                     or string does",
                ),
            }
        }
        LexError::Stuck { at, rule } => {
            let rule = &model.lexer_rules[rule];
            let next = text[at..].chars().next().map_or(0, char::len_utf8);
            let message =
                format!("`{}` matches the empty text here, and no token matches more", rule.name);
            Finding::new(&code::STUCK_LEXER, Span::new(context.file, at..at + next), message)
                .related(rule.span, "this rule can match nothing")
                .note("ANTLR's lexer would never get past this point")
        }
        LexError::NoMode { text: ref range, rule } => {
            let rule = &model.lexer_rules[rule];
            let message = match rule.commands.contains(&Command::PopMode) {
                true => format!("`{}` pops the mode stack, which is empty", rule.name),
                false => format!("`{}` enters a mode that does not exist", rule.name),
            };
            Finding::new(&code::STUCK_LEXER, Span::new(context.file, range.clone()), message)
                .related(rule.span, "this rule matched")
                .note("ANTLR's lexer would throw an exception here")
        }
    }
}
