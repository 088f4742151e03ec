//! Parser rules that name a token which the lexer skips or hides.

use std::collections::BTreeMap;

use crate::check::Context;
use crate::read::grammar::{ExprKind, Fate, Model, Rule, TokenType};
use crate::source::{Finding, Severity, Span, code};

/// A place where a parser rule names a token.
struct Use<'a> {
    rule: &'a Rule,
    span: Span,
}

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let model = context.model;
    for (token, uses) in uses_of_unusable_tokens(model) {
        if let Some(maker) = maker(model, token) {
            found.push(finding(model, token, maker, &uses));
        }
    }
}

fn uses_of_unusable_tokens(model: &Model) -> BTreeMap<TokenType, Vec<Use<'_>>> {
    let usable = model.usable_tokens();
    let mut uses: BTreeMap<TokenType, Vec<Use>> = BTreeMap::new();
    for rule in &model.parser_rules {
        rule.walk(&mut |expr| {
            if let ExprKind::Symbols(set) = &expr.kind
                && let Some(token) = set.single_token()
                && !usable.has_token(token)
            {
                uses.entry(token).or_default().push(Use { rule, span: expr.span });
            }
        });
    }
    uses
}

/// The lexer rule that the token's name refers to, or that gives its text that type.
fn maker(model: &Model, token: TokenType) -> Option<&Rule> {
    model.lexer_rules.iter().filter(|rule| !rule.is_fragment()).find(|rule| {
        rule.token == Some(token)
            || rule.fate() == Fate::Emit(token)
            || model.vocabulary[token].name.as_ref() == Some(&rule.name)
    })
}

fn finding(model: &Model, token: TokenType, maker: &Rule, uses: &[Use]) -> Finding {
    let name = model.vocabulary[token].name.as_deref().unwrap_or(&maker.name);
    let reason = match maker.fate() {
        Fate::Skip => "is skipped".to_owned(),
        Fate::More => "only starts a longer token".to_owned(),
        Fate::Emit(other) if other != token => {
            format!("is turned into {}", model.vocabulary.display(other))
        }
        Fate::Emit(_) => "goes to a hidden channel".to_owned(),
    };
    let first = &uses[0];
    let message =
        format!("token `{name}` {reason}, so rule `{}` can never match it", first.rule.name);
    let mut finding = Finding::new(&code::HIDDEN_TOKEN, first.span, message)
        .related(maker.span, format!("this rule's token {reason}"))
        .help(
            "the parser sees only the default channel: take the token out of the parser rules, or \
             drop the command",
        );
    if uses.len() > 1 {
        finding = finding.note(format!("parser rules name it in {} places", uses.len()));
    }
    if model.lexer_has_host_code() {
        finding = finding.ours(Severity::Note).note("unless the lexer's host code changes that");
    }
    finding
}
