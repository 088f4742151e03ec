//! Anchors and word boundaries, as look-arounds.

use std::sync::LazyLock;

use super::loops::{first_chars, is_nullable};
use super::{Flags, properties};
use crate::read::grammar::{Expr, ExprKind, Look, SymbolSet};
use crate::read::syntax::ast::{Suffix, Times};
use crate::source::Span;

/// The characters that Java 17's `\b` tells apart.
pub(crate) struct WordChars {
    /// Letters and digits.
    pub bases: SymbolSet,
    /// Non-spacing marks, which are part of a word only after a base.
    pub marks: SymbolSet,
    /// Bases and `_`.
    pub starts: SymbolSet,
}

pub(crate) fn word_chars() -> &'static WordChars {
    static CHARS: LazyLock<WordChars> = LazyLock::new(|| {
        let bases = properties::union(&["L", "Nd"]);
        let starts = bases.union(&SymbolSet::one('_'));
        WordChars { bases, marks: properties::union(&["Mn"]), starts }
    });
    &CHARS
}

/// What `\b` needs to know of the text before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum WordSide {
    #[default]
    Outside,
    Underscore,
    /// After a letter or digit, and any marks on it.
    Base,
}

impl WordSide {
    pub fn after(self, symbol: u32) -> WordSide {
        let WordChars { bases, marks, .. } = word_chars();
        if bases.contains(symbol) || (self == WordSide::Base && marks.contains(symbol)) {
            WordSide::Base
        } else if symbol == u32::from('_') {
            WordSide::Underscore
        } else {
            WordSide::Outside
        }
    }

    pub fn at_end_of(text: &str) -> WordSide {
        let last_unmarked = text.rfind(|last: char| !word_chars().marks.contains(last.into()));
        let tail = text[last_unmarked.unwrap_or(0)..].chars();
        tail.fold(WordSide::Outside, |side, character| side.after(character.into()))
    }

    /// `next` is None at the end of the input.
    pub fn is_boundary(self, next: Option<u32>) -> bool {
        let next = next.map_or(WordSide::Outside, |next| self.after(next));
        (self == WordSide::Outside) != (next == WordSide::Outside)
    }
}

fn before(set: SymbolSet, span: Span) -> Look {
    Look::ahead(Expr::symbols(set, span))
}

fn after(set: SymbolSet, span: Span) -> Look {
    Look::behind(Expr::symbols(set, span))
}

fn all_of<const N: usize>(looks: [Look; N], span: Span) -> Expr {
    Expr::sequence(looks.into_iter().map(Expr::from).collect(), span)
}

/// `\b`
pub(crate) fn boundary(span: Span) -> Look {
    let WordChars { bases, marks, starts } = word_chars();
    let any_marks = Expr::symbols(marks.clone(), span).repeat(Suffix::greedy(Times::Any), span);
    let base =
        Look::behind(Expr::sequence(vec![Expr::symbols(bases.clone(), span), any_marks], span));
    let underscore = after(SymbolSet::one('_'), span);
    let word = before(starts.clone(), span);
    let cases = vec![
        all_of([base.clone(), before(starts.union(marks), span).negate()], span),
        all_of([underscore.clone(), word.clone().negate()], span),
        all_of([base.negate(), underscore.negate(), word], span),
    ];
    Look { is_word_boundary: true, ..Look::ahead(Expr::choice(cases, span)) }
}

/// `\b` under `(?U)`.
pub(super) fn unicode_boundary(span: Span) -> Expr {
    word_on_one_side(before(properties::unicode_word(), span), span)
}

/// `\B` under `(?U)`.
pub(super) fn unicode_non_boundary(span: Span) -> Expr {
    word_on_one_side(before(properties::unicode_word(), span).negate(), span)
}

/// Either a word character precedes or `ahead` holds, but not both.
fn word_on_one_side(ahead: Look, span: Span) -> Expr {
    let was_word = after(properties::unicode_word(), span);
    let ends = all_of([was_word.clone(), ahead.clone().negate()], span);
    Expr::choice(vec![ends, all_of([was_word.negate(), ahead], span)], span)
}

