//! The body of a look-around as a regex that Java, Python and JavaScript all read alike.

use crate::export::g4::language::Language;
use crate::export::g4::print::sets::{self, Cover, Property};
use crate::read::grammar::regex::{self, ends_within, first_chars, is_nullable, word_chars};
use crate::read::grammar::{Expr, ExprKind, Look, SymbolSet};
use crate::read::syntax::ast::Suffix;

/// A class with more ranges has no name in the target, and nobody could read it.
const MAX_RANGES: usize = 24;

/// None for a look-behind of no fixed length, or a class that the language has no short form of.
pub(super) fn of(body: &Expr, language: Language, source: &str) -> Option<String> {
    Writer { language, source }.alternatives(body)
}

struct Writer<'a> {
    language: Language,
    source: &'a str,
}

impl Writer<'_> {
    fn alternatives(&self, expr: &Expr) -> Option<String> {
        if let Some(factored) = with_one_boundary(expr) {
            return self.sequence(&factored);
        }
        match &expr.bare().kind {
            ExprKind::Choice(alts) => {
                let alts = alts.iter().map(|alt| self.alternatives(alt));
                Some(alts.collect::<Option<Vec<_>>>()?.join("|"))
            }
            _ => self.sequence(std::slice::from_ref(expr)),
        }
    }

    fn sequence(&self, parts: &[Expr]) -> Option<String> {
        let mut text = String::new();
        for (at, part) in parts.iter().enumerate() {
            text += &match &part.bare().kind {
                ExprKind::Symbols(set) => self.class(set)?,
                ExprKind::Choice(_) => format!("(?:{})", self.alternatives(part)?),
                // Any match will do, so no loop need be lazy.
                ExprKind::Repeat(body, suffix) => {
                    let inner = self.alternatives(body)?;
                    let times = Suffix { greedy: true, ..*suffix };
                    match body.as_symbols() {
                        Some(_) => format!("{inner}{times}"),
                        None => format!("(?:{inner}){times}"),
                    }
                }
                ExprKind::Look(look) if look.is_word_boundary => {
                    self.boundary(look, &parts[..at], parts.get(at + 1))?
                }
                ExprKind::Look(look) => self.look(look)?,
                _ => self.sequence(part.bare().children())?,
            };
        }
        Some(text)
    }

    fn look(&self, look: &Look) -> Option<String> {
        if look.behind {
            fixed_length(&look.body)?;
        }
        let side = if look.behind { "<" } else { "" };
        let test = if look.negated { '!' } else { '=' };
        Some(format!("(?{side}{test}{})", self.alternatives(&look.body)?))
    }

    /// The languages differ on `\b`, so it is spelt out, which needs a word on one side of it.
    fn boundary(&self, look: &Look, before: &[Expr], next: Option<&Expr>) -> Option<String> {
        let chars = word_chars();
        let test = if look.negated { '=' } else { '!' };
        let in_word = self.class(&chars.starts.union(&chars.marks))?;
        if ends_within(before, &chars.bases) {
            return Some(format!("(?{test}{in_word})"));
        }
        let starts = self.class(&chars.starts)?;
        let marks = self.class(&chars.marks)?;
        if ends_within(before, &chars.starts) {
            return Some(format!("(?{test}{starts}|(?<!_){marks})"));
        }
        let starts_word = next.is_some_and(|next| {
            !is_nullable(next) && first_chars(next).minus(&chars.starts).is_empty()
        });
        let follows_no_mark = ends_within(before, &chars.marks.other_chars());
        (starts_word && follows_no_mark).then(|| format!("(?<{test}{starts})"))
    }

    fn class(&self, set: &SymbolSet) -> Option<String> {
        if let Some(only) = set.single() {
            return self.character(only, r"\^.*+?()[]{}|");
        }
        let others = set.other_chars();
        if set.is_empty() || others.is_empty() {
            return Some(if set.is_empty() { r"[^\s\S]" } else { r"[\s\S]" }.to_owned());
        }
        let known = sets::candidates(set, &sets::properties_in(self.source));
        let known: Vec<Property> = known.into_iter().filter_map(|own| self.respell(own)).collect();
        let forms = [("", set), ("^", &others)].into_iter().filter_map(|(mark, members)| {
            Some(format!("[{mark}{}]", self.members(&sets::cover(members, &known))?))
        });
        forms.min_by_key(String::len)
    }

    /// All three languages know the general categories. Java knows more, under its own names.
    fn respell(&self, property: Property) -> Option<Property> {
        if regex::CATEGORIES.contains(&property.name.as_str()) {
            return Some(property);
        }
        let mut names = [format!("Is{}", property.name), property.name.clone()].into_iter();
        let name = names.find(|name| regex::property(name).as_ref() == Some(&property.members))?;
        (self.language == Language::Java).then_some(Property { name, ..property })
    }

    fn members(&self, cover: &Cover) -> Option<String> {
        const SPECIAL: &str = r"\^-[]";
        if cover.ranges.len() > MAX_RANGES {
            return None;
        }
        let mut text = String::new();
        for &(first, last) in &cover.ranges {
            text += &self.character(first, SPECIAL)?;
            if last > first {
                text += if last > first + 1 { "-" } else { "" };
                text += &self.character(last, SPECIAL)?;
            }
        }
        Some(text + &cover.classes.concat())
    }

    fn character(&self, symbol: u32, special: &str) -> Option<String> {
        Some(match char::from_u32(symbol) {
            // ANTLR gives these a meaning in code.
            Some('$' | '%') => format!("\\x{symbol:02X}"),
            Some(mark) if special.contains(mark) => format!("\\{mark}"),
            Some(plain @ ' '..='~') => plain.to_string(),
            Some(blank @ ('\n' | '\r' | '\t')) => blank.escape_default().to_string(),
            _ if symbol <= 0xFFFF => format!("\\u{symbol:04X}"),
            _ if self.language == Language::Java => format!("\\x{{{symbol:X}}}"),
            _ => return None,
        })
    }
}

/// `if\b|else\b` as `(?:if|else)\b`, since each `\b` is long once it is spelt out.
fn with_one_boundary(expr: &Expr) -> Option<[Expr; 2]> {
    let ExprKind::Choice(alts) = &expr.bare().kind else { return None };
    let boundary = alts.first()?.children().last()?;
    if !matches!(&boundary.kind, ExprKind::Look(look) if look.is_word_boundary) {
        return None;
    }
    let head = |alt: &Expr| {
        let ExprKind::Sequence(parts) = &alt.kind else { return None };
        let (last, head) = parts.split_last()?;
        (last == boundary).then(|| Expr::sequence(head.to_vec(), alt.span))
    };
    let heads = alts.iter().map(head).collect::<Option<_>>()?;
    Some([Expr::choice(heads, expr.span), boundary.clone()])
}

fn fixed_length(expr: &Expr) -> Option<usize> {
    match &expr.kind {
        ExprKind::Symbols(_) => Some(1),
        ExprKind::Repeat(..) => None,
        ExprKind::Choice(alts) => {
            let length = fixed_length(alts.first()?)?;
            alts[1..].iter().all(|alt| fixed_length(alt) == Some(length)).then_some(length)
        }
        _ => expr.children().iter().map(fixed_length).sum(),
    }
}
