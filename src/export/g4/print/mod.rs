//! Lexer expressions, literals and sets in ANTLR's syntax.

mod layout;
pub(super) mod sets;

use std::fmt::Write;

use layout::Doc;
pub(super) use layout::Place;
use sets::Property;
pub(super) use sets::properties_in;

use crate::read::grammar::{Expr, ExprKind, Look, SymbolSet};

/// A set that takes more characters than this is written as a choice of sets.
const MAX_SET_LENGTH: usize = 72;

/// Writes one character, escaped if it is not plain ASCII or is among `special`.
fn character(out: &mut String, symbol: u32, special: &str) {
    let _ = match char::from_u32(symbol) {
        Some('\n') => write!(out, "\\n"),
        Some('\r') => write!(out, "\\r"),
        Some('\t') => write!(out, "\\t"),
        Some('\x0C') => write!(out, "\\f"),
        Some(mark) if mark == '\\' || special.contains(mark) => write!(out, "\\{mark}"),
        Some(plain @ ' '..='~') => write!(out, "{plain}"),
        _ if symbol > 0xFFFF => write!(out, "\\u{{{symbol:X}}}"),
        _ => write!(out, "\\u{symbol:04X}"),
    };
}

pub(super) fn literal(symbols: &[u32]) -> String {
    let mut out = String::from("'");
    for &symbol in symbols {
        character(&mut out, symbol, "'");
    }
    out + "'"
}

/// The literal that an expression matches, if it is just that.
pub(super) fn as_literal(expr: &Expr) -> Option<String> {
    let mut parts = Vec::new();
    expr.walk(&mut |part| parts.push(part));
    let mut symbols = Vec::new();
    for part in parts {
        match &part.kind {
            ExprKind::Sequence(_) => {}
            ExprKind::Symbols(set) => symbols.push(set.single()?),
            _ => return None,
        }
    }
    (!symbols.is_empty()).then(|| literal(&symbols))
}

/// `.`, `'a'`, `[…]` or `~[…]`, whichever is shortest.
pub(super) fn set(set: &SymbolSet, properties: &[Property]) -> String {
    set_doc(set, properties).at(Place::Operand).lines()
}

fn set_doc(set: &SymbolSet, properties: &[Property]) -> Doc {
    let others = set.other_chars();
    if others.is_empty() {
        return Doc::Text(".".to_owned());
    }
    if let Some(only) = set.single() {
        return Doc::Text(literal(&[only]));
    }
    let properties = sets::candidates(set, properties);
    let plain = members(set, &properties);
    let negated = members(&others, &properties);
    if !set.is_empty() && plain.concat().len() <= negated.concat().len() + 1 {
        return bracketed(&plain);
    }
    match bracketed(&negated).at(Place::Operand) {
        Doc::Text(text) => Doc::Text(format!("~{text}")),
        group => Doc::Sequence(vec![Doc::Text("~".to_owned()), group]),
    }
}

/// The ranges and classes that stand between a set's brackets.
fn members(set: &SymbolSet, properties: &[Property]) -> Vec<String> {
    let cover = sets::cover(set, properties);
    let range = |(first, last): (u32, u32)| {
        let mut out = String::new();
        character(&mut out, first, "]-");
        if last > first {
            out.push_str(if last > first + 1 { "-" } else { "" });
            character(&mut out, last, "]-");
        }
        out
    };
    cover.ranges.into_iter().map(range).chain(cover.classes).collect()
}

fn bracketed(members: &[String]) -> Doc {
    let mut sets: Vec<String> = Vec::new();
    for member in members {
        match sets.last_mut() {
            Some(last) if last.len() + member.len() <= MAX_SET_LENGTH => last.push_str(member),
            _ => sets.push(member.clone()),
        }
    }
    let mut sets: Vec<Doc> = sets.iter().map(|set| Doc::Text(format!("[{set}]"))).collect();
    if sets.len() == 1 { sets.remove(0) } else { Doc::Choice(sets) }
}

pub(super) struct Printer<'a> {
    pub properties: Vec<Property>,
    /// Prints a look-around.
    pub look: &'a dyn Fn(&Look) -> String,
}

impl Printer<'_> {
    /// An expression made of sets, as a regex gives. The empty sequence prints as nothing.
    pub fn lines(&self, expr: &Expr, place: Place) -> String {
        self.doc(expr).at(place).lines()
    }

    fn doc(&self, expr: &Expr) -> Doc {
        match &expr.bare().kind {
            ExprKind::Symbols(members) => set_doc(members, &self.properties),
            ExprKind::Choice(alts) => {
                let alts = alts.iter().flat_map(|alt| match self.doc(alt) {
                    Doc::Choice(inner) => inner,
                    other => vec![other],
                });
                Doc::Choice(alts.collect())
            }
            ExprKind::Repeat(body, suffix) => Doc::Sequence(vec![match self.doc(body) {
                Doc::Text(text) => Doc::Text(format!("{text}{suffix}")),
                inner => Doc::Group(Box::new(inner), suffix.to_string()),
            }]),
            ExprKind::Look(look) => Doc::Sequence(vec![Doc::Text((self.look)(look))]),
            ExprKind::Regex(body) => self.doc(body),
            _ => self.sequence(expr.bare()),
        }
    }

    /// Characters in a row become one literal.
    fn sequence(&self, expr: &Expr) -> Doc {
        let mut parts = Vec::new();
        flatten(expr, &mut parts);
        let as_char = |part: &Expr| part.as_symbols().and_then(SymbolSet::single);
        let runs = parts.chunk_by(|a, b| as_char(a).is_some() && as_char(b).is_some());
        let mut docs: Vec<Doc> = runs
            .map(|run| match run.iter().map(|part| as_char(part)).collect::<Option<Vec<_>>>() {
                Some(symbols) => Doc::Text(literal(&symbols)),
                None => self.doc(run[0]),
            })
            .collect();
        if docs.len() == 1 {
            return docs.remove(0);
        }
        Doc::Sequence(docs.into_iter().map(|doc| doc.at(Place::Sequence)).collect())
    }
}

fn flatten<'a>(expr: &'a Expr, parts: &mut Vec<&'a Expr>) {
    match &expr.bare().kind {
        ExprKind::Sequence(inner) => {
            for part in inner {
                flatten(part, parts);
            }
        }
        _ => parts.push(expr.bare()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_take_their_shortest_form() {
        assert_eq!(set(&SymbolSet::of("abc-]"), &[]), r"[\-\]a-c]");
        assert_eq!(set(&SymbolSet::of("\n'").other_chars(), &[]), r"~[\n']");
        let letters = properties_in(r"[\p{L}_]");
        assert_eq!(set(&letters[0].members.union(&SymbolSet::of("_")), &letters), r"[_\p{L}]");
    }
}
