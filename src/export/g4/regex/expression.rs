//! Turns an automaton into a short expression, by state elimination.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::stops::{Automaton, StateId, Stop};
use crate::read::grammar::{Expr, ExprKind, Look, SymbolSet};
use crate::read::syntax::ast::{Suffix, Times};
use crate::source::Span;

const MAX_STATES: usize = 400;
const MAX_PARTS: usize = 3000;

type Sequence = Vec<Expr>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    from: StateId,
    to: StateId,
}

/// An automaton whose edges match whole expressions.
type Edges = BTreeMap<Edge, Sequence>;

#[derive(Clone, Copy, Default)]
struct Degree {
    incoming: usize,
    outgoing: usize,
    has_loop: bool,
}

/// None if it would be too long to read, or matches nothing.
pub(super) fn of(automaton: &Automaton, span: Span) -> Option<Expr> {
    let count = automaton.next.len();
    if count > MAX_STATES {
        return None;
    }
    let builder = Builder { span };
    // Two more states, which are never eliminated.
    let whole = Edge { from: StateId::new(count), to: StateId::new(count + 1) };
    let mut edges = builder.edges(automaton, whole.to);
    edges.insert(Edge { from: whole.from, to: Automaton::START }, Sequence::new());
    let mut remaining: Vec<StateId> = automaton.next.indices().collect();
    while let Some(state) = cheapest(&remaining, &edges, count + 2) {
        remaining.retain(|&other| other != state);
        edges = builder.eliminate(edges, state)?;
    }
    Some(builder.tidy(builder.expr(ExprKind::Sequence(edges.remove(&whole)?))))
}

/// The state whose elimination adds the fewest edges. Of equals, the last without a loop.
fn cheapest(candidates: &[StateId], edges: &Edges, state_count: usize) -> Option<StateId> {
    let mut degrees: IndexVec<StateId, _> = index_vec![Degree::default(); state_count];
    for &Edge { from, to } in edges.keys() {
        if from == to {
            degrees[from].has_loop = true;
        } else {
            degrees[from].outgoing += 1;
            degrees[to].incoming += 1;
        }
    }
    candidates.iter().copied().rev().min_by_key(|&state| {
        let Degree { incoming, outgoing, has_loop } = degrees[state];
        (incoming * outgoing, has_loop)
    })
}

fn size(path: &[Expr]) -> usize {
    let mut size = 0;
    for part in path {
        part.walk(&mut |_| size += 1);
    }
    size
}

struct Builder {
    span: Span,
}

impl Builder {
    /// The automaton's transitions, and an edge to `exit` from each state where it may stop.
    fn edges(&self, automaton: &Automaton, exit: StateId) -> Edges {
        let mut edges = Edges::new();
        let ahead = |set: &SymbolSet| Look::ahead(self.symbols(set.clone()));
        for (from, row) in automaton.next.iter_enumerated() {
            for (class, &target) in automaton.classes.iter().zip(row) {
                if let Some(to) = target {
                    self.add(&mut edges, Edge { from, to }, vec![self.symbols(class.clone())]);
                }
            }
            let condition = match &automaton.stops[from] {
                Stop::Never => continue,
                Stop::Always => Sequence::new(),
                Stop::Before(set) => vec![ahead(set).into()],
                Stop::NotBefore(set) => vec![ahead(set).negate().into()],
            };
            self.add(&mut edges, Edge { from, to: exit }, condition);
        }
        edges
    }

    /// Replaces each path through `state` by one edge. None if one would be too long.
    fn eliminate(&self, mut edges: Edges, state: StateId) -> Option<Edges> {
        let own_loop = match edges.remove(&Edge { from: state, to: state }) {
            Some(body) => vec![self.repeat(body, Times::Any)],
            None => Sequence::new(),
        };
        let (touching, mut others): (Edges, Edges) =
            edges.into_iter().partition(|(edge, _)| edge.from == state || edge.to == state);
        for (incoming, before) in touching.iter().filter(|(edge, _)| edge.to == state) {
            for (outgoing, after) in touching.iter().filter(|(edge, _)| edge.from == state) {
                let path = [&before[..], &own_loop, after].concat();
                if size(&path) > MAX_PARTS {
                    return None;
                }
                self.add(&mut others, Edge { from: incoming.from, to: outgoing.to }, path);
            }
        }
        Some(others)
    }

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
            1 => body.remove(0).repeat(Suffix::greedy(times), self.span),
            _ => self.expr(ExprKind::Sequence(body)).repeat(Suffix::greedy(times), self.span),
        }
    }

    fn add(&self, edges: &mut Edges, edge: Edge, path: Sequence) {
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
        for child in expr.children_mut() {
            *child = self.tidy(std::mem::replace(child, Expr::never(self.span)));
        }
        match expr.kind {
            ExprKind::Sequence(parts) => self.expr(ExprKind::Sequence(with_plus_loops(parts))),
            ExprKind::Repeat(ref body, Suffix { times: Times::Optional, .. }) => {
                match &body.bare().kind {
                    ExprKind::Repeat(inner, Suffix { times: Times::AtLeastOnce, .. }) => {
                        inner.clone().repeat(Suffix::greedy(Times::Any), self.span)
                    }
                    _ => expr,
                }
            }
            _ => expr,
        }
    }
}

/// Writes `x x*` as `x+`.
fn with_plus_loops(parts: Sequence) -> Sequence {
    let mut kept = Sequence::new();
    for mut part in parts {
        if let ExprKind::Repeat(body, suffix) = &mut part.kind
            && suffix.times == Times::Any
        {
            let once = match &body.kind {
                ExprKind::Sequence(parts) => parts,
                _ => std::slice::from_ref(&**body),
            };
            if kept.ends_with(once) {
                kept.truncate(kept.len() - once.len());
                suffix.times = Times::AtLeastOnce;
            }
        }
        kept.push(part);
    }
    kept
}
