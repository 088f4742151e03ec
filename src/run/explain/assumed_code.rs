//! Finds the host code on which a verdict may rest.

use std::collections::BTreeSet;

use crate::read::grammar::{Declared, ExprKind, Model, Rule, TokenSet, TokenType};
use crate::run::context::ParseContext;
use crate::run::engine::{Interpreter, Op, PassedCode};
use crate::run::host_code::HostCode;
use crate::source::{Finding, code};

const PRINTERS: [&str; 7] = [
    "System.out.print",
    "System.err.print",
    "print(",
    "console.log(",
    "Console.Write",
    "fmt.Print",
    "std::cout",
];

/// The guessed predicates and skipped actions on the parser's way, and in the tokens up to
/// `offset`.
pub(super) fn met(
    context: &ParseContext,
    interpreter: &Interpreter,
    offset: usize,
) -> BTreeSet<HostCode> {
    let model = context.model;
    let in_parser = &interpreter.host_code;
    let in_lexer = in_matched_lexer_rules(context, offset);
    let mut met = BTreeSet::new();
    for &id in in_parser.predicates.union(&in_lexer.predicates) {
        if context.compiled.settings.assumptions.is_guess(&model.predicates[id]) {
            met.insert(HostCode::Predicate(id));
        }
    }
    for &id in in_parser.actions.union(&in_lexer.actions) {
        let span = model.actions[id].span;
        if !only_prints(model.sources.text(span)) {
            met.insert(HostCode::Action(span));
        }
    }
    met
}

/// The code in the lexer rules that matched up to `offset`, and in those that they call.
fn in_matched_lexer_rules(context: &ParseContext, offset: usize) -> PassedCode {
    let mut work = Vec::new();
    for (&rule, &first_match) in &context.tokens.host_rules {
        if first_match <= offset {
            work.push(rule);
        }
    }
    let mut seen: BTreeSet<_> = work.iter().copied().collect();
    let mut code = PassedCode::default();
    while let Some(rule) = work.pop() {
        context.model.lexer_rules[rule].walk(&mut |expr| match expr.kind {
            ExprKind::Call(callee) if seen.insert(callee.in_lexer()) => {
                work.push(callee.in_lexer());
            }
            ExprKind::Predicate(id) => {
                code.predicates.insert(id);
            }
            ExprKind::Action(id) => {
                code.actions.insert(id);
            }
            _ => {}
        });
    }
    code
}

/// Such an action cannot be why an input fails.
fn only_prints(action: &str) -> bool {
    let code = action.strip_prefix('{').and_then(|code| code.strip_suffix('}')).unwrap_or(action);
    let mut statements = code.split([';', '\n']).map(str::trim).filter(|text| !text.is_empty());
    statements.all(|text| {
        PRINTERS.iter().any(|printer| text.starts_with(printer)) && !text.contains("++")
    })
}

/// The tokens that only the lexer's host code can emit, and that bear on the error at the token
/// `at`: those that were `expected` or, if the error is at white space, all that the parser uses,
/// since such code rewrites layout.
pub(super) fn missing_tokens(
    context: &ParseContext,
    expected: &TokenSet,
    at: usize,
) -> Vec<HostCode> {
    let model = context.model;
    if expected.is_empty() || !model.lexer_has_host_code() {
        return Vec::new();
    }
    let mut tokens = expected.clone();
    if context.token(at).text(&context.input.text).trim().is_empty() {
        for op in &context.atn.ops {
            if let Op::Match { token, .. } = *op
                && model.vocabulary[token].declared == Declared::List
            {
                tokens.insert(token);
            }
        }
    }
    tokens.remove(TokenType::EOF);
    for token in model.lexer_rules.iter().filter_map(Rule::visible_token) {
        tokens.remove(token);
    }
    tokens.iter().map(HostCode::Token).collect()
}

/// A note for each predicate.
pub(super) fn findings(model: &Model, met: &BTreeSet<HostCode>) -> Vec<Finding> {
    let help =
        "give it a value with `--assume TEXT=true` or `=false`, where TEXT is a part of its code";
    let mut findings = Vec::new();
    for &used in met {
        if let HostCode::Predicate(id) = used {
            let span = model.predicates[id].span;
            let message =
                format!("the result rests on the {}, which is assumed true", used.describe(model));
            findings.push(Finding::new(&code::ASSUMED_PREDICATE, span, message).help(help));
        }
    }
    findings
}
