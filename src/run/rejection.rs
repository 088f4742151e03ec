//! Explains why the engine stopped.
//!
//! The fast run keeps nothing for this. It is repeated up to the first moment at
//! which the fatal token is looked at, and all stacks are followed from there.

use fixedbitset::FixedBitSet;

use super::context::{ParseContext, describe_branch, token_list};
use super::replay::{expected, replay};
use super::token_advice::{SpacedToken, explain_hiding_action, explain_import_order};
use crate::read::grammar::{EOF, Fate, RuleId};
use crate::run::engine::{
    ConfigSet, DecisionId, Excess, Fork, Halt, Interpreter, Observer, PredictionCache, StackSetId,
    StateId,
};
use crate::source::{Finding, Span, code, words};

const UNSEEN_PREDICATE: &str = "a predicate with a `$` attribute steers only its own rule's \
                                choices, so the calling rule chose as if it were true";

/// After a mismatch, `acceptable` holds the tokens that would have fitted.
pub(super) fn finding(
    context: &ParseContext,
    cache: &mut PredictionCache,
    interpreter: &Interpreter,
    halt: Halt,
    acceptable: &mut FixedBitSet,
) -> Option<Finding> {
    let here = context.span(interpreter.position);
    Some(match halt {
        Halt::Accepted | Halt::Paused => return None,
        Halt::Mismatch { token } => mismatch(context, cache, token, acceptable),
        Halt::FailedPredicate { id } => {
            let predicate = &context.model.predicates[id as usize];
            let message = format!(
                "the predicate {} is false before {}",
                words::quote(&predicate.code),
                context.describe(interpreter.position)
            );
            let finding = Finding::new(&code::FAILED_PREDICATE, here, message).related(
                predicate.span,
                format!("in rule `{}`", context.rule_name(context.atn.rule_of(interpreter.state))),
            );
            let is_at_left_edge = matches!(interpreter.frames[..], [_, .., own]
                if own.first_token as usize == interpreter.position);
            if is_at_left_edge && predicate.is_context_dependent() {
                finding.note(UNSEEN_PREDICATE)
            } else {
                finding
            }
        }
        Halt::Limit { decision, excess } => limit(context, cache, interpreter, decision, excess),
        Halt::EndlessEof => {
            Finding::new(&code::LIMIT, here, "the grammar goes on matching `EOF` without end")
                .related(context.atn.info(interpreter.state).span, "this never consumes anything")
        }
    })
}

pub(super) fn too_long(context: &ParseContext) -> Finding {
    Finding::new(
        &code::LIMIT,
        Span::new(context.file, 0..0),
        format!(
            "the input is too long for the limit of {} MiB of memory",
            context.compiled.settings.limits.bytes >> 20
        ),
    )
    .help("raise it with `--memory-limit`")
}

fn limit(
    context: &ParseContext,
    cache: &mut PredictionCache,
    interpreter: &Interpreter,
    id: Option<DecisionId>,
    excess: Excess,
) -> Finding {
    let settings = &context.compiled.settings;
    let needs = match excess {
        Excess::Stacks => {
            format!("more than {}", words::count(settings.limits.stacks as usize, "stack"))
        }
        Excess::Memory => format!("more than the limit of {} MiB", settings.limits.bytes >> 20),
        Excess::Time => {
            format!("more than the limit of {:?}", settings.time_limit)
        }
    };
    let Some(id) = id else {
        return Finding::new(
            &code::LIMIT,
            context.span(interpreter.position),
            format!("the tree needs {needs} here"),
        );
    };
    let decision = context.atn.decision(id);
    let message =
        format!("the conflict in rule `{}` needs {needs} here", context.rule_name(decision.rule));
    cache.trim(context.atn);
    let race = ConfigSet::start(
        context.atn,
        &mut cache.stacks,
        id,
        context.token(interpreter.position).kind,
    );
    let rivals = race
        .configs
        .iter()
        .map(|runner| describe_branch(context.model, &decision.branches[runner.0 as usize]));
    Finding::new(&code::LIMIT, context.span(interpreter.position), message)
        .related(decision.span, "the conflict")
        .note(format!("the rivals are {}", words::list(rivals, "and", 6)))
}

/// Pauses when the token is next, or at a fork that reads it.
struct FirstLook(usize);

