//! Which decisions cost most in a parse.

use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::context::ParseContext;
use super::{Parse, Parser};
use crate::read::grammar::RuleId;
use crate::run::engine::{Atn, DecisionId, Fork, Interpreter, Observer, PredictionCache};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct DecisionCost {
    pub rule: RuleId,
    pub span: Span,
    pub forks: u64,
    /// Tokens read by all its forks, and by the longest.
    pub lookahead: u64,
    pub max_lookahead: u64,
    pub time: Duration,
}

struct Profiler<'a> {
    atn: &'a Atn,
    started: Instant,
    /// The precedence levels of one operator loop share a span, and so an entry.
    costs: FxHashMap<Span, DecisionCost>,
}

impl Observer for Profiler<'_> {
    fn before_fork(&mut self) {
        self.started = Instant::now();
    }

    fn forked(
        &mut self,
        interpreter: &Interpreter,
        _: &mut PredictionCache,
        id: DecisionId,
        fork: Fork,
    ) -> bool {
        let (time, decision) = (self.started.elapsed(), self.atn.decision(id));
        let unseen =
            || DecisionCost { rule: decision.rule, span: decision.span, ..DecisionCost::default() };
        let (cost, read) = (
            self.costs.entry(decision.span).or_insert_with(unseen),
            (fork.last_token + 1 - interpreter.position) as u64,
        );
        cost.forks += 1;
        cost.lookahead += read;
        cost.max_lookahead = cost.max_lookahead.max(read);
        cost.time += time;
        false
    }
}

impl Parser {
    /// The decisions that forked, those that read most tokens first. They are timed in
    /// a second run, so that the clock does not slow the first.
    pub(crate) fn profile(&mut self, parse: &Parse) -> Vec<DecisionCost> {
        let context = ParseContext::new(&self.compiled, self.start, &parse.input, &parse.tokens);
        let mut profiler =
            Profiler { atn: context.atn, started: Instant::now(), costs: FxHashMap::default() };
        if parse.stats.forks > 0 {
            context.interpreter().run(&mut self.prediction_cache, &mut Vec::new(), &mut profiler);
        }
        let mut costs: Vec<_> = profiler.costs.into_values().collect();
        costs.sort_by_key(|cost| (std::cmp::Reverse(cost.lookahead), cost.span));
        costs
    }
}
