//! Finds the places where an accepted input has a second reading.
//!
//! Only a fork that dropped a live rival can hide one. Each such rival is run as a
//! parser of its own beside the real one, until it fails or the two are in the same state.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{ParseContext, describe_branch};
use super::regrouping::{Regrouping, regroupings};
use super::{Parse, Parser};
use crate::read::analysis::Grouping;
use crate::read::grammar::RuleId;
use crate::run::engine::{
    Branch, Choice, ConfigSet, DecisionId, END, FlatNode, Fork, Halt, Interpreter, Observer, Op,
    Outcome, PredictionCache, StateId, TreeRef,
};
use crate::source::{Diagnostic, Finding, Span, code, words};

/// Bytes of a reading that are kept.
const MAX_READING: usize = 4000;
const MAX_ILLUSTRATED: usize = 10;
const MAX_CONTEXT_TOKENS: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Every,
    /// The first at each decision, with a count of the others.
    FirstOfEach,
    /// The first few at each decision, with outlines.
    Illustrated,
}

#[derive(Debug)]
pub(crate) struct Ambiguity {
    /// Points at the ambiguous part of the input.
    pub diagnostic: Diagnostic,
    pub rule: String,
    pub decision: Span,
    /// ANTLR's choice first, in both.
    pub alternatives: [String; 2],
    pub readings: [String; 2],
    /// The readings as indented lines, for [`Scope::Illustrated`].
    pub outlines: [String; 2],
    pub count: usize,
}

impl Parser {
    pub(crate) fn ambiguities(&mut self, parse: &Parse, scope: Scope) -> Vec<Ambiguity> {
        if parse.tree().is_none() {
            return Vec::new();
        }
        let context = ParseContext::new(&self.compiled, self.start, &parse.input, &parse.tokens);
        let mut search =
            Search { context: &context, cache: &mut self.prediction_cache, nodes: Vec::new() };
        let (mut found, mut first_at) =
            (Vec::<Ambiguity>::new(), FxHashMap::<Span, (usize, usize)>::default());
        let (mut interpreter, mut merged) = (context.interpreter(), MergedFork(0, 0));
        interpreter.limits.stacks = u32::MAX;
        while interpreter.run(search.cache, &mut search.nodes, &mut merged) == Halt::Paused {
            let MergedFork(id, winner) = merged;
            let decision = context.atn.decision(id);
            let taken = Script {
                branch: decision.branches[winner as usize],
                targets: vec![decision.branches[winner as usize].target],
            };
            if let Some(rival) = search.rivals(&interpreter, id, winner).into_iter().find(|rival| {
                search.meeting(&interpreter, [&taken, rival], has_same_future).is_some()
            }) {
                let (first, seen) = first_at.entry(decision.span).or_insert((found.len(), 0));
                *seen += 1;
                match scope {
                    Scope::FirstOfEach if *seen > 1 => found[*first].count += 1,
                    Scope::Illustrated if *seen > MAX_ILLUSTRATED => found[*first].count += 1,
                    _ => found.push(search.describe(
                        &interpreter,
                        id,
                        [&taken, &rival],
                        scope == Scope::Illustrated,
                    )),
                }
            }
            interpreter.state = taken.branch.target;
        }
        add_regroupings(&context, parse, scope, &mut found);
        found
    }
}

/// Adds the readings that a repair has ruled out, where no fork has shown the same text.
fn add_regroupings(
    context: &ParseContext,
    parse: &Parse,
    scope: Scope,
    found: &mut Vec<Ambiguity>,
) {
    let is_repaired = !std::ptr::eq(context.compiled.rules(), &context.model.parser_rules[..]);
    if !is_repaired {
        return;
    }
    let Some(grouping) = Grouping::new(&context.model.parser_rules) else { return };
    let most = match scope {
        Scope::Every => usize::MAX,
        Scope::FirstOfEach => 1,
        Scope::Illustrated => MAX_ILLUSTRATED,
    };
    let at_forks: FxHashSet<Span> = found.iter().map(|own| own.diagnostic.finding.span).collect();
    let mut listed = FxHashMap::<RuleId, Vec<usize>>::default();
    for regrouping in regroupings(parse, &grouping) {
        let Range { start, end } = regrouping.whole;
        let span = context.span(start as usize).to(context.span(end as usize - 1));
        if at_forks.contains(&span) {
            continue;
        }
        let places = listed.entry(regrouping.later).or_default();
        if places.len() < most {
            places.push(found.len());
            found.push(describe_regrouping(context, parse, &regrouping, span));
        } else {
            found[places[0]].count += 1;
        }
    }
}

