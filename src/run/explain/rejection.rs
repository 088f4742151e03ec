//! Explains why the engine stopped.
//!
//! The first run keeps nothing for this. It is replayed up to the first moment at which the
//! offending token is looked at, and all stacks are followed from there.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::describe::token_list;
use super::{fork_steps, limits, token_advice};
use crate::read::grammar::{ParserRuleId, PredicateId, TokenSet};
use crate::run::context::ParseContext;
use crate::run::engine::{DecisionId, Fork, Halt, Interpreter, Observer, PredictionCache, StateId};
use crate::run::replay::{Replay, Stop};
use crate::source::{Finding, code, words};

const UNSEEN_PREDICATE: &str = "a predicate with a `$` attribute steers only its own rule's \
                                choices, so the calling rule chose as if it were true";

/// The expected tokens that the message names.
const MAX_EXPECTED: usize = 8;
/// The innermost rule calls that a note names.
const MAX_CALLS: usize = 8;

pub(in crate::run) struct Rejection {
    pub finding: Finding,
    /// After a mismatch, the tokens that would have fitted.
    pub expected: TokenSet,
}

/// None if the run was not stopped by an error or a limit.
pub(in crate::run) fn explain(replay: &mut Replay, stop: &Stop) -> Option<Rejection> {
    let context = replay.context;
    let interpreter = &stop.interpreter;
    let finding = match stop.halt {
        Halt::Accepted | Halt::Paused => return None,
        Halt::Mismatch { token } => {
            let mismatch = Mismatch::analyse(replay, token);
            let finding = mismatch.finding(context);
            return Some(Rejection { finding, expected: mismatch.expected });
        }
        Halt::FailedPredicate { id } => failed_predicate(context, interpreter, id),
        Halt::Limit { decision: Some(id), excess } => {
            limits::in_fork(replay, interpreter, id, excess)
        }
        Halt::Limit { decision: None, excess } => limits::in_tree(context, interpreter, excess),
        Halt::EndlessEof => limits::endless_eof(context, interpreter),
    };
    Some(Rejection { finding, expected: TokenSet::default() })
}

fn failed_predicate(context: &ParseContext, interpreter: &Interpreter, id: PredicateId) -> Finding {
    let predicate = &context.model.predicates[id];
    let rule = context.rule_name(context.atn.rule_of(interpreter.state));
    let message = format!(
        "the predicate {} is false before {}",
        words::quote(&predicate.code),
        context.describe(interpreter.position)
    );
    let finding =
        Finding::new(&code::FAILED_PREDICATE, context.span(interpreter.position), message)
            .related(predicate.span, format!("in rule `{rule}`"));
    let is_at_left_edge = matches!(interpreter.frames[..], [_, .., own]
        if own.first_token as usize == interpreter.position);
    if is_at_left_edge && predicate.is_context_dependent() {
        finding.note(UNSEEN_PREDICATE)
    } else {
        finding
    }
}

/// The state of the parser before a token that no stack could take.
struct Mismatch<'a> {
    /// The index of that token.
    token: usize,
    /// Where the token is first looked at.
    interpreter: Interpreter<'a>,
    expected: TokenSet,
    /// The states at which the last stacks died.
    fronts: Vec<StateId>,
    /// Whether the start rule could have ended before the token.
    is_complete: bool,
    /// Present if the rules allow the token, so that predicates must have ruled it out.
    false_predicates: Option<BTreeSet<PredicateId>>,
}

impl<'a> Mismatch<'a> {
    fn analyse(replay: &mut Replay<'a>, token: usize) -> Self {
        let interpreter = replay.run_to(token);
        let stacks = &mut replay.cache.stacks;
        let last = fork_steps::live_stacks(&interpreter, stacks, token);
        let mut expected =
            fork_steps::expected(&interpreter, stacks, last, interpreter.callers.len());
        let fronts = stacks.fronts(interpreter.atn, last);
        let is_complete = stacks.is_nullable(last);
        let found = replay.context.token(token).kind;
        let mut false_predicates = None;
        if expected.contains(found) {
            expected.remove(found);
            false_predicates = Some(false_predicates_from(replay, interpreter.position));
        }
        Mismatch { token, interpreter, expected, fronts, is_complete, false_predicates }
    }

