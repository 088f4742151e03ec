//! Concrete inputs for a grammar: token sequences, and texts that lex as them.

mod paths;
mod speller;
mod texts;

pub(crate) use paths::Paths;
pub(crate) use speller::Speller;
pub(crate) use texts::Texts;
