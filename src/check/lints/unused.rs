//! Tokens and fragments that nothing uses.
//!
//! An imported grammar is a library, so what goes unused in it is not reported.

use std::cell::LazyCell;

use crate::check::Context;
use crate::read::grammar::{ExprKind, Model, Rule, Side, TokenSet};
use crate::source::{Finding, code};

/// A set that leaves out no more characters than this counts as matching any.
const MAX_EXCLUDED_BY_CATCH_ALL: usize = 200;
const DIVERTING_WORDS: [&str; 5] = ["channel", "emit", "more", "skip", "type"];

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let model = context.model;
    let lexer = &context.lexer;
    let own_file = model.lexer_unit().root().span.file;
    let callers = lexer.calls.reversed();
    let is_reached =
        lexer.calls.reachable(lexer.calls.nodes().filter(|&id| !lexer.rules[id].is_fragment()));
    let accepted = tokens_accepted_by_parser(context);
    let suggested = suggested_names(found);
    let host_code = LazyCell::new(|| host_code(context));
    for (id, rule) in lexer.rules.iter_enumerated() {
        if rule.span.file != own_file || rule.definitions().is_empty() {
            continue;
        }
        let has_callers = !callers.successors(id).is_empty();
        let is_named_by_parser = model.vocabulary.get(&rule.name).is_some();
        if !is_reached[id] && !is_named_by_parser {
            found.push(if has_callers {
                unused_fragment(rule, "is used only by unused fragments")
            } else {
                offer_deletion(model, rule, unused_fragment(rule, "is never used"))
            });
        }
        if !has_callers
            && is_refused_by_parser(context, &accepted, rule)
            && !is_catch_all(rule)
            && !may_be_diverted(context, rule)
            && !context.is_named_token(&rule.name)
            && !host_code.contains(&rule.name)
            && !suggested.contains(&rule.name)
        {
            found.push(offer_deletion(model, rule, unused_token(rule)));
        }
    }
}

/// The tokens that parser rules name, and those that `.` and `~` admit.
fn tokens_accepted_by_parser(context: &Context) -> TokenSet {
    let mut accepted = TokenSet::new(context.model.vocabulary.len());
    for rule in context.parser.rules {
        rule.walk(&mut |expr| {
            if let ExprKind::Symbols(set) = &expr.kind {
                accepted.insert_symbols(set);
            }
        });
    }
    accepted
}

/// The names that an undefined token is probably a misspelling of.
fn suggested_names(found: &[Finding]) -> Vec<String> {
    let undefined = found.iter().filter(|finding| finding.code == &code::UNDEFINED_TOKEN);
    let edits = undefined.filter_map(|finding| finding.fix.as_ref()?.edits.first());
    edits.map(|(_, name)| name.clone()).collect()
}

/// Whether the rule hands the parser a token of its own, which no parser rule takes.
fn is_refused_by_parser(context: &Context, accepted: &TokenSet, rule: &Rule) -> bool {
    let Some(token) = rule.visible_token() else { return false };
    rule.token == Some(token) && !accepted.contains(token) && !context.parser.rules.is_empty()
}

/// A rule that takes any character is there to be refused by the parser.
fn is_catch_all(rule: &Rule) -> bool {
    let [only] = &rule.alts[..] else { return false };
    let Some(set) = only.body.as_symbols() else { return false };
    set.other_chars().iter().nth(MAX_EXCLUDED_BY_CATCH_ALL).is_none()
}

/// Whether one of the rule's actions, or a method that it calls, looks as if it hides the token or
/// changes its type.
fn may_be_diverted(context: &Context, rule: &Rule) -> bool {
    let diverts = |code: &str| {
        let code = code.to_lowercase();
        DIVERTING_WORDS.iter().any(|word| code.contains(word))
    };
    rule.has(|expr| {
        let ExprKind::Action(id) = expr.kind else { return false };
        let plan = context.host();
        let code = &context.model.actions[id].code;
        let callee_may_divert =
            || !plan.has_whole_class(Side::Lexer) || plan.class_texts(Side::Lexer).any(diverts);
        diverts(code) || (code.contains('(') && callee_may_divert())
    })
}

/// All the host code of the grammar, which may use a token by its name.
fn host_code(context: &Context) -> String {
    let model = context.model;
    let documents = model.units.iter().flat_map(|unit| &unit.documents);
    let mut code: String = documents
        .flat_map(|document| &document.actions)
        .map(|action| action.code.text.as_str())
        .collect();
    code.extend(context.java.iter().map(|source| &*source.text));
    for rule in model.parser_rules.iter().chain(&model.lexer_rules) {
        rule.walk(&mut |expr| {
            if matches!(expr.kind, ExprKind::Action(_) | ExprKind::Predicate(_)) {
                code.push_str(model.sources.text(expr.span));
            }
        });
    }
    code
}

fn unused_fragment(rule: &Rule, how: &str) -> Finding {
    Finding::new(&code::UNUSED_FRAGMENT, rule.span, format!("fragment `{}` {how}", rule.name))
        .help("use it in a lexer rule, or delete it")
}

fn unused_token(rule: &Rule) -> Finding {
    let message = format!("token `{}` is used by no parser rule", rule.name);
    Finding::new(&code::UNUSED_TOKEN, rule.span, message)
        .note("any input that holds it is rejected")
        .help("use it, skip it, or delete it")
}

fn offer_deletion(model: &Model, rule: &Rule, finding: Finding) -> Finding {
    let lines = rule.definitions().iter().map(|written| model.sources.with_line_end(written.span));
    finding.fix(format!("Delete `{}`", rule.name), lines.map(|span| (span, String::new())))
}
