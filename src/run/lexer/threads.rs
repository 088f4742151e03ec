//! Runs the automaton one character at a time, on all its paths at once.
//!
//! Invariant: a list of threads is in order of preference, and those of one token
//! are adjacent. Once a token has matched, its less preferred threads end if they
//! went through a non-greedy loop, or through the same regex body as the match.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::nfa::{Nfa, RETURN, Step, StepId};
use crate::read::grammar::{RuleId, SymbolSet};

/// Fragments that call each other can open exponentially many paths.
const MAX_STEPS: usize = 50_000;
const GREEDY: u32 = 0;
const LAZY: u32 = u32::MAX;

/// One path through one token's rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Thread {
    pub(super) step: StepId,
    rule: u32,
    /// The pending returns: 0 for none, else one more than an index into [`Closure::frames`].
    stack: u32,
    /// [`GREEDY`], [`LAZY`], or the step by which it entered a regex body.
    yields_to: u32,
}

impl Thread {
    pub(super) fn at(step: StepId, rule: RuleId) -> Thread {
        Thread { step, rule: rule as u32, stack: 0, yields_to: GREEDY }
    }

    pub fn rule(self) -> RuleId {
        self.rule as RuleId
    }

    pub fn has_matched(self) -> bool {
        self.step == RETURN && self.stack == 0
    }
}

impl Nfa {
    /// Threads at the start of the given rules, before [`Closure::close`].
    pub fn start(&self, rules: &[RuleId]) -> Vec<Thread> {
        rules.iter().map(|&rule| Thread::at(self.entries[rule], rule)).collect()
    }

    /// The characters that a closed thread can take next.
    pub fn chars(&self, thread: Thread) -> Option<&SymbolSet> {
        match self.steps[thread.step as usize] {
            Step::Chars { set, .. } => Some(&self.sets[set as usize]),
            _ => None,
        }
    }

    /// The threads that take `symbol`, or the end of input for None, before [`Closure::close`].
    pub fn advance(&self, threads: &[Thread], symbol: Option<u32>) -> Vec<Thread> {
        let moved = |thread: &Thread| match (&self.steps[thread.step as usize], symbol) {
            (&Step::Chars { set, next }, Some(symbol))
                if self.sets[set as usize].contains(symbol) =>
            {
                Some(Thread { step: next, ..*thread })
            }
            (&Step::Eof { next }, None) => Some(Thread { step: next, ..*thread }),
            _ => None,
        };
        threads.iter().filter_map(moved).collect()
    }
}

/// Follows the steps that consume nothing. It owns the call stacks of the threads that it gives.
#[derive(Default)]
pub(crate) struct Closure {
    /// A step to return to, and the stack below it.
    frames: IndexSet<(StepId, u32), FxBuildHasher>,
    seen: FxHashSet<Thread>,
    work: Vec<Thread>,
    /// A rule whose threads were too many to follow. From then on no result is complete.
    pub overflowed: Option<RuleId>,
}

impl Closure {
    /// The threads that wait for a character or have matched. Fails with the first
    /// condition for which `holds` has no answer.
    pub fn close(
        &mut self,
        nfa: &Nfa,
        kernel: &[Thread],
        at_end: bool,
        mut holds: impl FnMut(u32) -> Option<bool>,
    ) -> Result<Vec<Thread>, u32> {
        let mut closed = Vec::with_capacity(kernel.len());
        let mut matched: Vec<Thread> = Vec::new();
        self.work.clear();
        self.work.extend(kernel.iter().rev());
        if self.seen.capacity() > 32 * (kernel.len() + 64) {
            self.seen = FxHashSet::default();
        }
        self.seen.clear();
        while let Some(thread) = self.work.pop() {
            let mut rivals = matched.iter().rev().take_while(|other| other.rule == thread.rule);
            let is_beaten =
                |other: &Thread| thread.yields_to == LAZY || thread.yields_to == other.yields_to;
            if (thread.yields_to != GREEDY && rivals.any(is_beaten)) || !self.seen.insert(thread) {
                continue;
            }
            if self.seen.len() > MAX_STEPS + 16 * nfa.steps.len() {
                self.overflowed = Some(thread.rule());
                break;
            }
            let go = |step| Thread { step, ..thread };
            match nfa.steps[thread.step as usize] {
                Step::Return if thread.stack == 0 => {
                    matched.push(thread);
                    closed.push(thread);
                }
                Step::Return => {
                    let (step, stack) = self.frames[thread.stack as usize - 1];
                    self.work.push(Thread { step, stack, ..thread });
                }
                Step::Eof { next } if at_end => self.work.push(go(next)),
                Step::Chars { .. } | Step::Eof { .. } => closed.push(thread),
                Step::Split { ref targets, lazy } => {
                    let yields_to =
                        if lazy && thread.yields_to == GREEDY { LAZY } else { thread.yields_to };
                    self.work.extend(targets.iter().rev().map(|&step| Thread {
                        step,
                        yields_to,
                        ..thread
                    }));
                }
                Step::Call { rule, next } => {
                    let stack = match next {
                        RETURN => thread.stack,
                        _ => self.frames.insert_full((next, thread.stack)).0 as u32 + 1,
                    };
                    self.work.push(Thread { step: nfa.entries[rule as usize], stack, ..thread });
                }
                Step::Guard { condition, next } => {
                    self.work.extend(holds(condition).ok_or(condition)?.then(|| go(next)))
                }
                Step::EnterRegex { next } => {
                    let yields_to =
                        if thread.yields_to == GREEDY { thread.step } else { thread.yields_to };
                    self.work.push(Thread { step: next, yields_to, ..thread });
                }
            }
        }
        Ok(closed)
    }

    /// The same with every condition taken as true.
    pub fn close_freely(&mut self, nfa: &Nfa, kernel: &[Thread], at_end: bool) -> Vec<Thread> {
        self.close(nfa, kernel, at_end, |_| Some(true)).unwrap_or_default()
    }
}
