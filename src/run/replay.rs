//! Runs an input again, to find out what the first run did not record.
//!
//! Invariant: every interpreter for an input that has already run is made by [`Replay`], so that
//! what all later runs must share with the first is settled in one place.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::Instant;

use super::context::ParseContext;
use super::engine::{
    Atn, DecisionId, FlatNode, Fork, Frame, Halt, Interpreter, Limits, Observer, PredictionCache,
    StateId,
};
use crate::read::grammar::predicate::{Operand, PredicateEnv, PredicateExpr, Value};

pub(crate) struct Replay<'a> {
    pub context: &'a ParseContext<'a>,
    pub cache: &'a mut PredictionCache,
    atn: &'a Atn,
    limits: Limits,
    checkpoint: Option<Checkpoint>,
}

/// Where and why a run ended.
pub(crate) struct Stop<'a> {
    pub interpreter: Interpreter<'a>,
    pub halt: Halt,
}

impl Stop<'_> {
    /// The index of the token that no stack could take, or else of the next one.
    pub fn token(&self) -> usize {
        match self.halt {
            Halt::Mismatch { token } => token,
            _ => self.interpreter.position,
        }
    }
}

/// A copy of an interpreter without its borrow of the tokens, so that it can outlive an edit of
/// them.
pub(super) struct Checkpoint {
    /// The interpreter is about to look at this token for the first time.
    token: usize,
    state: StateId,
    position: usize,
    frames: Vec<Frame>,
    callers: Vec<StateId>,
    /// The tree so far.
    nodes: Vec<FlatNode>,
}

impl<'a> Replay<'a> {
    /// `cache` must be one for the context's ATN.
    pub(super) fn new(context: &'a ParseContext<'a>, cache: &'a mut PredictionCache) -> Self {
        let limits = context.compiled.settings.limits;
        Replay { context, cache, atn: context.atn, limits, checkpoint: None }
    }

    /// Runs the [detailed](super::Compiled::detailed) ATN, for which `cache` must be. That needs
    /// more stacks than the first run did, so the user's limits do not apply.
    pub fn detailed(context: &'a ParseContext<'a>, cache: &'a mut PredictionCache) -> Self {
        let atn = context.compiled.detailed();
        Replay { context, cache, atn, limits: Limits::default(), checkpoint: None }
    }

    /// For an input whose tokens were edited from the index `first_edited` on. The checkpoint is
    /// kept only if nothing before it can have looked at those.
    pub(super) fn after_edit(
        context: &'a ParseContext<'a>,
        cache: &'a mut PredictionCache,
        checkpoint: Option<Checkpoint>,
        first_edited: usize,
    ) -> Self {
        let mut replay = Replay::new(context, cache);
        let latest = replay.latest_checkpoint_for(first_edited);
        replay.checkpoint = checkpoint.filter(|checkpoint| checkpoint.token <= latest);
        replay
    }

