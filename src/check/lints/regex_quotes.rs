//! `/"a"|"b"/`: one regex that was meant as two, so that its inner quotes must be matched.

use crate::check::Context;
use crate::read::grammar::{Expr, ExprKind, Model, Rule, SymbolSet};
use crate::run::example::Texts;
use crate::source::{Finding, Span, code, words};

const SEAM: &str = "\"|\"";

/// Two alternatives of a regex that meet in quotes.
struct Seam<'a> {
    span: Span,
    before: &'a Expr,
    after: &'a Expr,
}

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for rule in context.lexer.rules {
        rule.walk(&mut |expr| {
            if let Some(seam) = seam(context.model, expr) {
                found.push(finding(context, rule, &seam));
            }
        });
    }
}

fn seam<'a>(model: &Model, regex: &'a Expr) -> Option<Seam<'a>> {
    let ExprKind::Regex(body) = &regex.kind else { return None };
    let ExprKind::Choice(alts) = &body.kind else { return None };
    let text = model.sources.text(regex.span);
    // An alternative that opens with a quote means to close with one.
    if text.starts_with("/\"\"") {
        return None;
    }
    let pair = alts.windows(2).find(|pair| {
        pair[0].children().last().is_some_and(is_quote)
            && pair[1].children().first().is_some_and(is_quote)
    })?;
    let (at, _) = text.match_indices(SEAM).find(|&(at, _)| !text[..at].ends_with('\\'))?;
    Some(Seam { span: regex.span.part(at..at + SEAM.len()), before: &pair[0], after: &pair[1] })
}

fn is_quote(part: &Expr) -> bool {
    part.as_symbols().and_then(SymbolSet::single) == Some('"'.into())
}

fn finding(context: &Context, rule: &Rule, seam: &Seam) -> Finding {
    let texts = Texts::new(context.lexer.rules, &context.lexer.calls);
    let before = words::quote(&texts.of(seam.before).unwrap_or_default());
    let after = words::quote(&texts.of(seam.after).unwrap_or_default());
    let message = format!(
        "these quotes are part of the regex of `{}`, so the input must hold them",
        rule.name
    );
    Finding::new(&code::STRAY_QUOTES, seam.span, message)
        .note(format!("it matches {before} and {after}, each with a stray `\"`"))
        .help("write just `|`, or close each body, as in `/\"a\"/ | /\"b\"/`")
}
