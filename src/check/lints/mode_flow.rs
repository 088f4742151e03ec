//! Modes that are never entered, and `popMode` on an empty stack.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::check::{Context, LexerTools};
use crate::read::analysis::Graph;
use crate::read::grammar::{Command, ExprKind, RuleId};
use crate::run::lexer::{DfaCache, LexError, Modes};
use crate::source::{Finding, code, words};

/// Mode stacks that the search tries.
const MAX_STACKS: usize = 500;
/// Without it, a mode that pushes itself would use up the search on ever deeper stacks.
const MAX_DEPTH: usize = 16;

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    never_entered(context, found);
    empty_pops(context, tools, found);
}

fn never_entered(context: &Context, found: &mut Vec<Finding>) {
    let (modes, rules) = (&context.model.modes, context.lexer.rules);
    let target = |command: &Command| {
        if let Command::Mode(mode) | Command::PushMode(mode) = *command { Some(mode) } else { None }
    };
    let targets = |own: &[RuleId]| {
        own.iter()
            .flat_map(|&id| &rules[id].commands)
            .filter_map(target)
            .filter(|&mode| mode < modes.len())
            .collect()
    };
    let entered = Graph(modes.iter().map(|mode| targets(&mode.rules)).collect()).reachable([0]);
    for (mode, span) in modes
        .iter()
        .zip(entered)
        .filter_map(|(mode, is_entered)| Some((mode, mode.span.filter(|_| !is_entered)?)))
    {
        if !context.model.lexer_has_host_code() {
            let finding = Finding::new(
                &code::UNUSED_MODE,
                span,
                format!("mode `{}` is never entered", mode.name),
            );
            found.push(finding.help(format!(
                "add `-> pushMode({})` to the rule that starts it, or delete it",
                mode.name
            )));
        }
    }
}

/// Tries sequences of the rules that change modes, and reports only what the lexer confirms.
fn empty_pops(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let (model, rules) = (context.model, context.lexer.rules);
    if !rules.iter().any(|rule| rule.commands.contains(&Command::PopMode)) {
        return;
    }
    let has_code = context
        .lexer
        .reaches(|expr| matches!(expr.kind, ExprKind::Action | ExprKind::Predicate(_)));
    let mut speller = tools.speller.borrow_mut();
    let mut moves_in = |(mode, members): (usize, &crate::read::grammar::Mode)| {
        let movers = members
            .rules
            .iter()
            .filter(|&&id| !has_code[id] && rules[id].commands.iter().any(Command::changes_mode));
        movers.filter_map(|&id| Some((id, speller.winning_text(mode, id)?))).collect::<Vec<_>>()
    };
    let moves: Vec<_> = model.modes.iter().enumerate().map(&mut moves_in).collect();
    let (mut reported, mut cache) = (Vec::new(), DfaCache::default());
    let mut reached = IndexMap::with_hasher(FxBuildHasher);
    reached.insert(Modes::default(), String::new());
    for at in 0..MAX_STACKS {
        let Some((modes, text)) =
            reached.get_index(at).map(|(modes, text)| (modes.clone(), text.clone()))
        else {
            break;
        };
        for (id, own) in &moves[modes.current] {
            let (mut next, text, rule) = (modes.clone(), format!("{text}{own}"), &rules[*id]);
            if next.change(&rule.commands, model.modes.len()) {
                if next.depth() <= MAX_DEPTH {
                    reached.entry(next).or_insert(text);
                }
            } else if !reported.contains(id)
                && rule.commands.contains(&Command::PopMode)
                && let [LexError::NoMode { rule: culprit, .. }] =
                    tools.lexer.tokenize(&mut cache, &text).errors[..]
                && culprit == *id
            {
                reported.push(*id);
                found.push(
                    Finding::new(
                        &code::EMPTY_POP,
                        rule.span,
                        format!("`{}` can pop the mode stack when it is empty", rule.name),
                    )
                    .note(format!(
                        "on {} ANTLR's lexer throws an exception instead of reporting an error",
                        words::quote(&text)
                    ))
                    .help("enter the mode with `pushMode`, or pop only if the stack is not empty"),
                );
            }
        }
    }
}
