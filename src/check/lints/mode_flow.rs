//! Modes that are never entered, and `popMode` on an empty stack.

use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::check::{Context, LexerTools};
use crate::read::analysis::Graph;
use crate::read::grammar::{Command, ExprKind, LexerRuleId, Mode, ModeId, Model, Rule};
use crate::run::lexer::{DfaCache, LexError, Modes};
use crate::source::{Finding, Span, code, words};

/// Mode stacks that the search tries.
const MAX_STACKS: usize = 500;
/// Without it, a mode that pushes itself would use up the search on ever deeper stacks.
const MAX_DEPTH: usize = 16;

/// A rule, and a text that shows it at work.
struct Example {
    rule: LexerRuleId,
    text: String,
}

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let model = context.model;
    let is_entered = entered_modes(model);
    for (id, mode) in model.modes.iter_enumerated() {
        if let Some(span) = mode.span
            && !is_entered[id]
            && !model.lexer_has_host_code()
        {
            found.push(never_entered(mode, span));
        }
    }
    for pop in empty_pops(context, tools) {
        found.push(empty_pop(&model.lexer_rules[pop.rule], &pop.text));
    }
}

fn entered_modes(model: &Model) -> IndexVec<ModeId, bool> {
    let mut graph = Graph::unconnected(model.modes.len());
    for (id, mode) in model.modes.iter_enumerated() {
        for command in mode.rules.iter().flat_map(|&rule| &model.lexer_rules[rule].commands) {
            if let Command::Mode(target) | Command::PushMode(target) = *command
                && model.modes.get(target).is_some()
            {
                graph.add_edge(id, target);
            }
        }
    }
    graph.reachable([ModeId::DEFAULT])
}

/// Tries sequences of the rules that change modes, and gives only what the lexer confirms.
fn empty_pops(context: &Context, tools: &LexerTools) -> Vec<Example> {
    let model = context.model;
    let mut pops: Vec<Example> = Vec::new();
    if !model.lexer_rules.iter().any(|rule| rule.commands.contains(&Command::PopMode)) {
        return pops;
    }
    let changes = mode_changes(context, tools);
    let mut cache = DfaCache::default();
    // Each mode stack with a text that leads to it, in the order of a breadth-first search.
    let mut reached = IndexMap::with_hasher(FxBuildHasher);
    reached.insert(Modes::default(), String::new());
    for index in 0..MAX_STACKS {
        let Some((modes, prefix)) = reached.get_index(index) else { break };
        let modes = modes.clone();
        let prefix = prefix.clone();
        for change in &changes[modes.current] {
            let commands = &model.lexer_rules[change.rule].commands;
            let text = format!("{prefix}{}", change.text);
            let mut next = modes.clone();
            if next.change(commands, model.modes.len()).is_ok() {
                if next.depth() <= MAX_DEPTH {
                    reached.entry(next).or_insert(text);
                }
            } else if commands.contains(&Command::PopMode)
                && pops.iter().all(|pop| pop.rule != change.rule)
                && let [LexError::NoMode { rule, .. }] =
                    tools.lexer.tokenize(&mut cache, &text).errors[..]
                && rule == change.rule
            {
                pops.push(Example { rule, text });
            }
        }
    }
    pops
}

/// By mode, the rules without host code that change the mode, each with a text that it wins.
fn mode_changes(context: &Context, tools: &LexerTools) -> IndexVec<ModeId, Vec<Example>> {
    let has_code = context
        .lexer
        .reaches(|expr| matches!(expr.kind, ExprKind::Action(_) | ExprKind::Predicate(_)));
    let mut speller = tools.speller.borrow_mut();
    let mut by_mode = IndexVec::new();
    for (id, mode) in context.model.modes.iter_enumerated() {
        let mut changes = Vec::new();
        for &rule in &mode.rules {
            if !has_code[rule]
                && context.lexer.rules[rule].commands.iter().any(Command::changes_mode)
                && let Some(text) = speller.winning_text(id, rule)
            {
                changes.push(Example { rule, text });
            }
        }
        by_mode.push(changes);
    }
    by_mode
}

fn never_entered(mode: &Mode, span: Span) -> Finding {
    let name = &mode.name;
    Finding::new(&code::UNUSED_MODE, span, format!("mode `{name}` is never entered"))
        .help(format!("add `-> pushMode({name})` to the rule that starts it, or delete it"))
}

fn empty_pop(rule: &Rule, text: &str) -> Finding {
    let message = format!("`{}` can pop the mode stack when it is empty", rule.name);
    Finding::new(&code::EMPTY_POP, rule.span, message)
        .note(format!(
            "on {} ANTLR's lexer throws an exception instead of reporting an error",
            words::quote(text)
        ))
        .help("enter the mode with `pushMode`, or pop only if the stack is not empty")
}
