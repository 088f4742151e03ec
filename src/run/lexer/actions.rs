//! Which of a rule's actions lie on the way by which it matched a text.
//!
//! The DFA only finds the rule and the end. As in ANTLR, the actions are those of the most preferred
//! path, and only those of the token's own rule count.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::nfa::{ConditionId, Nfa, Step, StepId};
use super::threads::{CallStacks, FrameId};
use crate::read::grammar::{ActionId, Expr, ExprKind, LexerRuleId, Rule};

/// Where a rule's own actions stand.
pub(super) enum RuleActions {
    /// Every match ends with these and passes no others, so that no search is needed.
    AtEnd(Vec<ActionId>),
    OnSomePaths,
}

impl RuleActions {
    pub fn of(rule: &Rule) -> RuleActions {
        let mut all = Vec::new();
        rule.walk(&mut |expr| {
            if let ExprKind::Action(action) = expr.kind {
                all.push(action);
            }
        });
        let is_trailing = |part: &&Expr| matches!(part.kind, ExprKind::Action(_));
        let trailing_count = match &rule.alts[..] {
            [only] if matches!(only.body.kind, ExprKind::Sequence(_)) => {
                only.body.children().iter().rev().take_while(is_trailing).count()
            }
            _ => 0,
        };
        if trailing_count == all.len() { RuleActions::AtEnd(all) } else { RuleActions::OnSomePaths }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PassedAction {
    pub action: ActionId,
    /// The byte offset at which it stands in the input.
    pub at: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    step: StepId,
    stack: Option<FrameId>,
    at: usize,
}

impl Nfa {
    /// The actions, in order, with which `rule` matches the part `matched` of `text`. `holds`
    /// decides a condition at an offset.
    pub fn passed_actions(
        &self,
        rule: LexerRuleId,
        text: &str,
        matched: Range<usize>,
        mut holds: impl FnMut(ConditionId, usize) -> bool,
    ) -> Vec<PassedAction> {
        let mut passed = Vec::new();
        let mut stacks = CallStacks::default();
        let mut seen = FxHashSet::default();
        // A depth-first search. Each entry also says how many actions lie before its point.
        let mut work =
            vec![(Point { step: self.entries[rule], stack: None, at: matched.start }, 0)];
        while let Some((point, action_count)) = work.pop() {
            if !seen.insert(point) {
                continue;
            }
            passed.truncate(action_count);
            let go_to = |step| Point { step, ..point };
            let next = match self.steps[point.step] {
                Step::Return => match point.stack {
                    None if point.at == matched.end => return passed,
                    None => continue,
                    Some(top) => {
                        let frame = stacks.frame(top);
                        Point { step: frame.returns_to, stack: frame.below, ..point }
                    }
                },
                Step::Chars { set, next } => match text[point.at..matched.end].chars().next() {
                    Some(character) if self.sets[set].contains(character.into()) => {
                        Point { at: point.at + character.len_utf8(), ..go_to(next) }
                    }
                    _ => continue,
                },
                Step::Eof { next } if point.at == text.len() => go_to(next),
                Step::Guard { condition, next } if holds(condition, point.at) => go_to(next),
                Step::Eof { .. } | Step::Guard { .. } => continue,
                Step::Split { ref targets, .. } => {
                    work.extend(targets.iter().rev().map(|&step| (go_to(step), action_count)));
                    continue;
                }
                Step::Call { rule: callee, next } => {
                    Point { stack: stacks.push(next, point.stack), ..go_to(self.entries[callee]) }
                }
                Step::Action { action, rule: owner, next } => {
                    if owner == rule && point.stack.is_none() {
                        passed.push(PassedAction { action, at: point.at });
                    }
                    go_to(next)
                }
                Step::EnterRegex { next } => go_to(next),
            };
            work.push((next, passed.len()));
        }
        Vec::new()
    }
}
