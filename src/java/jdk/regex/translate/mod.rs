//! Reads one of Java's patterns into the regex crate's tree.
//!
//! The result means what the pattern does, on every input that its `Caveats` allow.

mod sets;

use regex_syntax::hir::{Capture, Class, ClassUnicode, Hir, HirKind, Look, Repetition};

use super::classes::{self, LINE_ENDS};
use sets::Escape;

// The flags of `Pattern`.
const UNIX_LINES: i32 = 1;
const CASE_INSENSITIVE: i32 = 2;
const COMMENTS: i32 = 4;
const MULTILINE: i32 = 8;
const LITERAL: i32 = 16;
const DOTALL: i32 = 32;
const UNICODE_CASE: i32 = 64;
const CANON_EQ: i32 = 128;
const UNICODE_CHARACTER_CLASS: i32 = 256;

const MAX_DEPTH: usize = 40;

/// The numbers are those that `Matcher.java` passes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Find = 0,
    Prefix = 1,
    Whole = 2,
}

pub(super) enum Refusal {
    /// Java refuses it too.
    Invalid(&'static str),
    /// Names what we have no equal for.
    Unsupported(&'static str),
}

type Read<T> = Result<T, Refusal>;

/// The parts of a pattern whose translation is right only for some inputs.
#[derive(Default)]
pub(super) struct Caveats {
    /// `\b`, or Unicode's rules for case: right where all letters are ASCII.
    pub needs_ascii_letters: bool,
    /// A `$` that does not end the pattern: right where the input has no final line end.
    pub has_inner_dollar: bool,
    /// `^` or `$` of `MULTILINE`: right where lines end only in CR or LF.
    pub has_line_anchor: bool,
    /// Where `^` of `MULTILINE` stands. Java's does not match at the end of the input.
    pub line_start: Option<LineStart>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LineStart {
    BeforeAll,
    Elsewhere,
}

pub(super) struct Translation {
    pub hir: Hir,
    /// Java's groups, from group 0.
    pub groups: Vec<Group>,
    /// A final `$` may match before the last line end. It becomes an empty group, which marks where
    /// the match ends for Java, and then that line end. These are the numbers of such groups.
    pub end_marks: Vec<usize>,
    pub caveats: Caveats,
}

pub(super) struct Group {
    /// Its number in `hir`.
    pub capture: usize,
    pub name: Option<String>,
}

pub(super) fn translate(pattern: &str, flags: i32, mode: Mode) -> Read<Translation> {
    let mut reader = Reader {
        rest: pattern,
        flags,
        mode,
        depth: 0,
        is_quoting: flags & LITERAL != 0,
        has_read_atom: false,
        groups: vec![Group { capture: 0, name: None }],
        end_marks: Vec::new(),
        caveats: Caveats::default(),
    };
    reader.check_flags()?;
    let mut hir = reader.alternatives()?;
    if !reader.rest.is_empty() {
        return Err(Refusal::Invalid("Unmatched closing ')'"));
    }
    if mode == Mode::Whole {
        hir = Hir::concat(vec![hir, Hir::look(Look::End)]);
    }
    let Reader { groups, end_marks, caveats, .. } = reader;
    Ok(Translation { hir, groups, end_marks, caveats })
}

struct Reader<'a> {
    rest: &'a str,
    flags: i32,
    mode: Mode,
    depth: usize,
    /// Between `\Q` and `\E`.
    is_quoting: bool,
    has_read_atom: bool,
    groups: Vec<Group>,
    end_marks: Vec<usize>,
    caveats: Caveats,
}

impl<'a> Reader<'a> {
    fn has(&self, flag: i32) -> bool {
        self.flags & flag != 0
    }

    fn check_flags(&mut self) -> Read<()> {
        if self.has(UNIX_LINES | CANON_EQ | UNICODE_CHARACTER_CLASS) {
            return Err(Refusal::Unsupported("UNIX_LINES, CANON_EQ or UNICODE_CHARACTER_CLASS"));
        }
        self.caveats.needs_ascii_letters |= self.has(UNICODE_CASE);
        Ok(())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn until(&mut self, end: char, unclosed: &'static str) -> Read<&'a str> {
        let (inside, rest) = self.rest.split_once(end).ok_or(Refusal::Invalid(unclosed))?;
        self.rest = rest;
        Ok(inside)
    }

    /// Passes the ends of quotes, and the blanks and comments of `COMMENTS`.
    fn skip_marks(&mut self) {
        while !self.has(LITERAL) {
            if self.eat(if self.is_quoting { r"\E" } else { r"\Q" }) {
                self.is_quoting = !self.is_quoting;
            } else if self.is_quoting || !self.has(COMMENTS) {
                return;
            } else if self.rest.starts_with('#') {
                self.rest = self.rest.trim_start_matches(|next| next != '\n' && next != '\r');
            } else if self.rest.starts_with([' ', '\t', '\n', '\x0B', '\x0C', '\r']) {
                self.next();
            } else {
                return;
            }
        }
    }

    fn descend(&mut self) -> Read<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(Refusal::Unsupported("such deep nesting")) } else { Ok(()) }
    }

    fn alternatives(&mut self) -> Read<Hir> {
        let mut alternatives = vec![self.sequence()?];
        while self.eat("|") {
            self.has_read_atom = true;
            if self.depth == 0 && self.caveats.line_start.is_some() {
                self.caveats.line_start = Some(LineStart::Elsewhere);
            }
            alternatives.push(self.sequence()?);
        }
        Ok(in_order(alternatives))
    }

    fn sequence(&mut self) -> Read<Hir> {
        let mut items = Vec::new();
        loop {
            self.skip_marks();
            if !self.is_quoting && self.rest.starts_with(['|', ')']) {
                break;
            }
            let Some(first) = self.next() else { break };
            if let Some(atom) = self.atom(first)? {
                self.has_read_atom = true;
                items.push(self.repeated(atom)?);
            }
        }
        Ok(Hir::concat(items))
    }

    /// Nothing for a group that only sets flags.
    fn atom(&mut self, first: char) -> Read<Option<Hir>> {
        Ok(Some(match first {
            _ if self.is_quoting => set(self.range(first, first)?),
            '(' => return self.group(),
            '[' => set(self.class()?),
            '.' if self.has(DOTALL) => set(classes::range('\0', char::MAX)),
            '.' => set(fixed_class(&format!("^{LINE_ENDS}"))),
            '^' | '$' if self.has(MULTILINE) => self.line_anchor(first),
            '^' => Hir::look(Look::Start),
            '$' => self.dollar(),
            '*' | '+' | '?' => return Err(Refusal::Invalid("Dangling meta character")),
            '{' => return Err(Refusal::Unsupported("a `{` that repeats nothing")),
            '\\' => self.escaped_atom()?,
            _ => set(self.range(first, first)?),
        }))
    }

    fn line_anchor(&mut self, anchor: char) -> Hir {
        self.caveats.has_line_anchor = true;
        if anchor == '$' {
            return Hir::look(Look::EndCRLF);
        }
        let is_first = !self.has_read_atom && self.depth == 0;
        let leads = is_first && !self.rest.starts_with(['?', '*', '{']);
        self.caveats.line_start =
            Some(if leads { LineStart::BeforeAll } else { LineStart::Elsewhere });
        Hir::look(Look::StartCRLF)
    }

    fn dollar(&mut self) -> Hir {
        let is_last = self.depth == 0 && (self.rest.is_empty() || self.rest.starts_with('|'));
        self.caveats.has_inner_dollar |= !is_last;
        if !is_last || self.mode == Mode::Whole {
            return Hir::look(Look::End);
        }
        let index = self.next_capture();
        self.end_marks.push(index);
        let line_end = [Hir::literal(*b"\r\n"), set(fixed_class(LINE_ENDS)), Hir::empty()];
        let mark = capture(index, Hir::empty());
        Hir::concat(vec![mark, Hir::alternation(line_end.into()), Hir::look(Look::End)])
    }

    fn next_capture(&self) -> usize {
        self.groups.len() + self.end_marks.len()
    }

    fn escaped_atom(&mut self) -> Read<Hir> {
        if self.rest.starts_with("b{") {
            return Err(Refusal::Unsupported("a boundary of graphemes"));
        }
        self.caveats.needs_ascii_letters |= self.rest.starts_with(['b', 'B']);
        Ok(if self.eat("b") {
            Hir::look(Look::WordAscii)
        } else if self.eat("B") {
            Hir::look(Look::WordAsciiNegate)
        } else if self.eat("A") {
            Hir::look(Look::Start)
        } else if self.eat("z") {
            Hir::look(Look::End)
        } else if self.eat("Z") {
            self.dollar()
        } else if self.eat("R") {
            // In a loop, Java's never gives back the LF of a CRLF.
            if self.rest.starts_with(['*', '+', '?', '{']) && !["*", "+"].contains(&self.rest) {
                return Err(Refusal::Unsupported(r"a repeated `\R`"));
            }
            let single = fixed_class(r"\n-\r\x85\u2028\u2029");
            Hir::alternation(vec![Hir::literal(*b"\r\n"), set(single)])
        } else {
            match self.escape()? {
                Escape::Char(only) => set(self.range(only, only)?),
                Escape::Set(class) => set(class),
            }
        })
    }

    fn group(&mut self) -> Read<Option<Hir>> {
        let outer_flags = self.flags;
        let mut name = None;
        let mut captures = true;
        if ["?=", "?!", "?<=", "?<!"].iter().any(|start| self.rest.starts_with(start)) {
            return Err(Refusal::Unsupported("a look-around"));
        } else if self.eat("?>") {
            return Err(Refusal::Unsupported("an atomic group"));
        } else if self.eat("?<") {
            name = Some(self.group_name()?);
        } else if self.eat("?") {
            self.inline_flags()?;
            if self.eat(")") {
                return Ok(None);
            }
            if !self.eat(":") {
                return Err(Refusal::Invalid("Unknown inline modifier"));
            }
            captures = false;
        }
        let index = self.next_capture();
        if captures {
            self.groups.push(Group { capture: index, name });
        }
        self.descend()?;
        let body = self.alternatives()?;
        if !self.eat(")") {
            return Err(Refusal::Invalid("Unclosed group"));
        }
        self.depth -= 1;
        self.flags = outer_flags;
        Ok(Some(if captures { capture(index, body) } else { body }))
    }

    fn group_name(&mut self) -> Read<String> {
        let name = self.until('>', "named capturing group is missing trailing '>'")?;
        let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if !is_name || self.groups.iter().any(|group| group.name.as_deref() == Some(name)) {
            return Err(Refusal::Invalid("Illegal or repeated name of a capturing group"));
        }
        Ok(name.to_owned())
    }

    fn inline_flags(&mut self) -> Read<()> {
        let mut is_on = true;
        loop {
            is_on &= !self.eat("-");
            let flag = match self.rest.chars().next() {
                Some('d') => UNIX_LINES,
                Some('i') => CASE_INSENSITIVE,
                Some('x') => COMMENTS,
                Some('m') => MULTILINE,
                Some('s') => DOTALL,
                Some('u') => UNICODE_CASE,
                Some('c') => CANON_EQ,
                Some('U') => UNICODE_CHARACTER_CLASS,
                _ => return self.check_flags(),
            };
            self.next();
            self.flags = if is_on { self.flags | flag } else { self.flags & !flag };
        }
    }

    fn repeated(&mut self, atom: Hir) -> Read<Hir> {
        self.skip_marks();
        if self.is_quoting || !self.rest.starts_with(['?', '*', '+', '{']) {
            return Ok(atom);
        }
        let mut repetition = Repetition { min: 0, max: None, greedy: true, sub: Box::new(atom) };
        match self.next() {
            Some('?') => repetition.max = Some(1),
            Some('+') => repetition.min = 1,
            Some('{') => self.counts(&mut repetition)?,
            _ => {}
        }
        self.skip_marks();
        if !self.is_quoting && self.eat("+") {
            return Err(Refusal::Unsupported("a possessive loop"));
        }
        repetition.greedy = self.is_quoting || !self.eat("?");
        // Java leaves a loop after an empty round, and the regex crate does not take that round.
        if repetition.max != Some(1) && repetition.sub.properties().minimum_len() == Some(0) {
            return Err(Refusal::Unsupported("a loop whose body can be empty"));
        }
        Ok(Hir::repetition(repetition))
    }

    fn counts(&mut self, repetition: &mut Repetition) -> Read<()> {
        const ILLEGAL: &str = "Illegal repetition";
        let counts = self.until('}', ILLEGAL)?;
        let number = |digits: &str| digits.parse::<u32>().map_err(|_| Refusal::Invalid(ILLEGAL));
        let (min, max) = counts.split_once(',').unwrap_or((counts, counts));
        repetition.min = number(min)?;
        repetition.max = if max.is_empty() { None } else { Some(number(max)?) };
        if repetition.max.is_some_and(|max| max < repetition.min) {
            return Err(Refusal::Invalid("Illegal repetition range"));
        }
        Ok(())
    }
}

fn set(class: ClassUnicode) -> Hir {
    Hir::class(Class::Unicode(class))
}

fn fixed_class(class: &str) -> ClassUnicode {
    classes::of(class).unwrap_or_else(ClassUnicode::empty)
}

fn capture(index: usize, sub: Hir) -> Hir {
    Hir::capture(Capture { index: index as u32, name: None, sub: Box::new(sub) })
}

/// `Hir::alternation` lifts out a prefix that all alternatives share, which changes what is tried
/// first if the prefix has choices. An alternative that never matches prevents that.
fn in_order(mut alternatives: Vec<Hir>) -> Hir {
    let is_sequence = |hir: &Hir| matches!(hir.kind(), HirKind::Concat(_));
    if alternatives.len() > 1 && alternatives.iter().all(is_sequence) {
        alternatives.push(Hir::concat(vec![Hir::look(Look::End), Hir::literal(*b"x")]));
    }
    Hir::alternation(alternatives)
}
