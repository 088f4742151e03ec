//! The augmented transition network (ATN) of the parser rules, with one instruction per state.
//!
//! The interpreter runs every instruction. Prediction only reads ahead, so it uses each state's
//! *view*: the first state from there on that bears on which tokens fit.

use index_vec::IndexVec;

use super::ids::{BranchId, DecisionId, NodeKindId, RoutineId, StateId, TokenSetId};
use crate::read::analysis::Graph;
use crate::read::grammar::predicate::PredicateExpr;
use crate::read::grammar::{ActionId, ParserRuleId, PredicateId, TokenSet, TokenType};
use crate::source::Span;

/// The view of any state from which a rule can only end.
pub(crate) const END: StateId = StateId::from_raw_unchecked(0);
/// Where the start rule returns to.
pub(super) const ACCEPT: StateId = StateId::from_raw_unchecked(1);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Match {
        token: TokenType,
        next: StateId,
    },
    MatchSet {
        set: TokenSetId,
        next: StateId,
    },
    /// Matches the end of input without consuming it.
    MatchEof {
        next: StateId,
    },
    Call {
        routine: RoutineId,
        /// The callee's entry.
        entry: StateId,
        next: StateId,
        /// The view of `next`, or [`END`] if returning allows no token that the callee does not.
        resume: StateId,
        precedence: u32,
    },
    /// Makes a tree node of all that the current call has matched so far.
    Close {
        kind: NodeKindId,
        next: StateId,
    },
    /// Makes such a node and returns.
    Finish {
        kind: NodeKindId,
    },
    Return,
    Decide(DecisionId),
    /// The operator loop of a left-recursive rule. It has a decision for each precedence
    /// ([`DecisionId::at_precedence`]), and this is the first, which allows all operators.
    Operators(DecisionId),
    Predicate {
        id: PredicateId,
        next: StateId,
    },
    /// Is not run, but hides later predicates from prediction, as in ANTLR.
    Action {
        /// None for the empty action that ANTLR puts before a left-recursive rule's first operand.
        id: Option<ActionId>,
        next: StateId,
    },
    Accept,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct StateInfo {
    pub routine: RoutineId,
    pub span: Span,
    pub view: StateId,
    /// Whether the rule can end from here without a token.
    pub is_nullable: bool,
    /// Whether it can end from here at the end of the input.
    pub ends_at_eof: bool,
}

#[derive(Debug)]
pub(crate) struct Decision {
    pub rule: ParserRuleId,
    pub routine: RoutineId,
    pub span: Span,
    /// In order of preference.
    pub branches: IndexVec<BranchId, Branch>,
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

/// A decision that the grammar's text has, and the state at which it is made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WrittenDecision<'a> {
    pub state: StateId,
    pub decision: &'a Decision,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub target: StateId,
    /// The state that stands for this branch in prediction.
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
    pub rule: ParserRuleId,
    pub label: Option<String>,
    /// A labelled alternative of a group, which only the dialect's compact tree shows.
    pub is_group: bool,
    /// A repair put the rule inline here, so ANTLR will make no such node.
    pub is_inlined: bool,
}

/// What a call runs: a rule, a labelled group or an inlined rule.
#[derive(Clone, Debug)]
pub(crate) struct Routine {
    /// The rule that it is or lies in.
    pub rule: ParserRuleId,
    pub entry: StateId,
    pub first: TokenSet,
    /// What may come after it anywhere in the grammar, leaving out its own operators.
    pub follow: TokenSet,
    pub states: Vec<StateId>,
    pub call_sites: Vec<StateId>,
}

/// How one of the model's predicates is evaluated.
#[derive(Debug)]
pub(crate) struct PredicateInfo {
    /// None if it is assumed true.
    pub expr: Option<PredicateExpr>,
    /// Whether it reads a `$` attribute.
    pub is_context_dependent: bool,
}

#[derive(Debug)]
pub(crate) struct Atn {
    /// Kept apart from `states`, so that the interpreter reads only what it needs.
    pub ops: IndexVec<StateId, Op>,
    pub states: IndexVec<StateId, StateInfo>,
    pub routines: IndexVec<RoutineId, Routine>,
    /// Each routine points to those that it calls.
    pub calls: Graph<RoutineId>,
    pub decisions: IndexVec<DecisionId, Decision>,
    pub sets: IndexVec<TokenSetId, TokenSet>,
    pub kinds: IndexVec<NodeKindId, NodeKind>,
    pub predicates: IndexVec<PredicateId, PredicateInfo>,
    /// Whether any predicate of the parser can be false.
    pub has_predicates: bool,
    /// Whether the start rule is followed by an `EOF` that is not written.
    pub implies_eof: bool,
    pub token_count: usize,
}

impl Atn {
    pub fn op(&self, state: StateId) -> Op {
        self.ops[state]
    }

    pub fn info(&self, state: StateId) -> &StateInfo {
        &self.states[state]
    }

    pub fn view(&self, state: StateId) -> StateId {
        self.states[state].view
    }

    pub fn decision(&self, id: DecisionId) -> &Decision {
        &self.decisions[id]
    }

    pub fn routine_of(&self, state: StateId) -> RoutineId {
        self.states[state].routine
    }

    /// The rule in whose text a state lies.
    pub fn rule_of(&self, state: StateId) -> ParserRuleId {
        self.routines[self.routine_of(state)].rule
    }

    /// An operator loop counts once, with all its operators.
    pub fn written_decisions(&self) -> impl Iterator<Item = WrittenDecision<'_>> {
        self.ops.iter_enumerated().filter_map(|(state, op)| {
            let decision = match *op {
                Op::Decide(id) if !self.decision(id).is_operators() => self.decision(id),
                Op::Operators(id) => self.decision(id),
                _ => return None,
            };
            Some(WrittenDecision { state, decision })
        })
    }

    /// The state after `op`, if that is a match which consumes `token`.
    #[inline]
    pub fn matched(&self, op: &Op, token: TokenType) -> Option<StateId> {
        match *op {
            Op::Match { token: wanted, next } if wanted == token => Some(next),
            Op::MatchSet { set, next } if self.sets[set].contains(token) => Some(next),
            _ => None,
        }
    }

    /// Whether `op` is a match or a call that can start with `token`.
    pub(super) fn starts_with(&self, op: Op, token: TokenType) -> bool {
        match op {
            Op::Match { token: wanted, .. } => wanted == token,
            Op::MatchSet { set, .. } => self.sets[set].contains(token),
            Op::MatchEof { .. } => token == TokenType::EOF,
            Op::Call { routine, .. } => self.routines[routine].first.contains(token),
            _ => false,
        }
    }

    /// Adds the tokens that a match or a call can start with.
    pub(super) fn add_first_of(&self, op: Op, tokens: &mut TokenSet) {
        match op {
            Op::Match { token, .. } => tokens.insert(token),
            Op::MatchSet { set, .. } => tokens.union_with(&self.sets[set]),
            Op::MatchEof { .. } => tokens.insert(TokenType::EOF),
            Op::Call { routine, .. } => tokens.union_with(&self.routines[routine].first),
            _ => {}
        }
    }
}
