//! What a library user's own predicate can look at.

use super::expr::{Field, Operand, PredicateEnv};

/// The place at which a predicate is tested. Offsets count as in ANTLR: 1 is the next, and -1 the
/// last.
pub struct PredicateContext<'a>(pub(crate) &'a dyn PredicateEnv);

impl PredicateContext<'_> {
    /// In a parser rule, the text of a token.
    pub fn token_text(&self, offset: i32) -> Option<String> {
        self.text(Operand::Token(offset.into(), Field::Text))
    }

    /// In a parser rule, the name of a token's type.
    pub fn token_name(&self, offset: i32) -> Option<String> {
        self.text(Operand::Token(offset.into(), Field::Name))
    }

    /// In a lexer rule, a character of the input.
    pub fn character(&self, offset: i32) -> Option<char> {
        if offset == 0 {
            return None;
        }
        let code = self.0.read(Operand::Character(offset.into())).number()?;
        char::from_u32(code.try_into().ok()?)
    }

    /// In a lexer rule, the text that it has matched so far.
    pub fn matched(&self) -> Option<String> {
        self.text(Operand::Here(Field::Text))
    }

    /// The line of the next token or character, from 1.
    pub fn line(&self) -> usize {
        self.place(Field::Line)
    }

    /// The column of the next token or character, from 0.
    pub fn column(&self) -> usize {
        self.place(Field::Column)
    }

    fn text(&self, operand: Operand) -> Option<String> {
        self.0.read(operand).text().map(str::to_owned)
    }

    fn place(&self, field: Field) -> usize {
        [Operand::Token(1, field), Operand::Here(field)]
            .into_iter()
            .find_map(|operand| self.0.read(operand).number())
            .unwrap_or_default() as usize
    }
}

impl std::fmt::Debug for PredicateContext<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PredicateContext")
            .field("line", &self.line())
            .field("column", &self.column())
            .finish_non_exhaustive()
    }
}
