//! A rule without its layout, its labels and its needless parentheses, in terms that both grammars
//! share.

use super::names::Names;
use crate::grammar::{Expr, ExprKind, Side, SymbolSet};
use crate::syntax::ast::Suffix;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Symbols(SymbolSet),
    Eof,
    Call(String),
    /// Host code, or anything else that is the same only if its text is.
    Opaque(String),
    Sequence(Vec<Shape>),
    Choice(Vec<Shape>),
    Repeat(Box<Shape>, Suffix),
}

pub(super) struct Shaper<'a> {
    names: &'a Names<'a>,
    which: usize,
    side: Side,
    usable: SymbolSet,
}

impl<'a> Shaper<'a> {
    /// For the old grammar and for the new.
    pub fn both(names: &'a Names, side: Side) -> [Self; 2] {
        [0, 1].map(|which| Shaper {
            names,
            which,
            side,
            usable: names.models[which].usable_tokens(),
        })
    }

    pub fn of(&self, expr: &Expr) -> Shape {
        let (names, model) = (self.names, self.names.models[self.which]);
        let parts = || expr.children().iter().map(|part| self.of(part));
        let marked = |mark: String, inner: Shape| {
            Shape::Sequence(vec![Shape::Opaque(mark), inner, Shape::Opaque(String::new())])
        };
        match &expr.kind {
            ExprKind::Symbols(set) if self.side == Side::Lexer => Shape::Symbols(set.clone()),
            ExprKind::Symbols(set) => {
                let tokens = set
                    .iter()
                    .filter(|&token| set.single().is_some() || self.usable.contains(token));
                Shape::Symbols(
                    tokens
                        .map(|token| names.token(self.which, token))
                        .map(|token| (token, token))
                        .collect(),
                )
            }
            ExprKind::Eof => Shape::Eof,
            ExprKind::Call(rule) if self.side == Side::Lexer => {
                Shape::Call(model.lexer_rules[*rule].name.clone())
            }
            ExprKind::Call(rule) => Shape::Call(names.rule(self.which, *rule).to_string()),
            ExprKind::Choice(_) => Shape::choice(parts()),
            ExprKind::Repeat(body, suffix) => Shape::Repeat(Box::new(self.of(body)), *suffix),
            ExprKind::Predicate(id)
                if model.predicates[*id]
                    .test
                    .as_ref()
                    .is_some_and(|test| test.helper_name().is_some()) =>
            {
                Shape::Opaque(format!("{:?}", model.predicates[*id].test))
            }
            ExprKind::Predicate(_) | ExprKind::Action => {
                Shape::Opaque(model.sources.text(expr.span).split_whitespace().collect())
            }
            ExprKind::Regex(body) => marked("regex".to_owned(), self.of(body)),
            ExprKind::Look(look) => {
                marked(format!("look {} {}", look.behind, look.negated), self.of(&look.body))
            }
            ExprKind::Close(node) if !names.loses_nodes => {
                Shape::Opaque(format!("close {}", names.rule(self.which, node.0)))
            }
            _ => Shape::sequence(parts()),
        }
    }
}

impl Shape {
    pub fn sequence(parts: impl Iterator<Item = Shape>) -> Shape {
        let mut flat: Vec<Shape> = parts
            .flat_map(|part| if let Shape::Sequence(inner) = part { inner } else { vec![part] })
            .collect();
        if flat.len() == 1 { flat.remove(0) } else { Shape::Sequence(flat) }
    }

    /// Neighbours that are single symbols become one set.
    pub fn choice(alts: impl Iterator<Item = Shape>) -> Shape {
        let mut flat: Vec<Shape> = alts
            .flat_map(|alt| if let Shape::Choice(inner) = alt { inner } else { vec![alt] })
            .collect();
        flat.dedup_by(|next, kept| match (next, kept) {
            (Shape::Symbols(next), Shape::Symbols(kept)) => {
                *kept = kept.union(next);
                true
            }
            _ => false,
        });
        if flat.len() == 1 { flat.remove(0) } else { Shape::Choice(flat) }
    }

    pub fn without_final_eof(self) -> Shape {
        match self {
            Shape::Eof => Shape::Sequence(Vec::new()),
            Shape::Sequence(mut parts) => {
                let last = parts.iter().rposition(|part| !matches!(part, Shape::Opaque(_)));
                last.filter(|&last| parts[last] == Shape::Eof).map(|last| parts.remove(last));
                Shape::sequence(parts.into_iter())
            }
            other => other,
        }
    }
}
