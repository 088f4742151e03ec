//! Characters that a set holds twice, and ranges that run from one case into the other.

use crate::check::Context;
use crate::read::grammar::SymbolSet;
use crate::read::grammar::chars::{self, Case, Piece, SetItem};
use crate::read::syntax::Format;
use crate::read::syntax::ast::{Alt, Atom, Element, Text};
use crate::run::lexer::explore::sample;
use crate::source::{Finding, Span, code, words};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let unit = context.model.lexer_unit();
    for member in unit.lexer_rules() {
        let mut sets =
            Sets { format: member.format, case: unit.case_of(Some(&member.rule)), found };
        sets.check_choice(&member.rule.alts);
        member.rule.walk(&mut |element| sets.check_element(element));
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

/// One part of a set, or of a choice that ANTLR makes a set of.
struct Member {
    symbols: SymbolSet,
    span: Span,
    /// Whether ANTLR compares it with the members before it.
    is_compared: bool,
}

/// A member that holds a character of an earlier one.
struct Repetition {
    first: Span,
    again: Span,
    shared: SymbolSet,
}

/// Checks the sets of one lexer rule.
struct Sets<'a> {
    format: Format,
    case: Case,
    found: &'a mut Vec<Finding>,
}

impl Sets<'_> {
    fn check_element(&mut self, element: &Element) {
        match &element.atom {
            Atom::Set(text) => self.check_set(text),
            Atom::Range(ends) => {
                if let Ok(range) = chars::range(&ends.first, &ends.last, self.format) {
                    self.check_range(&range, element.atom_span);
                }
            }
            Atom::Not(elements) => self.check_negation(elements),
            Atom::Group(group) => self.check_choice(&group.alts),
            _ => {}
        }
    }

    fn check_set(&mut self, text: &Text) {
        let Ok(set) = chars::set(text, self.format) else { return };
        let mut members = Vec::new();
        for SetItem { piece, span } in set.pieces {
            self.check_range(&piece, span);
            let symbols = piece.symbols(self.case);
            members.push(Member { symbols, span, is_compared: matches!(piece, Piece::Range(..)) });
        }
        self.check_members(&members);
    }

    fn check_negation(&mut self, elements: &[Element]) {
        let mut members = Vec::new();
        for element in elements {
            if let Some(symbols) = self.symbols(element) {
                let is_compared = !matches!(element.atom, Atom::Set(_));
                members.push(Member { symbols, span: element.span, is_compared });
            }
        }
        self.check_members(&members);
    }

    /// ANTLR joins neighbouring alternatives that match one character each.
    fn check_choice(&mut self, alts: &[Alt]) {
        if alts.len() < 2 {
            return;
        }
        let mut neighbours = Vec::new();
        for alt in alts {
            if let Some(symbols) = sole_element(alt).and_then(|only| self.symbols(only)) {
                neighbours.push(Member { symbols, span: alt.span, is_compared: true });
            } else {
                self.check_members(&neighbours);
                neighbours.clear();
            }
        }
        self.check_members(&neighbours);
    }

    fn check_members(&mut self, members: &[Member]) {
        let Some(repetition) = first_repetition(members) else { return };
        let mut finding = repeated_character(&repetition);
        if self.case == Case::Insensitive {
            finding = finding.note("with `caseInsensitive`, one case stands for both");
        }
        self.found.push(finding);
    }

    fn check_range(&mut self, piece: &Piece, span: Span) {
        let &Piece::Range(first, last @ ..0x80) = piece else { return };
        let others: String =
            (first..last).filter_map(char::from_u32).filter(|c| !c.is_ascii_alphabetic()).collect();
        if piece.mixes_case() && !others.is_empty() {
            self.found.push(mixed_case_range(span, &others));
        }
    }

    /// What an element matches, if ANTLR makes a single transition of it.
    fn symbols(&self, element: &Element) -> Option<SymbolSet> {
        match &element.atom {
            Atom::Literal(text) => match chars::literal(text, self.format).ok()?[..] {
                [only] => Some(Piece::Range(only, only).symbols(self.case)),
                _ => None,
            },
            Atom::Range(ends) => {
                Some(chars::range(&ends.first, &ends.last, self.format).ok()?.symbols(self.case))
            }
            Atom::Set(text) => Some(chars::set(text, self.format).ok()?.symbols(self.case)),
            Atom::Group(group) if is_set(&group.alts) || group.alts.len() == 1 => {
                let sets: Option<Vec<_>> =
                    group.alts.iter().map(|alt| self.symbols(sole_element(alt)?)).collect();
                Some(sets?.iter().collect())
            }
            _ => None,
        }
    }
}

fn first_repetition(members: &[Member]) -> Option<Repetition> {
    let mut highest = None;
    for (index, member) in members.iter().enumerate() {
        let ranges = member.symbols.ranges();
        // Long sets are mostly in order, which spares comparing every pair.
        let lowest = ranges.first().map(|&(first, _)| first);
        if member.is_compared && lowest <= highest {
            for earlier in &members[..index] {
                let shared = member.symbols.intersect(&earlier.symbols);
                if !shared.is_empty() {
                    return Some(Repetition { first: earlier.span, again: member.span, shared });
                }
            }
        }
        highest = highest.max(ranges.last().map(|&(_, last)| last));
    }
    None
}

fn repeated_character(repetition: &Repetition) -> Finding {
    let character = words::quote(&sample(&repetition.shared).to_string());
    let message = format!("this set holds {character} twice");
    Finding::new(&code::REPEATED_CHARACTER, repetition.again, message)
        .related(repetition.first, "also here")
}

fn mixed_case_range(span: Span, others: &str) -> Finding {
    let message = format!("this range also holds {}", words::quote(others));
    Finding::new(&code::MIXED_CASE_RANGE, span, message)
        .help("if that is not meant, give each case a range of its own, as in `[A-Za-z]`")
}
