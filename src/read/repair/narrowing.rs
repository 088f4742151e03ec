//! Breaks a cycle through a ladder at its operand rule, so that the levels stay rules.
//!
//! `primary : ID | expr '.' ID` becomes `primary : ID | primary '.' ID`. That keeps the language of
//! `expr` if its operators are unrestricted, since `(a + b).c` is also `a + (b.c)`. Otherwise some
//! sentences, such as `a < b.c < d`, need the suffix to take in an operator, and the operand gets
//! a non-greedy loop that only they enter.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use super::ladder::{Chain, Ladder, Level, Operator, first_call, last_call};
use super::variant::{Variant, close};
use super::{Mender, Narrowing, Unmendable};
use crate::read::analysis::Graph;
use crate::read::grammar::{Expr, ExprKind, RuleId};
use crate::source::Span;

/// The operators that a suffix must still be able to take in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    Nothing,
    /// A restricted operator, and what follows it.
    Restricted,
    Everything,
}

pub(super) struct Plan<'a> {
    pub ladder: Ladder<'a>,
    /// The operand rule's alternatives, spelt out until a level or no rule of the cycle is first.
    pub alts: Vec<Variant>,
    pub reach: Reach,
    /// The depth of the tightest level that is used other than by the level above it.
    deepest_use: usize,
}

impl Plan<'_> {
    /// Whether some sentence is valid only if a suffix takes in this operator.
    pub fn must_take_in(&self, depth: usize, operator: &Operator) -> bool {
        let ladder = &self.ladder;
        if self.reach != Reach::Everything {
            return !ladder.is_unrestricted(depth, operator);
        }
        let (None, Some(right)) = (operator.left, ladder.right(operator)) else { return true };
        // `(-a).b` is also `-(a.b)`, unless some place takes an operand but not its negation.
        let is_harmless = |(at, other): (usize, &Operator)| {
            let stays_within = at < right
                || ladder.is_unrestricted(at, other) && ladder.right(other) >= Some(right);
            stays_within && (at >= depth || ladder.left(other) <= Some(depth))
        };
        let mut starts = self.alts.iter().filter_map(|alt| ladder.depth(first_call(&alt.parts)?));
        !ladder.is_unrestricted(depth, operator)
            || self.deepest_use > depth
            || !ladder.operators().all(is_harmless)
            || starts.any(|start| start > depth && start < ladder.levels.len())
    }
}

