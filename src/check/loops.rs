//! Loops and optional parts that can match nothing.

use super::context::Context;
use crate::analysis::empty_loops;
use crate::grammar::ExprKind;
use crate::source::{Finding, code};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for half in context.halves() {
        for rule in half.rules {
            for expr in empty_loops(rule, &half.empty) {
                let code = if rule.has_operators() {
                    &code::EMPTY_RECURSION_TAIL
                } else {
                    &code::EMPTY_LOOP
                };
                found.push(match expr.kind {
                    ExprKind::Repeat(..) => Finding::new(code, expr.span, format!("this loop in `{}` can match nothing, and so go round for ever", rule.name))
                        .help("make its body match at least once, say by dropping an inner `?` or turning `*` into `+`"),
                    _ => Finding::new(code, expr.span, format!("this alternative can match `{}` with nothing after it", rule.name))
                        .help("make what follows the recursive use match at least one token"),
                });
            }
        }
    }
}
