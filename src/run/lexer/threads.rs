//! Runs the automaton one character at a time, on all its paths at once.
//!
//! Invariant: a list of threads is in order of preference, and those of one token
//! are adjacent. Once a token has matched, its less preferred threads end if they
//! went through a non-greedy loop, or through the same regex body as the match.

use std::num::NonZeroU32;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::nfa::{ConditionId, Nfa, RETURN, Step, StepId};
use crate::read::grammar::{LexerRuleId, SymbolSet};

/// Paths through recursive rules that may be open at once, beyond a few for each step of the
/// automaton.
pub(crate) const MAX_THREADS: usize = 2000;
/// Fragments that call each other can open exponentially many paths.
const MAX_CLOSURE_STEPS: usize = 50_000;

/// The match of its own token that ends a thread. Packed, since threads are hashed all the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct YieldsTo(u32);

impl YieldsTo {
    /// It has been greedy so far.
    const NO_MATCH: YieldsTo = YieldsTo(0);
    /// It went through a non-greedy loop.
    const ANY_MATCH: YieldsTo = YieldsTo(u32::MAX);

    /// A match through the regex body that `entry` enters.
    fn match_of_regex(entry: StepId) -> YieldsTo {
        YieldsTo(entry.raw())
    }

    /// The first reason to yield that a thread meets is the one that counts.
    fn or(self, other: YieldsTo) -> YieldsTo {
        if self == YieldsTo::NO_MATCH { other } else { self }
    }
}

/// The top of a call stack, in the [`CallStacks`] that issued it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FrameId(NonZeroU32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub returns_to: StepId,
    pub below: Option<FrameId>,
}

/// The pending returns of all threads, interned so that equal stacks have equal ids.
#[derive(Default)]
pub(super) struct CallStacks(IndexSet<Frame, FxBuildHasher>);

impl CallStacks {
    /// A call in tail position needs no frame.
    pub fn push(&mut self, returns_to: StepId, below: Option<FrameId>) -> Option<FrameId> {
        if returns_to == RETURN {
            return below;
        }
        let (index, _) = self.0.insert_full(Frame { returns_to, below });
        Some(FrameId(NonZeroU32::MIN.saturating_add(index as u32)))
    }

    pub fn frame(&self, FrameId(number): FrameId) -> Frame {
        self.0[number.get() as usize - 1]
    }
}

/// One path through one token's rule: a configuration, in ANTLR's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Thread {
    pub(super) step: StepId,
    rule: LexerRuleId,
    stack: Option<FrameId>,
    yields_to: YieldsTo,
}

impl Thread {
    pub(super) fn at(step: StepId, rule: LexerRuleId) -> Thread {
        Thread { step, rule, stack: None, yields_to: YieldsTo::NO_MATCH }
    }

    pub fn rule(self) -> LexerRuleId {
        self.rule
    }

    pub fn has_matched(self) -> bool {
        self.step == RETURN && self.stack.is_none()
    }

    /// `matched` holds the more preferred threads that have matched.
    fn is_beaten(self, matched: &[Thread]) -> bool {
        if self.yields_to == YieldsTo::NO_MATCH {
            return false;
        }
        let mut rivals = matched.iter().rev().take_while(|other| other.rule == self.rule);
        rivals
            .any(|other| self.yields_to == YieldsTo::ANY_MATCH || self.yields_to == other.yields_to)
    }
}

impl Nfa {
    /// Threads at the start of the given rules, before [`Closure::close`].
    pub fn start(&self, rules: &[LexerRuleId]) -> Vec<Thread> {
        rules.iter().map(|&rule| Thread::at(self.entries[rule], rule)).collect()
    }

    /// The characters that a closed thread can take next.
    pub fn chars(&self, thread: Thread) -> Option<&SymbolSet> {
        match self.steps[thread.step] {
            Step::Chars { set, .. } => Some(&self.sets[set]),
            _ => None,
        }
    }

