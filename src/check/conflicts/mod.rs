//! FIRST/FIRST and FIRST/FOLLOW conflicts, each classified within a budget of steps.

mod bounded;

mod search;

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Context;
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{ExprKind, Model, TokenType};
use crate::run::engine::{
    Atn, Branch, Choice, Decision, EpsilonClosure, Paths, StackGraph, StateId,
};
use crate::run::example::Speller;
use crate::run::{Compiled, Parser, Settings, describe_branch, token_list};
use crate::source::{Finding, code, words};
use search::{Outcome, Search};

/// Stacks are dropped between conflicts once they are this large.
const MAX_STACK_BYTES: usize = 64 << 20;

/// Branches of one decision that overlap in their next token, directly or through each other.
struct Conflict<'a> {
    state: StateId,
    decision: &'a Decision,
    branches: Vec<&'a Branch>,
    tokens: FixedBitSet,
    /// Whether a branch takes one of the tokens only by matching nothing.
    involves_follow: bool,
}

pub(super) fn find(context: &Context, speller: &mut Speller) -> Vec<Finding> {
    let settings = Settings { assumptions: Assumptions::all_true(), ..Settings::default() };
    let Ok(compiled) = Compiled::new(context.model.clone(), settings).map(Arc::new) else {
        return Vec::new();
    };
    let start = context.entries[0];
    let (atn, mut parser) = (&compiled.atn, Parser::new(compiled.clone(), start));
    let (paths, mut stacks) =
        (Paths::new(atn, context.model.usable_tokens(), start), StackGraph::default());
    let (mut bounded, mut ranked) = (bounded::Bounded::default(), Vec::new());
    for conflict in conflicts(atn, start) {
        if stacks.bytes() > MAX_STACK_BYTES {
            (stacks, bounded) = Default::default();
        }
        let outcome = match bounded.lookahead(atn, &mut stacks, &conflict, start) {
            Some(k) => Outcome::Settled(k),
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
        let rank = match outcome {
            Outcome::Ambiguous { .. } => (0, 0),
            Outcome::Unbounded { .. } => (1, 0),
            Outcome::Unknown => (2, 0),
            Outcome::Settled(k) => (3, usize::MAX - k),
        };
        ranked.push((rank, finding(context.model, speller, &conflict, outcome)));
    }
    ranked.sort_by_key(|(rank, finding)| (*rank, finding.span));
    ranked.into_iter().map(|(_, finding)| finding).collect()
}

/// By rule, whether the next token fails to settle one of its decisions.
pub(crate) fn conflicted_rules(atn: &Atn, start: usize) -> Vec<bool> {
    let mut has_conflict = vec![false; atn.routines.len()];
    conflicts(atn, start).iter().for_each(|conflict| has_conflict[conflict.decision.rule] = true);
    has_conflict
}

/// The conflicts in the rules that `start` reaches.
fn conflicts(atn: &Atn, start: usize) -> Vec<Conflict<'_>> {
    let (mut closure, mut found, reached) =
        (EpsilonClosure::default(), Vec::new(), atn.calls.reachable([start]));
    for (state, decision) in
        atn.written_decisions().filter(|(_, decision)| reached[decision.routine as usize])
    {
        let mut groups: Vec<(Conflict, FixedBitSet, FixedBitSet)> = Vec::new();
        for branch in &decision.branches {
            let mut first = FixedBitSet::with_capacity(atn.token_count);
            closure.add_first(atn, branch.view, &mut first);
            let mut own = first.clone();
            if atn.info(branch.view).is_nullable {
                own.union_with(&atn.routines[decision.routine as usize].follow);
            }
            let mut inside = first;
            if matches!(branch.choice, Choice::Leave | Choice::Stop) {
                inside.clear();
            }
            let mut outside = own.clone();
            outside.difference_with(&inside);
            let mut joined = (
                Conflict {
                    state,
                    decision,
                    branches: vec![branch],
                    tokens: FixedBitSet::new(),
                    involves_follow: false,
                },
                own,
                outside,
            );
            for (other, all, outside) in
                groups.extract_if(.., |group| !group.1.is_disjoint(&joined.1)).collect::<Vec<_>>()
            {
                joined.0.tokens.union_with(&(&all & &joined.1));
                joined.0.tokens.union_with(&other.tokens);
                joined.0.branches.extend(other.branches);
                joined.1.union_with(&all);
                joined.2.union_with(&outside);
            }
            groups.push(joined);
        }
        for (mut conflict, _, outside) in
            groups.into_iter().filter(|group| group.0.branches.len() > 1)
        {
            conflict.branches.sort_by_key(|branch| {
                decision.branches.iter().position(|other| std::ptr::eq(other, *branch))
            });
            conflict.involves_follow = !conflict.tokens.is_disjoint(&outside);
            found.push(conflict);
        }
    }
    found
}