impl Observer for FirstLook {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        interpreter.position == self.0
    }

    fn forked(
        &mut self,
        _: &Interpreter,
        _: &mut PredictionCache,
        _: DecisionId,
        fork: Fork,
    ) -> bool {
        fork.last_token >= self.0
    }
}

/// Collects the false predicates of the forks from a token on.
struct FalsePredicates {
    from: usize,
    found: Vec<u32>,
}

impl Observer for FalsePredicates {
    fn forked(
        &mut self,
        interpreter: &Interpreter,
        cache: &mut PredictionCache,
        decision: DecisionId,
        fork: Fork,
    ) -> bool {
        if fork.last_token >= self.from {
            replay(interpreter, &mut cache.stacks, decision, interpreter.position, |_, step| {
                self.found.extend(&step.false_predicates)
            });
        }
        false
    }
}

/// All the stacks that are alive before the token `at`, and the machine where it first looks at
/// that token.
pub(super) fn stacks_before<'a>(
    context: &ParseContext<'a>,
    cache: &mut PredictionCache,
    at: usize,
) -> (Interpreter<'a>, StackSetId) {
    let (atn, mut interpreter) = (context.atn, context.interpreter());
    interpreter.run(cache, &mut Vec::new(), &mut FirstLook(at));
    let stacks = &mut cache.stacks;
    let whole =
        stacks.chain(atn, interpreter.callers.iter().copied().chain([atn.view(interpreter.state)]));
    let set = (interpreter.position..at)
        .fold(whole, |set, index| stacks.after(atn, set, context.token(index).kind));
    (interpreter, set)
}

fn mismatch(
    context: &ParseContext,
    cache: &mut PredictionCache,
    at: usize,
    acceptable: &mut FixedBitSet,
) -> Finding {
    let (atn, (interpreter, last)) = (context.atn, stacks_before(context, cache, at));
    let stacks = &mut cache.stacks;
    let (mut wanted, fronts) =
        (expected(&interpreter, stacks, last, u32::MAX), stacks.fronts(atn, last));
    let (is_complete, found) = (stacks.is_nullable(last), context.token(at).kind as usize);
    let is_ruled_out = wanted.contains(found);
    wanted.remove(found);
    acceptable.clone_from(&wanted);

    let mut finding = Finding::new(
        &code::UNEXPECTED_TOKEN,
        context.span(at),
        format!("unexpected {}", context.describe(at)),
    );
    let names = token_list(context.model, &wanted);
    if !names.is_empty() {
        finding = finding.label(format!("expected {}", words::list(&names, "or", 8)));
        finding.message = format!("{}; {}", finding.message, finding.label);
    }
    finding = last_stacks(context, &interpreter, &fronts, finding);
    if names.len() > 9 {
        finding = finding.note(format!("acceptable here: {}", words::list(&names, "or", 60)));
    }
    if is_ruled_out {
        return blame_predicates(context, cache, &interpreter, finding);
    }
    if is_complete && !context.model.is_dialect {
        finding.message.push_str(" (ANTLR would stop here in silence)");
        let (rule, unread) =
            (context.rule_name(context.start), context.tokens.visible.len() - 1 - at);
        finding = finding
            .note(format!(
                "`{rule}` is complete here, and {} would go unread",
                words::count(unread, "token")
            ))
            .help(format!("end `{rule}` in `EOF` to make ANTLR report this"));
    }
    let offset = context.token(at).start as usize;
    let modes = &context.model.modes;
    let makes_it = |&id: &RuleId| context.model.lexer_rules[id].fate() == Fate::Emit(found as u32);
    let mode = modes.iter().find(|mode| mode.rules.iter().any(makes_it)).or(modes.first());
    if let Some(spaced) = mode.and_then(|mode| SpacedToken::find(context, &mode.rules, offset)) {
        return spaced.explain(context, finding);
    }
    explain_hiding_action(context, at, lexer_choice(context, at, &wanted, finding))
}

/// Names the predicates that ruled out a token which the rules allow. `interpreter` stands where that
/// token is first looked at.
fn blame_predicates(
    context: &ParseContext,
    cache: &mut PredictionCache,
    interpreter: &Interpreter,
    mut finding: Finding,
) -> Finding {
    let mut observer = FalsePredicates { from: interpreter.position, found: Vec::new() };
    context.interpreter().run(cache, &mut Vec::new(), &mut observer);
    observer.found.sort_unstable();
    observer.found.dedup();
    let chooser = &context.model.parser_rules[context.atn.rule_of(interpreter.state)];
    let mut is_any_unseen = false;
    for id in observer.found {
        let predicate = &context.model.predicates[id as usize];
        let is_own = chooser.definitions().iter().any(|own| own.span.contains(predicate.span));
        is_any_unseen |= predicate.is_context_dependent() && !is_own;
        finding = finding.related(predicate.span, "this predicate is false here");
    }
    if is_any_unseen { finding.note(UNSEEN_PREDICATE) } else { finding }
}

