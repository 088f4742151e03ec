//! Takes the empty match out of an expression, and so out of the bodies of loops.

use super::variant::any_of;
use super::{Mender, Unmendable};
use crate::read::grammar::{Expr, ExprKind};
use crate::read::syntax::ast::Times;

/// The alternatives of an expression, each a sequence. There are none if it matches nothing at all.
type Options = Vec<Vec<Expr>>;

impl Mender<'_> {
    pub(super) fn close_loops(&mut self) -> Result<(), Unmendable> {
        for id in self.alts.indices() {
            let mut alts = self.alts[id].clone();
            self.host = id;
            for part in alts.iter_mut().flat_map(|alt| &mut alt.parts) {
                self.close_loops_in(part)?;
            }
            self.alts[id] = alts;
        }
        Ok(())
    }

    fn close_loops_in(&mut self, expr: &mut Expr) -> Result<(), Unmendable> {
        if let ExprKind::Repeat(body, suffix) = &expr.kind
            && suffix.times != Times::Optional
            && self.empty.expr(body)
        {
            self.repair.changed.insert(self.host);
            let options = self.rounds(body)?;
            let span = expr.span;
            *expr = if options.is_empty() {
                Expr::sequence(Vec::new(), span)
            } else {
                Expr::sequence(any_of(options, span), span)
                    .repeat(suffix.with_times(Times::Any), span)
            };
        }
        self.step(&[], |mender| {
            expr.children_mut().iter_mut().try_for_each(|child| mender.close_loops_in(child))
        })
    }

    /// What one round of a loop over `body` must match: `(a? b*)*` is `(a | b)*`.
    fn rounds(&mut self, body: &Expr) -> Result<Options, Unmendable> {
        match &body.kind {
            _ if !self.empty.expr(body) || body.children().iter().any(Expr::is_inert) => {
                self.non_empty(body)
            }
            ExprKind::Sequence(_) | ExprKind::Choice(_) | ExprKind::Repeat(..) => {
                let parts = body.children().iter().map(|part| self.rounds(part));
                Ok(parts.collect::<Result<Vec<_>, _>>()?.concat())
            }
            _ => self.non_empty(body),
        }
    }

    /// All that `expr` matches but the empty sequence.
    pub(super) fn non_empty(&mut self, expr: &Expr) -> Result<Options, Unmendable> {
        self.step(std::slice::from_ref(expr), |mender| mender.non_empty_step(expr))
    }

    fn non_empty_step(&mut self, expr: &Expr) -> Result<Options, Unmendable> {
        let span = expr.span;
        let mut options = Options::new();
        match &expr.kind {
            ExprKind::Sequence(parts) if !expr.is_literal() => {
                return self.non_empty_sequence(parts);
            }
            ExprKind::Choice(alts) => {
                for alt in alts {
                    options.extend(self.non_empty(alt)?);
                }
            }
            _ if !self.empty.expr(expr) => options.push(vec![expr.clone()]),
            ExprKind::Repeat(body, suffix) if suffix.times != Times::Optional => {
                let rounds = self.rounds(body)?;
                if !rounds.is_empty() {
                    let round = Expr::sequence(any_of(rounds, span), span);
                    options.push(vec![round.repeat(suffix.with_times(Times::AtLeastOnce), span)]);
                }
            }
            &ExprKind::Call(rule) => {
                self.note_inlined(rule);
                for alt in self.alts[rule].clone() {
                    options.extend(self.non_empty_sequence(&alt.closed(rule))?);
                }
                options = framed(options, expr);
            }
            ExprKind::Frame(body) => options = framed(self.non_empty(body)?, expr),
            _ => return self.non_empty_sequence(expr.children()),
        }
        Ok(options)
    }

    /// One of the parts must be the first to match something. Code and marks before it stay.
    pub(super) fn non_empty_sequence(&mut self, parts: &[Expr]) -> Result<Options, Unmendable> {
        if !self.empty.all(parts) {
            return Ok(vec![parts.to_vec()]);
        }
        let mut options = Options::new();
        for (at, part) in parts.iter().enumerate() {
            let own = self.non_empty(part)?;
            if !own.is_empty() {
                let before = parts[..at].iter().filter(|part| part.is_inert()).cloned();
                options.push(
                    before
                        .chain(any_of(own, part.span))
                        .chain(parts[at + 1..].iter().cloned())
                        .collect(),
                );
            }
        }
        Ok(options)
    }
}

fn framed(options: Options, original: &Expr) -> Options {
    let span = original.span;
    if options.is_empty() {
        return options;
    }
    vec![vec![Expr::new(
        ExprKind::Frame(Box::new(Expr::sequence(any_of(options, span), span))),
        span,
    )]]
}
