//! Token types and the names and literals that stand for them.

use std::sync::LazyLock;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::built_in_tokens;
use super::ids::TokenType;
use crate::source::Span;

/// Up to here a type has ANTLR's number. Tables are indexed by type, so larger ones are renumbered.
const MAX_TYPE: u32 = 0xFFFF;

/// A number as ANTLR reads one, which must fit Java's `int`.
pub(super) fn java_int(digits: &str) -> Option<u32> {
    digits.parse::<i32>().ok()?.try_into().ok()
}

/// What brought a token type into being.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Declared {
    /// A lexer rule, written or implied.
    Rule,
    /// A `tokens {…}` section or a `.tokens` file.
    #[default]
    List,
    /// Nothing but its use in a parser rule.
    Use,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Entry {
    pub name: Option<String>,
    /// As the grammar spells it, quotes included.
    pub literal: Option<String>,
    pub span: Span,
    pub declared: Declared,
    /// ANTLR's number, where that differs from the type here.
    pub number: Option<u32>,
}

pub(super) struct NamedToken {
    pub name: String,
    pub token: TokenType,
}

#[derive(Clone, Debug)]
pub(crate) struct Vocabulary {
    entries: IndexVec<TokenType, Entry>,
    /// Names and quoted literals; they cannot collide.
    types: FxHashMap<String, TokenType>,
}

impl Default for Vocabulary {
    fn default() -> Vocabulary {
        let mut vocabulary = Vocabulary { entries: IndexVec::new(), types: FxHashMap::default() };
        vocabulary.define("EOF", Span::default(), Declared::Rule);
        vocabulary
    }
}

impl Vocabulary {
    /// The number of types, end of input included.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (TokenType, &Entry)> {
        self.entries.iter_enumerated()
    }

    /// Stands for every type that host code makes up. Nothing matches it, and its entry is blank.
    pub fn unknown(&self) -> TokenType {
        self.entries.next_idx()
    }

    /// The type that has this number in ANTLR.
    pub fn of_number(&self, number: i32) -> TokenType {
        let token = TokenType::from_raw(number.cast_unsigned());
        match self.entries.get(token) {
            _ if number == -1 => TokenType::EOF,
            Some(entry) if number > 0 && entry.number.is_none() => token,
            _ => {
                let renumbered = self.entries.position(|entry| entry.number == Some(token.raw()));
                renumbered.unwrap_or(self.unknown())
            }
        }
    }

    /// ANTLR's number for a type.
    pub fn number_of(&self, token: TokenType) -> i32 {
        match token {
            TokenType::EOF => -1,
            _ => self[token].number.unwrap_or(token.raw()).cast_signed(),
        }
    }

    /// The highest type.
    pub(super) fn last(&self) -> TokenType {
        self.entries.last_idx()
    }

    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = TokenType> + Clone + use<> {
        (0..self.len()).map(TokenType::new)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().filter_map(|entry| entry.name.as_deref())
    }

    /// The type that a name or a quoted literal stands for.
    pub fn get(&self, spelling: &str) -> Option<TokenType> {
        self.types.get(spelling).copied()
    }

    /// The literal if there is one, else the name, as in ANTLR's listings.
    pub fn display(&self, token: TokenType) -> String {
        let entry = &self[token];
        let spelling = entry.literal.as_ref().or(entry.name.as_ref());
        spelling.cloned().unwrap_or_else(|| entry.number.unwrap_or(token.raw()).to_string())
    }

    /// The type called `name`, made now if there is none yet.
    pub(super) fn define(&mut self, name: &str, span: Span, declared: Declared) -> TokenType {
        let token = self
            .get(name)
            .unwrap_or_else(|| self.entries.push(Entry { span, declared, ..Entry::default() }));
        self.bind(name, token);
        if declared == Declared::Rule {
            let entry = &mut self.entries[token];
            entry.span = span;
            entry.declared = declared;
        }
        token
    }

    /// A name like `wanted` that no token has, and that is not taken otherwise.
    pub(super) fn free_name(&self, wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
        let numbered = (2..).map(|number| format!("{wanted}_{number}"));
        std::iter::once(wanted.to_owned())
            .chain(numbered)
            .find(|name| self.get(name).is_none() && !is_taken(name))
            .unwrap_or_default()
    }

    /// A new token for the text of an undeclared literal, under a name that is made for it.
    pub(super) fn define_for_literal(
        &mut self,
        text: &str,
        span: Span,
        is_taken: impl Fn(&str) -> bool,
    ) -> NamedToken {
        let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let wanted = match built_in_tokens::name_of(text) {
            Some(name) => name.to_owned(),
            None if is_word => format!("KW_{}", text.to_uppercase()),
            None => "LITERAL".to_owned(),
        };
        let name = self.free_name(&wanted, is_taken);
        let token = self.define(&name, span, Declared::Rule);
        NamedToken { name, token }
    }

    /// Lets a name or a quoted literal stand for `token`. The first of each is the one shown.
    pub(super) fn bind(&mut self, spelling: &str, token: TokenType) {
        self.reserve(token);
        self.types.insert(spelling.to_owned(), token);
        let entry = &mut self.entries[token];
        let shown =
            if spelling.starts_with(['\'', '"']) { &mut entry.literal } else { &mut entry.name };
        shown.get_or_insert_with(|| spelling.to_owned());
    }

    pub(super) fn forget_literal(&mut self, literal: &str) {
        if let Some(token) = self.types.remove(literal) {
            self.show_linked_literal(token);
        }
    }

    /// Stops showing the literals that no longer stand for their tokens.
    pub(super) fn hide_unlinked_literals(&mut self) {
        for token in self.tokens() {
            self.show_linked_literal(token);
        }
    }

    fn show_linked_literal(&mut self, token: TokenType) {
        let Some(shown) = &self[token].literal else { return };
        if self.get(shown) != Some(token) {
            let others = self
                .types
                .iter()
                .filter(|&(spelling, &other)| other == token && spelling.starts_with('\''));
            self.entries[token].literal = others.map(|(spelling, _)| spelling).min().cloned();
        }
    }

    /// Stops these spellings from standing for their tokens. Listings still show them.
    pub(super) fn unlink(&mut self, is_unlinked: impl Fn(&str) -> bool) {
        self.types.retain(|spelling, _| !is_unlinked(spelling));
    }

    /// Adds the spellings of `other` that are not known yet, each with its number there.
    pub(super) fn adopt(&mut self, other: &Vocabulary) {
        let own = self.entries.len();
        self.entries.extend(other.entries.iter().skip(own).cloned());
        for (spelling, &token) in &other.types {
            self.types.entry(spelling.clone()).or_insert(token);
        }
    }

    /// The type that has this number in ANTLR, made now if there is none yet.
    pub(super) fn numbered(&mut self, number: u32) -> TokenType {
        if (1..=MAX_TYPE).contains(&number) {
            let token = TokenType::from_raw(number);
            self.reserve(token);
            return token;
        }
        let known = self.entries.position(|entry| entry.number == Some(number));
        known.unwrap_or_else(|| {
            self.entries.push(Entry { number: Some(number), ..Entry::default() })
        })
    }

    fn reserve(&mut self, token: TokenType) {
        if self.entries.get(token).is_none() {
            self.entries.resize(token.index() + 1, Entry::default());
        }
    }
}

impl std::ops::Index<TokenType> for Vocabulary {
    type Output = Entry;
    fn index(&self, token: TokenType) -> &Entry {
        static BLANK: LazyLock<Entry> = LazyLock::new(Entry::default);
        if token == self.unknown() { &BLANK } else { &self.entries[token] }
    }
}
