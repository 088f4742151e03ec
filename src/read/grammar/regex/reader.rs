//! Choices, sequences, groups and quantifiers.

use super::loops::{self, Greed, Quantifier};
use super::text::Reader;
use super::{Position, Read, anchors, case};
use crate::read::grammar::{Expr, ExprKind, Look, SymbolSet};

/// How deep a group may lie and still be read a second time, as the start of its token.
const MAX_LEADING_DEPTH: usize = 3;

#[derive(Clone, Copy)]
enum Group {
    Plain,
    Atomic,
    Look { behind: bool, negated: bool },
}

const GROUP_MARKS: [(&str, Group); 5] = [
    (">", Group::Atomic),
    ("=", Group::Look { behind: false, negated: false }),
    ("!", Group::Look { behind: false, negated: true }),
    ("<=", Group::Look { behind: true, negated: false }),
    ("<!", Group::Look { behind: true, negated: true }),
];

impl<'a> Reader<'a> {
    pub fn choice(&mut self, position: Position) -> Read<Expr> {
        let mut alts = vec![self.sequence(position)?];
        while self.eat("|") {
            alts.push(self.sequence(position)?);
        }
        Ok(if alts.len() == 1 { alts.remove(0) } else { Expr::choice(alts, self.span) })
    }

    fn sequence(&mut self, position: Position) -> Read<Expr> {
        let mut parts = Vec::new();
        while self.peek().is_some_and(|next| next != '|' && next != ')') {
            let here = if parts.is_empty() { position } else { Position::Inside };
            let Some(atom) = self.atom(here, &parts)? else { continue };
            let part = self.repeated(atom)?;
            if !matches!(&part.kind, ExprKind::Sequence(inner) if inner.is_empty()) {
                parts.push(part);
            }
        }
        if let [first, second, ..] = &parts[..]
            && anchors::is_implied_by(first, second)
        {
            parts.remove(0);
        }
        Ok(Expr::sequence(parts, self.span))
    }

    /// None for a group that only sets flags. `before` is what precedes it in its sequence.
    fn atom(&mut self, position: Position, before: &[Expr]) -> Read<Option<Expr>> {
        let start = self.rest;
        let set = match self.take() {
            Some('(') => return self.group(start, position),
            Some('^') if position == Position::TokenStart => {
                return Ok(Some(Expr::sequence(Vec::new(), self.span)));
            }
            Some('^') => return Ok(Some(anchors::line_start(self.flags, self.span))),
            Some('$') => return Ok(Some(anchors::line_end(before, self.flags, self.span))),
            Some('\\') => return self.escaped_atom(start, position).map(Some),
            Some('[') => self.class(start)?,
            Some('.') if self.flags.dot_all => SymbolSet::any_char(),
            Some('.') => anchors::within_line(self.flags),
            Some('*' | '+' | '?' | '{') | None => {
                return self.refuse(start, "there is nothing to repeat here");
            }
            Some(plain) => case::character(plain.into(), self.flags),
        };
        Ok(Some(Expr::symbols(set, self.span)))
    }

    /// What follows `\` outside a class.
    fn escaped_atom(&mut self, start: &str, position: Position) -> Read<Expr> {
        let span = self.span;
        let flags = self.flags;
        let after_backslash = self.rest;
        Ok(match self.take() {
            Some('A' | 'G') if position == Position::TokenStart => Expr::sequence(Vec::new(), span),
            Some('A' | 'G') => anchors::text_start(span),
            Some('z') => anchors::text_end(span),
            Some('Z') => anchors::last_line_end(flags, span),
            Some('b') if self.eat("{g}") => {
                return self.refuse(start, "a grapheme boundary cannot be run");
            }
            Some('b') if position == Position::TokenStart => anchors::leading_boundary(flags, span),
            Some('b') if flags.unicode_classes => anchors::unicode_boundary(span),
            Some('B') if flags.unicode_classes => anchors::unicode_non_boundary(span),
            Some('b') => anchors::boundary(span).into(),
            Some('B') => anchors::boundary(span).negate().into(),
            // In a loop, Java never gives back the LF of a CR LF.
            Some('R') if matches!(self.peek(), Some('?' | '*' | '+' | '{')) => {
                loops::atomic(&anchors::line_break(span))
                    .or_else(|message| self.refuse(start, &message))?
            }
            Some('R') => anchors::line_break(span),
            _ => {
                self.rest = after_backslash;
                Expr::symbols(self.escape(start)?.symbols(flags), span)
            }
        })
    }

