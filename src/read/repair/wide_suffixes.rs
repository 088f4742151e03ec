//! Keeps the sentences that are valid only if a suffix takes in operators, such as `a < b.c < d`
//! where `<` does not chain. Every other sentence must be read without the parts added here.

use super::ladder::{Ladder, Level, first_call, last_call};
use super::narrowing::{Plan, Reach, passing};
use super::variant::{Variant, any_of, close};
use super::{Mender, Unmendable};
use crate::read::grammar::Expr;
use crate::read::syntax::ast::{Suffix, Times};
use crate::source::Span;

impl Mender<'_> {
    /// Adds the sentences in which a suffix has to take in operators.
    pub(super) fn with_wide_suffixes(
        &mut self,
        plan: &Plan,
        narrowed: Vec<Variant>,
    ) -> Result<Vec<Variant>, Unmendable> {
        let Plan { ref ladder, ref alts, reach, .. } = *plan;
        let operand = ladder.operand;
        let bottom = ladder.levels.len();
        let span = alts[0].span;
        let mut rounds = Vec::new();
        let mut starts = Vec::new();
        for target in 0..=bottom {
            let own: Vec<&Variant> = alts
                .iter()
                .filter(|alt| {
                    first_call(&alt.parts).and_then(|rule| ladder.depth(rule)) == Some(target)
                })
                .collect();
            let Some(&first) = own.first() else { continue };
            let suffixes = any_of(own.iter().map(|alt| alt.parts[1..].to_vec()).collect(), span);
            let mut infixes = Vec::new();
            for (depth, operator) in ladder.operators().filter(|(depth, _)| *depth >= target) {
                if !plan.must_take_in(depth, operator) {
                    continue;
                }
                let mut parts = operator.tail.clone();
                parts.extend(finish(&ladder.levels[depth], span));
                parts.extend(self.climb(ladder, depth, target, span)?);
                match ladder.left(operator) {
                    Some(left) => infixes.push([passing(ladder, left, span), parts].concat()),
                    None => starts.push(Variant {
                        parts: [parts, suffixes.clone()].concat(),
                        ..first.clone()
                    }),
                }
            }
            let before = if reach == Reach::Everything {
                self.climb(ladder, bottom, target, span)?
            } else if infixes.is_empty() {
                continue;
            } else {
                vec![optional(infixes, Times::Optional, span)]
            };
            rounds.push([before, suffixes].concat());
        }
        if reach == Reach::Restricted && !rounds.is_empty() {
            let own = alts.iter().filter(|alt| alt.starts_with(operand));
            rounds.extend(own.map(|alt| alt.parts[1..].to_vec()));
        }
        let mut all = narrowed;
        if rounds.is_empty() {
            all.extend(starts);
            return Ok(all);
        }
        let round = [vec![close(operand, None, span)], any_of(rounds, span)].concat();
        let wide = Expr::sequence(round, span).repeat(Suffix::lazy(Times::Any), span);
        all.extend(starts);
        let is_atom =
            |alt: &Variant| !alt.starts_with(operand) && last_call(&alt.parts) != Some(operand);
        let mut result = Vec::new();
        for run in all.chunk_by(|a, b| is_atom(a) && is_atom(b) && a.label == b.label) {
            let mut alt = run[0].clone();
            if is_atom(&alt) {
                alt.parts = any_of(run.iter().map(|alt| alt.parts.clone()).collect(), alt.span);
                alt.parts.push(wide.clone());
            }
            result.push(alt);
        }
        Ok(result)
    }

    /// What may follow a whole level at depth `from` to make one at the looser depth `to`.
    fn climb(
        &mut self,
        ladder: &Ladder,
        from: usize,
        to: usize,
        span: Span,
    ) -> Result<Vec<Expr>, Unmendable> {
        if from == to {
            return Ok(Vec::new());
        }
        let level = &ladder.levels[to];
        let mut ways = Vec::new();
        for left in to + 1..=from {
            let own = level.operators.iter().filter(|own| ladder.left(own) == Some(left));
            let tails: Vec<Vec<Expr>> = own.map(|operator| operator.tail.clone()).collect();
            let after = match (left == to + 1, tails.is_empty()) {
                (true, true) => Vec::new(),
                (true, false) => vec![optional(tails, Times::Optional, span)],
                (false, true) => continue,
                (false, false) => any_of(tails, span),
            };
            let before = self.step(&after, |mender| mender.climb(ladder, from, left, span))?;
            ways.push([before, after].concat());
        }
        Ok([any_of(ways, span), finish(level, span)].concat())
    }

    /// The choice among a level's alternatives comes before the operand's loop, so it must not be
    /// one that needs the loop where another does not. Returns whether the level changed.
    pub(super) fn prefer_own_operators(&mut self, plan: &Plan, depth: usize) -> bool {
        let ladder = &plan.ladder;
        let has_loop = plan.reach == Reach::Everything
            || ladder.operators().any(|(at, own)| own.left.is_some() && plan.must_take_in(at, own));
        // Such an operator may start a wide suffix that takes in this level's own.
        let has_tighter_start =
            ladder.operators().any(|(at, own)| at > depth && plan.must_take_in(at, own));
        let level = &ladder.levels[depth];
        let next = ladder.levels.get(depth + 1).map_or(ladder.operand, |next| next.rule);
        let mut alts = self.alts[level.rule].clone();
        let is_passing = |alt: &Variant| alt.starts_with(next) && self.empty.all(&alt.parts[1..]);
        let Some(at) = alts.iter().position(is_passing) else { return false };
        let mut passing = alts.remove(at);
        let can_factor = (has_loop || has_tighter_start)
            && passing.parts.len() == 1
            && alts.iter().all(|alt| alt.label.is_none());
        let mut is_factored = false;
        if can_factor && alts.iter().any(|alt| alt.starts_with(next)) {
            let shared = alts.extract_if(.., |alt| alt.starts_with(next));
            let tails = shared.map(|alt| alt.parts[1..].to_vec()).collect();
            passing.parts.push(optional(tails, Times::Optional, passing.span));
            is_factored = true;
        }
        let has_rival = level.operators.iter().any(|operator| {
            operator.left != Some(level.rule) && plan.must_take_in(depth, operator)
        });
        let has_shared_start = alts.iter().any(|alt| alt.starts_with(next));
        let place = if has_rival || has_shared_start && has_tighter_start {
            alts.len()
        } else if has_shared_start && has_loop {
            0
        } else {
            at.min(alts.len())
        };
        alts.insert(place, passing);
        self.alts[level.rule] = alts;
        is_factored || place != at
    }
}

/// The mark that ends one alternative of a level, then a loop over its left-recursive ones.
fn finish(level: &Level, span: Span) -> Vec<Expr> {
    let mark = close(level.rule, None, span);
    let own = level.operators.iter().filter(|operator| operator.left == Some(level.rule));
    let tails: Vec<Vec<Expr>> =
        own.map(|operator| operator.tail.iter().chain([&mark]).cloned().collect()).collect();
    if tails.is_empty() { vec![mark] } else { vec![mark, optional(tails, Times::Any, span)] }
}

fn optional(options: Vec<Vec<Expr>>, times: Times, span: Span) -> Expr {
    Expr::sequence(any_of(options, span), span).repeat(Suffix::greedy(times), span)
}
