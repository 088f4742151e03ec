//! Alternatives as plain lists of parts, which the repairs rewrite, and builders for those parts.

use crate::read::grammar::{Alternative, Close, Expr, ExprKind, Role, Rule, RuleId, Side};
use crate::source::Span;

/// An alternative that is being rewritten. It gets its [`Role`] only at the end.
#[derive(Clone)]
pub(super) struct Variant {
    pub parts: Vec<Expr>,
    pub span: Span,
    pub label: Option<String>,
    pub is_right_associative: bool,
}

impl Variant {
    pub fn all_of(rule: &Rule) -> Vec<Variant> {
        let mut written = rule.definitions().iter().flat_map(|definition| &definition.alts);
        let variant = |alt: &Alternative| Variant {
            parts: match &alt.body.kind {
                ExprKind::Sequence(parts) => parts.clone(),
                _ => vec![alt.body.clone()],
            },
            span: alt.body.span,
            label: alt.label.clone(),
            is_right_associative: written.next().is_some_and(|alt| alt.is_right_associative()),
        };
        rule.alts.iter().map(variant).collect()
    }

    pub fn starts_with(&self, rule: RuleId) -> bool {
        self.parts.first().is_some_and(|first| first.kind == ExprKind::Call(rule))
    }

    /// The parts, then the mark that makes the node of `rule`.
    pub fn closed(&self, rule: RuleId) -> Vec<Expr> {
        let mark = close(rule, self.label.clone(), self.span);
        self.parts.iter().cloned().chain([mark]).collect()
    }
}

/// Gives each variant the role that ANTLR will see in its text.
pub(super) fn alternatives(rule: RuleId, variants: &[Variant], side: Side) -> Vec<Alternative> {
    let has_operators =
        side == Side::Parser && variants.iter().any(|variant| variant.starts_with(rule));
    let alternative = |variant: &Variant| {
        let is_silent =
            |part: &Expr| part.is_inert() || part.kind == ExprKind::Sequence(Vec::new());
        let last = variant.parts.iter().rposition(|part| !is_silent(part));
        let operand =
            last.filter(|&last| last > 0 && variant.parts[last].kind == ExprKind::Call(rule));
        let role = match (variant.starts_with(rule), operand) {
            _ if !has_operators => Role::Plain,
            (true, Some(operand)) => {
                Role::Binary { operand, right_associative: variant.is_right_associative }
            }
            (true, None) => Role::Suffix,
            (false, Some(operand)) => Role::Prefix { operand },
            (false, None) => Role::Plain,
        };
        Alternative {
            body: Expr::sequence(variant.parts.clone(), variant.span),
            label: variant.label.clone(),
            role,
        }
    };
    variants.iter().map(alternative).collect()
}

pub(super) fn close(rule: RuleId, label: Option<String>, span: Span) -> Expr {
    Expr::new(ExprKind::Close(Box::new(Close { rule, label })), span)
}

/// Parts that match any one of the sequences.
pub(super) fn any_of(mut alts: Vec<Vec<Expr>>, span: Span) -> Vec<Expr> {
    match alts.len() {
        1 => alts.remove(0),
        _ => vec![Expr::new(
            ExprKind::Choice(alts.into_iter().map(|parts| Expr::sequence(parts, span)).collect()),
            span,
        )],
    }
}
