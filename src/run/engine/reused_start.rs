//! Runs an accepted input again as ANTLR's generated parser would, if the start rule has callers.
//!
//! [`sll`](super::sll) says why ANTLR can then go wrong.

use std::ops::ControlFlow;

use index_vec::{IndexVec, index_vec};

use super::antlr_predictor::AntlrPredictor;
use super::atn::{Atn, Op};
use super::ids::{BranchId, DecisionId, RoutineId};
use super::interpreter::{Halt, Interpreter, Observer};
use super::prediction_cache::{Fork, Outcome, Prediction, PredictionCache};
use super::sll::Sll;
use super::tree::FlatNode;
use crate::read::grammar::{ParserRuleId, TokenType};

/// Past this the lookahead DFA is emptied before the next prediction.
const SOFT_CAP_BYTES: usize = 96 << 20;

/// The first decision at which ANTLR leaves the engine's way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Misprediction {
    pub decision: DecisionId,
    /// The index of the next token.
    pub position: usize,
    /// The branch that fits the input.
    pub fitting: BranchId,
    /// The branch that ANTLR takes, unless it finds none.
    pub taken: Option<BranchId>,
}

pub(crate) struct Rerun {
    pub halt: Halt,
    pub misprediction: Option<Misprediction>,
}

impl Atn {
    /// Whether ANTLR's prediction knows that the input can end after this rule: it has no callers,
    /// or can be the last thing in a rule that has none.
    pub fn can_end_input(&self, rule: ParserRuleId) -> bool {
        let mut seen: IndexVec<RoutineId, bool> = index_vec![false; self.routines.len()];
        let mut work = vec![RoutineId::from(rule)];
        while let Some(routine) = work.pop() {
            if seen[routine] {
                continue;
            }
            seen[routine] = true;
            let call_sites = &self.routines[routine].call_sites;
            if call_sites.is_empty() {
                return true;
            }
            for &site in call_sites {
                if let Op::Call { next, .. } = self.op(site)
                    && self.info(next).ends_at_eof
                {
                    work.push(self.routine_of(site));
                }
            }
        }
        false
    }
}

/// Pauses at each decision that ANTLR could settle differently: a fork, or any at the end.
struct DoubtfulDecisions;

impl Observer for DoubtfulDecisions {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        interpreter.tokens[interpreter.position].kind == TokenType::EOF
            && interpreter.current_decision().is_some()
    }

    fn forked(
        &mut self,
        _: &Interpreter,
        _: &mut PredictionCache,
        _: DecisionId,
        _: Fork,
    ) -> ControlFlow<()> {
        ControlFlow::Break(())
    }
}

impl Interpreter<'_> {
    pub fn run_as_antlr(
        &mut self,
        cache: &mut PredictionCache,
        sll: &mut Sll,
        nodes: &mut Vec<FlatNode>,
    ) -> Rerun {
        let mut misprediction = None;
        loop {
            let halt = self.run(cache, nodes, &mut DoubtfulDecisions);
            let (Halt::Paused, Some(id)) = (halt, self.current_decision()) else {
                return Rerun { halt, misprediction };
            };
            if let Err(excess) = self.limits.check_time() {
                return Rerun { halt: Halt::Limit { decision: Some(id), excess }, misprediction };
            }
            if sll.bytes() > SOFT_CAP_BYTES {
                *sll = Sll::default();
            }
            let mismatch = Halt::Mismatch { token: self.position };
            let Some(fitting) = self.fitting_branch(cache, id) else {
                return Rerun { halt: mismatch, misprediction };
            };
            let tokens = &self.tokens[self.position..];
            let taken = AntlrPredictor { atn: self.atn, sll, state: self.state, tokens }
                .branch(id, fitting);
            if taken != Some(fitting) && misprediction.is_none() {
                let position = self.position;
                misprediction = Some(Misprediction { decision: id, position, fitting, taken });
            }
            let Some(branch) = taken else { return Rerun { halt: mismatch, misprediction } };
            self.state = self.atn.decision(id).branches[branch].target;
        }
    }

    fn fitting_branch(&self, cache: &mut PredictionCache, id: DecisionId) -> Option<BranchId> {
        let branches = &self.atn.decision(id).branches;
        match cache.predict(id, &self.prediction_input(), &self.limits) {
            Prediction::Direct(target) => branches.position(|branch| branch.target == target),
            Prediction::Forked(Fork { outcome: Outcome::Won { branch, .. }, .. }) => Some(branch),
            Prediction::Forked(_) | Prediction::NoViableBranch => None,
        }
    }
}
