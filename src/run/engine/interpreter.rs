//! The surviving stack: runs the program over the tokens and builds the tree.

use super::atn::{ACCEPT, Atn, DecisionId, END, Op, StateId};
use super::limits::{Excess, Limits};
use super::prediction_cache::{Cell, Fork, Outcome, PredictionCache};
use super::prediction_input::{Input, PredictionInput};
use super::tree::{EOF_LEAF, FlatNode};
use crate::read::grammar::{EOF, RuleId};
use crate::run::lexer::Token;

/// A grammar can ask for `EOF` without end, since matching it consumes nothing.
const MAX_EOF_MATCHES: u32 = 2_000_000;
const LOOKAHEAD_BETWEEN_CHECKS: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub returns_to: StateId,
    pub first_token: u32,
    first_node: u32,
    /// The length of [`Interpreter::callers`] before the call.
    caller_count: u32,
    pub precedence: u32,
}

/// Why the machine stopped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Halt {
    Accepted,
    /// No stack can take the token with this index.
    Mismatch {
        token: usize,
    },
    FailedPredicate {
        id: u32,
    },
    /// In a fork at this decision, or while building the tree.
    Limit {
        decision: Option<DecisionId>,
        excess: Excess,
    },
    EndlessEof,
    /// The observer asked for it; the machine can go on.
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

/// Watches a run. The hooks do nothing by default, and then cost nothing.
pub(crate) trait Observer {
    /// Whether [`pauses`](Self::pauses) is called.
    const MAY_PAUSE: bool = false;

    /// Whether to pause before the next instruction.
    fn pauses(&mut self, _machine: &Interpreter) -> bool {
        false
    }

    /// Called just before a decision that the next token may not settle.
    fn before_fork(&mut self) {}

    /// Called after a fork, with the machine still at the decision. Says whether to pause there.
    fn forked(
        &mut self,
        _machine: &Interpreter,
        _memory: &mut PredictionCache,
        _decision: DecisionId,
        _fork: Fork,
    ) -> bool {
        false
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
    pub position: usize,
    pub frames: Vec<Frame>,
    pub callers: Vec<StateId>,
    pub counts: ForkCounts,
    /// The predicates and actions that it has passed, sorted.
    pub host_code: Vec<StateId>,
    /// Steps that forks have taken since the clock was last looked at.
    lookahead: usize,
    eof_matches: u32,
}

impl<'a> Interpreter<'a> {
    pub fn new(atn: &'a Atn, start: RuleId, input: Input<'a>) -> Self {
        Interpreter {
            atn,
            tokens: input.tokens,
            input,
            host_code: Vec::new(),
            limits: Limits::default(),
            lookahead: 0,
            state: atn.routines[start].entry,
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

    /// An upper bound, at most twice too high, on how deep rules have nested.
    pub fn depth_bound(&self) -> usize {
        self.frames.capacity()
    }

    /// The decision at which it stands, if any.
    pub fn current_decision(&self) -> Option<DecisionId> {
        match self.atn.op(self.state) {
            Op::Decide(decision) => Some(decision),
            Op::Operators(first) => Some(first + self.frame().precedence),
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
        let (atn, ops, tokens) = (self.atn, &self.atn.ops[..], self.tokens);
        let (mut state, mut position) = (self.state, self.position);
        let mut token = tokens[position].kind;
        macro_rules! next_op {
            () => {{
                if O::MAY_PAUSE {
                    (self.state, self.position) = (state, position);
                    if observer.pauses(self) {
                        return Halt::Paused;
                    }
                }
                &ops[state as usize]
            }};
        }
        macro_rules! or_halt {
            ($slow_step:expr) => {{
                (self.state, self.position) = (state, position);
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
                let (first_token, first_node) = (position as u32, nodes.len() as u32);
                let caller_count = self.callers.len() as u32;
                self.frames.push(Frame {
                    returns_to: next,
                    first_token,
                    first_node,
                    caller_count,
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
                (state, token) = (next, tokens[position].kind);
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
                    let decision = first + self.frame().precedence;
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
    fn node(&self, kind: u32, end: usize) -> FlatNode {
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

    #[cold]
    fn grow(&self, nodes: &mut Vec<FlatNode>) -> Result<(), Halt> {
        let bytes = size_of_val(&nodes[..]) + size_of_val(&self.frames[..]);
        self.limits.check(bytes).map_err(|excess| Halt::Limit { decision: None, excess })?;
        nodes.reserve_exact(
            nodes.len().min(self.limits.bytes.saturating_sub(bytes) / size_of::<FlatNode>()) + 64,
        );
        Ok(())
    }

    #[cold]
    fn run_rare(&mut self, op: Op, nodes: &mut Vec<FlatNode>) -> Result<StateId, Halt> {
        let (at_end, position) = (self.tokens[self.position].kind == EOF, self.position as u32);
        match op {
            Op::MatchEof { .. } if self.eof_matches == MAX_EOF_MATCHES => Err(Halt::EndlessEof),
            Op::MatchEof { next } if at_end => {
                self.eof_matches += 1;
                nodes.push(FlatNode {
                    kind: EOF_LEAF,
                    first_token: position,
                    end_token: position,
                    first_node: nodes.len() as u32,
                });
                Ok(next)
            }
            Op::Predicate { id, .. } if !self.prediction_input().holds(id) => {
                Err(Halt::FailedPredicate { id })
            }
            Op::Predicate { next, .. } | Op::Action { next } => {
                if let Err(at) = self.host_code.binary_search(&self.state) {
                    self.host_code.insert(at, self.state);
                }
                Ok(next)
            }
            Op::Accept if at_end => Err(Halt::Accepted),
            _ => Err(Halt::Mismatch { token: self.position }),
        }
    }

    #[inline(never)]
    fn decide(
        &mut self,
        cache: &mut PredictionCache,
        decision: DecisionId,
        observer: &mut impl Observer,
    ) -> Result<StateId, Halt> {
        observer.before_fork();
        let fork = match cache.decide(decision, &self.prediction_input(), &self.limits) {
            Cell::Go(target) => return Ok(target),
            Cell::Empty => return Err(Halt::Mismatch { token: self.position }),
            Cell::Fork(fork) => fork,
        };
        self.counts.forks += 1;
        self.counts.stacks_total += fork.stacks_total;
        self.counts.stacks_peak = self.counts.stacks_peak.max(fork.stacks_peak);
        self.lookahead += fork.steps;
        if self.lookahead > LOOKAHEAD_BETWEEN_CHECKS {
            self.lookahead = 0;
            self.limits
                .check(0)
                .map_err(|excess| Halt::Limit { decision: Some(decision), excess })?;
        }
        if observer.forked(self, cache, decision, fork) {
            return Err(Halt::Paused);
        }
        match fork.outcome {
            Outcome::Won { branch, .. } => {
                Ok(self.atn.decision(decision).branches[branch as usize].target)
            }
            Outcome::AllDied => Err(Halt::Mismatch { token: fork.last_token }),
            Outcome::Stopped(excess) => Err(Halt::Limit { decision: Some(decision), excess }),
        }
    }
}