/// `\b` at the start of a token.
pub(super) fn leading_boundary(flags: Flags, span: Span) -> Expr {
    if flags.unicode_classes {
        before(properties::unicode_word(), span).into()
    } else {
        before(word_chars().starts.clone(), span).into()
    }
}

/// Whether `test` is a look-ahead of one character that holds wherever `next` matches.
pub(super) fn is_implied_by(test: &Expr, next: &Expr) -> bool {
    let ExprKind::Look(look) = &test.kind else { return false };
    let Some(set) = look.body.as_symbols() else { return false };
    !look.behind && !look.negated && !is_nullable(next) && first_chars(next).minus(set).is_empty()
}

/// Whether `parts` always match some text, and its last character is in `set`.
pub(crate) fn ends_within(parts: &[Expr], set: &SymbolSet) -> bool {
    parts.iter().any(|part| !is_nullable(part)) && may_only_end_within(parts, set)
}

fn may_only_end_within(parts: &[Expr], set: &SymbolSet) -> bool {
    let last_sure = parts.iter().rposition(|part| !is_nullable(part)).unwrap_or(0);
    parts[last_sure..].iter().all(|part| match &part.kind {
        ExprKind::Symbols(own) => own.minus(set).is_empty(),
        ExprKind::Choice(alts) => alts.chunks(1).all(|alt| may_only_end_within(alt, set)),
        _ => may_only_end_within(part.children(), set),
    })
}

/// What `.` matches.
pub(super) fn within_line(flags: Flags) -> SymbolSet {
    SymbolSet::of(if flags.unix_lines { "\n" } else { "\n\r\u{85}\u{2028}\u{2029}" }).other_chars()
}

/// `\A`
pub(super) fn text_start(span: Span) -> Expr {
    after(SymbolSet::any_char(), span).negate().into()
}

/// `\z`
pub(super) fn text_end(span: Span) -> Expr {
    before(SymbolSet::any_char(), span).negate().into()
}

/// `test`, but not between the CR and the LF of one line end.
fn outside_line_end(test: Expr, flags: Flags, span: Span) -> Expr {
    if flags.unix_lines {
        return test;
    }
    let sides = [after(SymbolSet::one('\r'), span), before(SymbolSet::one('\n'), span)];
    let either = sides.map(|side| side.negate().into());
    Expr::sequence(vec![test, Expr::choice(either.into(), span)], span)
}

/// `^`. No line starts at the end of the input.
pub(super) fn line_start(flags: Flags, span: Span) -> Expr {
    if !flags.multiline {
        return text_start(span);
    }
    let sides = [after(within_line(flags), span).negate(), before(SymbolSet::any_char(), span)];
    outside_line_end(all_of(sides, span), flags, span)
}

/// `$`, which in the dialect holds at every line end, also without `(?m)`.
pub(super) fn line_end(parts_before: &[Expr], flags: Flags, span: Span) -> Expr {
    let test = before(within_line(flags), span).negate().into();
    if ends_within(parts_before, &SymbolSet::one('\r').other_chars()) {
        return test;
    }
    outside_line_end(test, flags, span)
}

/// `\Z`
pub(super) fn last_line_end(flags: Flags, span: Span) -> Expr {
    let mut ends = vec![Expr::symbols(within_line(flags).other_chars(), span)];
    if !flags.unix_lines {
        ends.push(cr_lf(span));
    }
    let end = Expr::choice(ends, span).repeat(Suffix::greedy(Times::Optional), span);
    let test = Look::ahead(Expr::sequence(vec![end, text_end(span)], span));
    outside_line_end(test.into(), flags, span)
}

/// `\R`
pub(super) fn line_break(span: Span) -> Expr {
    Expr::choice(vec![cr_lf(span), Expr::symbols(properties::vertical_space(), span)], span)
}

fn cr_lf(span: Span) -> Expr {
    Expr::sequence(['\r', '\n'].map(|end| Expr::symbols(SymbolSet::one(end), span)).into(), span)
}
