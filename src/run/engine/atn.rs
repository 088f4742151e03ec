//! Parser rules as instructions for one stack machine.
//!
//! The parser runs every instruction. Forked stacks only read ahead, so they use
//! each state's *view*: the first state after it that bears on which tokens fit.

use fixedbitset::FixedBitSet;

use crate::read::analysis::Graph;
use crate::read::grammar::predicate::PredicateExpr;
use crate::read::grammar::{RuleId, TokenType};
use crate::source::Span;

pub(crate) type StateId = u32;
pub(crate) type DecisionId = u32;

/// The view of any state from which a rule can only end.
pub(crate) const END: StateId = 0;
/// Where the start rule returns to.
pub(super) const ACCEPT: StateId = 1;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Match {
        token: TokenType,
        next: StateId,
    },
    /// `set` is an index into [`Atn::sets`].
    MatchSet {
        set: u32,
        next: StateId,
    },
    /// End of input is never used up.
    MatchEof {
        next: StateId,
    },
    /// `resume` is the view of `next`, or [`END`] if the caller adds nothing to the callee's
    /// future.
    Call {
        rule: u32,
        entry: StateId,
        next: StateId,
        resume: StateId,
        precedence: u32,
    },
    /// Makes a node of all that the current call has matched so far.
    Close {
        kind: u32,
        next: StateId,
    },
    /// The same, and then returns.
    Finish {
        kind: u32,
    },
    Return,
    Decide(DecisionId),
    /// The operator loop of a left-recursive rule. Adding the call's precedence gives the decision.
    Operators(DecisionId),
    /// An index into [`Atn::tests`].
    Predicate {
        id: u32,
        next: StateId,
    },
    /// Does nothing, but hides later predicates from a choice, as in ANTLR.
    Action {
        next: StateId,
    },
    Accept,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct StateInfo {
    pub routine: u32,
    pub span: Span,
    pub view: StateId,
    /// Whether the rule can end from here without a token.
    pub is_nullable: bool,
    /// Whether it can end from here at the end of the input.
    pub ends_at_eof: bool,
}

#[derive(Debug)]
pub(crate) struct Decision {
    pub rule: RuleId,
    pub routine: u32,
    pub span: Span,
    /// In order of preference.
    pub branches: Vec<Branch>,
    /// Whether it is that of a `*` or a `+`.
    pub is_loop: bool,
    /// For the choice in `(a | b)?`, the decision of the `?`.
    pub optional: Option<DecisionId>,
}

impl Decision {
    pub fn is_operators(&self) -> bool {
        self.branches.last().is_some_and(|branch| branch.choice == Choice::Stop)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub target: StateId,
    /// The state that stands for this branch when reading ahead.
    pub view: StateId,
    pub span: Span,
    pub choice: Choice,
}

/// What taking a branch means to the grammar's author.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    /// Counted from 1. Neighbours that are single tokens share a branch.
    Alternatives { first: u32, last: u32 },
    /// Match the body of a loop or an optional part.
    Enter,
    /// Go past it.
    Leave,
    /// End a left-recursive rule instead of taking another operator.
    Stop,
}

/// What a tree node stands for.
#[derive(Debug)]
pub(crate) struct NodeKind {
    pub rule: RuleId,
    pub label: Option<String>,
    /// A labelled alternative of a group, which only the dialect's compact tree shows.
    pub is_group: bool,
    /// A repair put the rule inline here, so ANTLR will make no such node.
    pub is_inlined: bool,
}

/// A rule, or a labelled group or inlined rule that runs like one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Routine {
    pub entry: StateId,
    pub first: FixedBitSet,
    /// What may come after it anywhere in the grammar, leaving out its own operators.
    pub follow: FixedBitSet,
    pub states: Vec<StateId>,
    pub call_sites: Vec<StateId>,
}

#[derive(Debug, Default)]
pub(crate) struct Atn {
    pub ops: Vec<Op>,
    pub states: Vec<StateInfo>,
    /// The model's rules come first, under the same numbers.
    pub routines: Vec<Routine>,
    /// For each routine, the rule that it is or lies in.
    pub owners: Vec<RuleId>,
    /// Each routine points to those that it calls.
    pub calls: Graph,
    pub decisions: Vec<Decision>,
    pub sets: Vec<FixedBitSet>,
    pub kinds: Vec<NodeKind>,
    /// By the model's predicates; None where one is assumed true.
    pub tests: Vec<Option<PredicateExpr>>,
    /// By the model's predicates: whether it reads a `$` attribute.
    pub is_context_dependent: Vec<bool>,
    /// Whether any predicate can be false.
    pub has_tests: bool,
    /// Whether the start rule is followed by an `EOF` that is not written, as in the dialect.
    pub implies_eof: bool,
    pub token_count: usize,
}

impl Atn {
    pub fn op(&self, state: StateId) -> Op {
        self.ops[state as usize]
    }

    /// The state after `op`, if that is a match which consumes `token`.
    #[inline]
    pub fn matched(&self, op: &Op, token: TokenType) -> Option<StateId> {
        match *op {
            Op::Match { token: wanted, next } if wanted == token => Some(next),
            Op::MatchSet { set, next } if self.sets[set as usize].contains(token as usize) => {
                Some(next)
            }
            _ => None,
        }
    }

    pub fn info(&self, state: StateId) -> &StateInfo {
        &self.states[state as usize]
    }

    pub fn view(&self, state: StateId) -> StateId {
        self.info(state).view
    }

    pub fn decision(&self, id: DecisionId) -> &Decision {
        &self.decisions[id as usize]
    }

    /// Each decision that the grammar's text has, with its state. An operator loop counts once,
    /// with all its operators.
    pub fn written_decisions(&self) -> impl Iterator<Item = (StateId, &Decision)> {
        (0..).zip(&self.ops).filter_map(|(state, op)| match *op {
            Op::Decide(id) if !self.decision(id).is_operators() => Some((state, self.decision(id))),
            Op::Operators(id) => Some((state, self.decision(id))),
            _ => None,
        })
    }

    /// The rule in whose text a state lies.
    pub fn rule_of(&self, state: StateId) -> RuleId {
        self.owners[self.info(state).routine as usize]
    }
}
