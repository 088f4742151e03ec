//! Finds a ladder of precedence levels whose operand rule starts again with one of the levels, as
//! `primary : ID | expr '.' ID` does.
//!
//! Levels are numbered from the loosest, and the operand rule comes after the last.

use super::Mender;
use super::variant::Variant;
use crate::read::grammar::{Expr, ExprKind, RuleId};
use crate::read::syntax::ast::Times;

pub(super) struct Level {
    pub rule: RuleId,
    /// The label of the alternative that is only the next level.
    pub label: Option<String>,
    /// All its other alternatives.
    pub operators: Vec<Operator>,
}

pub(super) struct Operator {
    /// The rule of the cycle that it starts with.
    pub left: Option<RuleId>,
    /// All that follows the left operand.
    pub tail: Vec<Expr>,
}

impl Operator {
    pub fn right(&self) -> Option<RuleId> {
        last_call(&self.tail)
    }
}

pub(super) struct Ladder<'a> {
    pub levels: &'a [Level],
    pub operand: RuleId,
}

impl Ladder<'_> {
    pub fn depth(&self, rule: RuleId) -> Option<usize> {
        self.levels.iter().map(|level| level.rule).chain([self.operand]).position(|own| own == rule)
    }

    pub fn left(&self, operator: &Operator) -> Option<usize> {
        self.depth(operator.left?)
    }

    pub fn right(&self, operator: &Operator) -> Option<usize> {
        self.depth(operator.right()?)
    }

    /// Each operator with the depth of its level.
    pub fn operators(&self) -> impl Iterator<Item = (usize, &Operator)> {
        let levels = self.levels.iter().enumerate();
        levels.flat_map(|(depth, level)| level.operators.iter().map(move |own| (depth, own)))
    }

    /// Whether the operator may be put before any operand of any expression, as `a +` and `-` may.
    /// A comparison that does not chain, a loose `not` and a postfix operator are restricted.
    pub fn is_unrestricted(&self, depth: usize, operator: &Operator) -> bool {
        let Some(right) = self.right(operator) else { return false };
        match self.left(operator) {
            Some(left) => left == depth || right <= depth,
            None => self.operators().all(|(_, other)| self.right(other) <= Some(depth)),
        }
    }

    /// Whether no operand skips a level, and no restricted operator can end a tighter one.
    pub fn is_regular(&self) -> bool {
        self.operators().all(|(depth, operator)| {
            let right = self.right(operator).unwrap_or(depth);
            let can_end_restricted = self.operators().any(|(at, other)| {
                (right..depth).contains(&at) && !self.is_unrestricted(at, other)
            });
            self.left(operator) <= Some(depth + 1) && right <= depth + 1 && !can_end_restricted
        })
    }
}

/// The levels of a cycle, and the rule below the last of them.
pub(super) struct Chain {
    pub levels: Vec<Level>,
    bottom: RuleId,
}

impl Chain {
    /// The ladder of the first `count` levels. None if one of them starts with a rule outside it,
    /// or with a looser level.
    pub fn ladder(&self, count: usize) -> Option<Ladder<'_>> {
        let operand = self.levels.get(count).map_or(self.bottom, |level| level.rule);
        let ladder = Ladder { levels: &self.levels[..count], operand };
        let descends = ladder.operators().all(|(depth, operator)| {
            operator.left.is_none() || ladder.left(operator) >= Some(depth)
        });
        descends.then_some(ladder)
    }
}

pub(super) fn first_call(parts: &[Expr]) -> Option<RuleId> {
    parts.first()?.callee()
}

pub(super) fn last_call(parts: &[Expr]) -> Option<RuleId> {
    parts.iter().rfind(|part| !part.is_inert())?.callee()
}

impl Mender<'_> {
    /// The longest run of levels in the cycle.
    pub(super) fn longest_chain(&self, cycle: &[RuleId]) -> Option<Chain> {
        if cycle.iter().any(|&rule| self.empty.rule(rule)) {
            return None;
        }
        let chain_from = |&top: &RuleId| {
            let mut chain = Chain { levels: Vec::new(), bottom: top };
            while let Some((level, next)) = self.as_level(chain.bottom, cycle) {
                if next == level.rule || chain.levels.iter().any(|above| above.rule == next) {
                    break;
                }
                chain.levels.push(level);
                chain.bottom = next;
            }
            chain
        };
        cycle.iter().rev().map(chain_from).max_by_key(|chain| chain.levels.len())
    }

    /// The rule as a level, and the one rule that it passes on to.
    fn as_level(&self, rule: RuleId, cycle: &[RuleId]) -> Option<(Level, RuleId)> {
        let mut level = Level { rule, label: None, operators: Vec::new() };
        let mut next = None;
        for alt in &self.alts[rule] {
            if !self.leads_into(&alt.parts, cycle) {
                level.operators.push(Operator { left: None, tail: alt.parts.clone() });
                continue;
            }
            let left = first_call(&alt.parts)?;
            let tail = &alt.parts[1..];
            if !self.empty.all(tail) {
                level.operators.push(Operator { left: Some(left), tail: tail.to_vec() });
            } else if tail.is_empty() && self.is_operator_rule(left, cycle) {
                level.operators.extend(self.alts[left].iter().map(|inner| Operator {
                    left: first_call(&inner.parts),
                    tail: inner.closed(left).split_off(1),
                }));
            } else if next.replace(left).is_none() {
                level.label = alt.label.clone();
                level.operators.extend(self.optional_operators(rule, left, tail)?);
            } else {
                return None;
            }
        }
        Some((level, next?))
    }

    /// A rule like `plus : sum '+' term`, whose alternatives count as its level's own.
    fn is_operator_rule(&self, rule: RuleId, cycle: &[RuleId]) -> bool {
        let is_member = |callee: Option<RuleId>| {
            callee.is_some_and(|callee| callee != rule && cycle.contains(&callee))
        };
        let is_infix = |alt: &Variant| {
            is_member(first_call(&alt.parts)) && is_member(last_call(&alt.parts[1..]))
        };
        self.alts[rule].iter().all(is_infix)
    }

    /// The operators of a level that is written `next ('+' next)*` or `next ('<' next)?`.
    fn optional_operators(
        &self,
        rule: RuleId,
        next: RuleId,
        tail: &[Expr],
    ) -> Option<Vec<Operator>> {
        let parts: Vec<&Expr> = tail.iter().filter(|part| !part.is_inert()).collect();
        let (body, times) = match parts[..] {
            [] => return Some(Vec::new()),
            [Expr { kind: ExprKind::Repeat(body, suffix), .. }] if !self.empty.expr(body) => {
                (body.bare(), suffix.times)
            }
            _ => return None,
        };
        let left = match times {
            Times::Optional => next,
            _ if self.alts[rule].len() == 1 => rule,
            _ => return None,
        };
        let options = match &body.kind {
            ExprKind::Choice(options) => options,
            _ => std::slice::from_ref(body),
        };
        let operator = |option: &Expr| Operator {
            left: Some(left),
            tail: match &option.kind {
                ExprKind::Sequence(parts) => parts.clone(),
                _ => vec![option.clone()],
            },
        };
        Some(options.iter().map(operator).collect())
    }
}
