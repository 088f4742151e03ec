//! FIRST/FIRST and FIRST/FOLLOW conflicts, each classified within a budget of steps.

mod bounded;
mod overlap;
mod report;
mod search;

use std::cmp::Reverse;

pub(crate) use overlap::conflicted_rules;

use super::context::{Context, compile_assuming_true};
use crate::read::grammar::ParserRuleId;
use crate::run::Parser;
use crate::run::engine::{Paths, StackGraph};
use crate::run::example::Speller;
use crate::source::Finding;
use bounded::Bounded;
use search::{Outcome, Search};

/// Stacks are dropped between conflicts once they are this large.
const MAX_STACK_BYTES: usize = 64 << 20;

/// The order of the report, the worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Ambiguous,
    Unbounded,
    Unknown,
    Settled { lookahead: Reverse<usize> },
}

impl Rank {
    fn of(outcome: &Outcome) -> Rank {
        match *outcome {
            Outcome::Ambiguous { .. } => Rank::Ambiguous,
            Outcome::Unbounded(_) => Rank::Unbounded,
            Outcome::Unknown => Rank::Unknown,
            Outcome::Settled { lookahead } => Rank::Settled { lookahead: Reverse(lookahead) },
        }
    }
}

pub(super) fn find(context: &Context, start: ParserRuleId, speller: &mut Speller) -> Vec<Finding> {
    let Some(compiled) = compile_assuming_true(context.model) else { return Vec::new() };
    let atn = &compiled.atn;
    let paths = Paths::new(atn, context.model.usable_tokens(), start);
    let mut parser = Parser::new(compiled.clone(), start);
    let mut bounded = Bounded::new(atn, start);
    let mut stacks = StackGraph::default();
    let mut ranked = Vec::new();
    for conflict in overlap::conflicts(atn, start) {
        if stacks.bytes() > MAX_STACK_BYTES {
            stacks = StackGraph::default();
            bounded = Bounded::new(atn, start);
        }
        let outcome = match bounded.lookahead(&mut stacks, &conflict) {
            Some(lookahead) => Outcome::Settled { lookahead },
            None => Search {
                atn,
                stacks: &mut stacks,
                paths: &paths,
                speller,
                parser: &mut parser,
                conflict: &conflict,
            }
            .run(),
        };
        let finding = report::finding(context.model, speller, &conflict, &outcome);
        ranked.push((Rank::of(&outcome), finding));
    }
    ranked.sort_by_key(|(rank, finding)| (*rank, finding.span));
    ranked.into_iter().map(|(_, finding)| finding).collect()
}
