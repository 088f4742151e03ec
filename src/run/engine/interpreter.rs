//! The surviving stack: runs the ATN over the tokens and builds the tree.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::atn::{ACCEPT, Atn, END, Op};
use super::ids::{DecisionId, NodeKindId, RoutineId, StateId};
use super::limits::{Excess, Limits};
use super::prediction_cache::{Fork, Outcome, Prediction, PredictionCache};
use super::prediction_input::{Input, PredictionInput};
use super::tree::FlatNode;
use crate::read::grammar::{ActionId, ParserRuleId, PredicateId, TokenType};
use crate::run::lexer::Token;

/// A grammar can ask for `EOF` without end, since matching it consumes nothing.
const MAX_EOF_MATCHES: u32 = 2_000_000;
/// Forks take this many steps between two looks at the clock.
const STEPS_BETWEEN_CHECKS: usize = 1 << 16;

/// One call that has not returned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub returns_to: StateId,
    pub first_token: u32,
    first_node: u32,
    /// The length of [`Interpreter::callers`] before the call.
    caller_count: u32,
    pub precedence: u32,
}

/// Why the interpreter stopped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Halt {
    Accepted,
    /// No stack can take the token with this index.
    Mismatch {
        token: usize,
    },
    FailedPredicate {
        id: PredicateId,
    },
    /// In a fork at this decision, or while building the tree.
    Limit {
        decision: Option<DecisionId>,
        excess: Excess,
    },
    /// The grammar keeps matching `EOF`.
    EndlessEof,
    /// The observer asked for it; the run can go on.
    Paused,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ForkCounts {
    pub forks: u64,
    /// Without the first stack.
    pub stacks_total: u64,
    /// Without the stack that forked.
    pub stacks_peak: u32,
}

/// The host code that a run has passed.
#[derive(Clone, Debug, Default)]
pub(crate) struct PassedCode {
    pub predicates: BTreeSet<PredicateId>,
    pub actions: BTreeSet<ActionId>,
}

/// Watches a run. The hooks do nothing by default, and then cost nothing.
pub(crate) trait Observer {
    /// Whether [`pauses`](Self::pauses) is called.
    const MAY_PAUSE: bool = false;

    /// Whether to pause before the next instruction.
    fn pauses(&mut self, _interpreter: &Interpreter) -> bool {
        false
    }

    /// Called just before a decision that the next token may not settle.
    fn before_fork(&mut self) {}

    /// Called after a fork, with the interpreter still at the decision. `Break` pauses there.
    fn forked(
        &mut self,
        _interpreter: &Interpreter,
        _cache: &mut PredictionCache,
        _decision: DecisionId,
        _fork: Fork,
    ) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl Observer for () {}

#[derive(Clone)]
pub(crate) struct Interpreter<'a> {
    pub atn: &'a Atn,
    pub input: Input<'a>,
    pub tokens: &'a [Token],
    pub limits: Limits,
    pub state: StateId,
    /// The index of the next token.
    pub position: usize,
    pub frames: Vec<Frame>,
    /// What prediction sees of the frames: see [`PredictionInput::callers`].
    pub callers: Vec<StateId>,
    pub counts: ForkCounts,
    pub host_code: PassedCode,
    /// How many times an action has been passed.
    actions_passed: usize,
    /// Steps that forks have taken since the clock was last looked at.
    unchecked_steps: usize,
    eof_matches: u32,
}

impl<'a> Interpreter<'a> {
    pub fn new(atn: &'a Atn, start: ParserRuleId, input: Input<'a>) -> Self {
        Interpreter {
            atn,
            tokens: input.tokens,
            input,
            host_code: PassedCode::default(),
            actions_passed: 0,
            limits: Limits::default(),
            unchecked_steps: 0,
            state: atn.routines[RoutineId::from(start)].entry,
            position: 0,
            frames: vec![Frame {
                returns_to: ACCEPT,
                first_token: 0,
                first_node: 0,
                caller_count: 0,
                precedence: 0,
            }],
            callers: Vec::new(),
            counts: ForkCounts::default(),
            eof_matches: 0,
        }
    }