    fn group(&mut self, start: &'a str, position: Position) -> Read<Option<Expr>> {
        let outer = self.flags;
        let Some(kind) = self.group_kind(start)? else { return Ok(None) };
        let body_start = self.rest;
        let flags = self.flags;
        let mut body = self.nested(start, |reader| reader.choice(Position::Inside))?;
        if !self.eat(")") {
            return self.refuse(start, "this group is never closed");
        }
        self.flags = outer;
        // Only a group that is not repeated stays at the start of the token.
        let is_repeated = matches!(self.peek(), Some('*' | '+' | '{'));
        let looks_behind = matches!(kind, Group::Look { behind: true, .. });
        if position == Position::TokenStart
            && !is_repeated
            && !looks_behind
            && self.depth < MAX_LEADING_DEPTH
        {
            let end = self.rest;
            self.rest = body_start;
            self.flags = flags;
            body = self.nested(start, |reader| reader.choice(Position::TokenStart))?;
            self.rest = end;
            self.flags = outer;
        }
        Ok(Some(match kind {
            Group::Plain => body,
            Group::Atomic => {
                loops::atomic(&body).or_else(|message| self.refuse(start, &message))?
            }
            Group::Look { behind, negated } => {
                Look { behind, negated, body, is_word_boundary: false }.into()
            }
        }))
    }

    /// Reads what follows `(`. None for a group that only sets flags.
    fn group_kind(&mut self, start: &str) -> Read<Option<Group>> {
        if !self.eat("?") {
            return Ok(Some(Group::Plain));
        }
        if let Some((_, kind)) = GROUP_MARKS.into_iter().find(|(mark, _)| self.eat(mark)) {
            return Ok(Some(kind));
        }
        if self.eat("<") {
            let name = self.take_until('>').unwrap_or_default();
            if !name.starts_with(|first: char| first.is_ascii_alphabetic())
                || !name.chars().all(|character| character.is_ascii_alphanumeric())
            {
                return self.refuse(start, "a group's name is a letter, then letters and digits");
            }
            return Ok(Some(Group::Plain));
        }
        let mut on = true;
        loop {
            self.skip_comments();
            match self.take() {
                Some(':') => return Ok(Some(Group::Plain)),
                Some(')') => return Ok(None),
                Some('-') if on => on = false,
                Some('i') => self.flags.ignore_case = on,
                Some('d') => self.flags.unix_lines = on,
                Some('m') => self.flags.multiline = on,
                Some('s') => self.flags.dot_all = on,
                Some('u') => self.flags.unicode_case = on,
                Some('x') => self.flags.comments = on,
                Some('U') => {
                    self.flags.unicode_classes = on;
                    self.flags.unicode_case = on;
                }
                Some('c') => return self.refuse(start, "canonical equivalence cannot be run"),
                _ => {
                    let message = "Java has no such group, and its flags are `idmsuxU`";
                    return self.refuse(start, message);
                }
            }
        }
    }

    fn repeated(&mut self, atom: Expr) -> Read<Expr> {
        let next = self.peek();
        let start = self.rest;
        let mut quantifier = match next {
            Some('{') => self.counts()?,
            _ if self.eat("?") => Quantifier::greedy(0, Some(1)),
            _ if self.eat("*") => Quantifier::greedy(0, None),
            _ if self.eat("+") => Quantifier::greedy(1, None),
            _ => return Ok(atom),
        };
        if self.eat("+") {
            quantifier.greed = Greed::Possessive;
        } else if self.eat("?") {
            quantifier.greed = Greed::Lazy;
        }
        loops::repeat(atom, quantifier).or_else(|message| self.refuse(start, &message))
    }

    /// `{n}`, `{n,}` or `{n,m}`
    fn counts(&mut self) -> Read<Quantifier> {
        let start = self.rest;
        self.take();
        let least = self.number(10);
        let most = if self.eat(",") { self.number(10) } else { least };
        match least {
            Some(least) if self.eat("}") && most.is_none_or(|most| least <= most) => {
                Ok(Quantifier::greedy(least as usize, most.map(|most| most as usize)))
            }
            _ => self.refuse(start, "expected `{n}`, `{n,}` or `{n,m}`; write `\\{` for a brace"),
        }
    }
}
