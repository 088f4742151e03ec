//! Runs an accepted input again as ANTLR's generated parser would, if the start rule has callers.
//!
//! [`sll`](super::sll) says why ANTLR can then go wrong. Generated code adds a second way: an LL(1)
//! decision is a `switch` on the tokens that can come next, and `EOF` is not among them.

use fixedbitset::FixedBitSet;

use super::atn::{Atn, Choice, Decision, DecisionId, Op, StateId};
use super::interpreter::{Halt, Interpreter, Observer};
use super::prediction_cache::{Cell, Fork, Outcome, PredictionCache};
use super::sll::{Alternatives, Prediction, Sll, Start};
use super::tree::FlatNode;
use crate::read::grammar::{EOF, RuleId};
use crate::run::lexer::Token;

/// Past this the lookahead DFA is emptied before the next prediction.
const SOFT_CAP_BYTES: usize = 96 << 20;

/// The first decision at which ANTLR leaves the engine's way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Misprediction {
    pub decision: DecisionId,
    /// The index of the next token.
    pub position: usize,
    /// The branch that fits the input.
    pub fitting: usize,
    /// The branch that ANTLR takes, unless it finds none.
    pub taken: Option<usize>,
}

pub(crate) struct Rerun {
    pub halt: Halt,
    pub misprediction: Option<Misprediction>,
}

