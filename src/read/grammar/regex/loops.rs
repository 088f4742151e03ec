//! Counted loops, possessive loops and atomic groups, in terms of plain loops and look-aheads.

use crate::read::grammar::{Expr, ExprKind, Look, SymbolSet};
use crate::read::syntax::MAX_NESTING;
use crate::read::syntax::ast::{Suffix, Times};

/// Most parts that a loop or an atomic group may expand to.
const MAX_PARTS: usize = 10_000;
/// A look-around counts as this many parts, since each one is a test of its own in the lexer.
const PARTS_OF_LOOK: usize = 40;

/// The expression, or why there is none.
type Expanded = Result<Expr, String>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Greed {
    Greedy,
    Lazy,
    Possessive,
}

impl Greed {
    fn suffix(self, times: Times) -> Suffix {
        Suffix { times, greedy: self != Greed::Lazy }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Quantifier {
    least: usize,
    most: Option<usize>,
    pub greed: Greed,
}

impl Quantifier {
    pub fn greedy(least: usize, most: Option<usize>) -> Quantifier {
        Quantifier { least, most, greed: Greed::Greedy }
    }
}

/// Whether `expr` can match the empty text, if its look-arounds allow.
pub(crate) fn is_nullable(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Symbols(_) => false,
        ExprKind::Choice(alts) => alts.iter().any(is_nullable),
        ExprKind::Repeat(_, suffix) if suffix.times != Times::AtLeastOnce => true,
        _ => expr.children().iter().all(is_nullable),
    }
}

pub(crate) fn first_chars(expr: &Expr) -> SymbolSet {
    if let ExprKind::Symbols(set) = &expr.kind {
        return set.clone();
    }
    let mut first = SymbolSet::default();
    for part in expr.children() {
        first = first.union(&first_chars(part));
        if matches!(expr.kind, ExprKind::Sequence(_)) && !is_nullable(part) {
            break;
        }
    }
    first
}

/// Whether `expr` can match the empty text anywhere, and tries that last.
fn is_empty_last(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Sequence(parts) => parts.iter().all(is_empty_last),
        ExprKind::Choice(alts) => alts
            .split_last()
            .is_some_and(|(last, others)| is_empty_last(last) && !others.iter().any(is_nullable)),
        ExprKind::Repeat(body, suffix) if is_nullable(body) => suffix.greedy && is_empty_last(body),
        ExprKind::Repeat(_, suffix) => suffix.greedy && suffix.times != Times::AtLeastOnce,
        _ => false,
    }
}

fn size(expr: &Expr) -> usize {
    match &expr.kind {
        ExprKind::Look(look) if look.is_word_boundary => PARTS_OF_LOOK,
        ExprKind::Look(look) => PARTS_OF_LOOK + size(&look.body),
        _ => 1 + expr.children().iter().map(size).sum::<usize>(),
    }
}

fn depth(expr: &Expr) -> usize {
    1 + expr.children().iter().map(depth).max().unwrap_or(0)
}

fn too_large() -> String {
    format!("this repetition expands past the limit of {MAX_PARTS} parts")
}

pub(super) fn repeat(atom: Expr, quantifier: Quantifier) -> Expanded {
    let Quantifier { least, most, greed } = quantifier;
    let span = atom.span;
    let copies = most.unwrap_or(least);
    let is_copied = copies > 1 || greed == Greed::Possessive;
    if is_copied && size(&atom).saturating_mul(copies.max(1)) > MAX_PARTS {
        return Err(too_large());
    }
    let round = if greed == Greed::Possessive { atomic(&atom)? } else { atom.clone() };
    // Java ends a loop at its first empty round, which plain copies of the body would not.
    let is_lazy = greed == Greed::Lazy;
    if copies > 1
        && greed != Greed::Possessive
        && is_nullable(&atom)
        && (is_lazy || !is_empty_last(&atom))
    {
        return until_empty_round(&atom, quantifier);
    }
    let stop = || Expr::from(Look::ahead(atom.clone()).negate());
    let mut parts = vec![round.clone(); least];
    let optional = copies - least;
    match (most, greed) {
        (None, Greed::Possessive) if is_nullable(&atom) => return Err(empty_round()),
        (None, _) => {
            let times = if parts.pop().is_some() { Times::AtLeastOnce } else { Times::Any };
            parts.push(round.repeat(greed.suffix(times), span));
            if greed == Greed::Possessive {
                parts.push(stop());
            }
        }
        (_, Greed::Possessive) => {
            parts.extend(vec![Expr::choice(vec![round, stop()], span); optional])
        }
        // A lazy loop tries more rounds before it tries another way through the last one.
        (_, Greed::Lazy) if optional > 1 && has_choice(&atom) => {
            if depth(&atom) + 2 * optional > 3 * MAX_NESTING {
                return Err(format!("this nests deeper than the limit of {MAX_NESTING}"));
            }
            let mut rounds = atom.clone().repeat(Suffix::lazy(Times::Optional), span);
            for _ in 1..optional {
                let more = Expr::sequence(vec![atom.clone(), rounds], span);
                rounds = more.repeat(Suffix::lazy(Times::Optional), span);
            }
            parts.push(rounds);
        }
        _ => parts.extend(vec![round.repeat(greed.suffix(Times::Optional), span); optional]),
    }
    Ok(if parts.len() == 1 { parts.remove(0) } else { Expr::sequence(parts, span) })
}