impl Mender<'_> {
    /// False, with no rule changed, if the cycle is not of this kind.
    pub(super) fn narrow(&mut self, cycle: &[RuleId]) -> Result<bool, Unmendable> {
        let Some(chain) = self.longest_chain(cycle) else { return Ok(false) };
        let Some(plan) = self.best_plan(&chain, cycle) else { return Ok(false) };
        let Plan { ref ladder, ref alts, reach, .. } = plan;
        let operand = ladder.operand;
        self.host = operand;
        let mut narrowing = Narrowing {
            operand,
            levels: ladder.levels.iter().map(|level| level.rule).collect(),
            keeps_wide_suffixes: reach != Reach::Nothing,
            reordered: BTreeSet::new(),
        };
        let mut narrowed: Vec<Variant> = alts.iter().map(|alt| narrowed(ladder, alt)).collect();
        if reach != Reach::Nothing {
            narrowed = self.with_wide_suffixes(&plan, narrowed)?;
            for depth in 0..ladder.levels.len() {
                if self.prefer_own_operators(&plan, depth) {
                    narrowing.reordered.insert(ladder.levels[depth].rule);
                }
            }
        }
        for part in alts.iter().flat_map(|alt| &alt.parts) {
            part.walk(&mut |expr| {
                if let ExprKind::Close(node) = &expr.kind {
                    self.note_inlined(node.rule);
                }
            });
        }
        self.alts[operand] = self.with_suffixes_first(narrowed, cycle);
        self.repair.changed.extend(narrowing.reordered.iter().chain([&operand]));
        self.repair.recursive.insert(operand);
        self.repair.narrowed.push(narrowing);
        Ok(true)
    }

    /// The plan with the most levels that needs no loop in the operand rule. Failing that, one that
    /// keeps the levels that precedence cannot replace.
    fn best_plan<'a>(&mut self, chain: &'a Chain, cycle: &[RuleId]) -> Option<Plan<'a>> {
        let is_prefix_level = |level: &Level| {
            level.operators.iter().all(|own| {
                own.left.is_none() && own.right().is_some_and(|right| cycle.contains(&right))
            })
        };
        let needed = chain
            .levels
            .iter()
            .rposition(|level| is_layered(level, cycle))
            .map_or(0, |last| last + 1);
        let mut with_loop = None;
        for count in (needed.max(1)..=chain.levels.len()).rev() {
            let Some(plan) = chain.ladder(count).and_then(|ladder| self.plan(ladder, cycle)) else {
                continue;
            };
            // Inline, a rule's own operators would no longer nest.
            let is_flattened =
                |&rule: &RuleId| plan.ladder.depth(rule).is_none() && self.has_operators(rule);
            // A suffix could not bind tighter than an operator whose right operand is another rule.
            let is_out_of_reach = |operator: &Operator| {
                operator
                    .right()
                    .is_some_and(|right| right != plan.ladder.operand && cycle.contains(&right))
            };
            let mut unkept = chain.levels[count..].iter().flat_map(|level| &level.operators);
            if with_loop.is_some()
                && (cycle.iter().any(is_flattened) || unkept.any(is_out_of_reach))
            {
                break;
            }
            let is_infix = |alt: &Variant| {
                self.leads_into(&alt.parts, cycle) && super::suffixes::ends_in(&alt.parts, cycle)
            };
            if needed == 0 && plan.alts.iter().any(is_infix) {
                continue;
            }
            if plan.reach == Reach::Nothing {
                return Some(plan);
            }
            // One rule that has all the operators by precedence can take the suffixes too.
            let is_flat = needed == 0 && is_one_precedence_rule(&plan.ladder);
            if !is_flat && (with_loop.is_none() || !is_prefix_level(&chain.levels[count])) {
                with_loop = Some(plan);
            }
        }
        with_loop
    }

    fn plan<'a>(&mut self, ladder: Ladder<'a>, cycle: &[RuleId]) -> Option<Plan<'a>> {
        if ladder.operators().all(|(_, operator)| ladder.right(operator).is_none()) {
            return None;
        }
        let below: Vec<RuleId> =
            cycle.iter().copied().filter(|&rule| ladder.depth(rule).is_none()).collect();
        if !self.cycles(&below).is_empty() {
            return None;
        }
        // A plan may be dropped, so it must leave no trace in the repair.
        let saved = std::mem::take(&mut self.repair);
        self.host = ladder.operand;
        let mut alts = Vec::new();
        let expanded = self.alts[ladder.operand]
            .clone()
            .into_iter()
            .try_for_each(|alt| self.expand_to_levels(alt, &below, cycle, &mut alts));
        self.repair = saved;
        expanded.ok()?;
        if alts.iter().all(|alt| self.leads_into(&alt.parts, cycle)) {
            return None;
        }
        let uses = self.other_uses(&ladder, &alts, &below);
        let deepest_use = uses.into_iter().filter_map(|rule| ladder.depth(rule)).max().unwrap_or(0);
        let reach = reach(&ladder, &alts, deepest_use);
        Some(Plan { ladder, alts, reach, deepest_use })
    }

    fn expand_to_levels(
        &mut self,
        alt: Variant,
        below: &[RuleId],
        cycle: &[RuleId],
        out: &mut Vec<Variant>,
    ) -> Result<(), Unmendable> {
        if !self.leads_into(&alt.parts, cycle) {
            out.push(alt);
            return Ok(());
        }
        if first_call(&alt.parts)
            .is_some_and(|first| cycle.contains(&first) && !below.contains(&first))
        {
            if self.empty.all(&alt.parts[1..]) {
                return Err(Unmendable);
            }
            out.push(alt);
            return Ok(());
        }
        if alt.parts[0].is_inert() {
            return Err(Unmendable);
        }
        self.step(&alt.parts, |mender| {
            for next in mender.opened(&alt, cycle)? {
                mender.expand_to_levels(next, below, cycle, out)?;
            }
            Ok(())
        })
    }

    /// The rules that are used other than as a ladder's operand. Their language must stay.
    fn other_uses(&self, ladder: &Ladder, alts: &[Variant], below: &[RuleId]) -> Vec<RuleId> {
        let calls = |parts: &[Expr], ignored_end: Option<RuleId>| {
            let mut callees = Vec::new();
            for part in parts {
                part.walk(&mut |expr| callees.extend(expr.callee()));
            }
            if ignored_end.is_some() {
                callees.pop();
            }
            callees
        };
        let mut uses: IndexVec<RuleId, Vec<RuleId>> = self
            .alts
            .iter()
            .map(|own| own.iter().flat_map(|alt| calls(&alt.parts, None)).collect())
            .collect();
        for level in ladder.levels {
            let within = |operator: &Operator| {
                calls(&operator.tail, operator.right().filter(|&rule| ladder.depth(rule).is_some()))
            };
            uses[level.rule] = level.operators.iter().flat_map(within).collect();
        }
        let has_prefix = ladder.operators().any(|(_, operator)| operator.left.is_none());
        let within = |alt: &Variant| {
            let has_left = first_call(&alt.parts).and_then(|rule| ladder.depth(rule)).is_some();
            let tail = &alt.parts[usize::from(has_left)..];
            calls(tail, last_call(tail).filter(|&rule| rule == ladder.operand && !has_prefix))
        };
        uses[ladder.operand] = alts.iter().flat_map(within).collect();
        // The first rule may be the start.
        let graph = Graph::new(uses);
        let roots = graph.nodes().filter(|rule| *rule == RuleId::FIRST || !below.contains(rule));
        let is_live = graph.reachable(roots);
        let live = graph.nodes().filter(|&rule| is_live[rule]);
        live.flat_map(|rule| graph.successors(rule)).copied().chain([RuleId::FIRST]).collect()
    }
}