    fn finding(&self, context: &ParseContext) -> Finding {
        let message = format!("unexpected {}", context.describe(self.token));
        let mut finding = Finding::new(&code::UNEXPECTED_TOKEN, context.span(self.token), message);
        let names = token_list(context.model, &self.expected);
        if !names.is_empty() {
            finding =
                finding.label(format!("expected {}", words::list(&names, "or", MAX_EXPECTED)));
            finding.message = format!("{}; {}", finding.message, finding.label);
        }
        finding = self.show_last_stacks(context, finding);
        finding = self.show_calls(context, finding);
        if names.len() > MAX_EXPECTED + 1 {
            finding = finding.note(format!("acceptable here: {}", words::list(&names, "or", 60)));
        }
        if let Some(predicates) = &self.false_predicates {
            return self.blame_predicates(context, predicates, finding);
        }
        if self.is_complete && !context.model.conventions.start_implies_eof {
            finding = self.warn_of_silence(context, finding);
        }
        token_advice::explain_unexpected_token(context, self.token, &self.expected, finding)
    }

    fn show_last_stacks(&self, context: &ParseContext, mut finding: Finding) -> Finding {
        let atn = context.atn;
        // Those that had to go on say more than those that could have ended.
        let mut fronts = self.fronts.clone();
        fronts.sort_by_key(|&state| (atn.info(state).is_nullable, atn.info(state).span));
        for &state in fronts.iter().filter(|&&state| !atn.info(state).is_nullable).take(3) {
            finding = finding.related(atn.info(state).span, "a stack died here");
        }
        let mut rules: Vec<ParserRuleId> = Vec::new();
        for &state in &fronts {
            let rule = atn.rule_of(state);
            if !rules.contains(&rule) {
                rules.push(rule);
            }
        }
        if rules.is_empty() {
            return finding;
        }
        let subject = if fronts.len() == 1 { "stack" } else { "stacks" };
        let names = words::names(rules.iter().map(|&rule| context.rule_name(rule)));
        finding.note(format!("the last {subject} died in {names}"))
    }

    fn show_calls(&self, context: &ParseContext, finding: Finding) -> Finding {
        let Interpreter { frames, state, .. } = &self.interpreter;
        if frames.len() <= 1 {
            return finding;
        }
        // The first frame is the start rule's, which returns to no rule.
        let states = frames.iter().skip(1).map(|frame| frame.returns_to).chain([*state]);
        let mut path: Vec<&str> = states
            .rev()
            .take(MAX_CALLS)
            .map(|state| context.rule_name(context.atn.rule_of(state)))
            .collect();
        if frames.len() > MAX_CALLS {
            path.push("…");
        }
        path.reverse();
        finding.note(format!("the parser was in {}", path.join(" > ")))
    }

    fn blame_predicates(
        &self,
        context: &ParseContext,
        predicates: &BTreeSet<PredicateId>,
        mut finding: Finding,
    ) -> Finding {
        let chooser = &context.model.parser_rules[context.atn.rule_of(self.interpreter.state)];
        let mut is_any_unseen = false;
        for &id in predicates {
            let predicate = &context.model.predicates[id];
            let is_own = chooser.definitions().iter().any(|own| own.span.contains(predicate.span));
            is_any_unseen |= predicate.is_context_dependent() && !is_own;
            finding = finding.related(predicate.span, "this predicate is false here");
        }
        if is_any_unseen { finding.note(UNSEEN_PREDICATE) } else { finding }
    }

    /// Without `EOF` in the start rule, ANTLR's parser returns as soon as that is complete.
    fn warn_of_silence(&self, context: &ParseContext, mut finding: Finding) -> Finding {
        let rule = context.rule_name(context.start);
        let unread = words::count(context.tokens.visible.len() - 1 - self.token, "token");
        finding.message.push_str(" (ANTLR would stop here in silence)");
        finding
            .note(format!("`{rule}` is complete here, and {unread} would go unread"))
            .help(format!("end `{rule}` in `EOF` to make ANTLR report this"))
    }
}

/// The predicates that are false in the forks that read the token with this index, or a later one.
fn false_predicates_from(replay: &mut Replay, token: usize) -> BTreeSet<PredicateId> {
    let mut interpreter = replay.run_to(token);
    let mut collector = FalsePredicates { from: token, found: BTreeSet::new() };
    interpreter.run(replay.cache, &mut Vec::new(), &mut collector);
    collector.found
}

struct FalsePredicates {
    from: usize,
    found: BTreeSet<PredicateId>,
}

impl Observer for FalsePredicates {
    fn forked(
        &mut self,
        interpreter: &Interpreter,
        cache: &mut PredictionCache,
        decision: DecisionId,
        fork: Fork,
    ) -> ControlFlow<()> {
        if fork.last_token >= self.from {
            // Predicates prune only in a fork's first step.
            let stacks = &mut cache.stacks;
            let candidates = fork_steps::candidates(interpreter, stacks, decision);
            let step = fork_steps::step(interpreter, stacks, candidates, interpreter.position);
            self.found.extend(step.false_predicates);
        }
        ControlFlow::Continue(())
    }
}
