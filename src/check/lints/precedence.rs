//! Operator alternatives that do not get the precedence that their position suggests.
//!
//! ANTLR gives a right operand its precedence only if it is the plain last element.

use crate::check::{Context, ParserTools};
use crate::read::grammar::{Alternative, Expr, ExprKind, Role, Rule, RuleId, TokenType};
use crate::run::engine::{Choice, Op};
use crate::source::{Finding, Span, code, words};

pub(super) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    for (id, rule) in context.parser.rules.iter().enumerate() {
        let written = rule.definitions().iter().flat_map(|definition| &definition.alts);
        for (index, (alt, written)) in
            rule.alts.iter().zip(written).enumerate().filter(|_| rule.has_operators())
        {
            let looser = rule.alts[index + 1..]
                .iter()
                .position(|later| later.role.has_left_operand())
                .map(|offset| index + 1 + offset);
            match (alt.role, disguised_operand(context, alt, id), looser) {
                (Role::Plain | Role::Suffix, Some(operand), Some(looser)) => {
                    found.push(loose(tools, id, rule, [index, looser], operand))
                }
                (Role::Plain | Role::Suffix | Role::Prefix { .. }, None, _) => {
                    found.extend(
                        written
                            .assoc()
                            .filter(|side| side.text == "right" && alt.role == Role::Suffix)
                            .map(|side| {
                                Finding::new(
                                    &code::LOST_PRECEDENCE,
                                    side.span,
                                    format!(
                                        "`assoc=right` has no effect, since this alternative does \
                                         not end in `{}`",
                                        rule.name
                                    ),
                                )
                            }),
                    );
                }
                _ => {}
            }
        }
    }
}

/// A use of the rule that can end the alternative, after something else.
fn disguised_operand(context: &Context, alt: &Alternative, id: RuleId) -> Option<Span> {
    fn last_use(context: &Context, expr: &Expr, id: RuleId) -> Option<Span> {
        match &expr.kind {
            ExprKind::Call(callee) => (*callee == id).then_some(expr.span),
            ExprKind::Sequence(parts) => last_use_in(context, parts, id),
            _ => expr.children().iter().find_map(|child| last_use(context, child, id)),
        }
    }
    fn last_use_in(context: &Context, parts: &[Expr], id: RuleId) -> Option<Span> {
        let reach = parts.iter().rposition(|part| !context.parser.empty.expr(part)).unwrap_or(0);
        parts[reach..].iter().rev().find_map(|part| last_use(context, part, id))
    }
    // An operator may have a rule of its own, as in `negation : '-' expr`.
    if let ExprKind::Call(helper) = alt.body.bare().kind
        && let [only] = &context.parser.rules[helper].alts[..]
        && let [operator, operand] = only.body.children()
        && operator.as_symbols().is_some()
    {
        return (operand.kind == ExprKind::Call(id)).then_some(operand.span);
    }
    last_use_in(context, &alt.body.children()[usize::from(alt.role.has_left_operand())..], id)
}

fn loose(
    tools: &ParserTools,
    id: RuleId,
    rule: &Rule,
    [index, looser]: [usize; 2],
    operand: Span,
) -> Finding {
    let message = format!(
        "alternative {} of `{}` does not bind tighter than alternative {}, though it comes first",
        index + 1,
        rule.name,
        looser + 1
    );
    let mut finding = Finding::new(&code::LOST_PRECEDENCE, operand, message)
        .label("this operand takes every operator that follows")
        .related(rule.alts[looser].body.span, "this one too");
    if let Some([head, tail]) = example(tools, id, rule, looser, operand) {
        let [head, tail] = [head, tail].map(|tokens| tools.speller.borrow_mut().phrase(&tokens));
        finding = finding.note(format!(
            "{} is read as {}",
            words::quote(&format!("{head} {tail}")),
            words::quote(&format!("{head} ({tail})"))
        ));
    }
    finding.help(format!(
        "make `{}` the very last element, outside any group, loop or other rule; split the \
         alternative if need be",
        rule.name
    ))
}

/// The tokens before the operand, and an operand with the looser operator.
fn example(
    tools: &ParserTools,
    id: RuleId,
    rule: &Rule,
    looser: usize,
    operand: Span,
) -> Option<[Vec<TokenType>; 2]> {
    let (atn, routine) = (tools.atn, &tools.atn.routines[id]);
    let call = atn.routines.iter().flat_map(|routine| &routine.states).copied().find(|&state| {
        atn.info(state).span == operand && matches!(atn.op(state), Op::Call { .. })
    })?;
    let branches = atn.written_decisions().flat_map(|(_, decision)| &decision.branches);
    let operator = branches
        .filter(|branch| matches!(branch.choice, Choice::Alternatives { .. }))
        .find(|branch| branch.span == rule.alts[looser].body.span)?;
    let (mut head, mut tail) = (Vec::new(), Vec::new());
    tools.paths.lead_to(call, &mut head)?;
    tools.paths.complete(routine.entry, &mut tail)?;
    tools.paths.complete(operator.target, &mut tail)?;
    Some([head, tail])
}