    /// An interpreter at the first token.
    pub fn start(&self) -> Interpreter<'a> {
        let input = self.context.engine_input();
        let mut interpreter = Interpreter::new(self.atn, self.context.start, input);
        interpreter.limits = self.limits;
        interpreter
    }

    /// Runs from the first token until the input ends or the observer pauses.
    pub fn run(&mut self, nodes: &mut Vec<FlatNode>, observer: &mut impl Observer) -> Stop<'a> {
        let mut interpreter = self.start();
        let halt = interpreter.run(self.cache, nodes, observer);
        Stop { interpreter, halt }
    }

    /// An interpreter that is about to look at `token` for the first time: that token is next, or
    /// the interpreter stands at a fork that reads it.
    pub(super) fn run_to(&mut self, token: usize) -> Interpreter<'a> {
        let mut interpreter = self.resume_before(token);
        interpreter.run(self.cache, &mut Vec::new(), &mut FirstLook { token });
        interpreter
    }

    /// Runs on from the checkpoint, or from the first token, to the end. An accepted input's tree
    /// is put in `tree`, which uses up the checkpoint.
    pub(super) fn finish(
        &mut self,
        deadline: Option<Instant>,
        tree: &mut Vec<FlatNode>,
    ) -> Stop<'a> {
        let mut interpreter = self.resume();
        interpreter.limits.deadline = deadline;
        let mut nodes = self.take_checkpoint_nodes();
        let count_at_checkpoint = nodes.len();
        let halt = interpreter.run(self.cache, &mut nodes, &mut ());
        if halt == Halt::Accepted {
            *tree = nodes;
            self.checkpoint = None;
        } else if let Some(checkpoint) = &mut self.checkpoint {
            nodes.truncate(count_at_checkpoint);
            checkpoint.nodes = nodes;
        }
        Stop { interpreter, halt }
    }

    /// Moves the checkpoint to the latest place that stays valid if the tokens from the index
    /// `first_editable` on are edited.
    pub(super) fn set_checkpoint(&mut self, first_editable: usize) {
        let token = self.latest_checkpoint_for(first_editable);
        self.checkpoint.take_if(|checkpoint| checkpoint.token > token);
        let mut interpreter = self.resume();
        let mut nodes = self.take_checkpoint_nodes();
        let halt = interpreter.run(self.cache, &mut nodes, &mut FirstLook { token });
        let Interpreter { state, position, frames, callers, .. } = interpreter;
        let checkpoint = Checkpoint { token, state, position, frames, callers, nodes };
        self.checkpoint = (halt == Halt::Paused).then_some(checkpoint);
    }

    pub(super) fn take_checkpoint(&mut self) -> Option<Checkpoint> {
        self.checkpoint.take()
    }

    /// Predicates can look at tokens that the parser has not yet, so a checkpoint must keep that
    /// far from an edit.
    fn latest_checkpoint_for(&self, first_edited: usize) -> usize {
        let mut latest = first_edited;
        for predicate in self.atn.predicates.iter().filter_map(|predicate| predicate.expr.as_ref())
        {
            let Some(lookahead) = predicate_lookahead(predicate) else { return 0 };
            latest = latest.min(first_edited.saturating_sub(lookahead.saturating_sub(1)));
        }
        latest
    }

    /// An interpreter at the checkpoint, or else at the first token.
    fn resume(&self) -> Interpreter<'a> {
        let mut interpreter = self.start();
        if let Some(checkpoint) = &self.checkpoint {
            interpreter.state = checkpoint.state;
            interpreter.position = checkpoint.position;
            interpreter.frames.clone_from(&checkpoint.frames);
            interpreter.callers.clone_from(&checkpoint.callers);
        }
        interpreter
    }

    /// The same, but ignores a checkpoint that is already past `token`.
    fn resume_before(&self, token: usize) -> Interpreter<'a> {
        match &self.checkpoint {
            Some(checkpoint) if checkpoint.token <= token => self.resume(),
            _ => self.start(),
        }
    }

    fn take_checkpoint_nodes(&mut self) -> Vec<FlatNode> {
        match &mut self.checkpoint {
            Some(checkpoint) => std::mem::take(&mut checkpoint.nodes),
            None => Vec::new(),
        }
    }
}

/// Pauses when the token is next, or at a fork that reads it.
struct FirstLook {
    token: usize,
}

impl Observer for FirstLook {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        interpreter.position == self.token
    }

    fn forked(
        &mut self,
        _: &Interpreter,
        _: &mut PredictionCache,
        _: DecisionId,
        fork: Fork,
    ) -> ControlFlow<()> {
        if fork.last_token >= self.token {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

/// How many tokens a predicate can look ahead, counting the next one. None if that is not known.
fn predicate_lookahead(predicate: &PredicateExpr) -> Option<usize> {
    match predicate {
        PredicateExpr::Custom(_) | PredicateExpr::Host(_) => None,
        PredicateExpr::Not(inner) => predicate_lookahead(inner),
        PredicateExpr::Join { sides, .. } => {
            Some(predicate_lookahead(&sides[0])?.max(predicate_lookahead(&sides[1])?))
        }
        // These read all their operands whatever the values, so one evaluation shows them.
        PredicateExpr::Constant(_)
        | PredicateExpr::Unknown
        | PredicateExpr::Relate(..)
        | PredicateExpr::Within(..)
        | PredicateExpr::SameLine
        | PredicateExpr::NextText(_) => {
            let probe = LookaheadProbe::default();
            predicate.holds(&probe);
            Some(probe.furthest.get())
        }
    }
}

#[derive(Default)]
struct LookaheadProbe {
    furthest: Cell<usize>,
}

impl PredicateEnv for LookaheadProbe {
    fn read(&self, operand: Operand) -> Value<'_> {
        let lookahead = match operand {
            Operand::Token(offset, _) => usize::try_from(offset).unwrap_or(0),
            _ => 1,
        };
        self.furthest.set(self.furthest.get().max(lookahead));
        Value::Null
    }
}
