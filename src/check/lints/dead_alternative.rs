//! Alternatives that can never be chosen, since earlier ones match all that they do.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::late_predicate::choosing_predicates;
use crate::check::{Context, ParserTools};
use crate::engine::Classes;
use crate::engine::{Branch, Choice, Decision, Openings, Program, SetId, Stacks};
use crate::source::{Finding, code, words};

/// Tokens that one proof may step over.
const MAX_STEPS: usize = 600;

pub(super) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    let (program, mut openings) = (tools.program, Openings::default());
    let [mut earlier, mut own] = [(); 2].map(|()| FixedBitSet::with_capacity(program.token_count));
    for (_, decision) in program.written_decisions() {
        earlier.clear();
        for (index, branch) in decision
            .branches
            .iter()
            .enumerate()
            .filter(|(_, branch)| matches!(branch.choice, Choice::Alternatives { .. }))
        {
            own.clear();
            openings.add_first(program, branch.view, &mut own);
            let is_explained = || {
                found.iter().any(|other| {
                    other.code == &code::LATE_PREDICATE
                        && other.related.iter().any(|related| related.0 == branch.span)
                })
            };
            if index > 0 && own.is_subset(&earlier) && !is_explained() {
                found.extend(examine(context, tools, decision, index));
            }
            earlier.union_with(&own);
        }
    }
}

fn number(branch: &Branch) -> u32 {
    if let Choice::Alternatives { first, .. } = branch.choice { first } else { u32::MAX }
}

fn examine(
    context: &Context,
    tools: &ParserTools,
    decision: &Decision,
    index: usize,
) -> Option<Finding> {
    let (program, stacks, branch) =
        (tools.program, &mut *tools.stacks.borrow_mut(), &decision.branches[index]);
    let mut tokens = Vec::new();
    tools.paths.complete(branch.target, &mut tokens)?;
    // A later operator may bind tighter and so be on offer when an earlier one is not.
    let mut rivals: Vec<&Branch> =
        decision.branches[..index].iter().filter(|rival| number(rival) < number(branch)).collect();
    let taker = *rivals.iter().find(|rival| stacks.accepts(program, rival.view, &tokens))?;
    rivals.retain(|rival| choosing_predicates(program, rival.view).is_empty());
    let mut covers = |rivals: &[&Branch]| {
        let sets: Vec<SetId> =
            rivals.iter().map(|rival| stacks.push(program, rival.view, SetId::DONE)).collect();
        let all = sets.into_iter().fold(SetId::NONE, |all, set| stacks.union(program, all, set));
        let own = stacks.push(program, branch.view, SetId::DONE);
        includes(program, stacks, all, own)
    };
    let is_alone = rivals.iter().any(|rival| rival.span == taker.span) && covers(&[taker]);
    if !is_alone && !covers(&rivals) {
        return None;
    }
    let rule = &context.parser.rules[decision.rule];
    let place = if decision.span == rule.span || decision.is_operators() {
        format!("`{}`", rule.name)
    } else {
        format!("this group in `{}`", rule.name)
    };
    let cause = if is_alone {
        format!("alternative {} matches", number(taker))
    } else {
        "earlier ones match".to_owned()
    };
    let example = tools.speller.borrow_mut().phrase(&tokens);
    let example = if example.is_empty() { "nothing".to_owned() } else { words::quote(&example) };
    Some(
        Finding::new(
            &code::DEAD_ALTERNATIVE,
            branch.span,
            format!(
                "alternative {} of {place} can never be chosen: {cause} all that it does",
                number(branch)
            ),
        )
        .related(taker.span, format!("this also matches {example}, and comes first"))
        .help("remove it or, if its tree is the one you want, move it up"),
    )
}

/// Whether `all` provably accepts every sequence that `own` does.
fn includes(program: &Program, stacks: &mut Stacks, all: SetId, own: SetId) -> bool {
    let (mut work, mut seen, mut steps) =
        (std::collections::VecDeque::from([(all, own)]), FxHashSet::default(), 0);
    let mut classes = Classes::default();
    while let Some((all, own)) = work.pop_front() {
        if stacks.covers(program, all, own) {
            continue;
        }
        if all == SetId::NONE || (stacks.is_nullable(own) && !stacks.is_nullable(all)) {
            return false;
        }
        let tokens = stacks.first(program, own);
        if !tokens.is_subset(&stacks.first(program, all)) {
            return false;
        }
        let fronts = [stacks.fronts(program, all), stacks.fronts(program, own)].concat();
        for token in classes.representatives(program, fronts, tokens) {
            let next = (stacks.after(program, all, token), stacks.after(program, own, token));
            steps += 1;
            if next.0 == SetId::NONE || steps > MAX_STEPS {
                return false;
            }
            work.extend(seen.insert(next).then_some(next));
        }
    }
    true
}
