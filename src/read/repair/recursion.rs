//! Makes left recursion direct.
//!
//! One rule of each cycle is the head. Whatever hides the cycle at the start of its alternatives
//! is spelt out in place, so the order of the alternatives, which is their precedence, stays.
//! Only suffixes move.

use super::variant::{Variant, any_of};
use super::{Mender, Unmendable};
use crate::read::analysis::{Graph, left_calls_in};
use crate::read::grammar::{Expr, ExprKind, RuleId, define_id};
use crate::read::syntax::ast::{Suffix, Times};

/// Longer cycles are not searched for a rule that breaks them alone.
const MAX_CANDIDATES: usize = 64;

define_id! {
    /// A rule's position in a sorted subset of the rules.
    struct SubsetIndex;
}

/// One of the sequences that the first part of an alternative stands for.
struct Expansion {
    parts: Vec<Expr>,
    is_right_associative: bool,
}

impl Expansion {
    fn new(parts: Vec<Expr>) -> Expansion {
        Expansion { parts, is_right_associative: false }
    }
}

impl Mender<'_> {
    /// Leaves only operators as left recursion among `rules`, which are sorted.
    pub(super) fn untangle(&mut self, rules: &[RuleId]) -> Result<(), Unmendable> {
        for cycle in self.cycles(rules) {
            if cycle.len() <= MAX_CANDIDATES && self.narrow(&cycle)? {
                self.step(&[], |mender| mender.untangle(&cycle))?;
                continue;
            }
            let without = |head| cycle.iter().copied().filter(|&id| id != head).collect::<Vec<_>>();
            // The best head has operators already, then breaks the cycle alone, then is called
            // from outside it.
            let merit = |&&id: &&RuleId| {
                (
                    self.has_operators(id),
                    cycle.len() <= MAX_CANDIDATES && self.cycles(&without(id)).is_empty(),
                    self.callers.successors(id).iter().any(|caller| !cycle.contains(caller)),
                )
            };
            let head = *cycle.iter().rev().max_by_key(merit).ok_or(Unmendable)?;
            self.step(&[], |mender| mender.untangle(&without(head)))?;
            self.host = head;
            let mut expanded = Vec::new();
            for alt in self.alts[head].clone() {
                self.expand(alt, &cycle, &mut expanded)?;
            }
            if !self.has_operators(head) {
                self.inline_prefixes(&mut expanded);
            }
            self.alts[head] = self.with_suffixes_first(expanded, &cycle);
            self.repair.changed.insert(head);
            self.repair.recursive.insert(head);
        }
        Ok(())
    }

    fn is_operator(&self, alt: &Variant, rule: RuleId) -> bool {
        alt.starts_with(rule) && !self.empty.all(&alt.parts[1..])
    }

    pub(super) fn has_operators(&self, rule: RuleId) -> bool {
        self.alts[rule].iter().any(|alt| self.is_operator(alt, rule))
    }

    pub(super) fn cycles(&self, rules: &[RuleId]) -> Vec<Vec<RuleId>> {
        let callees = |&id: &RuleId| {
            let mut callees = Vec::new();
            for alt in self.alts[id].iter().filter(|alt| !self.is_operator(alt, id)) {
                left_calls_in(&alt.parts, self.empty, &mut |callee, _| {
                    callees.extend(rules.binary_search(&callee).map(SubsetIndex::new))
                });
            }
            callees
        };
        let cycles = Graph::new(rules.iter().map(callees).collect()).cycles();
        cycles
            .into_iter()
            .map(|cycle| cycle.into_iter().map(|at| rules[at.index()]).collect())
            .collect()
    }

    pub(super) fn leads_into(&self, parts: &[Expr], cycle: &[RuleId]) -> bool {
        let mut leads = false;
        left_calls_in(parts, self.empty, &mut |callee, _| leads |= cycle.contains(&callee));
        leads
    }

    /// Adds the alternatives that `alt` stands for. Each starts with the head, or not with the
    /// cycle.
    fn expand(
        &mut self,
        alt: Variant,
        cycle: &[RuleId],
        out: &mut Vec<Variant>,
    ) -> Result<(), Unmendable> {
        if !self.leads_into(&alt.parts, cycle) {
            out.push(alt);
            return Ok(());
        }
        let first = &alt.parts[0];
        let rest = &alt.parts[1..];
        let with = |parts: Vec<Expr>| Variant { parts, ..alt.clone() };
        if alt.starts_with(self.host) {
            let tails = self.non_empty_sequence(rest)?;
            out.extend(tails.into_iter().map(|tail| with([vec![first.clone()], tail].concat())));
            return Ok(());
        }
        self.step(&alt.parts, |mender| {
            if first.is_inert() {
                return mender.expand_behind(first, with(rest.to_vec()), cycle, out);
            }
            for next in mender.opened(&alt, cycle)? {
                mender.expand(next, cycle, out)?;
            }
            Ok(())
        })
    }

    /// The alternatives that `alt` stands for once its first part is spelt out.
    pub(super) fn opened(
        &mut self,
        alt: &Variant,
        cycle: &[RuleId],
    ) -> Result<Vec<Variant>, Unmendable> {
        let expansions = self.expansions(&alt.parts[0], cycle)?;
        let variants = expansions.into_iter().map(|expansion| Variant {
            parts: [&expansion.parts, &alt.parts[1..]].concat(),
            is_right_associative: alt.is_right_associative || expansion.is_right_associative,
            ..alt.clone()
        });
        Ok(variants.collect())
    }

    /// Code cannot stand before a left operand, so it goes behind. The node of an empty match is
    /// dropped.
    fn expand_behind(
        &mut self,
        inert: &Expr,
        rest: Variant,
        cycle: &[RuleId],
        out: &mut Vec<Variant>,
    ) -> Result<(), Unmendable> {
        let from = out.len();
        self.expand(rest, cycle, out)?;
        if matches!(inert.kind, ExprKind::Close(_)) {
            return Ok(());
        }
        for alt in &mut out[from..] {
            let is_behind = alt.starts_with(self.host);
            if is_behind {
                self.repair.moved_code.insert(self.host);
            }
            alt.parts.insert(usize::from(is_behind), inert.clone());
        }
        Ok(())
    }

    /// The sequences that the first part of an alternative stands for.
    fn expansions(&mut self, first: &Expr, cycle: &[RuleId]) -> Result<Vec<Expansion>, Unmendable> {
        let span = first.span;
        let options: Vec<Vec<Expr>> = match &first.kind {
            _ if !self.leads_into(std::slice::from_ref(first), cycle) => {
                let present = self.non_empty(first)?;
                let mut options = Vec::new();
                if !present.is_empty() {
                    options.push(any_of(present, span));
                }
                let is_lazy = matches!(&first.kind, ExprKind::Repeat(_, suffix) if !suffix.greedy);
                options.insert(if is_lazy { 0 } else { options.len() }, Vec::new());
                return Ok(options.into_iter().map(Expansion::new).collect());
            }
            &ExprKind::Call(rule) => {
                self.note_inlined(rule);
                let options = self.body(rule);
                return Ok(self.grouped(options, cycle, first));
            }
            ExprKind::Choice(alts) => alts.iter().map(|alt| vec![alt.clone()]).collect(),
            ExprKind::Repeat(body, suffix) => {
                let more = (suffix.times != Times::Optional)
                    .then(|| body.clone().repeat(suffix.with_times(Times::Any), span));
                let mut options = vec![std::iter::once((**body).clone()).chain(more).collect()];
                if suffix.times != Times::AtLeastOnce {
                    options.insert(usize::from(suffix.greedy), Vec::new());
                }
                options
            }
            _ => vec![first.children().to_vec()],
        };
        Ok(self.grouped(options.into_iter().map(Expansion::new).collect(), cycle, first))
    }

    /// Neighbours that do not lead into the cycle stay together as one group.
    fn grouped(&self, options: Vec<Expansion>, cycle: &[RuleId], first: &Expr) -> Vec<Expansion> {
        let runs = options.chunk_by(|a, b| {
            !self.leads_into(&a.parts, cycle) && !self.leads_into(&b.parts, cycle)
        });
        runs.map(|run| Expansion {
            parts: any_of(run.iter().map(|option| option.parts.clone()).collect(), first.span),
            is_right_associative: run[0].is_right_associative,
        })
        .collect()
    }

    /// A rule's alternatives for inlining. Its own operators become a loop after its operands.
    fn body(&self, rule: RuleId) -> Vec<Expansion> {
        let (operators, operands): (Vec<&Variant>, Vec<&Variant>) =
            self.alts[rule].iter().partition(|alt| self.is_operator(alt, rule));
        let Some(span) = operators.first().map(|alt| alt.span) else {
            return operands
                .iter()
                .map(|alt| Expansion {
                    parts: alt.closed(rule),
                    is_right_associative: alt.is_right_associative,
                })
                .collect();
        };
        let tails = operators.iter().map(|alt| alt.closed(rule).split_off(1)).collect();
        let mut parts = any_of(operands.iter().map(|alt| alt.closed(rule)).collect(), span);
        parts.push(
            Expr::sequence(any_of(tails, span), span).repeat(Suffix::greedy(Times::Any), span),
        );
        vec![Expansion::new(parts)]
    }

    /// Whether it is a one-part prefix operator or a cast. A longer form such as `'if' e 'then' e`
    /// does not count, since it reaches as far right as it can.
    fn is_prefix(&self, alt: &Variant) -> bool {
        let [operator @ .., operand] = &alt.parts[..] else { return false };
        let is_cast = self.first_literal(operator) == Some("'('");
        operand.kind == ExprKind::Call(self.host)
            && (operator.len() == 1 || is_cast)
            && !self.empty.expr(&operator[0])
    }

    /// Where each operator has a rule of its own, one like `negation : '-' expr` or a cast is
    /// inlined too, so that it gets the precedence of its place.
    fn inline_prefixes(&mut self, alts: &mut Vec<Variant>) {
        let head = self.host;
        for at in (0..alts.iter().rposition(|alt| alt.starts_with(head)).unwrap_or(0)).rev() {
            if let [Expr { kind: ExprKind::Call(rule), .. }] = alts[at].parts[..]
                && self.alts[rule].iter().all(|alt| self.is_prefix(alt) && !alt.starts_with(rule))
            {
                let original = alts[at].clone();
                alts.splice(
                    at..=at,
                    self.alts[rule]
                        .iter()
                        .map(|alt| Variant { parts: alt.closed(rule), ..original.clone() }),
                );
                self.note_inlined(rule);
            }
        }
    }
}
