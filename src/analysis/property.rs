//! Which rules can match a certain kind of input. Predicates count as true.

use super::Graph;
use crate::grammar::{Expr, ExprKind, Rule};
use crate::syntax::ast::Times;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Property {
    /// Matches without consuming anything.
    Empty,
    /// Matches at the end of the input, where `EOF` can be taken any number of times.
    AtEnd,
}

pub(crate) struct Matches {
    property: Property,
    rules: Vec<bool>,
}

impl Matches {
    pub fn new(property: Property, rules: &[Rule], calls: &Graph) -> Matches {
        let mut matches = Matches { property, rules: vec![false; rules.len()] };
        calls.settle(|id| {
            let is_new =
                !matches.rules[id] && rules[id].alts.iter().any(|alt| matches.expr(&alt.body));
            matches.rules[id] |= is_new;
            is_new
        });
        matches
    }

    pub fn rule(&self, id: usize) -> bool {
        self.rules[id]
    }

    pub fn expr(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Symbols(_) => false,
            ExprKind::Eof => self.property != Property::Empty,
            ExprKind::Call(rule) => self.rules[*rule],
            ExprKind::Choice(alts) => alts.iter().any(|alt| self.expr(alt)),
            ExprKind::Repeat(_, suffix) if suffix.times != Times::AtLeastOnce => true,
            _ => self.all(expr.children()),
        }
    }

    pub fn all(&self, parts: &[Expr]) -> bool {
        parts.iter().all(|part| self.expr(part))
    }
}
