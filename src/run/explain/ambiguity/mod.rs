//! Finds the places where an accepted input has a second reading.
//!
//! Only a fork that dropped a live rival can hide one, or a repair of left recursion.

mod readings;
mod rivals;

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::describe::describe_branch;
use super::regrouping::{Regrouping, regroupings};
use crate::read::analysis::Grouping;
use crate::read::grammar::ParserRuleId;
use crate::run::context::ParseContext;
use crate::run::engine::{
    BranchId, Choice, Decision, DecisionId, Fork, Halt, Interpreter, Observer, Outcome,
    PredictionCache,
};
use crate::run::parse::Parse;
use crate::run::replay::Replay;
use crate::source::{Diagnostic, Finding, Span, code, words};
use readings::Difference;
use rivals::Route;

const MAX_ILLUSTRATED: usize = 10;
/// The length of a reading in a note.
const MAX_NOTED: usize = 400;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Every,
    /// The first at each decision, with a count of the others.
    FirstOfEach,
    /// The first few at each decision, with outlines.
    Illustrated,
}

impl Scope {
    fn most_per_decision(self) -> usize {
        match self {
            Scope::Every => usize::MAX,
            Scope::FirstOfEach => 1,
            Scope::Illustrated => MAX_ILLUSTRATED,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Ambiguity {
    /// Points at the ambiguous part of the input.
    pub diagnostic: Diagnostic,
    pub rule: String,
    pub decision: Span,
    /// ANTLR's choice first, here and below.
    pub alternatives: [String; 2],
    pub readings: [String; 2],
    /// The readings as indented lines, for [`Scope::Illustrated`].
    pub outlines: [String; 2],
    /// This one, and those at the same decision that are not listed.
    pub count: usize,
}

/// `replay` is of `parse`, which must have been accepted.
pub(in crate::run) fn find(mut replay: Replay, parse: &Parse, scope: Scope) -> Vec<Ambiguity> {
    let mut list = List { scope, ambiguities: Vec::new(), groups: FxHashMap::default() };
    add_forks(&mut replay, &mut list);
    add_regroupings(replay.context, parse, &mut list);
    list.ambiguities
}

#[derive(PartialEq, Eq, Hash)]
enum Origin {
    Decision(Span),
    Repair(ParserRuleId),
}

/// The listed ambiguities of one origin.
struct Group {
    first_index: usize,
    length: usize,
}

/// Lists as many of each origin as the scope asks for, and counts the others on the first.
struct List {
    scope: Scope,
    ambiguities: Vec<Ambiguity>,
    groups: FxHashMap<Origin, Group>,
}

impl List {
    fn add(&mut self, origin: Origin, describe: impl FnOnce() -> Ambiguity) {
        let new_group = Group { first_index: self.ambiguities.len(), length: 0 };
        let group = self.groups.entry(origin).or_insert(new_group);
        if group.length < self.scope.most_per_decision() {
            group.length += 1;
            self.ambiguities.push(describe());
        } else {
            self.ambiguities[group.first_index].count += 1;
        }
    }
}

#[derive(Clone, Copy)]
struct MergedFork {
    decision: DecisionId,
    winner: BranchId,
}

/// Pauses at a fork that dropped a live rival.
#[derive(Default)]
struct PauseAtMerge {
    fork: Option<MergedFork>,
}

impl Observer for PauseAtMerge {
    fn forked(
        &mut self,
        _: &Interpreter,
        _: &mut PredictionCache,
        decision: DecisionId,
        fork: Fork,
    ) -> ControlFlow<()> {
        let Outcome::Won { branch, has_merged: true } = fork.outcome else {
            return ControlFlow::Continue(());
        };
        self.fork = Some(MergedFork { decision, winner: branch });
        ControlFlow::Break(())
    }
}

fn add_forks(replay: &mut Replay, list: &mut List) {
    let context = replay.context;
    let scope = list.scope;
    let mut interpreter = replay.start();
    interpreter.limits.stacks = u32::MAX;
    let cache = &mut *replay.cache;
    let mut nodes = Vec::new();
    let mut observer = PauseAtMerge::default();
    while interpreter.run(cache, &mut nodes, &mut observer) == Halt::Paused
        && let Some(fork) = observer.fork.take()
    {
        let decision = context.atn.decision(fork.decision);
        let taken = Route::through(decision.branches[fork.winner]);
        if let Some(rival) = rivals::viable_rival(cache, &interpreter, fork.decision, fork.winner) {
            list.add(Origin::Decision(decision.span), || {
                let routes = [&taken, &rival];
                let difference = Difference::find(cache, &interpreter, routes, &mut nodes);
                let span = difference.span(context);
                let readings = difference.readings(context, &mut nodes);
                let mut ambiguity = describe_fork(context, decision, routes, span, readings);
                if scope == Scope::Illustrated {
                    ambiguity.outlines = difference.outlines(context, &mut nodes);
                }
                ambiguity
            });
        }
        interpreter.state = taken.branch.target;
    }
}

fn describe_fork(
    context: &ParseContext,
    decision: &Decision,
    routes: [&Route; 2],
    span: Span,
    readings: [String; 2],
) -> Ambiguity {
    let [taken, rival] = routes;
    let rule = context.rule_name(decision.rule);
    let alternatives = routes.map(|route| describe_branch(context.model, &route.branch));
    let mut finding =
        two_readings(span, rule, &alternatives).related(taken.branch.span, "ANTLR takes this");
    if matches!(rival.branch.choice, Choice::Alternatives { .. }) {
        finding = finding.related(rival.branch.span, "this fits too");
    }
    finding = finding.note(format!("ANTLR reads {}", words::clip(&readings[0], MAX_NOTED)));
    finding = if readings[0] == readings[1] {
        finding.note("the other reading gives the same tree")
    } else {
        finding.note(format!("the other is {}", words::clip(&readings[1], MAX_NOTED)))
    };
    Ambiguity {
        diagnostic: Diagnostic { finding, sources: context.sources.clone() },
        rule: rule.to_owned(),
        decision: decision.span,
        alternatives,
        readings,
        outlines: Default::default(),
        count: 1,
    }
}

/// Adds the readings that a repair has ruled out, where no fork has shown the same text.
fn add_regroupings(context: &ParseContext, parse: &Parse, list: &mut List) {
    if !context.compiled.is_repaired() {
        return;
    }
    let Some(grouping) = Grouping::new(&context.model.parser_rules) else { return };
    let at_forks: FxHashSet<Span> =
        list.ambiguities.iter().map(|found| found.diagnostic.finding.span).collect();
    for regrouping in regroupings(parse, &grouping) {
        let span = context.span(regrouping.whole.start).to(context.span(regrouping.whole.end - 1));
        if !at_forks.contains(&span) {
            list.add(Origin::Repair(regrouping.later), || {
                describe_regrouping(context, parse, &regrouping, span)
            });
        }
    }
}

fn describe_regrouping(
    context: &ParseContext,
    parse: &Parse,
    regrouping: &Regrouping,
    span: Span,
) -> Ambiguity {
    let readings = regrouping.readings(parse);
    let alternatives = if regrouping.winner == regrouping.loser {
        readings.each_ref().map(|reading| format!("`{}`", words::clip(reading, 60)))
    } else {
        [regrouping.winner, regrouping.loser]
            .map(|rule| format!("`{}` binding tighter", context.rule_name(rule)))
    };
    let rule = &context.model.parser_rules[regrouping.later];
    let finding = two_readings(span, &rule.name, &alternatives)
        .related(rule.span, "the repair of its left recursion had to choose")
        .note(format!("msll and the export read {}", words::clip(&readings[0], MAX_NOTED)))
        .note(format!("the other is {}", words::clip(&readings[1], MAX_NOTED)));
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

fn two_readings(span: Span, rule: &str, [first, second]: &[String; 2]) -> Finding {
    let message = format!("this has two readings in rule `{rule}`: {first} or {second}");
    Finding::new(&code::AMBIGUITY, span, message)
}
