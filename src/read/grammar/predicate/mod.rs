//! The meaning of predicates whose text makes it plain, in the spellings of ANTLR's main targets.

mod context;
mod expr;
mod host_syntax;
mod recognizer;

pub use context::PredicateContext;
pub(crate) use expr::{Field, Hook, Operand, PredicateEnv, PredicateExpr, Value};

use rustc_hash::FxHashMap;

use super::ids::{PredicateId, Side};
use super::vocabulary::Vocabulary;
use crate::source::Span;
use recognizer::Recognizer;

/// `{…}?` in a rule.
#[derive(Debug)]
pub(crate) struct Predicate {
    /// The text between the braces.
    pub code: String,
    pub span: Span,
    pub side: Side,
    /// None unless some of it is plain from the text.
    pub meaning: Option<PredicateExpr>,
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

/// None if nothing in the code is plain.
pub(super) fn understand(code: &str, side: Side, vocabulary: &Vocabulary) -> Option<PredicateExpr> {
    match (Recognizer { side, vocabulary }).condition(&host_syntax::parse(code)?) {
        PredicateExpr::Unknown => None,
        meaning => Some(meaning),
    }
}

/// The meaning of the code, if it is one of the dialect's two built-in parser predicates. They
/// work with or without a `?`.
pub(crate) fn built_in(code: &str) -> Option<PredicateExpr> {
    understand(code, Side::Parser, &Vocabulary::default())
        .filter(|meaning| meaning.helper_name().is_some())
}

/// The user's meaning for each predicate whose code contains `text`.
#[derive(Clone, Debug)]
pub(crate) struct Assumption {
    pub text: String,
    pub meaning: PredicateExpr,
}

/// How predicates are to be decided in a run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumptions {
    /// Take every predicate as true, as ANTLR's interpreter does.
    pub ignore: bool,
    /// Later entries win.
    pub given: Vec<Assumption>,
    /// The predicates that run as Java, by their spans.
    pub hosted: FxHashMap<Span, PredicateId>,
}

impl Assumptions {
    pub fn all_true() -> Assumptions {
        Assumptions { ignore: true, ..Assumptions::default() }
    }

    /// What to evaluate for `predicate`, or None if it is taken as true.
    pub fn meaning_of(&self, predicate: &Predicate) -> Option<PredicateExpr> {
        match self.given.iter().rfind(|given| predicate.code.contains(&given.text)) {
            Some(given) => Some(given.meaning.clone()),
            None if self.ignore => None,
            None => match self.hosted.get(&predicate.span) {
                Some(&id) => Some(PredicateExpr::Host(id)),
                None => predicate.meaning.clone(),
            },
        }
    }

    /// Whether msll, and not the user, takes some of `predicate` as true.
    pub fn is_guess(&self, predicate: &Predicate) -> bool {
        !self.ignore && self.meaning_of(predicate).is_none_or(|meaning| meaning.is_partial())
    }
}
