//! A rule without its layout and its needless parentheses, in terms that both grammars share.

use super::code::without_layout;
use super::names::Names;
use super::pair::{Pair, Version};
use crate::read::grammar::{Alternative, Expr, ExprKind, Rule, RuleId, Side, SymbolSet};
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
    version: Version,
    side: Side,
    detail: Detail,
    usable: SymbolSet,
}

impl<'a> Shaper<'a> {
    pub fn both(names: &'a Names, side: Side, detail: Detail) -> Pair<Self> {
        Pair::from_fn(|version| Shaper {
            names,
            version,
            side,
            detail,
            usable: names.models[version].usable_tokens(),
        })
    }

    pub fn alternatives(&self, rule: &Rule) -> Vec<Shape> {
        rule.alts.iter().map(|alt| self.alternative(rule, alt)).collect()
    }

    pub fn alternative(&self, rule: &Rule, alt: &Alternative) -> Shape {
        let body = self.of(&alt.body);
        match self.names.shared_label(&rule.name, alt.label.as_deref()) {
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
        let written = &self.names.written[self.version];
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
        let names = self.names;
        let model = names.models[self.version];
        let parts = || expr.children().iter().map(|part| self.of(part));
        let marked = |mark: String, inner: Shape| {
            Shape::Sequence(vec![Shape::Opaque(mark), inner, Shape::Opaque(String::new())])
        };
        match &expr.kind {
            ExprKind::Symbols(set) if self.side == Side::Lexer => Shape::Symbols(set.clone()),
            ExprKind::Symbols(set) => Shape::Symbols(self.shared_tokens(set)),
            ExprKind::Eof => Shape::Eof,
            ExprKind::Call(rule) => Shape::Call(self.rule_key(*rule)),
            ExprKind::Choice(_) => Shape::choice(parts()),
            ExprKind::Repeat(body, suffix) => Shape::Repeat(Box::new(self.of(body)), *suffix),
            ExprKind::Predicate(id) => Shape::Opaque(match &model.predicates[*id].meaning {
                // The dialect's built-in predicates are spelt differently for each target.
                Some(meaning)
                    if self.has_built_in_predicates() && meaning.helper_name().is_some() =>
                {
                    format!("{meaning:?}")
                }
                _ => format!("predicate {}", code(model.sources.text(expr.span))),
            }),
            ExprKind::Action(_) => {
                Shape::Opaque(format!("action {}", code(model.sources.text(expr.span))))
            }
            ExprKind::Regex(body) => marked("regex".to_owned(), self.of(body)),
            ExprKind::Look(look) => {
                marked(format!("look {} {}", look.behind, look.negated), self.of(&look.body))
            }
            ExprKind::Close(node) if !names.is_export => {
                Shape::Opaque(format!("close {}", self.rule_key(node.rule)))
            }
            // ANTLR has no labels within groups, so they count between `.gm` grammars only.
            ExprKind::Labelled(group)
                if self.detail == Detail::Labels && !names.mixes_formats() =>
            {
                let opening = Shape::Label(format!("(#{}", group.label));
                opening.then(self.of(&group.body)).then(Shape::Label(")".to_owned()))
            }
            ExprKind::Sequence(_)
            | ExprKind::Frame(_)
            | ExprKind::Labelled(_)
            | ExprKind::Close(_) => Shape::sequence(parts()),
        }
    }

    fn has_built_in_predicates(&self) -> bool {
        self.names.models.either(|model| model.conventions.built_in_predicates_only)
    }

    /// A set of several tokens counts only with those that can reach the parser.
    fn shared_tokens(&self, set: &SymbolSet) -> SymbolSet {
        let is_single = set.single().is_some();
        let tokens = set.tokens().filter(|&token| is_single || self.usable.has_token(token));
        tokens.map(|token| self.names.shared_token(self.version, token)).collect()
    }

    /// What a rule shares with its counterpart.
    fn rule_key(&self, rule: RuleId) -> String {
        match self.side {
            Side::Lexer => {
                self.names.models[self.version].lexer_rules[rule.in_lexer()].name.clone()
            }
            Side::Parser => {
                self.names.shared_rule(self.version, rule.in_parser()).raw().to_string()
            }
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
                if let Some(last) = last
                    && parts[last] == Shape::Eof
                {
                    parts.remove(last);
                }
                Shape::sequence(parts.into_iter())
            }
            other => other,
        }
    }
}
