//! Which decisions cost most in a parse.

use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use crate::read::grammar::ParserRuleId;
use crate::run::engine::{DecisionId, Fork, Interpreter, Observer, PredictionCache};
use crate::run::replay::Replay;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct DecisionCost {
    pub rule: ParserRuleId,
    pub span: Span,
    pub forks: u64,
    /// Tokens read by all its forks.
    pub lookahead: u64,
    /// Tokens read by the longest.
    pub max_lookahead: u64,
    pub time: Duration,
}

/// The decisions that fork, those that read most tokens first. They are timed in a replay, so that
/// the clock does not slow the first run.
pub(in crate::run) fn costs(replay: &mut Replay) -> Vec<DecisionCost> {
    let mut profiler = Profiler { fork_started: Instant::now(), costs: FxHashMap::default() };
    replay.run(&mut Vec::new(), &mut profiler);
    let mut costs: Vec<_> = profiler.costs.into_values().collect();
    costs.sort_by_key(|cost| (Reverse(cost.lookahead), cost.span));
    costs
}

struct Profiler {
    fork_started: Instant,
    /// The precedence levels of one operator loop share a span, and so an entry.
    costs: FxHashMap<Span, DecisionCost>,
}

impl Observer for Profiler {
    fn before_fork(&mut self) {
        self.fork_started = Instant::now();
    }

    fn forked(
        &mut self,
        interpreter: &Interpreter,
        _: &mut PredictionCache,
        id: DecisionId,
        fork: Fork,
    ) -> ControlFlow<()> {
        let time = self.fork_started.elapsed();
        let decision = interpreter.atn.decision(id);
        let lookahead = (fork.last_token + 1 - interpreter.position) as u64;
        let cost = self.costs.entry(decision.span).or_insert(DecisionCost {
            rule: decision.rule,
            span: decision.span,
            forks: 0,
            lookahead: 0,
            max_lookahead: 0,
            time: Duration::ZERO,
        });
        cost.forks += 1;
        cost.lookahead += lookahead;
        cost.max_lookahead = cost.max_lookahead.max(lookahead);
        cost.time += time;
        ControlFlow::Continue(())
    }
}
