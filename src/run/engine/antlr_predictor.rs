//! The branch that ANTLR's generated parser takes at one of the engine's decisions.
//!
//! ANTLR cuts operator loops and optional blocks into decisions differently. And besides
//! [SLL](super::sll), its generated code has a second way to go wrong: an LL(1) decision is a
//! `switch` on the tokens that can come next, and `EOF` may not be among them.

use super::atn::{Atn, Choice, Decision, Op};
use super::ids::{BranchId, DecisionId, StateId};
use super::sll::{Alternatives, Sll, SllPrediction};
use crate::run::lexer::Token;

pub(super) struct AntlrPredictor<'a> {
    pub atn: &'a Atn,
    pub sll: &'a mut Sll,
    /// The state of the decision.
    pub state: StateId,
    /// From the next token on.
    pub tokens: &'a [Token],
}

/// What ANTLR does at `(a | b)?`.
#[derive(Clone, Copy, PartialEq)]
enum OptionalChoice {
    Alternative(BranchId),
    Leave,
    /// Whatever the engine takes.
    Fitting,
}

impl AntlrPredictor<'_> {
    /// The branch that ANTLR takes where the engine takes `fitting`; None if it finds none.
    pub fn branch(&mut self, id: DecisionId, fitting: BranchId) -> Option<BranchId> {
        let decision = self.atn.decision(id);
        if let Op::Operators(all_operators) = self.atn.op(self.state) {
            return self.operator(decision, all_operators, fitting);
        }
        if let Some(optional) = decision.optional {
            return match self.optional_block(self.atn.decision(optional), decision) {
                Some(OptionalChoice::Alternative(branch)) => Some(branch),
                Some(OptionalChoice::Leave | OptionalChoice::Fitting) | None => Some(fitting),
            };
        }
        let branch_for = |choice| decision.branches.position(|branch| branch.choice == choice);
        let leave = branch_for(Choice::Leave);
        if let Some(enter) = branch_for(Choice::Enter)
            && let Op::Decide(inner) = self.atn.op(decision.branches[enter].target)
            && self.atn.decision(inner).optional == Some(id)
        {
            return match self.optional_block(decision, self.atn.decision(inner))? {
                OptionalChoice::Alternative(_) => Some(enter),
                OptionalChoice::Leave => leave,
                OptionalChoice::Fitting => Some(fitting),
            };
        }
        let starts = decision.branches.iter().map(|branch| vec![branch.target]).collect();
        match self.predict(decision, starts, leave.map(BranchId::index)) {
            SllPrediction::Exact => Some(fitting),
            SllPrediction::FirstOf(alternatives) => {
                alternatives.first().copied().map(BranchId::new)
            }
        }
    }

    /// ANTLR first asks whether any operator follows, and then which.
    fn operator(
        &mut self,
        decision: &Decision,
        all_operators: DecisionId,
        fitting: BranchId,
    ) -> Option<BranchId> {
        let routine = decision.routine;
        let stop = decision.branches.last_idx();
        let allowed = operator_targets(decision);
        let starts = vec![allowed.clone(), vec![decision.branches[stop].target]];
        let whether = Alternatives { routine, starts, is_operator_loop: true };
        let takes_operator = match self.sll.predict(self.atn, &whether, self.tokens) {
            SllPrediction::Exact => fitting != stop,
            SllPrediction::FirstOf(alternatives) => *alternatives.first()? == 0,
        };
        if !takes_operator {
            return Some(stop);
        }

        // Operators of too low a precedence take part too, and are only ruled out at the end.
        let all = operator_targets(self.atn.decision(all_operators));
        if all.len() == 1 {
            return Some(BranchId::new(0));
        }
        let starts = all.iter().map(|&target| vec![target]).collect();
        let which = Alternatives { routine, starts, is_operator_loop: false };
        match self.sll.predict(self.atn, &which, self.tokens) {
            // No operator fits, so it does not matter which is tried.
            SllPrediction::Exact if fitting == stop => Some(BranchId::new(0)),
            SllPrediction::Exact => Some(fitting),
            SllPrediction::FirstOf(alternatives) => alternatives
                .into_iter()
                .find_map(|alternative| allowed.iter().position(|&own| own == all[alternative]))
                .map(BranchId::new),
        }
    }

    /// In ANTLR `(a | b)?` is one decision with three alternatives.
    fn optional_block(&mut self, optional: &Decision, block: &Decision) -> Option<OptionalChoice> {
        let mut choices = Vec::new();
        let mut starts = Vec::new();
        for branch in &optional.branches {
            if branch.choice == Choice::Enter {
                choices.extend(block.branches.indices().map(OptionalChoice::Alternative));
                starts.extend(block.branches.iter().map(|inner| vec![inner.target]));
            } else {
                choices.push(OptionalChoice::Leave);
                starts.push(vec![branch.target]);
            }
        }
        let leave = choices.iter().position(|&choice| choice == OptionalChoice::Leave);
        match self.predict(optional, starts, leave) {
            SllPrediction::Exact => Some(OptionalChoice::Fitting),
            SllPrediction::FirstOf(alternatives) => {
                alternatives.first().map(|&first| choices[first])
            }
        }
    }

    /// Chooses among the alternatives that begin at `starts`. An LL(1) decision takes `default`
    /// for a token that none of them starts with.
    fn predict(
        &mut self,
        decision: &Decision,
        starts: Vec<Vec<StateId>>,
        default: Option<usize>,
    ) -> SllPrediction {
        let alternatives =
            Alternatives { routine: decision.routine, starts, is_operator_loop: false };
        let start = self.sll.start(self.atn, &alternatives);
        let is_greedy =
            decision.branches.first().is_some_and(|first| first.choice != Choice::Leave);
        if is_greedy && start.is_ll1() {
            let token = self.tokens[0].kind;
            let taker = start.lookahead.iter().position(|tokens| tokens.contains(token));
            return SllPrediction::FirstOf(taker.or(default).into_iter().collect());
        }
        let has_predicates = start.has_predicates;
        match self.sll.predict(self.atn, &alternatives, self.tokens) {
            // Only the engine evaluates the predicates that choose among these.
            SllPrediction::FirstOf(several) if has_predicates && several.len() > 1 => {
                SllPrediction::Exact
            }
            prediction => prediction,
        }
    }
}

/// Where the operators of an operator loop's decision start.
fn operator_targets(decision: &Decision) -> Vec<StateId> {
    let operators = decision.branches.iter().filter(|branch| branch.choice != Choice::Stop);
    operators.map(|branch| branch.target).collect()
}
