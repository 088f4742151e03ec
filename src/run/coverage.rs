//! Which branches of a grammar some inputs take.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Compiled, Parse};
use crate::read::grammar::RuleId;
use crate::run::engine::{Choice, Input, Interpreter, Observer, Op, PredictionCache, StateId};
use crate::source::Span;

/// A branch of the [detailed](Compiled::detailed) program, or the entry of a rule that has none
/// there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub rule: RuleId,
    pub span: Span,
    /// False for entering or passing a loop or an optional part.
    pub is_alternative: bool,
    /// The decision and where the branch leads; for an entry, that state twice.
    pub step: (StateId, StateId),
}

/// The goals in the rules that `start` reaches, in the order of the text.
pub(crate) fn goals(compiled: &Compiled, start: RuleId) -> Vec<Goal> {
    let (atn, mut goals) = (compiled.detailed(), Vec::new());
    let reached = atn.calls.reachable((start < atn.routines.len()).then_some(start));
    for (state, decision) in
        atn.written_decisions().filter(|(_, decision)| reached[decision.routine as usize])
    {
        goals.extend(decision.branches.iter().filter(|branch| branch.choice != Choice::Stop).map(
            |branch| Goal {
                rule: decision.rule,
                span: branch.span,
                is_alternative: matches!(branch.choice, Choice::Alternatives { .. }),
                step: (state, branch.target),
            },
        ));
    }
    for (id, rule) in compiled.rules().iter().enumerate().filter(|(id, _)| reached[*id]) {
        if let [only] =
            rule.alts.iter().filter(|alt| !alt.role.has_left_operand()).collect::<Vec<_>>()[..]
        {
            let entry = atn.routines[id].entry;
            goals.push(Goal {
                rule: id,
                span: only.body.span,
                is_alternative: true,
                step: (entry, entry),
            });
        }
    }
    goals.sort_by_key(|goal| goal.span);
    goals
}

pub(crate) struct Coverage<'a> {
    compiled: &'a Compiled,
    start: RuleId,
    cache: PredictionCache,
    taken: FxHashSet<(StateId, StateId)>,
}

#[derive(Default)]
struct Steps {
    taken: FxHashSet<(StateId, StateId)>,
    decision: Option<StateId>,
}

impl Observer for Steps {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        let (atn, state) = (interpreter.atn, interpreter.state);
        self.taken.extend(self.decision.take().map(|decision| (decision, state)));
        if atn.routines[atn.info(state).routine as usize].entry == state {
            self.taken.insert((state, state));
        }
        self.decision = matches!(atn.op(state), Op::Decide(_) | Op::Operators(_)).then_some(state);
        false
    }
}

impl<'a> Coverage<'a> {
    pub fn new(compiled: &'a Compiled, start: RuleId) -> Self {
        Coverage {
            compiled,
            start,
            cache: PredictionCache::new(compiled.detailed()),
            taken: FxHashSet::default(),
        }
    }

    /// Adds an input if it was accepted and, where a goal is given, takes that branch. Says whether
    /// it did.
    pub fn add_if(&mut self, parse: &Parse, goal: Option<&Goal>) -> bool {
        if parse.tree().is_none() {
            return false;
        }
        let (input, mut steps) = (
            Input::new(&parse.input.text, &parse.tokens, &self.compiled.model.vocabulary),
            Steps::default(),
        );
        Interpreter::new(self.compiled.detailed(), self.start, input).run(
            &mut self.cache,
            &mut Vec::new(),
            &mut steps,
        );
        let counts = goal.is_none_or(|goal| steps.taken.contains(&goal.step));
        self.taken.extend(steps.taken.iter().filter(|_| counts));
        counts
    }

    pub fn has(&self, goal: &Goal) -> bool {
        self.taken.contains(&goal.step)
    }

    /// The alternatives that no input took, and the number of all. Those that a repair split count
    /// once.
    pub fn missed(&self) -> (Vec<Goal>, usize) {
        let mut by_span: BTreeMap<Span, Option<Goal>> = BTreeMap::new();
        for goal in goals(self.compiled, self.start).into_iter().filter(|goal| goal.is_alternative)
        {
            by_span.entry(goal.span).or_insert(Some(goal)).take_if(|_| self.has(&goal));
        }
        (by_span.values().flatten().copied().collect(), by_span.len())
    }
}
