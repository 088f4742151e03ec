//! Reads what stands for one character: classes in brackets, and escapes.

use regex_syntax::hir::ClassUnicode;

use super::{CASE_INSENSITIVE, Read, Reader, Refusal, UNICODE_CASE};
use crate::java::jdk::regex::classes;

pub(super) enum Escape {
    Char(char),
    Set(ClassUnicode),
}

impl Reader<'_> {
    pub(super) fn range(&self, first: char, last: char) -> Read<ClassUnicode> {
        if first > last {
            return Err(Refusal::Invalid("Illegal character range"));
        }
        let mut class = classes::range(first, last);
        if self.has(CASE_INSENSITIVE) {
            if self.has(UNICODE_CASE) && !last.is_ascii() {
                return Err(Refusal::Unsupported("UNICODE_CASE beyond ASCII"));
            }
            classes::fold_ascii(&mut class);
        }
        Ok(class)
    }

    /// After the `[`.
    pub(super) fn class(&mut self) -> Read<ClassUnicode> {
        self.descend()?;
        let is_negated = self.eat("^");
        let mut class = self.class_union(true)?;
        while self.eat("&&") {
            class.intersect(&self.class_union(false)?);
        }
        self.eat("]");
        if is_negated {
            class.negate();
        }
        self.depth -= 1;
        Ok(class)
    }

    /// Up to a `]` or `&&`. At the start of a class, `]` is a character.
    fn class_union(&mut self, starts_class: bool) -> Read<ClassUnicode> {
        let mut class = ClassUnicode::empty();
        let mut is_empty = true;
        loop {
            self.skip_marks();
            let is_closed = self.rest.starts_with(']') && !(starts_class && is_empty);
            if !self.is_quoting && (is_closed || self.rest.starts_with("&&")) {
                return if is_empty { Err(Refusal::Unsupported("a bare `&&`")) } else { Ok(class) };
            }
            is_empty = false;
            let member = match self.class_member()? {
                Escape::Set(member) => member,
                Escape::Char(first) => {
                    let last = self.range_end()?.unwrap_or(first);
                    self.range(first, last)?
                }
            };
            class.union(&member);
        }
    }

    fn class_member(&mut self) -> Read<Escape> {
        match self.next().ok_or(Refusal::Invalid("Unclosed character class"))? {
            '[' if !self.is_quoting => self.class().map(Escape::Set),
            '\\' if !self.is_quoting => self.escape(),
            character => Ok(Escape::Char(character)),
        }
    }

    fn range_end(&mut self) -> Read<Option<char>> {
        self.skip_marks();
        let is_last = self.rest.starts_with("-]") || self.rest.starts_with("-[");
        if self.is_quoting || is_last || !self.eat("-") {
            return Ok(None);
        }
        self.skip_marks();
        match self.class_member()? {
            Escape::Char(last) => Ok(Some(last)),
            Escape::Set(_) => Err(Refusal::Invalid("Illegal character range")),
        }
    }

    /// After the backslash.
    pub(super) fn escape(&mut self) -> Read<Escape> {
        let letter = self.next().ok_or(Refusal::Invalid("Unescaped trailing backslash"))?;
        if let Some(class) = classes::escaped(letter) {
            return Ok(Escape::Set(class));
        }
        let point = match letter {
            'p' | 'P' => return self.property(letter).map(Escape::Set),
            't' => 9,
            'n' => 10,
            'f' => 12,
            'r' => 13,
            'a' => 7,
            'e' => 27,
            'c' => u32::from(self.next().ok_or(Refusal::Invalid("Illegal control escape"))?) ^ 64,
            '0' => {
                let most = if self.rest.starts_with(['0', '1', '2', '3']) { 3 } else { 2 };
                self.digits(8, 1, most)?
            }
            'x' if self.eat("{") => {
                let point = self.digits(16, 1, 7)?;
                self.eat("}")
                    .then_some(point)
                    .ok_or(Refusal::Invalid("Unclosed escape sequence"))?
            }
            'x' => self.digits(16, 2, 2)?,
            'u' => self.digits(16, 4, 4)?,
            '1'..='9' | 'k' => return Err(Refusal::Unsupported("a back-reference")),
            'G' | 'N' | 'X' => return Err(Refusal::Unsupported(r"`\G`, `\N` or `\X`")),
            _ if letter.is_ascii_alphabetic() => {
                return Err(Refusal::Invalid("Illegal/unsupported escape sequence"));
            }
            _ => letter.into(),
        };
        char::from_u32(point).map(Escape::Char).ok_or(Refusal::Unsupported("a surrogate"))
    }

    fn digits(&mut self, radix: u32, least: usize, most: usize) -> Read<u32> {
        let count = self.rest.chars().take(most).take_while(|next| next.is_digit(radix)).count();
        let (digits, rest) = self.rest.split_at(count);
        self.rest = rest;
        match u32::from_str_radix(digits, radix) {
            Ok(number) if count >= least => Ok(number),
            _ => Err(Refusal::Invalid("Illegal escape sequence")),
        }
    }

    fn property(&mut self, letter: char) -> Read<ClassUnicode> {
        let name = match self.next() {
            Some('{') => self.until('}', "Unclosed character family")?.to_owned(),
            other => other.into_iter().collect(),
        };
        let mut class = classes::property(&name).ok_or(Refusal::Unsupported("that property"))?;
        let has_case = ["Lu", "Ll", "Lt", "Lower", "Upper"].iter().any(|part| name.contains(part));
        if has_case && self.has(CASE_INSENSITIVE) {
            return Err(Refusal::Unsupported("a property of case under CASE_INSENSITIVE"));
        }
        if letter == 'P' {
            class.negate();
        }
        Ok(class)
    }
}
