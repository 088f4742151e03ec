//! A rule as a railroad diagram in SVG.

use railroad::{
    Choice, Comment, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Terminal,
};

use crate::read::grammar::{Expr, ExprKind, Model, Rule, Side};
use crate::read::syntax::ast::{Suffix, Times};
use crate::source::words;

type Part = Box<dyn Node>;

pub(super) fn of(model: &Model, rule: &Rule, side: Side) -> String {
    let alts = rule.alts.iter().map(|alt| {
        if rule.definitions().is_empty() {
            implicit_token(model, rule)
        } else {
            part(model, &alt.body, side)
        }
    });
    let parts: Vec<Part> = vec![Box::new(SimpleStart), choice(alts.collect()), Box::new(SimpleEnd)];
    Diagram::new(Sequence::new(parts)).to_string()
}

/// A rule that nobody wrote has no text to show but its token's name.
fn implicit_token(model: &Model, rule: &Rule) -> Part {
    let name = rule.token.map_or(rule.name.clone(), |token| model.vocabulary.display(token));
    Box::new(Terminal::new(words::printable(&name)))
}

fn part(model: &Model, expr: &Expr, side: Side) -> Part {
    let text = || words::printable(&words::one_line(model.sources.text(expr.span)));
    let children =
        || expr.children().iter().map(|child| part(model, child, side)).collect::<Vec<Part>>();
    match &expr.kind {
        ExprKind::Call(rule) => Box::new(NonTerminal::new(model.rules(side)[*rule].name.clone())),
        ExprKind::Action(_) | ExprKind::Predicate(_) => Box::new(Comment::new(text())),
        ExprKind::Symbols(_) | ExprKind::Eof | ExprKind::Regex(_) | ExprKind::Look(_) => {
            Box::new(Terminal::new(text()))
        }
        _ if side == Side::Lexer && (expr.is_literal() || text() == r"\b") => {
            Box::new(Terminal::new(text()))
        }
        ExprKind::Choice(_) => choice(children()),
        ExprKind::Repeat(body, suffix) => repeat(part(model, body, side), *suffix),
        _ if expr.children().is_empty() => Box::new(Empty),
        _ => Box::new(Sequence::new(children())),
    }
}

fn choice(mut alts: Vec<Part>) -> Part {
    if alts.len() == 1 { alts.remove(0) } else { Box::new(Choice::new(alts)) }
}

fn repeat(body: Part, suffix: Suffix) -> Part {
    let way_back: Part = if suffix.greedy {
        Box::new(Empty)
    } else {
        Box::new(Comment::new("non-greedy".to_owned()))
    };
    match suffix.times {
        Times::Optional => Box::new(Optional::new(body)),
        Times::AtLeastOnce => Box::new(Repeat::new(body, way_back)),
        Times::Any => Box::new(Optional::new(Repeat::new(body, way_back))),
    }
}
