//! Which new names a rule, token, mode or channel may take.

use super::names::{Kind, Occurrence};
use crate::read::grammar::{Model, RESERVED_NAMES};
use crate::read::syntax::{self, Format, KEYWORDS, SECTION_WORDS, is_token_name};

/// Fails with the reason if the thing at `old` cannot be called `new`. `all` are the grammar's
/// occurrences.
pub(crate) fn check_new_name(
    model: &Model,
    all: &[Occurrence],
    old: &Occurrence,
    new: &str,
) -> Result<(), String> {
    let mut namesakes = all.iter().filter(|other| other.name == old.name);
    let Some(definition) = namesakes.find_map(|other| other.defines) else {
        return Err(format!("`{}` is not defined in this grammar", old.name));
    };
    let format = Format::of(&model.sources[old.span.file].path);
    let takes_primes = format == Format::Dialect && definition.kind == Kind::Rule;
    let stem = if takes_primes { new.trim_end_matches('\'') } else { new };
    if !stem.starts_with(syntax::is_name_start) || !stem.chars().all(syntax::is_name_part) {
        return Err(format!("`{new}` is not a name"));
    }
    if KEYWORDS.contains(&new) || SECTION_WORDS.contains(&new) || RESERVED_NAMES.contains(&new) {
        return Err(format!("`{new}` is reserved"));
    }
    if new != old.name && all.iter().any(|other| other.name == new) {
        return Err(format!("the name `{new}` is taken"));
    }
    match definition.kind {
        Kind::Rule if is_token_name(new) => {
            Err("a parser rule's name starts with a small letter".to_owned())
        }
        Kind::Token | Kind::Fragment if !is_token_name(new) => {
            Err("a lexer rule's name starts with a capital".to_owned())
        }
        _ => Ok(()),
    }
}
