//! A rule without its layout and its needless parentheses, in terms that both grammars share.

use super::code::without_layout;
use super::labels::alternative_label;
use super::names::Names;
use crate::read::grammar::{Alternative, Expr, ExprKind, Rule, Side, SymbolSet};
use crate::read::syntax::ast::Suffix;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Symbols(SymbolSet),
    Eof,
    Call(String),
    /// Host code, or anything else that is the same only if its text is.
    Opaque(String),
    /// Labels the symbol or the alternative that it follows.
    Label(String),
    Sequence(Vec<Shape>),
    Choice(Vec<Shape>),
    Repeat(Box<Shape>, Suffix),
}

/// What two rules of the same shape have in common.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    Trees,
    /// The trees, and the labels in them.
    Labels,
}

pub(super) struct Shaper<'a> {
    names: &'a Names<'a>,
    which: usize,
    side: Side,
    detail: Detail,
    usable: SymbolSet,
}

impl<'a> Shaper<'a> {
    /// For the old grammar and for the new.
    pub fn both(names: &'a Names, side: Side, detail: Detail) -> [Self; 2] {
        [0, 1].map(|which| Shaper {
            names,
            which,
            side,
            detail,
            usable: names.models[which].usable_tokens(),
        })
    }

    pub fn alternatives(&self, rule: &Rule) -> Vec<Shape> {
        rule.alts.iter().map(|alt| self.alternative(rule, alt)).collect()
    }

    pub fn alternative(&self, rule: &Rule, alt: &Alternative) -> Shape {
        let body = self.of(&alt.body);
        match alternative_label(self.names, &rule.name, alt.label.as_deref()) {
            Some(label) if self.detail == Detail::Labels => {
                body.then(Shape::Label(format!("#{label}")))
            }
            _ => body,
        }
    }

    fn of(&self, expr: &Expr) -> Shape {
        let mut shape = self.bare(expr);
        if !expr.children().is_empty() {
            return shape;
        }
        let written = &self.names.written[self.which];
        if let Some(attached) = written.attachments.get(&expr.span) {
            shape = shape.then(Shape::Opaque(attached.clone()));
        }
        match written.labels.get(&expr.span) {
            Some(label) if self.detail == Detail::Labels => shape.then(Shape::Label(label.clone())),
            _ => shape,
        }
    }

    /// Without the expression's own label, arguments and options.
    fn bare(&self, expr: &Expr) -> Shape {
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
            // The dialect's two tests are spelt differently for each target.
            ExprKind::Predicate(id)
                if names.implies_eof
                    && model.predicates[*id]
                        .test
                        .as_ref()
                        .is_some_and(|test| test.helper_name().is_some()) =>
            {
                Shape::Opaque(format!("{:?}", model.predicates[*id].test))
            }
            ExprKind::Predicate(_) => {
                Shape::Opaque(format!("predicate {}", code(model.sources.text(expr.span))))
            }
            ExprKind::Action => {
                Shape::Opaque(format!("action {}", code(model.sources.text(expr.span))))
            }
            ExprKind::Regex(body) => marked("regex".to_owned(), self.of(body)),
            ExprKind::Look(look) => {
                marked(format!("look {} {}", look.behind, look.negated), self.of(&look.body))
            }
            ExprKind::Close(node) if !names.is_export => {
                Shape::Opaque(format!("close {}", names.rule(self.which, node.0)))
            }
            // ANTLR has no labels within groups, so they count between `.gm` grammars only.
            ExprKind::Labelled(group)
                if self.detail == Detail::Labels && !names.mixes_formats() =>
            {
                let opening = Shape::Label(format!("(#{}", group.0));
                opening.then(self.of(&group.1)).then(Shape::Label(")".to_owned()))
            }
            ExprKind::Sequence(_)
            | ExprKind::Frame(_)
            | ExprKind::Labelled(_)
            | ExprKind::Close(_) => Shape::sequence(parts()),
        }
    }
}

/// What stands between the braces of an action or a predicate.
fn code(braced: &str) -> String {
    let text = braced.strip_suffix('?').unwrap_or(braced);
    without_layout(text.strip_prefix('{').and_then(|text| text.strip_suffix('}')).unwrap_or(text))
}

impl Shape {
    fn then(self, next: Shape) -> Shape {
        Shape::sequence([self, next].into_iter())
    }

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
                let last = parts
                    .iter()
                    .rposition(|part| !matches!(part, Shape::Opaque(_) | Shape::Label(_)));
                last.filter(|&last| parts[last] == Shape::Eof).map(|last| parts.remove(last));
                Shape::sequence(parts.into_iter())
            }
            other => other,
        }
    }
}