fn describe_regrouping(
    context: &ParseContext,
    parse: &Parse,
    regrouping: &Regrouping,
    span: Span,
) -> Ambiguity {
    let rules = &context.model.parser_rules;
    let readings = regrouping.readings(parse);
    let alternatives = if regrouping.winner == regrouping.loser {
        readings.each_ref().map(|reading| format!("`{}`", words::clip(reading, 60)))
    } else {
        [regrouping.winner, regrouping.loser]
            .map(|rule| format!("`{}` binding tighter", rules[rule].name))
    };
    let rule = &rules[regrouping.later];
    let message = format!(
        "this has two readings in rule `{}`: {} or {}",
        rule.name, alternatives[0], alternatives[1]
    );
    let finding = Finding::new(&code::AMBIGUITY, span, message)
        .related(rule.span, "the repair of its left recursion had to choose")
        .note(format!("msll and the export read {}", words::clip(&readings[0], 400)))
        .note(format!("the other is {}", words::clip(&readings[1], 400)));
    Ambiguity {
        diagnostic: Diagnostic { finding, sources: context.sources.clone() },
        rule: rule.name.clone(),
        decision: rule.span,
        alternatives,
        outlines: readings.clone(),
        readings,
        count: 1,
    }
}

/// Pauses at a fork that dropped a live rival, noting the decision and its winner.
#[derive(Clone, Copy)]
struct MergedFork(DecisionId, u32);

impl Observer for MergedFork {
    fn forked(
        &mut self,
        _: &Interpreter,
        _: &mut PredictionCache,
        decision: DecisionId,
        fork: Fork,
    ) -> bool {
        let Outcome::Won { branch, has_merged: true } = fork.outcome else { return false };
        *self = MergedFork(decision, branch);
        true
    }
}

struct PauseWhen<F>(F);

impl<F: FnMut(&Interpreter, Op) -> bool> Observer for PauseWhen<F> {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        self.0(interpreter, interpreter.atn.op(interpreter.state))
    }
}

/// One way through a fork: the states to go to at it and at the decisions right after it.
struct Script {
    branch: Branch,
    targets: Vec<StateId>,
}

fn has_same_future(a: &Interpreter, b: &Interpreter) -> bool {
    a.state == b.state && a.callers == b.callers
}

fn has_same_open_nodes(a: &Interpreter, b: &Interpreter) -> bool {
    let mut pairs = a.frames.iter().rev().zip(b.frames.iter().rev());
    a.state == b.state
        && a.frames.len() == b.frames.len()
        && pairs.all(|(a, b)| (a.returns_to, a.first_token) == (b.returns_to, b.first_token))
}

struct Search<'a> {
    context: &'a ParseContext<'a>,
    cache: &'a mut PredictionCache,
    /// The real parse's nodes so far.
    nodes: Vec<FlatNode>,
}

impl<'a> Search<'a> {
    fn rivals(&mut self, interpreter: &Interpreter, id: DecisionId, winner: u32) -> Vec<Script> {
        let (atn, mut scripts) = (self.context.atn, Vec::new());
        let race = ConfigSet::start(
            atn,
            &mut self.cache.stacks,
            id,
            interpreter.tokens[interpreter.position].kind,
        );
        for &(index, _) in race.configs.iter().filter(|runner| runner.0 > winner) {
            let branch = atn.decision(id).branches[index as usize];
            match (branch.choice, atn.op(interpreter.state)) {
                (Choice::Stop, Op::Operators(first)) => {
                    scripts.extend(self.ways_to_stop(interpreter, first, branch))
                }
                _ => scripts.push(Script { branch, targets: vec![branch.target] }),
            }
        }
        scripts
    }

    /// Precedence is no ambiguity: an operand that stops leaves only looser operators to its
    /// callers.
    fn ways_to_stop(
        &self,
        interpreter: &Interpreter,
        first: DecisionId,
        branch: Branch,
    ) -> Vec<Script> {
        let operators = |level: u32| &self.context.atn.decision(first + level).branches;
        let (mut scripts, mut stops, mut declined) = (Vec::new(), Vec::new(), None);
        for frame in interpreter.frames.iter().rev() {
            if let Some(level) = declined.filter(|&level| frame.precedence < level) {
                let looser = operators(frame.precedence)
                    .iter()
                    .filter(|new| operators(level).iter().all(|old| old.target != new.target));
                scripts.extend(looser.map(|operator| Script {
                    branch: *operator,
                    targets: [&stops[..], &[operator.target]].concat(),
                }));
            }
            stops.push(END);
            declined = Some(frame.precedence.min(declined.unwrap_or(u32::MAX)));
            if frame.precedence == 0 {
                break;
            }
        }
        scripts.push(Script { branch, targets: stops });
        scripts
    }

