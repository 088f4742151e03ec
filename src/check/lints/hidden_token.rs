//! Parser rules that name a token which the lexer skips or hides.

use std::collections::BTreeMap;

use crate::check::Context;
use crate::read::grammar::{Fate, SymbolSet, TokenType};
use crate::source::{Finding, Severity, Span, code};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let (model, usable) = (context.model, context.model.usable_tokens());
    let mut uses: BTreeMap<TokenType, Vec<(Span, &str)>> = BTreeMap::new();
    for rule in context.parser.rules {
        rule.walk(&mut |expr| {
            if let Some(token) = expr
                .as_symbols()
                .and_then(SymbolSet::single)
                .filter(|&token| !usable.contains(token) && expr.children().is_empty())
            {
                uses.entry(token).or_default().push((expr.span, &rule.name));
            }
        });
    }
    for (token, places) in uses {
        let Some(maker) =
            context.lexer.rules.iter().filter(|rule| !rule.is_fragment()).find(|rule| {
                rule.token == Some(token)
                    || rule.fate() == Fate::Emit(token)
                    || model.vocabulary[token].name.as_ref() == Some(&rule.name)
            })
        else {
            continue;
        };
        let (name, (span, user)) =
            (model.vocabulary[token].name.as_deref().unwrap_or(&maker.name), places[0]);
        let reason = match maker.fate() {
            Fate::Skip => "is skipped".to_owned(),
            Fate::More => "only starts a longer token".to_owned(),
            Fate::Emit(other) if other != token => {
                format!("is turned into {}", model.vocabulary.display(other))
            }
            Fate::Emit(_) => "goes to a hidden channel".to_owned(),
        };
        let mut finding = Finding::new(
            &code::HIDDEN_TOKEN,
            span,
            format!("token `{name}` {reason}, so rule `{user}` can never match it"),
        )
        .related(maker.span, format!("this rule's token {reason}"))
        .help(
            "the parser sees only the default channel: take the token out of the parser rules, or \
             drop the command",
        );
        if places.len() > 1 {
            finding = finding.note(format!("parser rules name it in {} places", places.len()));
        }
        found.push(match context.model.lexer_has_host_code() {
            true => finding.ours(Severity::Note).note("unless the lexer's host code changes that"),
            false => finding,
        });
    }
}
