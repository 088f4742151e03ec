//! Spells the dialect's literals, sets and other elements as ANTLR does.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::print;
use crate::read::grammar::chars::{self, Case, Piece};
use crate::read::grammar::{ExprKind, SymbolSet, TokenType, alias, tokens_file};
use crate::read::syntax::Format;
use crate::read::syntax::ast::{Alt, Atom, Element, Text};

const LITERAL_REASON: &str = "ANTLR's literals have single quotes and fewer escapes";
const SET_REASON: &str = "ANTLR's sets have no `^`, no `\\d`, `\\w` or `\\s`, and fewer escapes";

pub(super) fn rewrite(draft: &mut Draft) {
    let linked = linked_literals(draft);
    for document in draft.documents() {
        for rule in &document.rules {
            rule.walk(&mut |element| match &element.atom {
                Atom::Literal(text) if !may_change(draft, text) => {}
                Atom::Literal(text) if !rule.is_lexer() => {
                    parser_literal(draft, text, document.format, &linked)
                }
                _ if document.format == Format::Dialect => respell(draft, element),
                _ => {}
            });
            rule.walk_alts(&mut |alt| drop_assoc_none(draft, alt));
        }
    }
}

/// In ANTLR's notation, only a literal that ANTLR refuses may change.
fn may_change(draft: &Draft, literal: &Text) -> bool {
    draft.model.conventions.needs_conversion
        || draft.model.mendable.iter().any(|error| error.span == literal.span)
}

/// A literal as it was written if ANTLR reads it the same, else in ANTLR's spelling.
fn spelling(literal: &Text, format: Format) -> String {
    let antlr_reads_it =
        literal.text.starts_with('\'') && chars::literal(literal, Format::Antlr).is_ok();
    match chars::literal(literal, format) {
        Ok(symbols) if !antlr_reads_it => print::literal(&symbols),
        _ => literal.text.clone(),
    }
}

/// For each token, the literal by which ANTLR will know it in the export.
fn linked_literals(draft: &Draft) -> FxHashMap<TokenType, String> {
    let model = draft.model;
    let mut claims: FxHashMap<String, Vec<Option<TokenType>>> = FxHashMap::default();
    for rule in model.lexer_rules.iter().filter(|rule| !draft.is_superseded(rule)) {
        let literal = match rule.definitions() {
            [written] => alias(written).map(|literal| spelling(literal, Format::Dialect)),
            _ => print::as_literal(&rule.alts[0].body),
        };
        if let Some(literal) = literal {
            claims.entry(literal).or_default().push(rule.token);
        } else if let [only] = &rule.alts[..]
            && let ExprKind::Regex(body) = &only.body.bare().kind
            && let Some(literal) = print::as_literal(body)
        {
            // The regex is exported as this literal, and ANTLR links none that two rules have.
            claims.entry(literal).or_default().push(None);
        }
    }
    if model.units.len() > 1 {
        claims.retain(|literal, _| !tokens_file::is_misread(literal));
    }
    let mut linked = FxHashMap::default();
    for (literal, tokens) in claims {
        if let [Some(only)] = tokens[..] {
            linked.insert(only, literal);
        }
    }
    linked
}

fn parser_literal(
    draft: &mut Draft,
    text: &Text,
    format: Format,
    linked: &FxHashMap<TokenType, String>,
) {
    let vocabulary = &draft.model.vocabulary;
    let Some(token) = vocabulary.get(&text.text) else { return };
    match linked.get(&token) {
        Some(literal) if *literal == text.text => {}
        Some(literal) if *literal == spelling(text, format) => {
            draft.patch.replace(text.span, literal, LITERAL_REASON)
        }
        Some(literal) => {
            draft.patch.replace(text.span, literal, "ANTLR needs a literal spelt as in the lexer")
        }
        None => {
            let name = draft.name(vocabulary[token].name.as_deref().unwrap_or_default()).to_owned();
            draft.patch.replace(
                text.span,
                &name,
                format!("ANTLR would not link {} to `{name}`", text.text),
            );
        }
    }
}

fn respell(draft: &mut Draft, element: &Element) {
    match &element.atom {
        Atom::Literal(text) => respell_literal(draft, text),
        Atom::Range(range) => {
            respell_literal(draft, &range.first);
            respell_literal(draft, &range.last);
        }
        Atom::Not(members) => respell_negation(draft, element, members),
        Atom::Set(_) | Atom::Class(_) if draft.patch.is_covered(element.atom_span) => {}
        Atom::Set(_) | Atom::Class(_) => {
            if let Some(text) = set_spelling(&element.atom) {
                draft.patch.replace(element.atom_span, text, SET_REASON);
            }
        }
        Atom::Epsilon => draft.patch.replace(
            element.span,
            "/* empty */",
            "ANTLR writes the empty sequence as nothing",
        ),
        _ => {}
    }
}

fn respell_literal(draft: &mut Draft, text: &Text) {
    let new = spelling(text, Format::Dialect);
    if new != text.text && !draft.patch.is_covered(text.span) {
        draft.patch.replace(text.span, new, LITERAL_REASON);
    }
}

/// None if ANTLR reads the set as the dialect does. `\b` is left to the regex rewrite.
fn set_spelling(atom: &Atom) -> Option<String> {
    match atom {
        Atom::Class(class) => Some(print::set(&chars::shorthand(class.text.chars().last()?)?, &[])),
        Atom::Set(text) => {
            let ours = chars::set(text, Format::Dialect).ok()?.symbols(Case::Exact);
            let is_same = chars::set(text, Format::Antlr)
                .is_ok_and(|theirs| theirs.symbols(Case::Exact) == ours);
            (!is_same).then(|| print::set(&ours, &print::properties_in(&text.text)))
        }
        _ => None,
    }
}

/// ANTLR allows no second `~` inside `~`, nor a character beyond 16 bits in quotes, so such a
/// negation becomes one set.
fn respell_negation(draft: &mut Draft, element: &Element, members: &[Element]) {
    let is_refused = |member: &Element| match &member.atom {
        Atom::Literal(text) => text.text.chars().any(|c| c.len_utf16() > 1),
        other => set_spelling(other).is_some(),
    };
    let symbols = |member: &Element| match &member.atom {
        Atom::Literal(text) => chars::single(text, Format::Dialect)
            .ok()
            .map(|only| Piece::Range(only, only).symbols(Case::Exact)),
        Atom::Range(ends) => chars::range(&ends.first, &ends.last, Format::Dialect)
            .ok()
            .map(|range| range.symbols(Case::Exact)),
        Atom::Set(text) => {
            chars::set(text, Format::Dialect).ok().map(|set| set.symbols(Case::Exact))
        }
        Atom::Class(class) => chars::shorthand(class.text.chars().last()?),
        _ => None,
    };
    if members.iter().any(is_refused)
        && let Some(sets) = members.iter().map(symbols).collect::<Option<Vec<_>>>()
    {
        let excluded: SymbolSet = sets.iter().collect();
        let properties = print::properties_in(draft.model.sources.text(element.atom_span));
        let text = print::set(&excluded.other_chars(), &properties);
        draft.patch.replace(element.atom_span, text, SET_REASON);
    }
}

fn drop_assoc_none(draft: &mut Draft, alt: &Alt) {
    if let Some(side) = alt.assoc().filter(|side| side.text == "none") {
        draft.patch.replace(side.span, "left", "ANTLR has no `assoc=none`; msll reads it as left");
    }
}
