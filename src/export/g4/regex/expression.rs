//! Turns an automaton into a short expression, by removing one state at a time.

use std::collections::BTreeMap;

use super::stops::{Automaton, Stop};
use crate::read::grammar::{Expr, ExprKind, Look, SymbolSet};
use crate::read::syntax::ast::{Suffix, Times};
use crate::source::Span;

const MAX_STATES: usize = 400;
const MAX_PARTS: usize = 3000;

type Sequence = Vec<Expr>;

/// None if it would be too long to read, or matches nothing.
pub(super) fn of(automaton: &Automaton, span: Span) -> Option<Expr> {
    let (builder, count) =
        (Builder { span }, Some(automaton.next.len()).filter(|&count| count <= MAX_STATES)?);
    let (entry, exit) = (count, count + 1);
    let mut edges = BTreeMap::from([((entry, 0), Sequence::new())]);
    for (state, row) in automaton.next.iter().enumerate() {
        for (class, target) in automaton
            .classes
            .iter()
            .zip(row)
            .filter_map(|(class, target)| Some((class, (*target)?)))
        {
            builder.add(&mut edges, (state, target), vec![builder.symbols(class.clone())]);
        }
        let look = |set: &SymbolSet, negated| {
            vec![Look { negated, ..Look::ahead(builder.symbols(set.clone())) }.into()]
        };
        match &automaton.stops[state] {
            Stop::Never => {}
            Stop::Always => builder.add(&mut edges, (state, exit), Sequence::new()),
            Stop::Before(set) => builder.add(&mut edges, (state, exit), look(set, false)),
            Stop::NotBefore(set) => builder.add(&mut edges, (state, exit), look(set, true)),
        }
    }
    let mut left: Vec<usize> = (0..count).collect();
    while !left.is_empty() {
        let mut degrees = vec![(0, 0, false); count + 2];
        for &(from, to) in edges.keys() {
            if from == to {
                degrees[from].2 = true
            } else {
                (degrees[from].0, degrees[to].1) = (degrees[from].0 + 1, degrees[to].1 + 1)
            }
        }
        let state =
            left.remove((0..left.len()).rev().min_by_key(|&at| {
                (degrees[left[at]].0 * degrees[left[at]].1, degrees[left[at]].2)
            })?);
        let again: Sequence = edges
            .remove(&(state, state))
            .map(|body| builder.repeat(body, Times::Any))
            .into_iter()
            .collect();
        let (touching, others): (BTreeMap<_, _>, _) =
            edges.into_iter().partition(|((from, to), _)| *from == state || *to == state);
        edges = others;
        for ((from, _), before) in touching.iter().filter(|(edge, _)| edge.1 == state) {
            for ((_, to), after) in touching.iter().filter(|(edge, _)| edge.0 == state) {
                let path = [&before[..], &again, after].concat();
                let mut size = 0;
                path.iter().for_each(|part| part.walk(&mut |_| size += 1));
                if size > MAX_PARTS {
                    return None;
                }
                builder.add(&mut edges, (*from, *to), path);
            }
        }
    }
    Some(builder.tidy(builder.expr(ExprKind::Sequence(edges.remove(&(entry, exit))?))))
}

struct Builder {
    span: Span,
}

impl Builder {
    fn expr(&self, kind: ExprKind) -> Expr {
        Expr::new(kind, self.span)
    }

    /// No text holds a surrogate, so a set that spans them may as well.
    fn symbols(&self, set: SymbolSet) -> Expr {
        let spans_gap = set.contains(0xD7FF) && set.contains(0xE000);
        Expr::symbols(
            if spans_gap { set.union(&SymbolSet::range(0xD800_u32, 0xDFFF_u32)) } else { set },
            self.span,
        )
    }

    fn repeat(&self, mut body: Sequence, times: Times) -> Expr {
        match body.len() {
            1 => body.remove(0).repeat(times, true, self.span),
            _ => self.expr(ExprKind::Sequence(body)).repeat(times, true, self.span),
        }
    }

    fn add(
        &self,
        edges: &mut BTreeMap<(usize, usize), Sequence>,
        edge: (usize, usize),
        path: Sequence,
    ) {
        let joined = match edges.remove(&edge) {
            Some(old) => self.either(old, path),
            None => path,
        };
        edges.insert(edge, joined);
    }

    /// What the two share at either end is written once.
    fn either(&self, mut first: Sequence, mut second: Sequence) -> Sequence {
        let shared = first.iter().zip(&second).take_while(|(a, b)| a == b).count();
        let head: Sequence = first.drain(..shared).collect();
        second.drain(..shared);
        let shared =
            first.iter().rev().zip(second.iter().rev()).take_while(|(a, b)| a == b).count();
        let tail = first.split_off(first.len() - shared);
        second.truncate(second.len() - shared);
        let middle = match (&first[..], &second[..]) {
            ([], []) => None,
            ([], _) | (_, []) => Some(self.repeat([first, second].concat(), Times::Optional)),
            (
                [Expr { kind: ExprKind::Symbols(a), .. }],
                [Expr { kind: ExprKind::Symbols(b), .. }],
            ) => Some(self.symbols(a.union(b))),
            _ => {
                let alts = |parts: Sequence| match &parts[..] {
                    [Expr { kind: ExprKind::Choice(alts), .. }] => alts.clone(),
                    _ => vec![self.expr(ExprKind::Sequence(parts))],
                };
                Some(self.expr(ExprKind::Choice([alts(first), alts(second)].concat())))
            }
        };
        head.into_iter().chain(middle).chain(tail).collect()
    }

    /// Writes `x x*` as `x+`, and `(x+)?` as `x*`.
    fn tidy(&self, mut expr: Expr) -> Expr {
        expr.children_mut()
            .iter_mut()
            .for_each(|child| *child = self.tidy(std::mem::replace(child, Expr::never(self.span))));
        match expr.kind {
            ExprKind::Sequence(parts) => {
                let mut kept = Sequence::new();
                for mut part in parts {
                    if let ExprKind::Repeat(body, suffix @ Suffix { times: Times::Any, .. }) =
                        &mut part.kind
                    {
                        let once = if let ExprKind::Sequence(parts) = &body.kind {
                            &parts[..]
                        } else {
                            std::slice::from_ref(&**body)
                        };
                        if kept.ends_with(once) {
                            kept.truncate(kept.len() - once.len());
                            suffix.times = Times::AtLeastOnce;
                        }
                    }
                    kept.push(part);
                }
                self.expr(ExprKind::Sequence(kept))
            }
            ExprKind::Repeat(ref body, Suffix { times: Times::Optional, .. }) => {
                match &body.bare().kind {
                    ExprKind::Repeat(inner, Suffix { times: Times::AtLeastOnce, .. }) => {
                        inner.clone().repeat(Times::Any, true, self.span)
                    }
                    _ => expr,
                }
            }
            _ => expr,
        }
    }
}
