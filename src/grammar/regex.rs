//! Reads the Java regex in a `/"…"/` body.
//!
//! regex-syntax supplies the Unicode classes but cannot read the body itself: it
//! has no look-around, no possessive loops and no `\Q…\E`.

use std::ops::Range;

use super::chars::shorthand;
use super::{Expr, ExprKind, Look, SymbolSet, unicode};
use crate::source::Span;
use crate::syntax::MAX_NESTING;
use crate::syntax::ast::Times;

/// Most parts that `{n,m}` may expand a regex to.
const MAX_PARTS: usize = 10_000;

/// Where `.` stops and `$` holds.
const LINE_ENDS: &str = "\n\r\u{85}\u{2028}\u{2029}";

/// `\Z`
const BEFORE_LAST_LINE_END: &str = r"(?=(?:\r\n|[\n\r\x85\u2028\u2029])?\z)";

pub(super) struct RegexError {
    pub at: Range<usize>,
    pub message: String,
}

type Read<T> = Result<T, RegexError>;

/// `leads` says that the regex stands at the very start of its token.
pub(super) fn read(pattern: &str, span: Span, leads: bool, ignore_case: bool) -> Read<Expr> {
    let mut reader = Reader {
        pattern,
        rest: pattern,
        span,
        flags: Flags { ignore_case, dot_takes_all: false, has_lines: false },
        depth: 0,
    };
    let body = reader.choice(leads)?;
    match reader.rest {
        "" => Ok(body),
        start => reader.refuse(start, "this `)` closes no group"),
    }
}

/// `\b`: exactly one of the neighbouring characters is a word character.
pub(super) fn boundary(negated: bool, span: Span) -> Expr {
    let word = |behind, negated| look(behind, negated, Expr::symbols(word_chars(), span));
    let case = |after_word: bool| {
        Expr::new(
            ExprKind::Sequence(vec![word(true, !after_word), word(false, after_word != negated)]),
            span,
        )
    };
    Expr::new(ExprKind::Choice(vec![case(true), case(false)]), span)
}

fn word_chars() -> SymbolSet {
    shorthand('w').unwrap_or_default()
}

fn look(behind: bool, negated: bool, body: Expr) -> Expr {
    let span = body.span;
    Expr::new(ExprKind::Look(Box::new(Look { behind, negated, body })), span)
}

/// Whether every match of `expr` starts with a character of `set`.
fn starts_within(expr: &Expr, set: &SymbolSet) -> bool {
    match &expr.kind {
        ExprKind::Symbols(own) => own.minus(set).is_empty(),
        ExprKind::Sequence(parts) => parts.first().is_some_and(|first| starts_within(first, set)),
        ExprKind::Choice(alts) => alts.iter().all(|alt| starts_within(alt, set)),
        ExprKind::Repeat(body, suffix) => {
            suffix.times == Times::AtLeastOnce && starts_within(body, set)
        }
        _ => false,
    }
}

#[derive(Clone, Copy)]
struct Flags {
    ignore_case: bool,
    dot_takes_all: bool,
    has_lines: bool,
}

