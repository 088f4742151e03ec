//! The meaning of predicates whose text makes it plain, in the spellings of ANTLR's main targets.

mod context;
mod meaning;
mod read;
mod test;

pub use context::PredicateContext;
pub(crate) use test::{Field, Hook, Operand, PredicateEnv, PredicateExpr, Value};

use super::{Predicate, Side, Vocabulary};

/// None if nothing in the code is plain. The dialect knows only its own two tests.
pub(super) fn understand(
    code: &str,
    side: Side,
    is_dialect: bool,
    vocabulary: &Vocabulary,
) -> Option<PredicateExpr> {
    let test = meaning::Reader { side, vocabulary }.test(&read::read(code)?);
    (!matches!(test, PredicateExpr::Unknown) && (!is_dialect || test.helper_name().is_some()))
        .then_some(test)
}

/// The dialect's two tests, which work with or without a `?`.
pub(crate) fn dialect_test(code: &str) -> Option<PredicateExpr> {
    understand(code, Side::Parser, true, &Vocabulary::default())
}

impl Predicate {
    /// Whether it mentions a `$` attribute. ANTLR then consults it only in its own rule's choices,
    /// since a rule that has not been entered has no attributes yet.
    pub fn is_context_dependent(&self) -> bool {
        let starts_name = |c: char| c.is_alphabetic() || c == '_';
        self.code.match_indices('$').any(|(at, _)| {
            !self.code[..at].ends_with('\\') && self.code[at + 1..].starts_with(starts_name)
        })
    }
}

/// How predicates are to be settled in a run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumptions {
    /// Take every predicate as true, as ANTLR's interpreter does.
    pub ignore: bool,
    /// A test for each predicate whose code contains the text; later entries win.
    pub given: Vec<(String, PredicateExpr)>,
}

impl Assumptions {
    pub fn all_true() -> Assumptions {
        Assumptions { ignore: true, given: Vec::new() }
    }

    /// The test to run for `predicate`, or None if it is taken as true.
    pub fn test(&self, predicate: &Predicate) -> Option<PredicateExpr> {
        match self.given.iter().rfind(|(text, _)| predicate.code.contains(text)) {
            Some((_, test)) => Some(test.clone()),
            None if self.ignore => None,
            None => predicate.test.clone(),
        }
    }

    /// Whether msll, and not the user, takes some of `predicate` as true.
    pub fn is_guess(&self, predicate: &Predicate) -> bool {
        !self.ignore && self.test(predicate).is_none_or(|test| test.is_partial())
    }
}