fn last_stacks(
    context: &ParseContext,
    interpreter: &Interpreter,
    fronts: &[StateId],
    mut finding: Finding,
) -> Finding {
    let atn = context.atn;
    // Those that had to go on say more than those that could have ended.
    let mut fronts = fronts.to_vec();
    fronts.sort_by_key(|&state| (atn.info(state).is_nullable, atn.info(state).span));
    let mut rules: Vec<RuleId> = Vec::new();
    for &state in &fronts {
        let rule = atn.rule_of(state);
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    for &state in fronts.iter().filter(|&&state| !atn.info(state).is_nullable).take(3) {
        finding = finding.related(atn.info(state).span, "a stack died here");
    }
    if !rules.is_empty() {
        let subject = if fronts.len() == 1 { "stack" } else { "stacks" };
        let names = words::names(rules.iter().map(|&rule| context.rule_name(rule)));
        finding = finding.note(format!("the last {subject} died in {names}"));
    }
    let callers = interpreter.frames.iter().skip(1).map(|frame| frame.returns_to);
    let path: Vec<&str> = callers
        .chain([interpreter.state])
        .rev()
        .take(9)
        .map(|state| context.rule_name(atn.rule_of(state)))
        .collect();
    if path.len() > 1 {
        let shown: Vec<&str> = (path.len() > 8)
            .then_some("…")
            .into_iter()
            .chain(path.iter().take(8).rev().copied())
            .collect();
        finding = finding.note(format!("the parser was in {}", shown.join(" > ")));
    }
    finding
}

/// Says so if a token that the parser wanted lost this text to another, or never reaches the
/// parser.
fn lexer_choice(
    context: &ParseContext,
    at: usize,
    wanted: &FixedBitSet,
    finding: Finding,
) -> Finding {
    let (model, token, nfa) = (context.model, context.token(at), &context.compiled.lexer.nfa);
    let (rules, text) = (&model.lexer_rules, &context.input.text[token.start as usize..]);
    let is_wanted = |rule: RuleId| {
        rules[rule].visible_token().is_some_and(|kind| wanted.contains(kind as usize))
    };
    let length = token.range().len();
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let ends_in_word =
        |end: usize| text[..end].ends_with(is_word) && text[end..].starts_with(is_word);
    for mode in model.modes.iter().filter(|_| token.kind != EOF) {
        let matches = nfa.matches(&mode.rules, &text[..length]);
        let Some(&(winner, _)) = matches.iter().find(|found| found.1 == length) else { continue };
        let losers = matches.iter().rev().filter(|&&(rule, end)| {
            is_wanted(rule) && end > 0 && (end == length || !ends_in_word(end))
        });
        let Some(&(loser, end)) = losers
            .max_by_key(|found| found.1)
            .filter(|_| rules[winner].fate() == Fate::Emit(token.kind))
        else {
            continue;
        };
        let (won, lost) = (rules[winner].title(model), rules[loser].title(model));
        let characters = |end: usize| words::count(text[..end].chars().count(), "character");
        return match end == length {
            true => {
                let finding = finding.note(format!(
                    "{lost} also matches this text, but {won} comes first, and of equally long \
                     matches the first wins"
                ));
                explain_import_order(model, &rules[winner], &rules[loser], finding)
            }
            false => finding
                .note(format!(
                    "{lost} matches {} here, but {won} matches {}, and length outranks order",
                    characters(end),
                    characters(length)
                ))
                .help(format!("narrow {won}, or move it to a lexer mode of its own")),
        };
    }
    let hides = |rule: &&crate::read::grammar::Rule| {
        rule.token.is_some_and(|kind| {
            wanted.contains(kind as usize)
                && rules.iter().all(|other| other.visible_token() != Some(kind))
        })
    };
    match rules.iter().find(hides).filter(|_| wanted.count_ones(..) <= 3) {
        Some(rule) => finding.note(format!("the lexer never hands `{}` to the parser", rule.name)),
        None => finding,
    }
}
