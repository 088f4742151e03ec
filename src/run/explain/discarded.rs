//! Finds the characters of an input that a catch-all rule discarded.
//!
//! The lexer keeps no record of skipped text, so the gaps between tokens are lexed again.

use std::ops::Range;

use super::token_advice::discards_anything;
use crate::read::grammar::{ModeId, Rule};
use crate::run::context::ParseContext;
use crate::run::lexer::DfaCache;
use crate::source::{Finding, Span, code, words};

struct Discarded<'a> {
    rule: &'a Rule,
    text: Range<usize>,
}

/// A warning at the first such character that is no white space.
pub(in crate::run) fn finding(context: &ParseContext) -> Option<Finding> {
    let Discarded { rule, text } = first_discarded(context)?;
    let quoted = words::quote(&context.input.text[text.clone()]);
    let message = format!("`{}` discards {quoted}", rule.name);
    let finding = Finding::new(&code::DROPPED_TEXT, Span::new(context.file, text), message);
    Some(finding.related(rule.span, "this takes every character that no token matches"))
}

fn first_discarded<'a>(context: &ParseContext<'a>) -> Option<Discarded<'a>> {
    let rules = &context.model.lexer_rules;
    let text = &context.input.text;
    // With modes or lexer errors a gap cannot be lexed on its own.
    let can_lex_gaps = context.model.modes.len() == 1 && context.tokens.error_count == 0;
    if !can_lex_gaps || !rules.iter().any(discards_anything) {
        return None;
    }
    let mut cache = DfaCache::default();
    let mut at = 0;
    for token in &context.tokens.visible {
        while at < token.range().start {
            let longest = context.compiled.lexer.longest(&mut cache, ModeId::DEFAULT, &text[at..]);
            let Some(found) = longest.filter(|found| found.length > 0) else { break };
            let rule = &rules[found.rule];
            let end = at + found.length;
            if discards_anything(rule) && !text[at..end].trim().is_empty() {
                return Some(Discarded { rule, text: at..end });
            }
            at = end;
        }
        at = token.range().end;
    }
    None
}
