//! How the engine asks about predicates that are host code.

use rustc_hash::FxHashSet;

use crate::read::grammar::PredicateId;
use crate::read::grammar::predicate::PredicateEnv;

/// One moment at which a predicate is asked. It is the same in each run of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PredicateQuery {
    pub predicate: PredicateId,
    /// The index of the next token.
    pub position: usize,
    pub actions_passed: usize,
    pub caller_count: usize,
}

pub(crate) trait HostPredicates {
    /// `env` serves for the plain parts of a predicate that cannot run.
    fn holds(&self, query: PredicateQuery, env: &dyn PredicateEnv) -> bool;
}

/// The answers of the first run, so that replays run no host code. A question that the first run
/// did not ask counts as true.
#[derive(Clone, Debug, Default)]
pub(crate) struct RecordedAnswers {
    refused: FxHashSet<PredicateQuery>,
}

impl RecordedAnswers {
    pub fn record_false(&mut self, query: PredicateQuery) {
        self.refused.insert(query);
    }
}

impl HostPredicates for RecordedAnswers {
    fn holds(&self, query: PredicateQuery, _: &dyn PredicateEnv) -> bool {
        !self.refused.contains(&query)
    }
}
