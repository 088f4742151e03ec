//! Finds the characters of an input that a catch-all rule discarded.
//!
//! The lexer keeps no record of skipped text, so the gaps between tokens are lexed again.

use std::sync::Arc;

use super::Parser;
use super::context::ParseContext;
use super::token_advice::discards_anything;
use crate::run::lexer::{DfaCache, Tokens};
use crate::source::{Diagnostic, Finding, SourceFile, Span, code, words};

impl Parser {
    /// A warning at the first such character that is no white space. With modes or lexer errors a
    /// gap cannot be lexed on its own, so there is none.
    pub(crate) fn discarded(&self, input: &Arc<SourceFile>, tokens: &Tokens) -> Vec<Diagnostic> {
        let model = &self.compiled.model;
        let rules = &model.lexer_rules;
        if model.modes.len() != 1 || tokens.error_count > 0 || !rules.iter().any(discards_anything)
        {
            return Vec::new();
        }
        let mut cache = DfaCache::default();
        let mut at = 0;
        for token in &tokens.visible {
            while at < token.start as usize {
                let rest = &input.text[at..];
                let Some((rule, length @ 1..)) = self.compiled.lexer.longest(&mut cache, 0, rest)
                else {
                    break;
                };
                let (rule, text) = (&rules[rule], &rest[..length]);
                if discards_anything(rule) && !text.trim().is_empty() {
                    let context = ParseContext::new(&self.compiled, self.start, input, tokens);
                    let span = Span::new(context.file, at..at + length);
                    let message = format!("`{}` discards {}", rule.name, words::quote(text));
                    let finding = Finding::new(&code::DROPPED_TEXT, span, message)
                        .related(rule.span, "this takes every character that no token matches");
                    return context.sources.attach([finding]);
                }
                at += length;
            }
            at = token.end as usize;
        }
        Vec::new()
    }
}
