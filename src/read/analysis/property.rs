//! Which rules can match a certain kind of input. Predicates count as true.

use index_vec::{Idx, IndexVec, index_vec};

use super::graph::Graph;
use crate::read::grammar::{Expr, ExprKind, Rules, SymbolSet};
use crate::read::syntax::ast::Times;

#[derive(Clone, Copy)]
pub(crate) enum Property<'a, I: Idx> {
    /// Matches without consuming anything.
    Empty,
    /// Matches some finite input that is made of these symbols.
    Something(&'a SymbolSet),
    /// Can match without `EOF`.
    WithoutEof,
    /// Can match `EOF` first, given which rules are [`Empty`](Property::Empty).
    StartsWithEof(&'a Matches<'a, I>),
}

/// Which rules, and so which expressions, have a [`Property`].
pub(crate) struct Matches<'a, I: Idx> {
    property: Property<'a, I>,
    rules: IndexVec<I, bool>,
}

impl<'a, I: Idx> Matches<'a, I> {
    pub fn new(property: Property<'a, I>, rules: &Rules<I>, calls: &Graph<I>) -> Self {
        let mut matches = Matches { property, rules: index_vec![false; rules.len()] };
        calls.fixpoint(|id| {
            let is_new =
                !matches.rules[id] && rules[id].alts.iter().any(|alt| matches.expr(&alt.body));
            matches.rules[id] |= is_new;
            is_new
        });
        matches
    }

    /// The same, with the property granted to some more rules.
    pub fn assuming(&self, is_granted: impl Fn(I) -> bool) -> Self {
        Matches {
            property: self.property,
            rules: self.rules.iter_enumerated().map(|(id, &has)| has || is_granted(id)).collect(),
        }
    }

    pub fn rule(&self, id: I) -> bool {
        self.rules[id]
    }

    pub fn expr(&self, expr: &Expr) -> bool {
        match (&expr.kind, self.property) {
            (ExprKind::Symbols(set), Property::Something(usable)) => set.minus(usable) != *set,
            (ExprKind::Symbols(_), property) => matches!(property, Property::WithoutEof),
            (ExprKind::Eof, property) => {
                matches!(property, Property::Something(_) | Property::StartsWithEof(_))
            }
            (ExprKind::Call(rule), _) => self.rule(rule.typed()),
            (ExprKind::Choice(alts), _) => alts.iter().any(|alt| self.expr(alt)),
            (ExprKind::Repeat(body, _), Property::StartsWithEof(_)) => self.expr(body),
            (ExprKind::Repeat(_, suffix), _) if suffix.times != Times::AtLeastOnce => true,
            _ => self.all(expr.children()),
        }
    }

    /// The same for the parts in sequence.
    pub fn all(&self, parts: &[Expr]) -> bool {
        let Property::StartsWithEof(empty) = self.property else {
            return parts.iter().all(|part| self.expr(part));
        };
        let reach =
            parts.iter().position(|part| !empty.expr(part)).map_or(parts.len(), |at| at + 1);
        parts[..reach].iter().any(|part| self.expr(part))
    }
}
