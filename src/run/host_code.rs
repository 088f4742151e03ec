//! The code that a run met but could not carry out, on which its verdict may rest.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::context::ParseContext;
use crate::read::grammar::{Declared, EOF, ExprKind, Model, Rule, TokenType};
use crate::run::engine::{Interpreter, Op};
use crate::source::{Finding, Span, code, words};

const PRINTERS: [&str; 7] = [
    "System.out.print",
    "System.err.print",
    "print(",
    "console.log(",
    "Console.Write",
    "fmt.Print",
    "std::cout",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HostCode {
    /// An index into the model's predicates.
    Predicate(usize),
    Action(Span),
    /// The parser needs it, but only the lexer's host code can hand it over.
    Token(TokenType),
}

impl HostCode {
    pub fn describe(self, model: &Model) -> String {
        let quoted = |span| words::quote(&words::one_line(model.sources.text(span)));
        match self {
            HostCode::Predicate(id) => format!("predicate {}", quoted(model.predicates[id].span)),
            HostCode::Action(span) => format!("action {}", quoted(span)),
            HostCode::Token(token) => format!("token {}", model.vocabulary.display(token)),
        }
    }
}

/// The guessed predicates and skipped actions on the parser's way, and in the tokens up to
/// `offset`.
pub(super) fn met(
    context: &ParseContext,
    interpreter: &Interpreter,
    offset: usize,
) -> BTreeSet<HostCode> {
    let (model, mut met) = (context.model, BTreeSet::new());
    let guess = |id: usize| {
        context
            .compiled
            .settings
            .assumptions
            .is_guess(&model.predicates[id])
            .then_some(HostCode::Predicate(id))
    };
    met.extend(interpreter.host_code.iter().filter_map(|&state| {
        match context.atn.op(state) {
            Op::Predicate { id, .. } => guess(id as usize),
            _ => Some(context.atn.info(state).span)
                .filter(|span| span.start < span.end)
                .map(HostCode::Action),
        }
    }));
    let mut work: Vec<_> = context
        .tokens
        .host_rules
        .iter()
        .filter(|first| *first.1 <= offset)
        .map(|first| *first.0)
        .collect();
    let mut seen: BTreeSet<_> = work.iter().copied().collect();
    while let Some(rule) = work.pop() {
        model.lexer_rules[rule].walk(&mut |expr| match expr.kind {
            ExprKind::Call(callee) if seen.insert(callee) => work.push(callee),
            ExprKind::Predicate(id) => met.extend(guess(id)),
            ExprKind::Action => _ = met.insert(HostCode::Action(expr.span)),
            _ => {}
        });
    }
    met.retain(
        |code| !matches!(*code, HostCode::Action(span) if only_prints(model.sources.text(span))),
    );
    met
}

/// Such an action cannot be why an input fails.
fn only_prints(action: &str) -> bool {
    let code = action.strip_prefix('{').and_then(|code| code.strip_suffix('}')).unwrap_or(action);
    let mut statements = code.split([';', '\n']).map(str::trim).filter(|text| !text.is_empty());
    statements.all(|text| {
        PRINTERS.iter().any(|printer| text.starts_with(printer)) && !text.contains("++")
    })
}

/// The tokens that only the lexer's host code can hand over, and that bear on the error at the
/// token `at`: those that were `wanted` or, if the error is at white space, all that the parser
/// uses, since such code rewrites layout.
pub(super) fn missing_tokens(
    context: &ParseContext,
    wanted: &FixedBitSet,
    at: usize,
) -> Vec<HostCode> {
    let model = context.model;
    if wanted.is_clear() || !model.lexer_has_host_code() {
        return Vec::new();
    }
    let mut tokens = wanted.clone();
    if context.token(at).text(&context.input.text).trim().is_empty() {
        let is_layout = |token| model.vocabulary[token].declared == Declared::List;
        tokens.extend(context.atn.ops.iter().filter_map(|op| match *op {
            Op::Match { token, .. } if is_layout(token) => Some(token as usize),
            _ => None,
        }));
    }
    model
        .lexer_rules
        .iter()
        .filter_map(Rule::visible_token)
        .chain([EOF])
        .for_each(|token| tokens.remove(token as usize));
    tokens.ones().map(|token| HostCode::Token(token as TokenType)).collect()
}

pub(super) fn findings<'a>(
    model: &'a Model,
    met: &'a BTreeSet<HostCode>,
) -> impl Iterator<Item = Finding> {
    met.iter().filter_map(|used| {
        let HostCode::Predicate(id) = *used else { return None };
        let message =
            format!("the result rests on the {}, which is assumed true", used.describe(model));
        Some(Finding::new(&code::ASSUMED_PREDICATE, model.predicates[id].span, message).help(
            "give it a value with `--assume TEXT=true` or `=false`, where TEXT is a part of its \
             code",
        ))
    })
}
