//! What a rule matches. Lexer and parser rules share the type: a symbol is a
//! character in the one and a token type in the other.

use super::ids::{ActionId, PredicateId, RuleId};
use super::symbols::SymbolSet;
use crate::read::syntax::ast::Suffix;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ExprKind {
    /// One symbol of the set: `ID`, `'a'`, `[a-z]`, `~X`, `.`. Never end of input.
    Symbols(SymbolSet),
    /// `EOF`
    Eof,
    /// `name` in the parser, `NAME` in the lexer
    Call(RuleId),
    /// `a b`
    Sequence(Vec<Expr>),
    /// `(a | b)`
    Choice(Vec<Expr>),
    /// `a?`, `a*`, `a+` and their non-greedy forms
    Repeat(Box<Expr>, Suffix),
    /// `{…}?`
    Predicate(PredicateId),
    /// `{…}`
    Action(ActionId),
    /// The dialect's `(a # label)`
    Labelled(Box<Labelled>),
    /// The dialect's `/"…"/`, in which the first alternative that succeeds wins
    Regex(Box<Expr>),
    /// A test on the surrounding text, from a regex
    Look(Box<Look>),
    /// Where an inlined rule ends
    Close(Box<Close>),
    /// An inlined rule that does not start where its host does
    Frame(Box<Expr>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Labelled {
    pub label: String,
    pub body: Expr,
}

/// A mark that makes an inlined rule's tree node out of all that the frame has matched.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Close {
    pub rule: RuleId,
    /// The label of the alternative that ends here.
    pub label: Option<String>,
}

/// A look-ahead or look-behind.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Look {
    /// Looks back over the token's own text, not ahead.
    pub behind: bool,
    pub negated: bool,
    pub body: Expr,
    /// The body spells out `\b`, which has a quicker test and an export of its own.
    pub is_word_boundary: bool,
}

impl Look {
    pub fn ahead(body: Expr) -> Look {
        Look { behind: false, negated: false, body, is_word_boundary: false }
    }

    pub fn behind(body: Expr) -> Look {
        Look { behind: true, ..Look::ahead(body) }
    }

    pub fn negate(self) -> Look {
        Look { negated: !self.negated, ..self }
    }
}

impl From<Look> for Expr {
    fn from(look: Look) -> Expr {
        let span = look.body.span;
        Expr::new(ExprKind::Look(Box::new(look)), span)
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span }
    }

    pub fn symbols(set: SymbolSet, span: Span) -> Expr {
        Expr::new(ExprKind::Symbols(set), span)
    }

    pub fn sequence(parts: Vec<Expr>, span: Span) -> Expr {
        Expr::new(ExprKind::Sequence(parts), span)
    }

    pub fn choice(alts: Vec<Expr>, span: Span) -> Expr {
        Expr::new(ExprKind::Choice(alts), span)
    }

    /// Matches nothing at all.
    pub fn never(span: Span) -> Expr {
        Expr::symbols(SymbolSet::default(), span)
    }

    pub fn repeat(self, suffix: Suffix, span: Span) -> Expr {
        Expr::new(ExprKind::Repeat(Box::new(self), suffix), span)
    }

    /// The parts that match input; the body of a look-around is not one.
    pub fn children(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => parts,
            ExprKind::Repeat(body, _) | ExprKind::Regex(body) | ExprKind::Frame(body) => {
                std::slice::from_ref(body)
            }
            ExprKind::Labelled(labelled) => std::slice::from_ref(&labelled.body),
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Expr] {
        match &mut self.kind {
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => parts,
            ExprKind::Repeat(body, _) | ExprKind::Regex(body) | ExprKind::Frame(body) => {
                std::slice::from_mut(body)
            }
            ExprKind::Labelled(labelled) => std::slice::from_mut(&mut labelled.body),
            _ => &mut [],
        }
    }

    /// Whether this is a literal in a lexer rule, whose characters share its span.
    pub fn is_literal(&self) -> bool {
        let ExprKind::Sequence(parts) = &self.kind else { return false };
        let is_own =
            |part: &Expr| part.span == self.span && matches!(part.kind, ExprKind::Symbols(_));
        !parts.is_empty() && parts.iter().all(is_own)
    }

    /// The rule, if this is a call.
    pub fn callee(&self) -> Option<RuleId> {
        match self.kind {
            ExprKind::Call(rule) => Some(rule),
            _ => None,
        }
    }

    /// Whether this is code or a mark, which matches nothing and has no parts.
    pub fn is_inert(&self) -> bool {
        matches!(self.kind, ExprKind::Action(_) | ExprKind::Predicate(_) | ExprKind::Close(_))
    }

    /// Visits this expression and all within it, outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// The expression inside any number of plain parentheses.
    pub fn bare(&self) -> &Expr {
        match &self.kind {
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) if parts.len() == 1 => {
                parts[0].bare()
            }
            _ => self,
        }
    }

    /// The set, if this matches exactly one symbol of it and does nothing else.
    pub fn as_symbols(&self) -> Option<&SymbolSet> {
        match &self.bare().kind {
            ExprKind::Symbols(set) => Some(set),
            _ => None,
        }
    }
}