struct Reader<'a> {
    pattern: &'a str,
    rest: &'a str,
    span: Span,
    flags: Flags,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|after| self.rest = after).is_some()
    }

    fn take(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn take_until(&mut self, end: &str) -> Option<&'a str> {
        let (inside, after) = self.rest.split_once(end)?;
        self.rest = after;
        Some(inside)
    }

    fn refuse<T>(&self, start: &str, message: &str) -> Read<T> {
        let from = self.pattern.len() - start.len();
        let least = start.chars().next().map_or(0, char::len_utf8);
        Err(RegexError {
            at: from..from + least.max(start.len() - self.rest.len()),
            message: message.to_owned(),
        })
    }

    fn expr(&self, kind: ExprKind) -> Expr {
        Expr::new(kind, self.span)
    }

    /// Java's `(?i)` folds ASCII letters only.
    fn fold(&self, set: SymbolSet) -> SymbolSet {
        let letters = (b'A'..=b'Z')
            .chain(b'a'..=b'z')
            .filter(|&letter| self.flags.ignore_case && set.contains(letter.into()));
        set.union(
            &letters.map(|letter| u32::from(letter ^ 0x20)).map(|other| (other, other)).collect(),
        )
    }

    fn choice(&mut self, leads: bool) -> Read<Expr> {
        let mut alts = vec![self.sequence(leads)?];
        while self.eat("|") {
            alts.push(self.sequence(leads)?);
        }
        Ok(if alts.len() == 1 { alts.remove(0) } else { self.expr(ExprKind::Choice(alts)) })
    }

    /// At the start of a token `^` always holds, and so does `\b` before a word character.
    fn sequence(&mut self, leads: bool) -> Read<Expr> {
        while leads && (self.eat("^") || self.eat("\\A")) {}
        let leading_boundary = leads && self.eat("\\b");
        let mut parts = Vec::new();
        while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
            if self.eat("\\Q") {
                let quoted =
                    self.take_until("\\E").unwrap_or_else(|| std::mem::take(&mut self.rest));
                parts.extend(
                    quoted.chars().map(|c| Expr::symbols(self.fold(SymbolSet::one(c)), self.span)),
                );
                let last = parts.pop().map(|last| self.repeated(last));
                parts.extend(last.transpose()?);
            } else if let Some(atom) = self.atom(leads && parts.is_empty())? {
                parts.push(self.repeated(atom)?);
            }
        }
        if leading_boundary
            && !parts.first().is_some_and(|first| starts_within(first, &word_chars()))
        {
            parts.insert(0, look(false, false, Expr::symbols(word_chars(), self.span)));
        }
        Ok(self.expr(ExprKind::Sequence(parts)))
    }

    /// None for a group that only sets flags.
    fn atom(&mut self, leads: bool) -> Read<Option<Expr>> {
        let (start, span) = (self.rest, self.span);
        let any = || Expr::symbols(SymbolSet::any_char(), span);
        let within_line = || Expr::symbols(SymbolSet::of(LINE_ENDS).other_chars(), span);
        let set = match self.take() {
            Some('(') => return self.group(start, leads),
            Some('^') if self.flags.has_lines => return Ok(Some(look(true, true, within_line()))),
            Some('^') => return Ok(Some(look(true, true, any()))),
            Some('$') => return Ok(Some(look(false, true, within_line()))),
            Some('\\') if self.eat("A") => return Ok(Some(look(true, true, any()))),
            Some('\\') if self.eat("z") => return Ok(Some(look(false, true, any()))),
            Some('\\') if self.eat("Z") => {
                return read(BEFORE_LAST_LINE_END, span, false, false).map(Some);
            }
            Some('\\') if self.eat("b") => return Ok(Some(boundary(false, span))),
            Some('\\') if self.eat("B") => return Ok(Some(boundary(true, span))),
            Some('\\') if self.eat("R") => return read(r"\r\n|\v", span, false, false).map(Some),
            Some('\\') => self.escape(start).map(|set| self.fold(set))?,
            Some('[') => self.class(start)?,
            Some('.') if self.flags.dot_takes_all => SymbolSet::any_char(),
            Some('.') => SymbolSet::of(LINE_ENDS).other_chars(),
            Some('*' | '+' | '?' | '{') | None => {
                return self.refuse(start, "there is nothing to repeat here");
            }
            Some(plain) => self.fold(SymbolSet::one(plain)),
        };
        Ok(Some(Expr::symbols(set, span)))
    }

    fn nested<T>(&mut self, start: &str, inner: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == MAX_NESTING {
            return self
                .refuse(start, &format!("this nests deeper than the limit of {MAX_NESTING}"));
        }
        self.depth += 1;
        let read = inner(self);
        self.depth -= 1;
        read
    }

    fn group(&mut self, start: &'a str, leads: bool) -> Read<Option<Expr>> {
        let outer = self.flags;
        let looks =
            [("?=", false, false), ("?!", false, true), ("?<=", true, false), ("?<!", true, true)];
        let kind = looks.into_iter().find(|(opening, ..)| self.eat(opening));
        if kind.is_none() && self.eat("?") {
            if self.eat("<") {
                self.take_until(">");
            } else if self.eat(">") {
                return self.refuse(start, "an atomic group cannot be run");
            } else if !self.read_flags(start)? {
                return Ok(None);
            }
        }
        let (body_start, flags) = (self.rest, self.flags);
        let mut body = self.nested(start, |reader| reader.choice(false))?;
        // Only a group that is not repeated stays at the start of the token.
        let is_repeated =
            self.rest.get(1..).is_some_and(|after| after.starts_with(['*', '+', '{']));
        if leads && kind.is_none() && !is_repeated && self.depth < 3 {
            (self.rest, self.flags) = (body_start, flags);
            body = self.nested(start, |reader| reader.choice(true))?;
        }
        self.flags = outer;
        if !self.eat(")") {
            return self.refuse(start, "this group is never closed");
        }
        Ok(Some(match kind {
            Some((_, behind, negated)) => look(behind, negated, body),
            None => body,
        }))
    }

    /// Reads the `is-m` of `(?is-m)` or `(?is-m:…)`, and says whether a body follows.
    fn read_flags(&mut self, start: &str) -> Read<bool> {
        let mut on = true;
        loop {
            match self.take() {
                Some(':') => return Ok(true),
                Some(')') => return Ok(false),
                Some('-') => on = false,
                Some('i') => self.flags.ignore_case = on,
                Some('s') => self.flags.dot_takes_all = on,
                Some('m') => self.flags.has_lines = on,
                _ => return self.refuse(start, "of the flags, only `i`, `s` and `m` can be run"),
            }
        }
    }

    fn repeated(&mut self, atom: Expr) -> Read<Expr> {
        let start = self.rest;
        let (least, most) = match self.rest.chars().next() {
            Some('{') => self.counts()?,
            _ if self.eat("?") => (0, Some(1)),
            _ if self.eat("*") => (0, None),
            _ if self.eat("+") => (1, None),
            _ => return Ok(atom),
        };
        let possessive = self.eat("+");
        let greedy = possessive || !self.eat("?");
        let mut size = 0_usize;
        atom.walk(&mut |part| {
            size += if matches!(part.kind, ExprKind::Look(_)) { MAX_PARTS / 10 } else { 1 }
        });
        if most.unwrap_or(least) > 1 && size.saturating_mul(most.unwrap_or(least)) > MAX_PARTS {
            return self.refuse(
                start,
                &format!("this repetition expands past the limit of {MAX_PARTS} parts"),
            );
        }
        if possessive && (atom.as_symbols().is_none() || most.is_some_and(|most| most > least + 1))
        {
            return self
                .refuse(start, "a possessive loop can be run only on a single character or class");
        }
        let stop = || look(false, true, atom.clone());
        let mut parts = vec![atom.clone(); least];
        match most {
            None => {
                let times = if parts.pop().is_some() { Times::AtLeastOnce } else { Times::Any };
                parts.push(atom.clone().repeat(times, greedy, self.span));
                parts.extend(possessive.then(stop));
            }
            Some(most) if possessive && most > least => {
                parts.push(self.expr(ExprKind::Choice(vec![atom.clone(), stop()])))
            }
            Some(most) => parts.extend(
                (least..most).map(|_| atom.clone().repeat(Times::Optional, greedy, self.span)),
            ),
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { self.expr(ExprKind::Sequence(parts)) })
    }

    /// `{n}`, `{n,}` or `{n,m}`
    fn counts(&mut self) -> Read<(usize, Option<usize>)> {
        let start = self.rest;
        let counts = self.take_until("}").and_then(|text| match text[1..].split_once(',') {
            None => text[1..].parse().ok().map(|exact| (exact, Some(exact))),
            Some((least, "")) => Some((least.parse().ok()?, None)),
            Some((least, most)) => Some((least.parse().ok()?, Some(most.parse().ok()?))),
        });
        match counts {
            Some((least, most)) if most.is_none_or(|most| least <= most) => Ok((least, most)),
            _ => self.refuse(start, "expected `{n}`, `{n,}` or `{n,m}`; write `\\{` for a brace"),
        }
    }

    /// What follows `[`.
    fn class(&mut self, start: &'a str) -> Read<SymbolSet> {
        let negated = self.eat("^");
        let (mut allowed, mut members, mut is_first) =
            (SymbolSet::any_char(), SymbolSet::default(), true);
        while is_first || !self.eat("]") {
            let item = self.rest;
            is_first = false;
            if self.eat("&&") {
                allowed = allowed.intersect(&std::mem::take(&mut members));
            } else if self.eat("[") {
                members = members.union(&self.nested(item, |reader| reader.class(item))?);
            } else {
                let range = self.class_range(start)?;
                members = members.union(&self.fold(range));
            }
        }
        let set = allowed.intersect(&members);
        Ok(if negated { set.other_chars() } else { set })
    }

    fn class_range(&mut self, class_start: &str) -> Read<SymbolSet> {
        let start = self.rest;
        let member = |reader: &mut Self| match (reader.rest, reader.take()) {
            (_, None) => reader.refuse(class_start, "this class is never closed"),
            (escape, Some('\\')) => reader.escape(escape),
            (_, Some(plain)) => Ok(SymbolSet::one(plain)),
        };
        let first = member(self)?;
        let Some(low) = first.single() else { return Ok(first) };
        if self.rest.starts_with("-]") || self.rest.starts_with("-[") || !self.eat("-") {
            return Ok(first);
        }
        match member(self)?.single() {
            Some(high) if low <= high => Ok(SymbolSet::range(low, high)),
            _ => self.refuse(start, "this range runs backwards, or ends in a class"),
        }
    }

    /// What follows `\`, where it stands for one character or a class.
    fn escape(&mut self, start: &str) -> Read<SymbolSet> {
        let letter = self.take().unwrap_or('k');
        let negate =
            |set: SymbolSet| if letter.is_ascii_uppercase() { set.other_chars() } else { set };
        let set = match letter {
            't' | 'n' | 'r' | 'f' | 'a' | 'e' => {
                "tnrfae".find(letter).map(|at| SymbolSet::one(b"\t\n\r\x0C\x07\x1B"[at]))
            }
            'h' | 'H' => unicode::class(r"[\t\p{Zs}\u180E]").map(negate),
            'v' | 'V' => Some(negate(SymbolSet::of("\n\x0B\x0C\r\u{85}\u{2028}\u{2029}"))),
            'c' => self.take().map(|control| SymbolSet::one(u32::from(control) ^ 0x40)),
            'x' if self.eat("{") => {
                self.take_until("}").and_then(|digits| code_point(digits, 16)).map(SymbolSet::one)
            }
            'x' => self.digits(2, 16).map(SymbolSet::one),
            'u' => self.utf16().map(SymbolSet::one),
            '0' => (1..=3).rev().find_map(|length| self.digits(length, 8)).map(SymbolSet::one),
            'p' | 'P' if self.eat("{") => {
                let set = match self.take_until("}") {
                    Some("Lu" | "Ll" | "Lt") if self.flags.ignore_case => {
                        unicode::class(r"[\p{Lu}\p{Ll}\p{Lt}]")
                    }
                    name => name.and_then(java_property),
                };
                set.map(negate)
            }
            'p' | 'P' => self.take().and_then(|name| java_property(&name.to_string())).map(negate),
            '1'..='9' | 'k' if start.len() > 1 => {
                return self.refuse(start, "a back-reference cannot be run");
            }
            _ if letter.is_ascii_alphabetic() => shorthand(letter),
            _ => Some(SymbolSet::one(letter)),
        };
        set.map_or_else(|| self.refuse(start, "this is not an escape that msll knows"), Ok)
    }

    fn digits(&mut self, length: usize, radix: u32) -> Option<u32> {
        let (digits, after) = self.rest.split_at_checked(length)?;
        code_point(digits, radix).inspect(|_| self.rest = after)
    }

    fn utf16(&mut self) -> Option<u32> {
        let first = self.digits(4, 16)?;
        if !(0xD800..0xDC00).contains(&first) || !self.eat("\\u") {
            return Some(first);
        }
        char::decode_utf16([first as u16, self.digits(4, 16)? as u16]).next()?.ok().map(u32::from)
    }
}

fn code_point(digits: &str, radix: u32) -> Option<u32> {
    let value = u32::from_str_radix(digits, radix).ok()?;
    (value <= SymbolSet::LAST_CHAR && !digits.starts_with('+')).then_some(value)
}

/// Java's POSIX classes are ASCII only.
fn java_property(name: &str) -> Option<SymbolSet> {
    const POSIX: [&str; 13] = [
        "Lower", "Upper", "ASCII", "Alpha", "Digit", "Alnum", "Punct", "Graph", "Print", "Blank",
        "Cntrl", "XDigit", "Space",
    ];
    if POSIX.contains(&name) {
        return unicode::class(&format!("[[:{}:]]", name.to_lowercase()));
    }
    name.strip_prefix("In")
        .and_then(unicode::block)
        .or_else(|| unicode::property(name.strip_prefix("Is").unwrap_or(name)))
}
