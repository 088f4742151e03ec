//! Token types and the names and literals that stand for them.

use rustc_hash::FxHashMap;

use crate::source::Span;

/// ANTLR's number for a kind of token, except that end of input is 0 here.
pub(crate) type TokenType = u32;
pub(crate) const EOF: TokenType = 0;
/// ANTLR's runtimes store a type in 16 bits.
pub(super) const MAX_TYPE: TokenType = 0xFFFF;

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
}

#[derive(Debug)]
pub(crate) struct Vocabulary {
    entries: Vec<Entry>,
    /// Names and quoted literals; they cannot collide.
    types: FxHashMap<String, TokenType>,
}

impl Default for Vocabulary {
    fn default() -> Vocabulary {
        let mut vocabulary = Vocabulary { entries: Vec::new(), types: FxHashMap::default() };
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
        (0..).zip(&self.entries)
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
        entry.literal.as_ref().or(entry.name.as_ref()).cloned().unwrap_or_else(|| token.to_string())
    }

    /// The type called `name`, made now if there is none yet.
    pub(super) fn define(&mut self, name: &str, span: Span, declared: Declared) -> TokenType {
        let token = self.get(name).unwrap_or_else(|| {
            self.entries.push(Entry { span, declared, ..Entry::default() });
            self.entries.len() as TokenType - 1
        });
        self.bind(name, token);
        if declared == Declared::Rule {
            let entry = &mut self.entries[token as usize];
            (entry.span, entry.declared) = (span, declared);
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

    /// A new token for the text of an undeclared literal, with the name that it gets.
    pub(super) fn define_for_literal(
        &mut self,
        text: &str,
        span: Span,
        is_taken: impl Fn(&str) -> bool,
    ) -> (String, TokenType) {
        let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let wanted = match super::dialect::built_in_name(text) {
            Some(name) => name.to_owned(),
            None if is_word => format!("KW_{}", text.to_uppercase()),
            None => "LITERAL".to_owned(),
        };
        let name = self.free_name(&wanted, is_taken);
        let token = self.define(&name, span, Declared::Rule);
        (name, token)
    }

    /// Lets a name or a quoted literal stand for `token`. The first of each is the one shown.
    pub(super) fn bind(&mut self, spelling: &str, token: TokenType) {
        self.reserve(token);
        self.types.insert(spelling.to_owned(), token);
        let entry = &mut self.entries[token as usize];
        let shown =
            if spelling.starts_with(['\'', '"']) { &mut entry.literal } else { &mut entry.name };
        shown.get_or_insert_with(|| spelling.to_owned());
    }

    pub(super) fn forget_literal(&mut self, literal: &str) {
        if let Some(token) = self.types.remove(literal) {
            self.entries[token as usize].literal = None;
        }
    }

    /// Makes sure that a type given by number exists.
    pub(super) fn reserve(&mut self, token: TokenType) {
        if self.entries.len() <= token as usize {
            self.entries.resize(token as usize + 1, Entry::default());
        }
    }
}

impl std::ops::Index<TokenType> for Vocabulary {
    type Output = Entry;
    fn index(&self, token: TokenType) -> &Entry {
        &self.entries[token as usize]
    }
}
