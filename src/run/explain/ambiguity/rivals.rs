//! Tests whether a rival that a fork dropped would have parsed the input too.
//!
//! The rival is run as a parser of its own beside the real one, until it fails or the two are in
//! the same state.

use crate::run::engine::{
    Branch, BranchId, Choice, DecisionId, END, FlatNode, Halt, Interpreter, Observer, Op,
    PredictionCache, StateId,
};
use crate::run::explain::fork_steps;

/// One way through a fork.
pub(super) struct Route {
    pub branch: Branch,
    /// The states to go to at the fork, and at the decisions right after it.
    targets: Vec<StateId>,
}

impl Route {
    pub fn through(branch: Branch) -> Route {
        Route { branch, targets: vec![branch.target] }
    }

    /// A copy of the interpreter that has taken this route.
    pub fn follow<'a>(
        &self,
        cache: &mut PredictionCache,
        at_fork: &Interpreter<'a>,
        nodes: &mut Vec<FlatNode>,
    ) -> Interpreter<'a> {
        let mut interpreter = at_fork.clone();
        for &target in &self.targets {
            interpreter.run(cache, nodes, &mut PauseAtDecision);
            interpreter.state = target;
        }
        interpreter
    }
}

/// The first route after the winner's that the input can take as well.
pub(super) fn viable_rival(
    cache: &mut PredictionCache,
    at_fork: &Interpreter,
    id: DecisionId,
    winner: BranchId,
) -> Option<Route> {
    let branches = &at_fork.atn.decision(id).branches;
    let mut rivals = Vec::new();
    let candidates = fork_steps::candidates(at_fork, &mut cache.stacks, id);
    for config in candidates.configs.iter().filter(|config| config.branch > winner) {
        let branch = branches[config.branch];
        match (branch.choice, at_fork.atn.op(at_fork.state)) {
            (Choice::Stop, Op::Operators(first)) => {
                rivals.extend(ways_to_stop(at_fork, first, branch));
            }
            _ => rivals.push(Route::through(branch)),
        }
    }
    let taken = Route::through(branches[winner]);
    rivals
        .into_iter()
        .find(|rival| meeting(cache, at_fork, [&taken, rival], has_same_future).is_some())
}

/// The routes that leave the operator loop whose decision at precedence 0 is `first`. Precedence is
/// no ambiguity: an operand that stops leaves only looser operators to its callers.
fn ways_to_stop(at_fork: &Interpreter, first: DecisionId, stop: Branch) -> Vec<Route> {
    let operators = |level: u32| &at_fork.atn.decision(first.at_precedence(level)).branches;
    let mut routes = Vec::new();
    let mut stops = Vec::new();
    let mut loosest_declined: Option<u32> = None;
    for frame in at_fork.frames.iter().rev() {
        if let Some(declined) = loosest_declined
            && frame.precedence < declined
        {
            for &operator in operators(frame.precedence) {
                if operators(declined).iter().all(|other| other.target != operator.target) {
                    let targets = [&stops[..], &[operator.target]].concat();
                    routes.push(Route { branch: operator, targets });
                }
            }
        }
        stops.push(END);
        if loosest_declined.is_none_or(|declined| frame.precedence < declined) {
            loosest_declined = Some(frame.precedence);
        }
        if frame.precedence == 0 {
            break;
        }
    }
    routes.push(Route { branch: stop, targets: stops });
    routes
}

fn has_same_future(a: &Interpreter, b: &Interpreter) -> bool {
    a.state == b.state && a.callers == b.callers
}

/// The index of the first token before which the two routes have met, unless one fails.
pub(super) fn meeting(
    cache: &mut PredictionCache,
    at_fork: &Interpreter,
    routes: [&Route; 2],
    has_met: fn(&Interpreter, &Interpreter) -> bool,
) -> Option<usize> {
    let mut scratch = Vec::new();
    let [mut taken, mut rival] = routes.map(|route| route.follow(cache, at_fork, &mut scratch));
    for token in at_fork.position..at_fork.tokens.len() {
        scratch.clear();
        for interpreter in [&mut rival, &mut taken] {
            let halt = interpreter.run(cache, &mut scratch, &mut PauseAtMatch { token });
            if !matches!(halt, Halt::Paused | Halt::Accepted) {
                return None;
            }
        }
        if has_met(&taken, &rival) {
            return Some(token);
        }
    }
    None
}

struct PauseAtDecision;

impl Observer for PauseAtDecision {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        matches!(interpreter.atn.op(interpreter.state), Op::Decide(_) | Op::Operators(_))
    }
}

/// Pauses just before the token with this index is matched.
pub(super) struct PauseAtMatch {
    pub token: usize,
}

impl Observer for PauseAtMatch {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        let op = interpreter.atn.op(interpreter.state);
        interpreter.position >= self.token && matches!(op, Op::Match { .. } | Op::MatchSet { .. })
    }
}
