//! Sets and literals that no decoded text can match.
//!
//! ANTLR's `CharStreams` hand the lexer whole code points, never the halves of a surrogate pair.

use crate::check::Context;
use crate::read::grammar::chars::{self, Piece, SetItem};
use crate::read::grammar::{ExprKind, Rule, SymbolSet};
use crate::read::syntax::Format;
use crate::read::syntax::ast::Atom;
use crate::source::{Finding, Severity, Span, code};

const HIGH: std::ops::RangeInclusive<u32> = 0xD800..=0xDBFF;
const LOW: std::ops::RangeInclusive<u32> = 0xDC00..=0xDFFF;

/// `\uD83D\uDE00` in a set
struct SurrogatePair {
    span: Span,
    code_point: u32,
}

/// A part of a rule that matches no character but surrogates.
struct Unmatchable<'a> {
    span: Span,
    set: &'a SymbolSet,
}

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    if context.model.conventions.has_regex_syntax {
        return;
    }
    for rule in context.lexer.rules {
        let pairs = surrogate_pairs(rule);
        if !pairs.is_empty() {
            found.push(describe_pairs(&pairs));
        } else if let Some(part) = first_unmatchable(rule) {
            found.push(describe_unmatchable(rule, part));
        }
    }
}

fn surrogate_pairs(rule: &Rule) -> Vec<SurrogatePair> {
    let mut pairs = Vec::new();
    let Some(written) = rule.definitions().first() else { return pairs };
    written.walk(&mut |element| {
        if let Atom::Set(text) = &element.atom
            && let Ok(set) = chars::set(text, Format::Antlr)
        {
            pairs.extend(set.pieces.windows(2).filter_map(|two| surrogate_pair(&two[0], &two[1])));
        }
    });
    pairs
}

fn surrogate_pair(first: &SetItem, second: &SetItem) -> Option<SurrogatePair> {
    let single = |item: &SetItem| match item.piece {
        Piece::Range(from, to) if from == to => Some(from),
        _ => None,
    };
    let high = single(first).filter(|symbol| HIGH.contains(symbol))?;
    let low = single(second).filter(|symbol| LOW.contains(symbol))?;
    let code_point = 0x10000 + ((high - HIGH.start()) << 10) + low - LOW.start();
    Some(SurrogatePair { span: first.span.to(second.span), code_point })
}

fn first_unmatchable(rule: &Rule) -> Option<Unmatchable<'_>> {
    let surrogates = SymbolSet::range(*HIGH.start(), *LOW.end());
    let mut first = None;
    rule.walk(&mut |expr| {
        if let ExprKind::Symbols(set) = &expr.kind
            && first.is_none()
            && set.minus(&surrogates).is_empty()
        {
            first = Some(Unmatchable { span: expr.span, set });
        }
    });
    first
}

/// Shows the first pair, and offers to rewrite all.
fn describe_pairs(pairs: &[SurrogatePair]) -> Finding {
    let SurrogatePair { span, code_point } = pairs[0];
    let escape = |code_point: u32| format!("\\u{{{code_point:X}}}");
    let message = format!("in a set these are two surrogates, which do not match U+{code_point:X}");
    Finding::new(&code::UNMATCHABLE_SET, span, message)
        .help(format!("write `{}`", escape(code_point)))
        .fix("Write code points", pairs.iter().map(|pair| (pair.span, escape(pair.code_point))))
}

fn describe_unmatchable(rule: &Rule, Unmatchable { span, set }: Unmatchable) -> Finding {
    if set.is_empty() {
        let message = format!("this part of `{}` excludes every character", rule.name);
        return Finding::new(&code::UNMATCHABLE_SET, span, message).help("remove it");
    }
    let message =
        format!("this part of `{}` matches only surrogates, which no text holds", rule.name);
    let finding = Finding::new(&code::UNMATCHABLE_SET, span, message)
        .note(
            "`CharStreams` give the lexer whole code points; only the old \
               `ANTLRInputStream` splits them",
        )
        .help("name the code points, as in `[\\u{10000}-\\u{10FFFF}]`");
    // Beside other alternatives, the whole range is the usual provision for the old streams.
    let is_provision = rule.alts.len() > 1 && set.ranges() == [(*HIGH.start(), *HIGH.end())];
    if is_provision { finding.ours(Severity::Note) } else { finding }
}