    /// Follows a script from the fork.
    fn branch_off(
        &mut self,
        at_fork: &Interpreter<'a>,
        script: &Script,
        nodes: &mut Vec<FlatNode>,
    ) -> Interpreter<'a> {
        let mut interpreter = at_fork.clone();
        for &target in &script.targets {
            interpreter.run(
                self.cache,
                nodes,
                &mut PauseWhen(|_: &Interpreter, op| {
                    matches!(op, Op::Decide(_) | Op::Operators(_))
                }),
            );
            interpreter.state = target;
        }
        interpreter
    }

    /// Runs up to the match of the token `until`, or to the end. False if the machine fails.
    fn advance(
        &mut self,
        interpreter: &mut Interpreter,
        nodes: &mut Vec<FlatNode>,
        until: usize,
    ) -> bool {
        let mut at_match = PauseWhen(|interpreter: &Interpreter, op| {
            interpreter.position >= until && matches!(op, Op::Match { .. } | Op::MatchSet { .. })
        });
        matches!(interpreter.run(self.cache, nodes, &mut at_match), Halt::Paused | Halt::Accepted)
    }

    /// The first token before which the two ways have met, unless the second fails.
    fn meeting(
        &mut self,
        at_fork: &Interpreter<'a>,
        scripts: [&Script; 2],
        has_met: fn(&Interpreter, &Interpreter) -> bool,
    ) -> Option<usize> {
        let mut scratch = Vec::new();
        let [mut taken, mut rival] =
            scripts.map(|script| self.branch_off(at_fork, script, &mut scratch));
        for position in at_fork.position..at_fork.tokens.len() {
            scratch.clear();
            if !self.advance(&mut rival, &mut scratch, position)
                || !self.advance(&mut taken, &mut scratch, position)
            {
                return None;
            }
            if has_met(&taken, &rival) {
                return Some(position);
            }
        }
        None
    }

    fn describe(
        &mut self,
        at_fork: &Interpreter<'a>,
        id: DecisionId,
        scripts: [&Script; 2],
        has_outlines: bool,
    ) -> Ambiguity {
        let (context, shared) = (self.context, self.nodes.len());
        let end = self.meeting(at_fork, scripts, has_same_open_nodes).unwrap_or(at_fork.position);
        let mut nodes = std::mem::take(&mut self.nodes);
        let tails = scripts.map(|script| {
            let mut interpreter = self.branch_off(at_fork, script, &mut nodes);
            self.advance(&mut interpreter, &mut nodes, end);
            nodes.split_off(shared)
        });
        // Nodes that both ways close alike at the end, such as the root, are not part of the
        // difference.
        let is_same = |(a, b): &(&FlatNode, &FlatNode)| {
            (a.kind, a.first_token, a.end_token) == (b.kind, b.first_token, b.end_token)
        };
        let mut common =
            tails[0].iter().rev().zip(tails[1].iter().rev()).take_while(is_same).count();
        // The innermost of them shows where the parts hang, unless it is mostly about other text.
        if common > 0
            && tails[0][tails[0].len() - common].first_token as usize + MAX_CONTEXT_TOKENS
                >= at_fork.position
        {
            common -= 1;
        }
        let tails = tails.each_ref().map(|tail| &tail[..tail.len() - common]);
        let closed = || tails.iter().copied().flatten();
        let first_node = closed().map(|node| node.first_node).fold(shared as u32, u32::min);
        let first = closed().map(|node| node.first_token).fold(at_fork.position as u32, u32::min);
        let [(first_reading, first_outline), (second_reading, second_outline)] =
            tails.map(|tail| {
                nodes.extend(tail);
                let tree = TreeRef {
                    model: context.model,
                    atn: context.atn,
                    text: at_fork.input.text,
                    tokens: at_fork.tokens,
                    nodes: &nodes,
                    faults: &[],
                };
                let (mut items, mut text) = (Vec::new(), String::new());
                tree.push_items(first_node..nodes.len() as u32, first..end as u32, &mut items);
                let outline = if has_outlines {
                    tree.pretty(items.clone(), 4 * MAX_READING)
                } else {
                    String::new()
                };
                tree.write(&mut text, items, MAX_READING);
                nodes.truncate(shared);
                (words::clip(&text, MAX_READING), outline)
            });
        let (readings, outlines) =
            ([first_reading, second_reading], [first_outline, second_outline]);
        self.nodes = nodes;

        let start = context.span(first as usize);
        let span =
            if end > first as usize { start.to(context.span(end - 1)) } else { start.before() };
        let decision = context.atn.decision(id);
        let (rule, alternatives) = (
            context.rule_name(decision.rule),
            scripts.map(|script| describe_branch(context.model, &script.branch)),
        );
        let message = format!(
            "this has two readings in rule `{rule}`: {} or {}",
            alternatives[0], alternatives[1]
        );
        let mut finding = Finding::new(&code::AMBIGUITY, span, message)
            .related(scripts[0].branch.span, "ANTLR takes this");
        if matches!(scripts[1].branch.choice, Choice::Alternatives { .. }) {
            finding = finding.related(scripts[1].branch.span, "this fits too");
        }
        finding = finding.note(format!("ANTLR reads {}", words::clip(&readings[0], 400)));
        finding = match readings[0] == readings[1] {
            true => finding.note("the other reading gives the same tree"),
            false => finding.note(format!("the other is {}", words::clip(&readings[1], 400))),
        };
        let diagnostic = Diagnostic { finding, sources: context.sources.clone() };
        Ambiguity {
            diagnostic,
            rule: rule.to_owned(),
            decision: decision.span,
            alternatives,
            readings,
            outlines,
            count: 1,
        }
    }
}