/// A counted loop in which only a round that takes some text is followed by more.
fn until_empty_round(body: &Expr, Quantifier { least, most, greed }: Quantifier) -> Expanded {
    let span = body.span;
    let ways = ways(body)?;
    let mut rest = match most {
        Some(_) => Expr::sequence(Vec::new(), span),
        None => body.clone().repeat(greed.suffix(Times::Any), span),
    };
    for round in (0..most.unwrap_or(least)).rev() {
        let runs = ways.chunk_by(|first, second| first.takes_text == second.takes_text);
        let alts = runs.map(|run| {
            let head = Expr::choice(run.iter().map(|way| way.expr.clone()).collect(), span);
            if run[0].takes_text { Expr::sequence(vec![head, rest.clone()], span) } else { head }
        });
        rest = Expr::choice(alts.collect(), span);
        if round >= least {
            rest = rest.repeat(greed.suffix(Times::Optional), span);
        }
        if size(&rest) > MAX_PARTS || depth(&rest) > 3 * MAX_NESTING {
            return Err(too_large());
        }
    }
    Ok(rest)
}

/// A part of an expression that either always takes some text or never does.
struct Way {
    expr: Expr,
    takes_text: bool,
}

/// In the order in which Java tries them.
fn ways(expr: &Expr) -> Result<Vec<Way>, String> {
    let span = expr.span;
    let nothing = || Way { expr: Expr::sequence(Vec::new(), span), takes_text: false };
    let joined = |head: &Expr, tail: &Expr| match &head.kind {
        ExprKind::Sequence(parts) => {
            Expr::sequence(parts.iter().chain([tail]).cloned().collect(), span)
        }
        _ => Expr::sequence(vec![head.clone(), tail.clone()], span),
    };
    let within_limit = |found: Vec<Way>| {
        let parts: usize = found.iter().map(|way| size(&way.expr)).sum();
        if parts > MAX_PARTS { Err(too_large()) } else { Ok(found) }
    };
    let mut found = Vec::new();
    match &expr.kind {
        _ if !is_nullable(expr) => found.push(Way { expr: expr.clone(), takes_text: true }),
        ExprKind::Choice(alts) => {
            for alt in alts {
                found.extend(ways(alt)?);
            }
        }
        ExprKind::Sequence(parts) => {
            found.push(nothing());
            for part in parts {
                let tails = ways(part)?;
                let mut longer = Vec::new();
                for head in &found {
                    if head.takes_text {
                        longer.push(Way { expr: joined(&head.expr, part), takes_text: true });
                    } else {
                        let join =
                            |tail: &Way| Way { expr: joined(&head.expr, &tail.expr), ..*tail };
                        longer.extend(tails.iter().map(join));
                    }
                }
                found = within_limit(longer)?;
            }
        }
        ExprKind::Repeat(body, suffix) => {
            found = ways(body)?;
            if suffix.times != Times::Optional {
                let more = (**body).clone().repeat(suffix.with_times(Times::Any), span);
                for way in found.iter_mut().filter(|way| way.takes_text) {
                    way.expr = joined(&way.expr, &more);
                }
            }
            if suffix.times != Times::AtLeastOnce {
                found.insert(if suffix.greedy { found.len() } else { 0 }, nothing());
            }
        }
        _ => found.push(Way { expr: expr.clone(), takes_text: false }),
    }
    within_limit(found)
}

