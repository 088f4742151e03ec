//! A rule as a railroad diagram in SVG.

use railroad::{
    Choice, Comment, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Terminal,
};

use crate::read::grammar::{Expr, ExprKind, Model, Rule, Side};
use crate::read::syntax::ast::Times;
use crate::source::words;

type Part = Box<dyn Node>;

pub(super) fn of(model: &Model, rule: &Rule, side: Side) -> String {
    let alts = rule.alts.iter().map(|alt| match rule.definitions() {
        [] => Box::new(Terminal::new(words::printable(
            &rule.token.map_or(rule.name.clone(), |token| model.vocabulary.display(token)),
        ))),
        _ => part(model, &alt.body, side),
    });
    Diagram::new(Sequence::<Part>::new(vec![
        Box::new(SimpleStart),
        choice(alts.collect()),
        Box::new(SimpleEnd),
    ]))
    .to_string()
}

fn choice(mut alts: Vec<Part>) -> Part {
    if alts.len() == 1 { alts.remove(0) } else { Box::new(Choice::new(alts)) }
}

fn part(model: &Model, expr: &Expr, side: Side) -> Part {
    let text = || words::printable(&words::one_line(model.sources.text(expr.span)));
    let inner =
        || expr.children().iter().map(|child| part(model, child, side)).collect::<Vec<Part>>();
    match &expr.kind {
        ExprKind::Call(rule) => Box::new(NonTerminal::new(model.rules(side)[*rule].name.clone())),
        ExprKind::Action | ExprKind::Predicate(_) => Box::new(Comment::new(text())),
        ExprKind::Symbols(_) | ExprKind::Eof | ExprKind::Regex(_) | ExprKind::Look(_) => {
            Box::new(Terminal::new(text()))
        }
        _ if side == Side::Lexer && (expr.is_literal() || text() == r"\b") => {
            Box::new(Terminal::new(text()))
        }
        ExprKind::Choice(_) => choice(inner()),
        ExprKind::Repeat(body, suffix) => {
            let (body, back): (Part, Part) = (
                part(model, body, side),
                if suffix.greedy {
                    Box::new(Empty)
                } else {
                    Box::new(Comment::new("non-greedy".to_owned()))
                },
            );
            match suffix.times {
                Times::Optional => Box::new(Optional::new(body)),
                Times::AtLeastOnce => Box::new(Repeat::new(body, back)),
                Times::Any => Box::new(Optional::new(Repeat::new(body, back))),
            }
        }
        _ if expr.children().is_empty() => Box::new(Empty),
        _ => Box::new(Sequence::new(inner())),
    }
}
