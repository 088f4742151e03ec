//! Characters that a set holds twice, and ranges that run from one case into the other.

use crate::check::Context;
use crate::read::grammar::SymbolSet;
use crate::read::grammar::chars::{self, Piece};
use crate::read::syntax::Format;
use crate::read::syntax::ast::{Alt, Atom, Element};
use crate::run::lexer::explore::sample;
use crate::source::{Finding, Span, code, words};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let unit = context.model.lexer_unit();
    for member in unit.lexer_rules() {
        let mut sets = Sets {
            format: member.format,
            ignore_case: unit.ignores_case(Some(&member.rule)),
            found,
        };
        sets.choice(&member.rule.alts);
        member.rule.walk(&mut |element| sets.element(element));
    }
}

/// The one element of an alternative that is nothing else.
fn sole_element(alt: &Alt) -> Option<&Element> {
    match &alt.elements[..] {
        [only] if only.suffix.is_none() && alt.commands.is_empty() => Some(only),
        _ => None,
    }
}

/// Whether ANTLR turns a choice into a set before its checks, as it does with single characters and
/// ranges.
pub(super) fn is_set(alts: &[Alt]) -> bool {
    let is_member = |alt| match sole_element(alt).map(|element| &element.atom) {
        Some(Atom::Literal(text)) => chars::single(text, Format::Antlr).is_ok(),
        Some(Atom::Range(_)) => true,
        _ => false,
    };
    alts.len() > 1 && alts.iter().all(is_member)
}

struct Sets<'a> {
    format: Format,
    ignore_case: bool,
    found: &'a mut Vec<Finding>,
}

impl Sets<'_> {
    fn element(&mut self, element: &Element) {
        match &element.atom {
            Atom::Set(text) => {
                let pieces =
                    chars::set(text, self.format).map(|set| set.pieces).unwrap_or_default();
                pieces.iter().for_each(|(piece, span)| self.mixed_case(piece, *span));
                self.repeats(
                    pieces
                        .iter()
                        .map(|(piece, span)| {
                            (
                                piece.symbols(self.ignore_case),
                                *span,
                                matches!(piece, Piece::Range(..)),
                            )
                        })
                        .collect(),
                );
            }
            Atom::Range(ends) => chars::range(&ends.0, &ends.1, self.format)
                .iter()
                .for_each(|range| self.mixed_case(range, element.atom_span)),
            Atom::Not(members) => {
                let member = |member: &Element| {
                    Some((self.symbols(member)?, member.span, !matches!(member.atom, Atom::Set(_))))
                };
                self.repeats(members.iter().filter_map(member).collect());
            }
            Atom::Group(group) => self.choice(&group.alts),
            _ => {}
        }
    }

    /// What an element matches, if ANTLR makes a single transition of it.
    fn symbols(&self, element: &Element) -> Option<SymbolSet> {
        match &element.atom {
            Atom::Literal(text) => match chars::literal(text, self.format).ok()?[..] {
                [only] => Some(Piece::Range(only, only).symbols(self.ignore_case)),
                _ => None,
            },
            Atom::Range(ends) => {
                Some(chars::range(&ends.0, &ends.1, self.format).ok()?.symbols(self.ignore_case))
            }
            Atom::Set(text) => Some(chars::set(text, self.format).ok()?.symbols(self.ignore_case)),
            Atom::Group(group) if is_set(&group.alts) || group.alts.len() == 1 => {
                let sets: Option<Vec<_>> =
                    group.alts.iter().map(|alt| self.symbols(sole_element(alt)?)).collect();
                Some(sets?.iter().collect())
            }
            _ => None,
        }
    }

    /// ANTLR joins neighbouring alternatives that match one character each.
    fn choice(&mut self, alts: &[Alt]) {
        if alts.len() < 2 {
            return;
        }
        let members: Vec<_> = alts
            .iter()
            .map(|alt| Some((self.symbols(sole_element(alt)?)?, alt.span, true)))
            .collect();
        members
            .split(Option::is_none)
            .for_each(|run| self.repeats(run.iter().flatten().cloned().collect()));
    }

    /// Each member comes with whether ANTLR compares it with those before.
    fn repeats(&mut self, members: Vec<(SymbolSet, Span, bool)>) {
        let (mut seen, mut highest) = (Vec::<&(SymbolSet, Span, bool)>::new(), None);
        for member @ (set, span, is_compared) in &members {
            // Long sets are mostly in order, which spares comparing every pair.
            let may_overlap = *is_compared && set.ranges().first().map(|range| range.0) <= highest;
            if let Some((earlier, first, _)) = seen
                .iter()
                .filter(|_| may_overlap)
                .find(|earlier| !set.intersect(&earlier.0).is_empty())
            {
                let character = words::quote(&sample(&set.intersect(earlier)).to_string());
                let finding = Finding::new(
                    &code::REPEATED_CHARACTER,
                    *span,
                    format!("this set holds {character} twice"),
                )
                .related(*first, "also here");
                return self.found.push(if self.ignore_case {
                    finding.note("with `caseInsensitive`, one case stands for both")
                } else {
                    finding
                });
            }
            highest = highest.max(set.ranges().last().map(|range| range.1));
            seen.push(member);
        }
    }

    fn mixed_case(&mut self, piece: &Piece, span: Span) {
        let &Piece::Range(first, last @ ..0x80) = piece else { return };
        let others: String =
            (first..last).filter_map(char::from_u32).filter(|c| !c.is_ascii_alphabetic()).collect();
        if piece.mixes_case() && !others.is_empty() {
            let message = format!("this range also holds {}", words::quote(&others));
            self.found.push(
                Finding::new(&code::MIXED_CASE_RANGE, span, message).help(
                    "if that is not meant, give each case a range of its own, as in `[A-Za-z]`",
                ),
            );
        }
    }
}
