//! Operator alternatives that do not get the precedence that their position suggests.
//!
//! ANTLR gives a right operand its precedence only if it is the plain last element.

use crate::check::{Context, ParserTools};
use crate::read::grammar::{Alternative, Expr, ExprKind, ParserRuleId, Role, Rule, TokenType};
use crate::run::engine::{Choice, Op, RoutineId};
use crate::source::{Finding, Span, code, words};

/// An operand that takes an operator of lower precedence.
struct LooseOperand {
    rule: ParserRuleId,
    /// The indices of its alternative, and of a later one with an operator.
    alt: usize,
    looser_alt: usize,
    span: Span,
}

struct Example {
    /// The tokens before the operand.
    before: Vec<TokenType>,
    /// An operand that holds the looser operator.
    operand: Vec<TokenType>,
}

pub(super) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    for (id, rule) in context.parser.rules.iter_enumerated() {
        if !rule.has_operators() {
            continue;
        }
        let written_alts = rule.definitions().iter().flat_map(|definition| &definition.alts);
        for (index, (alt, written)) in rule.alts.iter().zip(written_alts).enumerate() {
            if !matches!(alt.role, Role::Plain | Role::Suffix) {
                continue;
            }
            if let Some(span) = disguised_operand(context, alt, id) {
                let mut later = index + 1..rule.alts.len();
                if let Some(looser_alt) = later.find(|&at| rule.alts[at].role.has_left_operand()) {
                    let loose = LooseOperand { rule: id, alt: index, looser_alt, span };
                    found.push(loose_operand(tools, rule, &loose));
                }
            } else if alt.role == Role::Suffix
                && let Some(assoc) = written.assoc()
                && assoc.text == "right"
            {
                found.push(idle_assoc(rule, assoc.span));
            }
        }
    }
}

/// A use of the rule that can end the alternative, after something else.
fn disguised_operand(context: &Context, alt: &Alternative, id: ParserRuleId) -> Option<Span> {
    // An operator may have a rule of its own, as in `negation : '-' expr`.
    if let ExprKind::Call(helper) = alt.body.bare().kind
        && let [only] = &context.parser.rules[helper.in_parser()].alts[..]
        && let [operator, operand] = only.body.children()
        && operator.as_symbols().is_some()
    {
        return (operand.kind == ExprKind::Call(id.into())).then_some(operand.span);
    }
    let parts = alt.body.children();
    let after_left_operand = if alt.role.has_left_operand() { &parts[1..] } else { parts };
    final_call_in(context, after_left_operand, id)
}

fn final_call(context: &Context, expr: &Expr, id: ParserRuleId) -> Option<Span> {
    match &expr.kind {
        ExprKind::Call(callee) => (callee.in_parser() == id).then_some(expr.span),
        ExprKind::Sequence(parts) => final_call_in(context, parts, id),
        _ => expr.children().iter().find_map(|child| final_call(context, child, id)),
    }
}

fn final_call_in(context: &Context, parts: &[Expr], id: ParserRuleId) -> Option<Span> {
    context.parser.last_parts(parts).iter().rev().find_map(|part| final_call(context, part, id))
}

fn example(tools: &ParserTools, rule: &Rule, loose: &LooseOperand) -> Option<Example> {
    let atn = tools.atn;
    let call = atn.routines.iter().flat_map(|routine| &routine.states).copied().find(|&state| {
        atn.info(state).span == loose.span && matches!(atn.op(state), Op::Call { .. })
    })?;
    let branches = atn.written_decisions().flat_map(|written| &written.decision.branches);
    let operator = branches
        .filter(|branch| matches!(branch.choice, Choice::Alternatives { .. }))
        .find(|branch| branch.span == rule.alts[loose.looser_alt].body.span)?;
    let mut before = Vec::new();
    tools.paths.lead_to(call, &mut before)?;
    let mut operand = Vec::new();
    tools.paths.complete(atn.routines[RoutineId::from(loose.rule)].entry, &mut operand)?;
    tools.paths.complete(operator.target, &mut operand)?;
    Some(Example { before, operand })
}

fn loose_operand(tools: &ParserTools, rule: &Rule, loose: &LooseOperand) -> Finding {
    let message = format!(
        "alternative {} of `{}` does not bind tighter than alternative {}, though it comes first",
        loose.alt + 1,
        rule.name,
        loose.looser_alt + 1
    );
    let mut finding = Finding::new(&code::LOST_PRECEDENCE, loose.span, message)
        .label("this operand takes every operator that follows")
        .related(rule.alts[loose.looser_alt].body.span, "this one too");
    if let Some(example) = example(tools, rule, loose) {
        let mut speller = tools.speller.borrow_mut();
        let before = speller.phrase(&example.before);
        let operand = speller.phrase(&example.operand);
        finding = finding.note(format!(
            "{} is read as {}",
            words::quote(&format!("{before} {operand}")),
            words::quote(&format!("{before} ({operand})"))
        ));
    }
    finding.help(format!(
        "make `{}` the very last element, outside any group, loop or other rule; split the \
         alternative if need be",
        rule.name
    ))
}

fn idle_assoc(rule: &Rule, span: Span) -> Finding {
    let message = format!(
        "`assoc=right` has no effect, since this alternative does not end in `{}`",
        rule.name
    );
    Finding::new(&code::LOST_PRECEDENCE, span, message)
}
