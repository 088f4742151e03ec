//! Concrete inputs for a grammar: token sequences, and texts that lex as them.

mod host_lexer;
mod layout;
mod sentences;
mod speller;
mod texts;

pub(crate) use sentences::Sentences;
pub(crate) use speller::Speller;
pub(crate) use texts::Texts;
