//! Predicates that stand where ANTLR cannot use them to choose, though a choice depends on them.

use rustc_hash::FxHashSet;

use crate::check::{Context, ParserTools, is_within};
use crate::read::grammar::{Model, Predicate, PredicateId, Rule, TokenType};
use crate::run::describe_branch;
use crate::run::engine::{Atn, Branch, BranchId, Choice, Decision, END, Op, StackGraph, StateId};
use crate::source::{Finding, code, words};

/// A choice that goes to the predicate's branch even when the predicate is false.
struct BlindChoice<'a> {
    decision: &'a Decision,
    taken: BranchId,
    /// The branch that would match instead.
    rival: BranchId,
    /// An input on which both fit, in quotes.
    example: Option<String>,
}

/// A way through a predicate, seen from one rule.
struct Passage {
    predicate: PredicateId,
    /// The predicate's state, or a call of its rule.
    site: StateId,
    /// The shortest tokens with which the rule of `site` matches this way.
    tokens: Vec<TokenType>,
}

pub(super) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    let model = context.model;
    for (state, &op) in tools.atn.ops.iter_enumerated() {
        if let Op::Predicate { id, .. } = op
            && let Some(choice) = blind_choice(model, tools, id, state)
        {
            found.push(finding(model, &model.predicates[id], &choice));
        }
    }
}

/// The predicates that ANTLR tests when it considers `view`: those before any token and any action,
/// unless they read a `$` attribute of another rule.
pub(super) fn choosing_predicates(atn: &Atn, view: StateId) -> Vec<PredicateId> {
    let mut found = Vec::new();
    if !atn.has_predicates {
        return found;
    }
    let own_rule = atn.rule_of(view);
    let mut work = vec![view];
    let mut seen = FxHashSet::default();
    while let Some(state) = work.pop() {
        if !seen.insert(state) {
            continue;
        }
        match atn.op(state) {
            Op::Predicate { id, next } => {
                if atn.rule_of(state) == own_rule || !atn.predicates[id].is_context_dependent {
                    found.push(id);
                }
                work.push(atn.view(next));
            }
            Op::Decide(id) | Op::Operators(id) => {
                work.extend(atn.decision(id).branches.iter().map(|branch| branch.view));
            }
            Op::Call { entry, resume, .. } => {
                work.push(atn.view(entry));
                work.push(if atn.info(entry).is_nullable { resume } else { END });
            }
            _ => {}
        }
    }
    found
}

/// The choice may lie in the predicate's own rule, or in one that calls it.
fn blind_choice<'a>(
    model: &Model,
    tools: &ParserTools<'a, '_>,
    predicate: PredicateId,
    state: StateId,
) -> Option<BlindChoice<'a>> {
    let mut in_own_rule = Vec::new();
    tools.paths.lead_to(state, &mut in_own_rule)?;
    tools.paths.complete(state, &mut in_own_rule)?;
    let choice_at = |site, matched: &[TokenType]| {
        let passage = Passage::new(tools, predicate, site, matched)?;
        let states = &tools.atn.routines[tools.atn.routine_of(site)].states;
        states.iter().find_map(|&state| passage.blind_choice_at(model, tools, state))
    };
    let calls = &tools.atn.routines[tools.atn.routine_of(state)].call_sites;
    choice_at(state, &[]).or_else(|| calls.iter().find_map(|&call| choice_at(call, &in_own_rule)))
}

impl Passage {
    /// `matched` is what the site itself consumes.
    fn new(
        tools: &ParserTools,
        predicate: PredicateId,
        site: StateId,
        matched: &[TokenType],
    ) -> Option<Passage> {
        let (Op::Predicate { next, .. } | Op::Call { next, .. }) = tools.atn.op(site) else {
            return None;
        };
        let mut tokens = Vec::new();
        tools.paths.lead_to(site, &mut tokens)?;
        tokens.extend(matched);
        tools.paths.complete(next, &mut tokens)?;
        Some(Passage { predicate, site, tokens })
    }