fn finding(model: &Model, speller: &mut Speller, conflict: &Conflict, outcome: Outcome) -> Finding {
    let (decision, rule) = (conflict.decision, &model.parser_rules[conflict.decision.rule].name);
    let kind = if conflict.involves_follow { "FIRST/FOLLOW" } else { "FIRST/FIRST" };
    let head = format!(
        "{kind} conflict in `{rule}` on {}",
        words::list(token_list(model, &conflict.tokens), "and", 4)
    );
    let rivals = format!(
        "the rivals are {}",
        words::list(
            conflict.branches.iter().map(|branch| describe_branch(model, branch)),
            "and",
            5
        )
    );
    match outcome {
        Outcome::Settled(k) => {
            Finding::new(&code::CONFLICT, decision.span, format!("{head} is settled by {k} tokens"))
                .note(rivals)
        }
        Outcome::Unknown => Finding::new(
            &code::UNKNOWN_CONFLICT,
            decision.span,
            format!("{head} is of unknown depth"),
        )
        .note(rivals)
        .note(
            "within its budget the search found no bound, no repeating prefix and no ambiguous \
             input",
        ),
        Outcome::Unbounded { branches, prefix, repeated } => {
            let [prefix, repeated] = [prefix, repeated]
                .map(|tokens: Vec<TokenType>| words::quote(&speller.phrase(&tokens)));
            let finding = Finding::new(
                &code::UNBOUNDED_LOOKAHEAD,
                decision.span,
                format!("{head} needs unbounded lookahead"),
            )
            .note(rivals)
            .note(format!(
                "after {prefix}, {repeated} can come again and again before the choice is made"
            ));
            match shared_prefix(model, decision, &branches) {
                Some((shared, factored)) => finding
                    .note(format!("they share the prefix `{shared}`"))
                    .help(format!("factor it out: `{factored}`")),
                None => finding
                    .help("factor out what they share, which lies in the rules that they use"),
            }
        }
        Outcome::Ambiguous { input, ambiguity } => {
            let related = ambiguity.diagnostic.finding.related.iter().cloned();
            let finding = Finding::new(
                &code::AMBIGUOUS,
                decision.span,
                format!("{head} is ambiguous: {input} has two readings"),
            );
            let mut finding =
                related.fold(finding, |finding, (span, text)| finding.related(span, text));
            for ((verb, alternative), reading) in ["ANTLR takes", "the other is"]
                .iter()
                .zip(&ambiguity.alternatives)
                .zip(&ambiguity.readings)
            {
                finding =
                    finding.note(format!("{verb} {alternative}:\n  {}", words::clip(reading, 600)));
            }
            let has_predicate = model.parser_rules[decision.rule]
                .has(|expr| matches!(expr.kind, ExprKind::Predicate(_)));
            if has_predicate {
                finding.note("predicates were taken as true; they may settle it")
            } else {
                finding
            }
        }
    }
}

/// The elements with which the branches all start as written, and the branches with those factored
/// out.
fn shared_prefix(
    model: &Model,
    decision: &Decision,
    branches: &[&Branch],
) -> Option<(String, String)> {
    let mut alts: Vec<Vec<String>> = Vec::new();
    model.parser_rules[decision.rule].walk(&mut |expr| {
        let is_branch = |branch: &&Branch| {
            branch.span == expr.span && matches!(branch.choice, Choice::Alternatives { .. })
        };
        if matches!(expr.kind, ExprKind::Sequence(_)) && branches.iter().any(is_branch) {
            alts.push(
                expr.children()
                    .iter()
                    .map(|part| words::one_line(model.sources.text(part.span)))
                    .collect(),
            );
        }
    });
    let first =
        alts.first().filter(|_| alts.len() == branches.len() && !decision.is_operators())?;
    let length = (0..first.len())
        .take_while(|&at| alts.iter().all(|alt| alt.get(at) == Some(&first[at])))
        .count();
    let rests: Vec<String> =
        alts.iter().map(|alt| alt[length..].join(" ")).filter(|rest| !rest.is_empty()).collect();
    let (shared, mark) =
        (first[..length].join(" "), if rests.len() < alts.len() { "?" } else { "" });
    (length > 0).then(|| {
        (shared.clone(), words::clip(&format!("{shared} ({}){mark}", rests.join(" | ")), 300))
    })
}
