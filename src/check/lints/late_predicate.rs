//! Predicates that stand where ANTLR cannot use them to choose, though a choice depends on them.

use rustc_hash::FxHashSet;

use crate::check::{Context, ParserTools};
use crate::read::grammar::{Predicate, TokenType};
use crate::run::engine::{Atn, Branch, Choice, Decision, END, Op, StackGraph, StateId};
use crate::source::{Finding, code, words};

/// The predicates that ANTLR tests when it considers `view`: those before any token and any action,
/// unless they read a `$` attribute of another rule.
pub(super) fn choosing_predicates(atn: &Atn, view: StateId) -> Vec<u32> {
    let mut found = Vec::new();
    if !atn.has_tests {
        return found;
    }
    let own_rule = atn.rule_of(view);
    let mut work = vec![view];
    let mut seen = FxHashSet::default();
    while let Some(state) = work.pop() {
        match atn.op(state) {
            _ if !seen.insert(state) => {}
            Op::Predicate { id, next } => {
                if atn.rule_of(state) == own_rule || !atn.is_context_dependent[id as usize] {
                    found.push(id);
                }
                work.push(atn.view(next));
            }
            Op::Decide(id) | Op::Operators(id) => {
                work.extend(atn.decision(id).branches.iter().map(|branch| branch.view))
            }
            Op::Call { entry, resume, .. } => work
                .extend([atn.view(entry), if atn.info(entry).is_nullable { resume } else { END }]),
            _ => {}
        }
    }
    found
}

pub(super) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    let atn = tools.atn;
    for (state, op) in (0..).zip(&atn.ops) {
        let &Op::Predicate { id, .. } = op else { continue };
        let mut inner = Vec::new();
        if tools
            .paths
            .lead_to(state, &mut inner)
            .and_then(|()| tools.paths.complete(state, &mut inner))
            .is_none()
        {
            continue;
        }
        // The choice may lie in the predicate's own rule, or in one that calls it.
        let callers = atn.routines[atn.info(state).routine as usize]
            .call_sites
            .iter()
            .map(|&call| (call, Some(&inner[..])));
        found.extend(
            [(state, None)]
                .into_iter()
                .chain(callers)
                .find_map(|(site, inner)| at_site(context, tools, id, site, inner)),
        );
    }
}

/// `site` is the predicate, or a call of its rule, which then matches `inner`.
fn at_site(
    context: &Context,
    tools: &ParserTools,
    id: u32,
    site: StateId,
    inner: Option<&[TokenType]>,
) -> Option<Finding> {
    let (atn, span) = (tools.atn, tools.atn.info(site).span);
    let mut tokens = Vec::new();
    tools.paths.lead_to(site, &mut tokens)?;
    tokens.extend(inner.unwrap_or_default());
    let (Op::Predicate { next, .. } | Op::Call { next, .. }) = atn.op(site) else {
        return None;
    };
    tools.paths.complete(next, &mut tokens)?;
    let states = &atn.routines[atn.info(site).routine as usize].states;
    states.iter().find_map(|&state| {
        let (Op::Decide(decision) | Op::Operators(decision)) = atn.op(state) else {
            return None;
        };
        let decision = atn.decision(decision);
        let index = decision.branches.iter().position(|branch| {
            branch.span.contains(span) && !matches!(branch.choice, Choice::Leave | Choice::Stop)
        })?;
        let mut before = Vec::new();
        tools.paths.lead_to(state, &mut before)?;
        let rest = tokens
            .strip_prefix(&before[..])
            .filter(|_| !choosing_predicates(atn, decision.branches[index].view).contains(&id))?;
        let stacks = &mut *tools.stacks.borrow_mut();
        let mut takers = (0..decision.branches.len())
            .filter(|&at| stacks.accepts(atn, decision.branches[at].view, rest));
        takers.next().filter(|&first| first == index).and(takers.next())?;
        // A rival that passes the same test is no way out.
        let (model, mut stacks) = (context.model, StackGraph::default());
        let alike: Vec<usize> = (0..model.predicates.len())
            .filter(|&other| model.predicates[other].code == model.predicates[id as usize].code)
            .collect();
        let blocked = Atn::in_detail(model, context.parser.rules, &alike);
        let mut takers = (0..decision.branches.len())
            .filter(|&at| stacks.accepts(&blocked, decision.branches[at].view, rest));
        let rival = takers.next().filter(|&rival| rival != index)?;
        let example = tools
            .paths
            .sentence(state, rest)
            .and_then(|sentence| tools.speller.borrow_mut().spell(&sentence));
        Some(finding(
            context,
            decision,
            &context.model.predicates[id as usize],
            [index, rival],
            example.map(|input| input.quoted()),
        ))
    })
}

fn finding(
    context: &Context,
    decision: &Decision,
    predicate: &Predicate,
    rivals: [usize; 2],
    example: Option<String>,
) -> Finding {
    let span = predicate.span;
    let [own, other] = rivals.map(|index| &decision.branches[index]);
    let rule = &context.parser.rules[decision.rule];
    let name = |branch: &Branch| match (
        branch.choice,
        rule.alts
            .iter()
            .find(|alt| alt.body.span == branch.span)
            .and_then(|alt| alt.label.as_ref()),
    ) {
        (_, Some(label)) => format!("`{label}`"),
        (Choice::Alternatives { first, .. }, None) => format!("alternative {first}"),
        _ => crate::run::describe_branch(context.model, branch),
    };
    let code = words::quote(&words::one_line(context.model.sources.text(span)));
    let is_in_other_rule = !rule.definitions().iter().any(|own| own.span.contains(span));
    let is_unseen = predicate.is_context_dependent() && is_in_other_rule;
    let (kind, reason) = if is_unseen {
        (
            &code::UNSEEN_PREDICATE,
            "a predicate with a `$` attribute steers only its own rule's choices",
        )
    } else {
        (&code::LATE_PREDICATE, "a token or an action comes before it")
    };
    let message = format!(
        "ANTLR cannot use the predicate {code} to choose in `{}`, since {reason}",
        rule.name
    );
    let on = example.map_or_else(|| "where both fit".to_owned(), |input| format!("on {input}"));
    let finding = Finding::new(kind, span, message)
        .related(other.span, "this is never tried instead")
        .note(format!(
            "{on}, {} always wins; if the predicate is false the parse then fails, though {} \
             would match",
            name(own),
            name(other)
        ));
    if is_unseen {
        return finding.help(format!(
            "test the condition in `{}`, before the call, or keep the value in a member",
            rule.name
        ));
    }
    let is_first_operand = rule.has_operators()
        && rule
            .alts
            .iter()
            .find(|alt| !alt.role.has_left_operand())
            .is_some_and(|alt| alt.body.span.start == span.start);
    match is_first_operand {
        true => finding.help(
            "ANTLR's rewrite of a left-recursive rule puts an action before its first operand; \
             put another operand first, or label the alternatives",
        ),
        false => finding.help(
            "move the predicate to the start of the alternative, looking ahead from there if it \
             must",
        ),
    }
}