/// Whether the level has an infix operator whose operands are not both the level itself, which
/// ANTLR's precedence could not express.
fn is_layered(level: &Level, cycle: &[RuleId]) -> bool {
    level.operators.iter().any(|operator| match (operator.left, operator.right()) {
        (Some(left), Some(right)) => {
            cycle.contains(&right) && (left != level.rule || right != level.rule)
        }
        _ => false,
    })
}

/// Whether only one level has operators, and among them is one like `e '+' e`.
fn is_one_precedence_rule(ladder: &Ladder) -> bool {
    let mut levels = ladder.levels.iter().filter(|level| !level.operators.is_empty());
    let (Some(only), None) = (levels.next(), levels.next()) else { return false };
    only.operators.iter().any(|own| own.left == Some(only.rule) && own.right() == own.left)
}

fn reach(ladder: &Ladder, alts: &[Variant], deepest_use: usize) -> Reach {
    // Levels down to this one all match the same.
    let top = ladder.operators().next().map_or(0, |(depth, _)| depth);
    let is_inner = |rule| ladder.depth(rule).is_some_and(|depth| depth > top);
    if !ladder.is_regular() || deepest_use > top {
        return Reach::Everything;
    }
    if ladder.operators().all(|(depth, operator)| ladder.is_unrestricted(depth, operator)) {
        return Reach::Nothing;
    }
    let mut starts = alts.iter().filter_map(|alt| first_call(&alt.parts));
    if starts.any(|rule| rule != ladder.operand && is_inner(rule)) {
        Reach::Everything
    } else {
        Reach::Restricted
    }
}

/// The alternative with the operand rule in place of the level that it starts with.
fn narrowed(ladder: &Ladder, alt: &Variant) -> Variant {
    let Some(target) = first_call(&alt.parts).and_then(|rule| ladder.depth(rule)) else {
        return alt.clone();
    };
    let span = alt.parts[0].span;
    let mut parts = vec![Expr::new(ExprKind::Call(ladder.operand), span)];
    parts.extend(passing(ladder, target, span));
    parts.extend_from_slice(&alt.parts[1..]);
    Variant { parts, ..alt.clone() }
}

/// The marks that make an operand a whole level at depth `to`.
pub(super) fn passing(ladder: &Ladder, to: usize, span: Span) -> Vec<Expr> {
    let levels = ladder.levels[to..].iter().rev();
    levels.map(|level| close(level.rule, level.label.clone(), span)).collect()
}
