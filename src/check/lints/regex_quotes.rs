//! `/"a"|"b"/`: one regex that was meant as two, so that its inner quotes must be matched.

use crate::check::Context;
use crate::read::grammar::{Expr, ExprKind};
use crate::source::{Finding, code, words};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let is_quote = |part: Option<&Expr>| {
        part.and_then(Expr::as_symbols).and_then(|set| set.single()) == Some('"'.into())
    };
    for rule in context.lexer.rules {
        rule.walk(&mut |expr| {
            let ExprKind::Regex(body) = &expr.kind else { return };
            let (ExprKind::Choice(alts), text) =
                (&body.kind, context.model.sources.text(expr.span))
            else {
                return;
            };
            let meet_in_quotes = |pair: &&[Expr]| {
                is_quote(pair[0].children().last()) && is_quote(pair[1].children().first())
            };
            // An alternative that opens with a quote means to close with one.
            let seam = alts.windows(2).find(meet_in_quotes).filter(|_| !text.starts_with("/\"\""));
            let Some((pair, at)) = seam.zip(
                text.match_indices("\"|\"")
                    .map(|found| found.0)
                    .find(|&at| !text[..at].ends_with('\\')),
            ) else {
                return;
            };
            let texts = crate::run::example::Texts::new(context.lexer.rules, &context.lexer.calls);
            let [first, second] =
                [0, 1].map(|side| words::quote(&texts.of(&pair[side]).unwrap_or_default()));
            found.push(
                Finding::new(
                    &code::STRAY_QUOTES,
                    expr.span.part(at..at + 3),
                    format!(
                        "these quotes are part of the regex of `{}`, so the input must hold them",
                        rule.name
                    ),
                )
                .note(format!("it matches {first} and {second}, each with a stray `\"`"))
                .help("write just `|`, or close each body, as in `/\"a\"/ | /\"b\"/`"),
            );
        });
    }
}