impl Atn {
    /// Whether ANTLR's prediction knows that the input can end after this rule: it has no callers,
    /// or can be the last thing in a rule that has none.
    pub fn can_end_input(&self, rule: RuleId) -> bool {
        let mut seen = FixedBitSet::with_capacity(self.routines.len());
        let mut work = vec![rule];
        while let Some(routine) = work.pop() {
            if seen.put(routine) {
                continue;
            }
            let call_sites = &self.routines[routine].call_sites;
            if call_sites.is_empty() {
                return true;
            }
            for &site in call_sites {
                if let Op::Call { next, .. } = self.op(site)
                    && self.info(next).ends_at_eof
                {
                    work.push(self.info(site).routine as usize);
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
        interpreter.tokens[interpreter.position].kind == EOF
            && interpreter.current_decision().is_some()
    }

    fn forked(&mut self, _: &Interpreter, _: &mut PredictionCache, _: DecisionId, _: Fork) -> bool {
        true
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
            if let Err(excess) = self.limits.check(0) {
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
            let taken =
                Predictor { atn: self.atn, sll, state: self.state, tokens }.branch(id, fitting);
            if taken != Some(fitting) && misprediction.is_none() {
                let position = self.position;
                misprediction = Some(Misprediction { decision: id, position, fitting, taken });
            }
            let Some(branch) = taken else { return Rerun { halt: mismatch, misprediction } };
            self.state = self.atn.decision(id).branches[branch].target;
        }
    }

    fn fitting_branch(&self, cache: &mut PredictionCache, id: DecisionId) -> Option<usize> {
        let branches = &self.atn.decision(id).branches;
        match cache.decide(id, &self.prediction_input(), &self.limits) {
            Cell::Go(target) => branches.iter().position(|branch| branch.target == target),
            Cell::Fork(Fork { outcome: Outcome::Won { branch, .. }, .. }) => Some(branch as usize),
            Cell::Fork(_) | Cell::Empty => None,
        }
    }
}

/// Maps the engine's decisions to ANTLR's, which are cut differently for operators and options.
struct Predictor<'a> {
    atn: &'a Atn,
    sll: &'a mut Sll,
    /// The state of the decision.
    state: StateId,
    /// From the next token on.
    tokens: &'a [Token],
}

impl Predictor<'_> {
    /// The branch that ANTLR takes where the engine takes `fitting`.
    fn branch(&mut self, id: DecisionId, fitting: usize) -> Option<usize> {
        let decision = self.atn.decision(id);
        if let Op::Operators(all_operators) = self.atn.op(self.state) {
            return self.operator(decision, all_operators, fitting);
        }
        if let Some(optional) = decision.optional {
            let optional = self.atn.decision(optional);
            return match self.optional_block(optional, decision) {
                Some(OptionalChoice::Alternative(branch)) => Some(branch),
                Some(OptionalChoice::Leave | OptionalChoice::Fitting) | None => Some(fitting),
            };
        }
        let position_of = |choice| decision.branches.iter().position(|own| own.choice == choice);
        if let Some(enter) = position_of(Choice::Enter)
            && let Op::Decide(inner) = self.atn.op(decision.branches[enter].target)
            && self.atn.decision(inner).optional == Some(id)
        {
            return match self.optional_block(decision, self.atn.decision(inner))? {
                OptionalChoice::Alternative(_) => Some(enter),
                OptionalChoice::Leave => position_of(Choice::Leave),
                OptionalChoice::Fitting => Some(fitting),
            };
        }
        let starts = decision.branches.iter().map(|branch| vec![branch.target]).collect();
        let alternatives =
            Alternatives { routine: decision.routine, starts, is_operator_loop: false };
        let prediction = self.predict(&alternatives, decision, position_of(Choice::Leave));
        resolve(prediction, fitting)
    }

    /// ANTLR first asks whether any operator follows, and then which.
    fn operator(
        &mut self,
        decision: &Decision,
        all_operators: DecisionId,
        fitting: usize,
    ) -> Option<usize> {
        let stop = decision.branches.len() - 1;
        let operators: Vec<StateId> =
            decision.branches[..stop].iter().map(|branch| branch.target).collect();
        let routine = decision.routine;
        let any = vec![operators.clone(), vec![decision.branches[stop].target]];
        let goes_on = Alternatives { routine, starts: any, is_operator_loop: true };
        let prediction = self.sll.predict(self.atn, &goes_on, self.tokens);
        if resolve(prediction, usize::from(fitting == stop))? == 1 {
            return Some(stop);
        }
        // Operators of too low a precedence take part too, and are only ruled out at the end.
        let all = &self.atn.decision(all_operators).branches;
        let all = &all[..all.len() - 1];
        if all.len() == 1 {
            return Some(0);
        }
        let each = all.iter().map(|branch| vec![branch.target]).collect();
        let which = Alternatives { routine, starts: each, is_operator_loop: false };
        match self.sll.predict(self.atn, &which, self.tokens) {
            Prediction::Exact => Some(fitting),
            Prediction::FirstOf(alternatives) => alternatives.into_iter().find_map(|alternative| {
                operators.iter().position(|&target| target == all[alternative].target)
            }),
        }
    }

    /// In ANTLR `(a | b)?` is one decision with three alternatives.
    fn optional_block(&mut self, optional: &Decision, block: &Decision) -> Option<OptionalChoice> {
        let mut choices: Vec<OptionalChoice> = Vec::new();
        let mut starts = Vec::new();
        for branch in &optional.branches {
            if branch.choice == Choice::Enter {
                choices.extend((0..block.branches.len()).map(OptionalChoice::Alternative));
                starts.extend(block.branches.iter().map(|inner| vec![inner.target]));
            } else {
                choices.push(OptionalChoice::Leave);
                starts.push(vec![branch.target]);
            }
        }
        let leave = choices.iter().position(|&choice| choice == OptionalChoice::Leave);
        match self.predict(
            &Alternatives { routine: optional.routine, starts, is_operator_loop: false },
            optional,
            leave,
        ) {
            Prediction::Exact => Some(OptionalChoice::Fitting),
            Prediction::FirstOf(alternatives) => alternatives.first().map(|&first| choices[first]),
        }
    }

    /// `default` is what an LL(1) decision does with a token that no alternative starts with.
    fn predict(
        &mut self,
        alternatives: &Alternatives,
        decision: &Decision,
        default: Option<usize>,
    ) -> Prediction {
        let start = self.sll.start(self.atn, alternatives);
        let is_greedy = decision.branches[0].choice != Choice::Leave;
        if is_greedy && is_ll1(start) {
            let token = self.tokens[0].kind as usize;
            let taker = start.lookahead.iter().position(|tokens| tokens.contains(token));
            return Prediction::FirstOf(taker.or(default).into_iter().collect());
        }
        let has_predicates = start.has_predicates;
        match self.sll.predict(self.atn, alternatives, self.tokens) {
            // Which of several passes its predicates is the engine's to say.
            Prediction::FirstOf(several) if has_predicates && several.len() > 1 => {
                Prediction::Exact
            }
            prediction => prediction,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum OptionalChoice {
    Alternative(usize),
    Leave,
    /// Whatever the engine takes.
    Fitting,
}

fn resolve(prediction: Prediction, fitting: usize) -> Option<usize> {
    match prediction {
        Prediction::Exact => Some(fitting),
        Prediction::FirstOf(alternatives) => alternatives.first().copied(),
    }
}

fn is_ll1(start: &Start) -> bool {
    let mut taken = FixedBitSet::new();
    for tokens in &start.lookahead {
        if tokens.is_clear() || !tokens.is_disjoint(&taken) {
            return false;
        }
        taken.union_with(tokens);
    }
    !start.has_predicates && !start.has_operators
}