    /// Whether `state` is a decision on the way that only the predicate could settle.
    fn blind_choice_at<'a>(
        &self,
        model: &Model,
        tools: &ParserTools<'a, '_>,
        state: StateId,
    ) -> Option<BlindChoice<'a>> {
        let atn = tools.atn;
        let (Op::Decide(id) | Op::Operators(id)) = atn.op(state) else { return None };
        let decision = atn.decision(id);
        let taken = decision.branches.position(|branch| {
            branch.span.contains(atn.info(self.site).span)
                && !matches!(branch.choice, Choice::Leave | Choice::Stop)
        })?;
        let mut before = Vec::new();
        tools.paths.lead_to(state, &mut before)?;
        let rest = self.tokens.strip_prefix(&before[..])?;
        if choosing_predicates(atn, decision.branches[taken].view).contains(&self.predicate) {
            return None;
        }
        let fitting = fitting_branches(atn, &mut tools.stacks.borrow_mut(), decision, rest);
        if fitting.len() < 2 || fitting[0] != taken {
            return None;
        }
        // A rival that passes the same predicate is no way out.
        let blocked = atn_without(model, self.predicate);
        let rival =
            *fitting_branches(&blocked, &mut StackGraph::default(), decision, rest).first()?;
        if rival == taken {
            return None;
        }
        let sentence = tools.paths.sentence(state, rest);
        let input = sentence.and_then(|sentence| tools.speller.borrow_mut().spell(&sentence));
        Some(BlindChoice { decision, taken, rival, example: input.map(|input| input.quoted()) })
    }
}

/// The first two branches that match `tokens`, as far as there are any.
fn fitting_branches(
    atn: &Atn,
    stacks: &mut StackGraph,
    decision: &Decision,
    tokens: &[TokenType],
) -> Vec<BranchId> {
    let fits = |&id: &BranchId| stacks.accepts(atn, decision.branches[id].view, tokens);
    decision.branches.indices().filter(fits).take(2).collect()
}

/// The same states, but with no way past any predicate that has this one's code.
fn atn_without(model: &Model, predicate: PredicateId) -> Atn {
    let predicates = &model.predicates;
    let has_same_code = |&other: &PredicateId| predicates[other].code == predicates[predicate].code;
    let blocked: Vec<PredicateId> = predicates.indices().filter(has_same_code).collect();
    Atn::in_detail(model, &model.parser_rules, &blocked)
}

fn finding(model: &Model, predicate: &Predicate, choice: &BlindChoice) -> Finding {
    let rule = &model.parser_rules[choice.decision.rule];
    let taken = &choice.decision.branches[choice.taken];
    let rival = &choice.decision.branches[choice.rival];
    let text = words::quote(&words::one_line(model.sources.text(predicate.span)));
    let occasion = match &choice.example {
        Some(input) => format!("on {input}"),
        None => "where both fit".to_owned(),
    };
    let finding = |code, reason: &str| {
        let message = format!(
            "ANTLR cannot use the predicate {text} to choose in `{}`, since {reason}",
            rule.name
        );
        Finding::new(code, predicate.span, message)
            .related(rival.span, "this is never tried instead")
            .note(format!(
                "{occasion}, {} always wins; if the predicate is false the parse then fails, \
                 though {} would match",
                branch_name(model, rule, taken),
                branch_name(model, rule, rival)
            ))
    };
    if predicate.is_context_dependent() && !is_within(rule, predicate.span) {
        let reason = "a predicate with a `$` attribute steers only its own rule's choices";
        return finding(&code::UNSEEN_PREDICATE, reason).help(format!(
            "test the condition in `{}`, before the call, or keep the value in a member",
            rule.name
        ));
    }
    let advice = if opens_first_operand(rule, predicate) {
        "ANTLR's rewrite of a left-recursive rule puts an action before its first operand; put \
         another operand first, or label the alternatives"
    } else {
        "move the predicate to the start of the alternative, looking ahead from there if it must"
    };
    finding(&code::LATE_PREDICATE, "a token or an action comes before it").help(advice)
}

fn opens_first_operand(rule: &Rule, predicate: &Predicate) -> bool {
    let first_operand = rule.alts.iter().find(|alt| !alt.role.has_left_operand());
    rule.has_operators()
        && first_operand.is_some_and(|alt| alt.body.span.start == predicate.span.start)
}

fn branch_name(model: &Model, rule: &Rule, branch: &Branch) -> String {
    let alt = rule.alts.iter().find(|alt| alt.body.span == branch.span);
    if let Some(label) = alt.and_then(|alt| alt.label.as_ref()) {
        return format!("`{label}`");
    }
    match branch.choice {
        Choice::Alternatives { first, .. } => format!("alternative {first}"),
        _ => describe_branch(model, branch),
    }
}
