//! Lexer expressions, literals and sets in ANTLR's syntax.

use std::fmt::Write;

use crate::grammar::{Expr, ExprKind, Look, SymbolSet, unicode};

/// A `\p{…}` that may be used to keep a set short, and its members.
pub(super) type Property = (String, SymbolSet);

/// The properties that a piece of grammar text names, as far as ANTLR knows them.
pub(super) fn properties_in(text: &str) -> Vec<Property> {
    let after_escapes = text.split('\\').filter_map(|rest| rest.strip_prefix(['p', 'P']));
    let names = after_escapes.filter_map(|rest| {
        rest.strip_prefix('{').map_or(rest.get(..1), |braced| braced.split('}').next())
    });
    let names = names.map(|name| name.strip_prefix("Is").unwrap_or(name));
    names.filter_map(|name| Some((name.to_owned(), unicode::property(name)?))).collect()
}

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
    symbols.iter().for_each(|&symbol| character(&mut out, symbol, "'"));
    out + "'"
}

/// The literal that an expression matches, if it is just that.
pub(super) fn as_literal(expr: &Expr) -> Option<String> {
    let mut symbols = Some(Vec::new());
    expr.walk(&mut |part| match &part.kind {
        ExprKind::Sequence(_) => {}
        ExprKind::Symbols(set) if set.single().is_some() => {
            symbols.iter_mut().for_each(|symbols| symbols.extend(set.single()))
        }
        _ => symbols = None,
    });
    symbols.filter(|symbols| !symbols.is_empty()).map(|symbols| literal(&symbols))
}

/// `.`, `'a'`, `[…]` or `~[…]`, whichever is shortest.
pub(super) fn set(set: &SymbolSet, properties: &[Property]) -> String {
    let others = set.other_chars();
    if others.is_empty() {
        return ".".to_owned();
    }
    if let Some(only) = set.single() {
        return literal(&[only]);
    }
    let negated = format!("~{}", bracketed(&others, properties));
    Some(bracketed(set, properties))
        .filter(|plain| !set.is_empty() && plain.len() <= negated.len())
        .unwrap_or(negated)
}

fn bracketed(set: &SymbolSet, properties: &[Property]) -> String {
    let (mut classes, mut rest) = (String::new(), set.clone());
    for (name, members) in properties {
        if members.minus(set).is_empty() && !members.intersect(&rest).is_empty() {
            let _ = write!(classes, "\\p{{{name}}}");
            rest = rest.minus(members);
        }
    }
    let mut out = String::from("[");
    for &(first, last) in rest.ranges() {
        character(&mut out, first, "]-");
        if last > first {
            out.push_str(if last > first + 1 { "-" } else { "" });
            character(&mut out, last, "]-");
        }
    }
    out + &classes + "]"
}

/// How tightly a place in a rule binds what is printed there.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Place {
    /// Alternatives may stand bare.
    Rule,
    Sequence,
    /// Before `?`, `*` or `+`.
    Operand,
}

pub(super) struct Printer<'a> {
    pub properties: Vec<Property>,
    /// Prints a look-around.
    pub look: &'a dyn Fn(&Look) -> String,
}

impl Printer<'_> {
    /// An expression made of sets, as a regex gives. The empty sequence prints as nothing.
    pub fn expr(&self, expr: &Expr, place: Place) -> String {
        let (text, binds) = match &expr.bare().kind {
            ExprKind::Symbols(members) => (set(members, &self.properties), Place::Operand),
            ExprKind::Choice(alts) => (
                alts.iter().map(|alt| self.expr(alt, Place::Rule)).collect::<Vec<_>>().join(" | "),
                Place::Rule,
            ),
            ExprKind::Repeat(body, suffix) => {
                (format!("{}{suffix}", self.expr(body, Place::Operand)), Place::Sequence)
            }
            ExprKind::Look(look) => ((self.look)(look), Place::Sequence),
            ExprKind::Regex(body) => return self.expr(body, place),
            _ => {
                let mut parts = Vec::new();
                flatten(expr.bare(), &mut parts);
                let is_char = |part: &Expr| part.as_symbols().and_then(SymbolSet::single);
                let runs = parts.chunk_by(|a, b| is_char(a).is_some() && is_char(b).is_some());
                let printed = runs.map(|run| {
                    match run.iter().map(|part| is_char(part)).collect::<Option<Vec<_>>>() {
                        Some(symbols) => (literal(&symbols), Place::Operand),
                        None => (self.expr(run[0], Place::Sequence), Place::Sequence),
                    }
                });
                let (texts, binds): (Vec<_>, Vec<_>) = printed.unzip();
                (texts.join(" "), if let [only] = binds[..] { only } else { Place::Sequence })
            }
        };
        if binds < place { format!("({})", text.trim()) } else { text }
    }
}

fn flatten<'a>(expr: &'a Expr, parts: &mut Vec<&'a Expr>) {
    match &expr.bare().kind {
        ExprKind::Sequence(inner) => inner.iter().for_each(|part| flatten(part, parts)),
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
        assert_eq!(set(&letters[0].1.union(&SymbolSet::of("_")), &letters), r"[_\p{L}]");
    }
}
