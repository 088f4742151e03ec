//! The lexer's ATN: all its rules as one nondeterministic automaton whose choices are ordered.

use std::sync::OnceLock;

use index_vec::IndexVec;

use super::fold_case::FoldCase;
use crate::read::grammar::predicate::PredicateExpr;
use crate::read::grammar::{ActionId, LexerRuleId, Look, SymbolSet, define_id};
use crate::source::Span;

define_id! {
    /// A state of the automaton, as an index into [`Nfa::steps`].
    pub(crate) struct StepId;
}

define_id! {
    /// An index into [`Nfa::sets`].
    pub(crate) struct CharSetId;
}

define_id! {
    /// An index into [`Nfa::conditions`].
    pub(crate) struct ConditionId;
}

/// The end of every rule.
pub(super) const RETURN: StepId = StepId::from_raw_unchecked(0);

#[derive(Clone, Debug)]
pub(super) enum Step {
    Return,
    Chars {
        set: CharSetId,
        next: StepId,
    },
    Eof {
        next: StepId,
    },
    /// Preferred targets come first. `lazy` marks the decision of a non-greedy loop.
    Split {
        targets: Box<[StepId]>,
        lazy: bool,
    },
    Call {
        rule: LexerRuleId,
        next: StepId,
    },
    /// Passes only if the condition holds here.
    Guard {
        condition: ConditionId,
        next: StepId,
    },
    /// Has no bearing on what matches. `rule` is the rule in which it is written.
    Action {
        action: ActionId,
        rule: LexerRuleId,
        next: StepId,
    },
    EnterRegex {
        next: StepId,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Predicate(PredicateExpr),
    Look { look: Box<Look>, entry: StepId },
}

/// A step that takes a character, and where the grammar asks for it.
#[derive(Clone, Copy, Debug)]
pub(super) struct WrittenStep {
    pub step: StepId,
    pub span: Span,
}

/// A rule that matches at the start of a text, and how many bytes it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Match {
    pub rule: LexerRuleId,
    pub length: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Nfa {
    pub(super) steps: IndexVec<StepId, Step>,
    pub(super) entries: IndexVec<LexerRuleId, StepId>,
    /// No two are equal.
    pub(super) sets: IndexVec<CharSetId, SymbolSet>,
    /// The sets already allow for it.
    pub fold_case: Option<FoldCase>,
    pub conditions: IndexVec<ConditionId, Condition>,
    pub(super) written_steps: IndexVec<LexerRuleId, Vec<WrittenStep>>,
    /// One character for each group that the sets cannot tell apart, the plainest first.
    pub(super) alphabet: OnceLock<Vec<char>>,
}

impl Nfa {
    /// The same automaton with each rule read as one regex.
    pub fn with_regex_priority_throughout(&self) -> Nfa {
        let mut nfa = self.clone();
        for entry in &mut nfa.entries {
            *entry = nfa.steps.push(Step::EnterRegex { next: *entry });
        }
        nfa
    }

    /// The same automaton with regex bodies read as ANTLR would read their text; None if it has
    /// none.
    pub fn without_regex_priority(&self) -> Option<Nfa> {
        let mut plain = self.clone();
        let mut has_regex = false;
        for step in &mut plain.steps {
            if let Step::EnterRegex { next } = *step {
                *step = Step::Split { targets: Box::new([next]), lazy: false };
                has_regex = true;
            }
        }
        has_regex.then_some(plain)
    }
}
