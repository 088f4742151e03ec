//! Connects the engine to a [`Driver`]: as an observer of its instructions, and as the one who
//! answers its predicates.

use std::cell::{Cell, RefCell};

use super::driver::Driver;
use crate::java::Abort;
use crate::read::grammar::Model;
use crate::read::grammar::predicate::PredicateEnv;
use crate::run::engine::{
    FlatNode, Halt, HostPredicates, Interpreter, Observer, PredicateQuery, PredictionCache,
    RecordedAnswers,
};
use crate::run::host::hooks::Hooks;

pub(super) struct Link<'a> {
    pub driver: RefCell<Driver<'a>>,
    hooks: &'a Hooks,
    model: &'a Model,
    /// The answer of the predicate at which the engine stands, which has already run.
    pending: Cell<Option<Answer>>,
    pub answers: RefCell<RecordedAnswers>,
    /// What ended the run, if host code did.
    pub abort: RefCell<Option<Abort>>,
    has_aborted: Cell<bool>,
}

/// None if the predicate could not run.
type Answer = Option<bool>;

impl<'a> Link<'a> {
    pub fn new(driver: Driver<'a>, hooks: &'a Hooks, model: &'a Model) -> Link<'a> {
        Link {
            driver: RefCell::new(driver),
            hooks,
            model,
            pending: Cell::new(None),
            answers: RefCell::default(),
            abort: RefCell::new(None),
            has_aborted: Cell::new(false),
        }
    }

    /// Gives [`Halt::Paused`] if host code ended the run.
    pub fn run(
        &self,
        interpreter: &mut Interpreter,
        cache: &mut PredictionCache,
        nodes: &mut Vec<FlatNode>,
    ) -> Halt {
        let mut follower = Follower { link: self, is_resuming: false };
        loop {
            let halt = interpreter.run(cache, nodes, &mut follower);
            if self.has_aborted.get() {
                return Halt::Paused;
            }
            if halt != Halt::Paused {
                return halt;
            }
            interpreter.position = self.driver.borrow().position;
            follower.is_resuming = true;
        }
    }

    pub fn fail(&self, abort: Abort) {
        self.abort.replace(Some(abort));
        self.has_aborted.set(true);
    }

    fn predict(&self, query: PredicateQuery) -> Answer {
        let mut driver = self.driver.borrow_mut();
        driver.position = query.position;
        match driver.ask(query.predicate) {
            Ok(answer) => answer,
            // ANTLR asks only where lookahead leaves a doubt, so it may never have run this. If the
            // alternative is chosen, the predicate runs again and its exception counts.
            Err(Abort::Thrown(_)) => Some(true),
            Err(limit) => {
                self.fail(limit);
                Some(true)
            }
        }
    }
}

impl HostPredicates for Link<'_> {
    fn holds(&self, query: PredicateQuery, env: &dyn PredicateEnv) -> bool {
        if self.has_aborted.get() {
            return true;
        }
        let answer = self.pending.take().unwrap_or_else(|| self.predict(query));
        let plain_parts = &self.model.predicates[query.predicate].meaning;
        let holds =
            answer.unwrap_or_else(|| plain_parts.as_ref().is_none_or(|meaning| meaning.holds(env)));
        if !holds {
            self.answers.borrow_mut().record_false(query);
        }
        holds
    }
}

struct Follower<'l, 'a> {
    link: &'l Link<'a>,
    /// The engine goes on at an action that has run, and that moved the position.
    is_resuming: bool,
}

impl Observer for Follower<'_, '_> {
    const MAY_PAUSE: bool = true;

    #[inline]
    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        let hook = &self.link.hooks.states[interpreter.state];
        (hook.event.is_some() || hook.alternative.is_some()) && self.follow(interpreter)
    }
}

impl Follower<'_, '_> {
    /// Says whether the engine must pause.
    #[inline(never)]
    fn follow(&mut self, interpreter: &Interpreter) -> bool {
        let link = self.link;
        if std::mem::take(&mut self.is_resuming) || link.has_aborted.get() {
            return link.has_aborted.get();
        }
        let mut driver = link.driver.borrow_mut();
        match driver.before_instruction(interpreter) {
            Ok(answer) => {
                let is_predicate = link.hooks.states[interpreter.state].is_predicate();
                link.pending.set(is_predicate.then_some(answer));
                driver.position != interpreter.position
            }
            Err(abort) => {
                link.fail(abort);
                true
            }
        }
    }
}
