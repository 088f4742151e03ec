//! `[…]`, and the escapes that stand for a character or a class.

use super::text::Reader;
use super::{Flags, Read, case, properties};
use crate::read::grammar::SymbolSet;

const EMPTY_SIDE: &str = "`&&` needs a set on each side; write `\\&` for `&`";

pub(super) enum Member {
    Character(u32),
    /// `\d` or `\p{L}`, which `(?i)` does not widen.
    Class(SymbolSet),
}

impl Member {
    pub fn symbols(self, flags: Flags) -> SymbolSet {
        match self {
            Member::Character(only) => case::character(only, flags),
            Member::Class(set) => set,
        }
    }
}

impl<'a> Reader<'a> {
    /// What follows `[`.
    pub fn class(&mut self, start: &'a str) -> Read<SymbolSet> {
        let negated = self.rest.starts_with('^') && self.eat("^");
        let set = self.class_body(start)?;
        self.eat("]");
        Ok(if negated { set.other_chars() } else { set })
    }

    /// Up to the closing `]`. One that comes first is a member.
    fn class_body(&mut self, start: &'a str) -> Read<SymbolSet> {
        let mut set = self.class_item(start)?;
        while !self.is_at_operand_end() {
            set = set.union(&self.class_item(start)?);
        }
        while self.peek() == Some('&') {
            set = set.intersect(&self.right_operand(start)?);
        }
        Ok(set)
    }

    fn is_at_operand_end(&mut self) -> bool {
        let here = self.rest;
        let is_end = self.eat("]") || (self.eat("&") && self.eat("&"));
        self.rest = here;
        is_end
    }

    /// `&&` and what follows it. Java's reading of an empty side or of a third `&` is erratic.
    fn right_operand(&mut self, class_start: &'a str) -> Read<SymbolSet> {
        let start = self.rest;
        self.eat("&");
        self.eat("&");
        let has_class = self.peek() == Some('[');
        let mut set = SymbolSet::default();
        while self.peek() == Some('[') {
            set = set.union(&self.class_item(class_start)?);
        }
        if has_class && self.is_at_operand_end() {
            return Ok(set);
        }
        if matches!(self.peek(), Some('&' | ']')) {
            return self.refuse(start, EMPTY_SIDE);
        }
        // From the first plain member on, Java reads the rest as one class, with any later `&&`.
        Ok(set.union(&self.nested(start, |reader| reader.class_body(class_start))?))
    }

    /// A member, a range or a class within the class.
    fn class_item(&mut self, class_start: &'a str) -> Read<SymbolSet> {
        self.skip_comments();
        let start = self.rest;
        if self.eat("&&") {
            return self.refuse(start, EMPTY_SIDE);
        }
        if self.eat("[") {
            return self.nested(start, |reader| reader.class(start));
        }
        // At either end of a range, `\v` is the vertical tab alone.
        let first = if self.rest.starts_with("\\v-") && self.eat("\\v") {
            Member::Character(0x0B)
        } else {
            self.member(class_start)?
        };
        let Member::Character(low) = first else { return Ok(first.symbols(self.flags)) };
        self.skip_comments();
        if self.rest.starts_with("-]") || self.rest.starts_with("-[") || !self.eat("-") {
            return Ok(first.symbols(self.flags));
        }
        let last =
            if self.eat("\\v") { Member::Character(0x0B) } else { self.member(class_start)? };
        match last {
            Member::Character(high) if low <= high => Ok(case::range(low, high, self.flags)),
            _ => self.refuse(start, "this range runs backwards, or ends in a class"),
        }
    }

    fn member(&mut self, class_start: &str) -> Read<Member> {
        self.skip_comments();
        let start = self.rest;
        match self.take() {
            None => self.refuse(class_start, "this class is never closed"),
            Some('\\') => self.escape(start),
            Some(plain) => Ok(Member::Character(plain.into())),
        }
    }

    /// What follows `\`, where it stands for one character or a class.
    pub fn escape(&mut self, start: &str) -> Read<Member> {
        let Some(letter) = self.take() else {
            return self.refuse(start, "a regex cannot end in `\\`; write `\\\\` for a backslash");
        };
        let class = match letter.to_ascii_lowercase() {
            'p' => Some(self.property(start)?),
            small => properties::shorthand(small, self.flags),
        };
        if let Some(set) = class {
            let is_negated = letter.is_ascii_uppercase();
            return Ok(Member::Class(if is_negated { set.other_chars() } else { set }));
        }
        let character = match letter {
            'a' => Some(0x07),
            't' => Some(0x09),
            'n' => Some(0x0A),
            'f' => Some(0x0C),
            'r' => Some(0x0D),
            'e' => Some(0x1B),
            'c' => self.peek().and_then(|_| self.take()).map(|name| u32::from(name) ^ 0x40),
            'x' if self.eat("{") => {
                self.number(16).filter(|&value| value <= SymbolSet::LAST_CHAR && self.eat("}"))
            }
            'x' => self.hex_digits(2),
            'u' => self.utf16(),
            '0' => self.octal(),
            '1'..='9' | 'k' => return self.refuse(start, "a back-reference cannot be run"),
            'X' => return self.refuse(start, "a grapheme cluster cannot be run"),
            'N' => {
                let message = "msll has no names of characters; write the number, as in `\\x{E9}`";
                return self.refuse(start, message);
            }
            _ if letter.is_ascii_alphabetic() => None,
            _ => Some(letter.into()),
        };
        match character {
            Some(character) => Ok(Member::Character(character)),
            None => self.refuse(start, "this is not an escape that Java allows here"),
        }
    }

    /// What follows `\p`.
    fn property(&mut self, start: &str) -> Read<SymbolSet> {
        let name = if self.eat("{") {
            self.take_until('}').map(str::to_owned)
        } else {
            self.take().map(String::from)
        };
        match name.and_then(|name| properties::named(&name, self.flags)) {
            Some(set) => Ok(set),
            None => self.refuse(
                start,
                "Java has no such property; its names are like `\\p{Lu}`, `\\p{IsLetter}`, \
                 `\\p{IsGreek}` and `\\p{InArabic}`",
            ),
        }
    }

    fn hex_digits(&mut self, count: usize) -> Option<u32> {
        (0..count).try_fold(0, |value, _| Some(value * 16 + self.digit(16)?))
    }

    /// Up to three digits, while they fit a byte.
    fn octal(&mut self) -> Option<u32> {
        let mut value = self.digit(8)?;
        for _ in 0..2 {
            if value < 0o40
                && let Some(digit) = self.digit(8)
            {
                value = value * 8 + digit;
            }
        }
        Some(value)
    }

    /// Two escapes that form a surrogate pair are one character.
    fn utf16(&mut self) -> Option<u32> {
        let first = self.hex_digits(4)?;
        let after_first = self.rest;
        if (0xD800..0xDC00).contains(&first)
            && self.eat("\\u")
            && let Some(second @ 0xDC00..0xE000) = self.hex_digits(4)
        {
            return Some(0x10000 + ((first - 0xD800) << 10) + second - 0xDC00);
        }
        self.rest = after_first;
        Some(first)
    }
}