    /// The threads that take `symbol`, or the end of input for None, before [`Closure::close`].
    pub fn advance(&self, threads: &[Thread], symbol: Option<u32>) -> Vec<Thread> {
        let moved = |thread: &Thread| match (&self.steps[thread.step], symbol) {
            (&Step::Chars { set, next }, Some(symbol)) if self.sets[set].contains(symbol) => {
                Some(Thread { step: next, ..*thread })
            }
            (&Step::Eof { next }, None) => Some(Thread { step: next, ..*thread }),
            _ => None,
        };
        threads.iter().filter_map(moved).collect()
    }

    pub(super) fn is_too_many(&self, threads: &[Thread]) -> bool {
        threads.len() > MAX_THREADS + 4 * self.steps.len()
    }
}

/// Once the input has ended, any number of `EOF`s can be matched.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum InputState {
    Ongoing,
    Ended,
}

/// The epsilon closure: follows the steps that consume nothing. It owns the call stacks of the
/// threads that it gives.
#[derive(Default)]
pub(crate) struct Closure {
    stacks: CallStacks,
    seen: FxHashSet<Thread>,
    work: Vec<Thread>,
    /// A rule whose threads were too many to follow. From then on no result is complete.
    pub overflowed: Option<LexerRuleId>,
}

impl Closure {
    /// The threads that wait for a character or have matched. Fails with the first
    /// condition for which `holds` has no answer.
    pub fn close(
        &mut self,
        nfa: &Nfa,
        kernel: &[Thread],
        holds: impl FnMut(ConditionId) -> Option<bool>,
    ) -> Result<Vec<Thread>, ConditionId> {
        self.close_in(InputState::Ongoing, nfa, kernel, holds)
    }

    /// The same with every condition taken as true.
    pub fn close_freely(&mut self, nfa: &Nfa, kernel: &[Thread]) -> Vec<Thread> {
        self.close(nfa, kernel, |_| Some(true)).unwrap_or_default()
    }

    pub(super) fn close_in(
        &mut self,
        input: InputState,
        nfa: &Nfa,
        kernel: &[Thread],
        mut holds: impl FnMut(ConditionId) -> Option<bool>,
    ) -> Result<Vec<Thread>, ConditionId> {
        let mut closed = Vec::with_capacity(kernel.len());
        let mut matched: Vec<Thread> = Vec::new();
        self.work.clear();
        self.work.extend(kernel.iter().rev());
        if self.seen.capacity() > 32 * (kernel.len() + 64) {
            self.seen = FxHashSet::default();
        }
        self.seen.clear();
        while let Some(thread) = self.work.pop() {
            if thread.is_beaten(&matched) || !self.seen.insert(thread) {
                continue;
            }
            if self.seen.len() > MAX_CLOSURE_STEPS + 16 * nfa.steps.len() {
                self.overflowed = Some(thread.rule);
                break;
            }
            let go_to = |step| Thread { step, ..thread };
            match nfa.steps[thread.step] {
                Step::Return => match thread.stack {
                    None => {
                        matched.push(thread);
                        closed.push(thread);
                    }
                    Some(top) => {
                        let Frame { returns_to, below } = self.stacks.frame(top);
                        self.work.push(Thread { step: returns_to, stack: below, ..thread });
                    }
                },
                Step::Eof { next } if input == InputState::Ended => self.work.push(go_to(next)),
                Step::Chars { .. } | Step::Eof { .. } => closed.push(thread),
                Step::Split { ref targets, lazy } => {
                    let reason = if lazy { YieldsTo::ANY_MATCH } else { YieldsTo::NO_MATCH };
                    let yields_to = thread.yields_to.or(reason);
                    let branch = |&step: &StepId| Thread { step, yields_to, ..thread };
                    self.work.extend(targets.iter().rev().map(branch));
                }
                Step::Call { rule, next } => {
                    let stack = self.stacks.push(next, thread.stack);
                    self.work.push(Thread { step: nfa.entries[rule], stack, ..thread });
                }
                Step::Guard { condition, next } => {
                    if holds(condition).ok_or(condition)? {
                        self.work.push(go_to(next));
                    }
                }
                Step::Action { next, .. } => self.work.push(go_to(next)),
                Step::EnterRegex { next } => {
                    let yields_to = thread.yields_to.or(YieldsTo::match_of_regex(thread.step));
                    self.work.push(Thread { step: next, yields_to, ..thread });
                }
            }
        }
        Ok(closed)
    }
}
