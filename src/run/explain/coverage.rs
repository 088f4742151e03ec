//! Which branches of a grammar some inputs take.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use crate::read::grammar::ParserRuleId;
use crate::run::compiled::Compiled;
use crate::run::engine::{Choice, Interpreter, Observer, Op, PredictionCache, RoutineId, StateId};
use crate::run::parse::Parse;
use crate::run::replay::Replay;
use crate::source::Span;

/// From a decision to where a branch leads. For the entry of a rule, both are that state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Transition {
    pub from: StateId,
    pub to: StateId,
}

/// A branch of the [detailed](Compiled::detailed) ATN, or the entry of a rule that has none there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub rule: ParserRuleId,
    pub span: Span,
    /// False for entering or passing a loop or an optional part.
    pub is_alternative: bool,
    pub transition: Transition,
}

/// The goals in the rules that `start` reaches, in the order of the text.
pub(crate) fn goals(compiled: &Compiled, start: ParserRuleId) -> Vec<Goal> {
    let atn = compiled.detailed();
    let mut goals = Vec::new();
    if compiled.rules().is_empty() {
        return goals;
    }
    let is_reached = atn.calls.reachable([RoutineId::from(start)]);
    for written in atn.written_decisions() {
        let decision = written.decision;
        if !is_reached[decision.routine] {
            continue;
        }
        for branch in decision.branches.iter().filter(|branch| branch.choice != Choice::Stop) {
            goals.push(Goal {
                rule: decision.rule,
                span: branch.span,
                is_alternative: matches!(branch.choice, Choice::Alternatives { .. }),
                transition: Transition { from: written.state, to: branch.target },
            });
        }
    }
    for (id, rule) in compiled.rules().iter_enumerated() {
        let routine = RoutineId::from(id);
        let primaries: Vec<_> =
            rule.alts.iter().filter(|alt| !alt.role.has_left_operand()).collect();
        if is_reached[routine]
            && let [only] = primaries[..]
        {
            let entry = atn.routines[routine].entry;
            goals.push(Goal {
                rule: id,
                span: only.body.span,
                is_alternative: true,
                transition: Transition { from: entry, to: entry },
            });
        }
    }
    goals.sort_by_key(|goal| goal.span);
    goals
}

pub(crate) struct Coverage<'a> {
    compiled: &'a Compiled,
    start: ParserRuleId,
    cache: PredictionCache,
    taken: FxHashSet<Transition>,
}

/// The alternatives that no input took. Those that a repair split count once.
pub(crate) struct Missed {
    pub goals: Vec<Goal>,
    /// The number of all alternatives.
    pub total: usize,
}

impl<'a> Coverage<'a> {
    pub fn new(compiled: &'a Compiled, start: ParserRuleId) -> Self {
        let cache = PredictionCache::new(compiled.detailed());
        Coverage { compiled, start, cache, taken: FxHashSet::default() }
    }

    /// Adds an input if it was accepted, and says whether it was.
    pub fn add(&mut self, parse: &Parse) -> bool {
        let Some(taken) = self.transitions_of(parse) else { return false };
        self.taken.extend(taken);
        true
    }

    /// Adds an input if it was accepted and takes the goal's branch, and says whether it does.
    pub fn add_if_takes(&mut self, parse: &Parse, goal: &Goal) -> bool {
        match self.transitions_of(parse) {
            Some(taken) if taken.contains(&goal.transition) => {
                self.taken.extend(taken);
                true
            }
            _ => false,
        }
    }

    pub fn has(&self, goal: &Goal) -> bool {
        self.taken.contains(&goal.transition)
    }

    pub fn missed(&self) -> Missed {
        let mut first_at: BTreeMap<Span, Goal> = BTreeMap::new();
        let mut covered = BTreeSet::new();
        for goal in goals(self.compiled, self.start).into_iter().filter(|goal| goal.is_alternative)
        {
            first_at.entry(goal.span).or_insert(goal);
            if self.has(&goal) {
                covered.insert(goal.span);
            }
        }
        let total = first_at.len();
        let goals = first_at.into_values().filter(|goal| !covered.contains(&goal.span)).collect();
        Missed { goals, total }
    }

    /// None unless the input was accepted.
    fn transitions_of(&mut self, parse: &Parse) -> Option<FxHashSet<Transition>> {
        parse.tree()?;
        let mut recorder = Recorder::default();
        Replay::detailed(&parse.context(), &mut self.cache).run(&mut Vec::new(), &mut recorder);
        Some(recorder.taken)
    }
}

#[derive(Default)]
struct Recorder {
    taken: FxHashSet<Transition>,
    /// The previous state, if it was a decision.
    decision: Option<StateId>,
}

impl Observer for Recorder {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        let atn = interpreter.atn;
        let state = interpreter.state;
        if let Some(decision) = self.decision {
            self.taken.insert(Transition { from: decision, to: state });
        }
        if atn.routines[atn.routine_of(state)].entry == state {
            self.taken.insert(Transition { from: state, to: state });
        }
        self.decision = matches!(atn.op(state), Op::Decide(_) | Op::Operators(_)).then_some(state);
        false
    }
}