fn has_choice(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Choice(_) | ExprKind::Repeat(..))
        || expr.children().iter().any(has_choice)
}

fn empty_round() -> String {
    "a loop that gives nothing back cannot be run on a part that may match nothing".to_owned()
}

/// `(?>expr)`: only the first way in which `expr` matches.
pub(super) fn atomic(expr: &Expr) -> Expanded {
    Atomic { parts_left: MAX_PARTS }.first_way(expr, &[])
}

struct Atomic {
    parts_left: usize,
}

impl Atomic {
    /// The first way through `expr` after which `then` matches. Each later way is guarded by a
    /// look-ahead that the earlier ones fail.
    fn first_way(&mut self, expr: &Expr, then: &[&Expr]) -> Expanded {
        let span = expr.span;
        // What can always match nothing cannot make a way fail.
        let then =
            &then[..then.iter().rposition(|part| !is_empty_last(part)).map_or(0, |at| at + 1)];
        match &expr.kind {
            ExprKind::Sequence(parts) => {
                let all: Vec<&Expr> = parts.iter().chain(then.iter().copied()).collect();
                let ways = (0..parts.len()).map(|at| self.first_way(all[at], &all[at + 1..]));
                Ok(Expr::sequence(ways.collect::<Result<_, _>>()?, span))
            }
            ExprKind::Choice(alts) => {
                let mut ways = Vec::new();
                for (at, alt) in alts.iter().enumerate() {
                    let mut way = Vec::new();
                    for earlier in alts[..at].iter().filter(|earlier| may_overlap(earlier, alt)) {
                        way.push(self.fails(&[&[earlier], then].concat(), expr)?);
                    }
                    way.push(self.first_way(alt, then)?);
                    ways.push(Expr::sequence(way, span));
                }
                Ok(Expr::choice(ways, span))
            }
            ExprKind::Repeat(body, suffix) if suffix.times == Times::Optional => {
                let mut alts = vec![(**body).clone(), Expr::sequence(Vec::new(), span)];
                if !suffix.greedy {
                    alts.reverse();
                }
                self.first_way(&Expr::choice(alts, span), then)
            }
            ExprKind::Repeat(body, _) if is_nullable(body) => Err(empty_round()),
            ExprKind::Repeat(body, suffix) => {
                let more = (**body).clone().repeat(Suffix::greedy(Times::Any), span);
                let after_round = [&[&more], then].concat();
                let round = self.first_way(body, &after_round)?;
                self.spend(size(&round))?;
                let parts = if suffix.greedy {
                    let again = if then.is_empty() { &[] } else { &after_round[..] };
                    let stop = self.fails(&[&[&**body], again].concat(), expr)?;
                    vec![round.repeat(Suffix::greedy(suffix.times), span), stop]
                } else {
                    let forced = Expr::sequence(vec![self.fails(then, expr)?, round.clone()], span);
                    let first = (suffix.times == Times::AtLeastOnce).then_some(round);
                    first
                        .into_iter()
                        .chain([forced.repeat(Suffix::greedy(Times::Any), span)])
                        .collect()
                };
                Ok(Expr::sequence(parts, span))
            }
            _ => Ok(expr.clone()),
        }
    }

    /// A look-ahead, at the place of `owner`, that `parts` do not match in a row.
    fn fails(&mut self, parts: &[&Expr], owner: &Expr) -> Expanded {
        self.spend(PARTS_OF_LOOK + parts.iter().map(|part| size(part)).sum::<usize>())?;
        let body = Expr::sequence(parts.iter().copied().cloned().collect(), owner.span);
        Ok(Look::ahead(body).negate().into())
    }

    fn spend(&mut self, parts: usize) -> Result<(), String> {
        self.parts_left = self.parts_left.checked_sub(parts).ok_or_else(too_large)?;
        Ok(())
    }
}

fn may_overlap(first: &Expr, second: &Expr) -> bool {
    is_nullable(first)
        || is_nullable(second)
        || !first_chars(first).intersect(&first_chars(second)).is_empty()
}
