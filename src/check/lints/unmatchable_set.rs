//! Sets and literals that no decoded text can match.
//!
//! ANTLR's `CharStreams` hand the lexer whole code points, never the halves of a surrogate pair.

use crate::check::Context;
use crate::read::grammar::chars::{self, Piece};
use crate::read::grammar::{ExprKind, Rule, SymbolSet};
use crate::read::syntax::Format;
use crate::read::syntax::ast::Atom;
use crate::source::{Finding, Severity, Span, code};

const HIGH: std::ops::RangeInclusive<u32> = 0xD800..=0xDBFF;
const LOW: std::ops::RangeInclusive<u32> = 0xDC00..=0xDFFF;

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    if context.model.is_dialect {
        return;
    }
    for rule in context.lexer.rules {
        found.extend(split_pair(rule).or_else(|| without_characters(rule)));
    }
}

/// `[\uD83D\uDE00]`
fn split_pair(rule: &Rule) -> Option<Finding> {
    let mut pairs: Vec<(Span, u32)> = Vec::new();
    rule.definitions().first()?.walk(&mut |element| {
        let Atom::Set(text) = &element.atom else { return };
        let Ok(set) = chars::set(text, Format::Antlr) else { return };
        for pair in set.pieces.windows(2) {
            if let [(Piece::Range(from, high), start), (Piece::Range(low, to), end)] = *pair
                && (from == high && HIGH.contains(&high))
                && (low == to && LOW.contains(&low))
            {
                let symbol = 0x10000 + ((high - HIGH.start()) << 10) + low - LOW.start();
                pairs.push((start.to(end), symbol));
            }
        }
    });
    let &(span, symbol) = pairs.first()?;
    let escape = |symbol: u32| format!("\\u{{{symbol:X}}}");
    let message = format!("in a set these are two surrogates, which do not match U+{symbol:X}");
    let edits = pairs.iter().map(|&(span, symbol)| (span, escape(symbol)));
    Some(
        Finding::new(&code::UNMATCHABLE_SET, span, message)
            .help(format!("write `{}`", escape(symbol)))
            .fix("Write code points", edits),
    )
}

fn without_characters(rule: &Rule) -> Option<Finding> {
    let surrogates = SymbolSet::range(*HIGH.start(), *LOW.end());
    let mut first = None;
    rule.walk(&mut |expr| {
        if let ExprKind::Symbols(set) = &expr.kind
            && first.is_none()
            && set.minus(&surrogates).is_empty()
        {
            first = Some((expr.span, set));
        }
    });
    let (span, set) = first?;
    if set.is_empty() {
        let message = format!("this part of `{}` excludes every character", rule.name);
        return Some(Finding::new(&code::UNMATCHABLE_SET, span, message).help("remove it"));
    }
    let message =
        format!("this part of `{}` matches only surrogates, which no text holds", rule.name);
    let finding = Finding::new(&code::UNMATCHABLE_SET, span, message)
        .note("`CharStreams` give the lexer whole code points; only the old `ANTLRInputStream` splits them")
        .help("name the code points, as in `[\\u{10000}-\\u{10FFFF}]`");
    // Beside other alternatives, the whole range is the usual provision for the old streams.
    let is_provision = rule.alts.len() > 1 && set.ranges() == [(*HIGH.start(), *HIGH.end())];
    Some(if is_provision { finding.ours(Severity::Note) } else { finding })
}