    /// The same run, going on over another input that has the same tokens so far. `atn` must be the
    /// one that it has.
    pub fn with_input<'b>(self, atn: &'b Atn, input: Input<'b>) -> Interpreter<'b> {
        Interpreter {
            atn,
            tokens: input.tokens,
            input,
            limits: self.limits,
            state: self.state,
            position: self.position,
            frames: self.frames,
            callers: self.callers,
            counts: self.counts,
            host_code: self.host_code,
            actions_passed: self.actions_passed,
            unchecked_steps: self.unchecked_steps,
            eof_matches: self.eof_matches,
        }
    }

    /// An upper bound, at most twice too high, on how deep rules have nested.
    pub fn depth_bound(&self) -> usize {
        self.frames.capacity()
    }

    pub fn has_matched_eof(&self) -> bool {
        self.eof_matches > 0
    }

    /// The decision at which it stands, if any.
    pub fn current_decision(&self) -> Option<DecisionId> {
        match self.atn.op(self.state) {
            Op::Decide(decision) => Some(decision),
            Op::Operators(first) => Some(first.at_precedence(self.frame().precedence)),
            _ => None,
        }
    }

    pub fn prediction_input(&self) -> PredictionInput<'_> {
        PredictionInput {
            atn: self.atn,
            input: &self.input,
            tokens: self.tokens,
            position: self.position,
            callers: &self.callers,
            actions_passed: self.actions_passed,
        }
    }

    /// Appends the tree's nodes to `nodes`, each after its children.
    ///
    /// The common instructions are tested one after another, in the order in which they tend to
    /// follow each other, since a single jump on the instruction's kind predicts badly.
    pub fn run<O: Observer>(
        &mut self,
        cache: &mut PredictionCache,
        nodes: &mut Vec<FlatNode>,
        observer: &mut O,
    ) -> Halt {
        let atn = self.atn;
        let ops = atn.ops.as_slice();
        let tokens = self.tokens;
        // These two stay in registers, and are stored before any code that reads them in `self`.
        let mut state = self.state;
        let mut position = self.position;
        let mut token = tokens[position].kind;
        macro_rules! next_op {
            () => {{
                if O::MAY_PAUSE {
                    self.state = state;
                    self.position = position;
                    if observer.pauses(self) {
                        return Halt::Paused;
                    }
                }
                &ops[state]
            }};
        }
        macro_rules! or_halt {
            ($slow_step:expr) => {{
                self.state = state;
                self.position = position;
                match $slow_step {
                    Ok(next) => next,
                    Err(halt) => return halt,
                }
            }};
        }
        let mut op = next_op!();
        loop {
            while let Op::Decide(decision) = *op {
                state = match cache.direct(decision, token) {
                    Some(target) => target,
                    None => or_halt!(self.decide(cache, decision, observer)),
                };
                op = next_op!();
            }
            while let Op::Call { entry, next, resume, precedence, .. } = *op {
                self.frames.push(Frame {
                    returns_to: next,
                    first_token: position as u32,
                    first_node: nodes.len() as u32,
                    caller_count: self.callers.len() as u32,
                    precedence,
                });
                if resume != END {
                    self.callers.push(resume);
                }
                state = entry;
                op = next_op!();
            }
            while let Some(next) = atn.matched(op, token) {
                position += 1;
                state = next;
                token = tokens[position].kind;
                op = next_op!();
            }
            while let Op::Finish { kind } = *op {
                if nodes.len() == nodes.capacity() {
                    or_halt!(self.grow(nodes));
                }
                nodes.push(self.node(kind, position));
                state = self.pop();
                op = next_op!();
            }
            if matches!(op, Op::Decide(_) | Op::Call { .. }) {
                continue;
            }
            state = match *op {
                Op::Close { kind, next } => {
                    if nodes.len() == nodes.capacity() {
                        or_halt!(self.grow(nodes));
                    }
                    nodes.push(self.node(kind, position));
                    next
                }
                Op::Return => self.pop(),
                Op::Operators(first) => {
                    let decision = first.at_precedence(self.frame().precedence);
                    match cache.direct(decision, token) {
                        Some(target) => target,
                        None => or_halt!(self.decide(cache, decision, observer)),
                    }
                }
                _ if atn.matched(op, token).is_some() => continue,
                rare => or_halt!(self.run_rare(rare, nodes)),
            };
            op = next_op!();
        }
    }

    #[inline]
    fn frame(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    #[inline]
    fn node(&self, kind: NodeKindId, end: usize) -> FlatNode {
        let Frame { first_token, first_node, .. } = *self.frame();
        FlatNode { kind, first_token, end_token: end as u32, first_node }
    }

    #[inline]
    fn pop(&mut self) -> StateId {
        let Frame { returns_to, caller_count, .. } = *self.frame();
        self.frames.pop();
        self.callers.truncate(caller_count as usize);
        returns_to
    }

    /// Makes room for more nodes, as far as the limit on memory allows.
    #[cold]
    fn grow(&self, nodes: &mut Vec<FlatNode>) -> Result<(), Halt> {
        let bytes = size_of_val(&nodes[..]) + size_of_val(&self.frames[..]);
        self.limits.check(bytes).map_err(|excess| Halt::Limit { decision: None, excess })?;
        let affordable = self.limits.bytes.saturating_sub(bytes) / size_of::<FlatNode>();
        nodes.reserve_exact(nodes.len().min(affordable) + 64);
        Ok(())
    }

    #[cold]
    fn run_rare(&mut self, op: Op, nodes: &mut Vec<FlatNode>) -> Result<StateId, Halt> {
        let at_end = self.tokens[self.position].kind == TokenType::EOF;
        match op {
            Op::MatchEof { .. } if self.eof_matches == MAX_EOF_MATCHES => Err(Halt::EndlessEof),
            Op::MatchEof { next } if at_end => {
                self.eof_matches += 1;
                nodes.push(FlatNode::eof(self.position, nodes.len()));
                Ok(next)
            }
            Op::Predicate { id, .. } if !self.prediction_input().holds(id) => {
                Err(Halt::FailedPredicate { id })
            }
            Op::Predicate { id, next } => {
                self.host_code.predicates.insert(id);
                Ok(next)
            }
            Op::Action { id, next } => {
                self.host_code.actions.extend(id);
                self.actions_passed += 1;
                Ok(next)
            }
            Op::Accept if at_end => Err(Halt::Accepted),
            _ => Err(Halt::Mismatch { token: self.position }),
        }
    }

    /// Predicts a decision that the cache cannot settle by the next token alone.
    #[inline(never)]
    fn decide(
        &mut self,
        cache: &mut PredictionCache,
        decision: DecisionId,
        observer: &mut impl Observer,
    ) -> Result<StateId, Halt> {
        observer.before_fork();
        let fork = match cache.predict(decision, &self.prediction_input(), &self.limits) {
            Prediction::Direct(target) => return Ok(target),
            Prediction::NoViableBranch => return Err(Halt::Mismatch { token: self.position }),
            Prediction::Forked(fork) => fork,
        };
        self.counts.forks += 1;
        self.counts.stacks_total += fork.stacks_total;
        self.counts.stacks_peak = self.counts.stacks_peak.max(fork.stacks_peak);
        self.unchecked_steps += fork.steps;
        if self.unchecked_steps > STEPS_BETWEEN_CHECKS {
            self.unchecked_steps = 0;
            self.limits
                .check_time()
                .map_err(|excess| Halt::Limit { decision: Some(decision), excess })?;
        }
        if observer.forked(self, cache, decision, fork).is_break() {
            return Err(Halt::Paused);
        }
        match fork.outcome {
            Outcome::Won { branch, .. } => Ok(self.atn.decision(decision).branches[branch].target),
            Outcome::AllDied => Err(Halt::Mismatch { token: fork.last_token }),
            Outcome::Stopped(excess) => Err(Halt::Limit { decision: Some(decision), excess }),
        }
    }
}
