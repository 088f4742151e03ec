//! Alternatives that can never be chosen, since earlier ones match all that they do.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::late_predicate::choosing_predicates;
use crate::check::{Context, ParserTools};
use crate::read::grammar::{Model, TokenSet, TokenType};
use crate::run::engine::{
    Atn, Branch, Choice, Decision, EpsilonClosure, StackGraph, StackSetId, TokenClasses,
    WrittenDecision,
};
use crate::source::{Finding, code, words};

/// Tokens that one proof may step over.
const MAX_STEPS: usize = 600;

/// A branch that is a written alternative.
#[derive(Clone, Copy)]
struct Numbered<'a> {
    branch: &'a Branch,
    number: u32,
}

struct DeadAlternative<'a> {
    dead: Numbered<'a>,
    /// Its shortest match, and the first alternative that takes that.
    example: Vec<TokenType>,
    taker: Numbered<'a>,
    /// Whether the taker matches all that it does, without the other earlier ones.
    taker_suffices: bool,
}

pub(super) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    let atn = tools.atn;
    let mut closure = EpsilonClosure::default();
    let mut first_of_earlier = TokenSet::new(atn.token_count);
    let mut first = TokenSet::new(atn.token_count);
    for WrittenDecision { decision, .. } in atn.written_decisions() {
        let alts: Vec<Numbered> = decision.branches.iter().filter_map(numbered).collect();
        first_of_earlier.clear();
        for (index, &alt) in alts.iter().enumerate() {
            first.clear();
            closure.add_first(atn, alt.branch.view, &mut first);
            if index > 0
                && first.is_subset(&first_of_earlier)
                && !loses_to_late_predicate(alt.branch, found)
                && let Some(dead) = prove_dead(tools, alt, &alts[..index])
            {
                found.push(finding(context.model, tools, decision, &dead));
            }
            first_of_earlier.union_with(&first);
        }
    }
}

fn numbered(branch: &Branch) -> Option<Numbered<'_>> {
    match branch.choice {
        Choice::Alternatives { first, .. } => Some(Numbered { branch, number: first }),
        _ => None,
    }
}

fn loses_to_late_predicate(branch: &Branch, found: &[Finding]) -> bool {
    let late_predicates = found.iter().filter(|other| other.code == &code::LATE_PREDICATE);
    late_predicates.flat_map(|other| &other.related).any(|&(span, _)| span == branch.span)
}

fn prove_dead<'a>(
    tools: &ParserTools,
    alt: Numbered<'a>,
    preferred: &[Numbered<'a>],
) -> Option<DeadAlternative<'a>> {
    let atn = tools.atn;
    let stacks = &mut *tools.stacks.borrow_mut();
    let mut example = Vec::new();
    tools.paths.complete(alt.branch.target, &mut example)?;
    // A later operator may bind tighter and so be on offer when an earlier one is not.
    let mut rivals = preferred.to_vec();
    rivals.retain(|rival| rival.number < alt.number);
    let taker = *rivals.iter().find(|rival| stacks.accepts(atn, rival.branch.view, &example))?;
    rivals.retain(|rival| choosing_predicates(atn, rival.branch.view).is_empty());
    let taker_suffices = rivals.iter().any(|rival| rival.branch.span == taker.branch.span)
        && cover(atn, stacks, &[taker], alt);
    if !taker_suffices && !cover(atn, stacks, &rivals, alt) {
        return None;
    }
    Some(DeadAlternative { dead: alt, example, taker, taker_suffices })
}

/// Whether the rivals provably match all that `alt` does.
fn cover(atn: &Atn, stacks: &mut StackGraph, rivals: &[Numbered], alt: Numbered) -> bool {
    let mut all = StackSetId::NONE;
    for rival in rivals {
        let set = stacks.push(atn, rival.branch.view, StackSetId::EMPTY);
        all = stacks.union(atn, all, set);
    }
    let own = stacks.push(atn, alt.branch.view, StackSetId::EMPTY);
    includes(atn, stacks, all, own)
}

/// Whether `all` provably accepts every sequence that `own` does.
fn includes(atn: &Atn, stacks: &mut StackGraph, all: StackSetId, own: StackSetId) -> bool {
    let mut work = VecDeque::from([(all, own)]);
    let mut seen = FxHashSet::default();
    let mut classes = TokenClasses::default();
    let mut steps = 0;
    while let Some((all, own)) = work.pop_front() {
        if stacks.covers(atn, all, own) {
            continue;
        }
        if all == StackSetId::NONE || (stacks.is_nullable(own) && !stacks.is_nullable(all)) {
            return false;
        }
        let tokens = stacks.first(atn, own);
        if !tokens.is_subset(&stacks.first(atn, all)) {
            return false;
        }
        let fronts = [stacks.fronts(atn, all), stacks.fronts(atn, own)].concat();
        for token in classes.representatives(atn, fronts, tokens) {
            let next_all = stacks.after(atn, all, token);
            let next_own = stacks.after(atn, own, token);
            steps += 1;
            if next_all == StackSetId::NONE || steps > MAX_STEPS {
                return false;
            }
            if seen.insert((next_all, next_own)) {
                work.push_back((next_all, next_own));
            }
        }
    }
    true
}

fn finding(
    model: &Model,
    tools: &ParserTools,
    decision: &Decision,
    proof: &DeadAlternative,
) -> Finding {
    let rule = &model.parser_rules[decision.rule];
    let place = if decision.span == rule.span || decision.is_operators() {
        format!("`{}`", rule.name)
    } else {
        format!("this group in `{}`", rule.name)
    };
    let cause = if proof.taker_suffices {
        format!("alternative {} matches", proof.taker.number)
    } else {
        "earlier ones match".to_owned()
    };
    let example = tools.speller.borrow_mut().phrase(&proof.example);
    let example = if example.is_empty() { "nothing".to_owned() } else { words::quote(&example) };
    let message = format!(
        "alternative {} of {place} can never be chosen: {cause} all that it does",
        proof.dead.number
    );
    Finding::new(&code::DEAD_ALTERNATIVE, proof.dead.branch.span, message)
        .related(proof.taker.branch.span, format!("this also matches {example}, and comes first"))
        .help("remove it or, if its tree is the one you want, move it up")
}
