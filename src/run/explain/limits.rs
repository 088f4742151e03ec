//! Findings about runs that a limit ended.

use super::describe::describe_branch;
use super::fork_steps;
use crate::run::compiled::Settings;
use crate::run::context::ParseContext;
use crate::run::engine::{DecisionId, Excess, Interpreter};
use crate::run::replay::Replay;
use crate::source::{Finding, Span, code, words};

pub(in crate::run) fn too_long(context: &ParseContext) -> Finding {
    let mebibytes = context.compiled.settings.limits.bytes >> 20;
    let message = format!("the input is too long for the limit of {mebibytes} MiB of memory");
    Finding::new(&code::LIMIT, Span::new(context.file, 0..0), message)
        .help("raise it with `--memory-limit`")
}

pub(super) fn endless_eof(context: &ParseContext, interpreter: &Interpreter) -> Finding {
    let message = "the grammar goes on matching `EOF` without end";
    Finding::new(&code::LIMIT, context.span(interpreter.position), message)
        .related(context.atn.info(interpreter.state).span, "this never consumes anything")
}

pub(super) fn in_tree(
    context: &ParseContext,
    interpreter: &Interpreter,
    excess: Excess,
) -> Finding {
    let needs = describe_excess(&context.compiled.settings, excess);
    let message = format!("the tree needs {needs} here");
    Finding::new(&code::LIMIT, context.span(interpreter.position), message)
}

pub(super) fn in_fork(
    replay: &mut Replay,
    interpreter: &Interpreter,
    id: DecisionId,
    excess: Excess,
) -> Finding {
    let context = replay.context;
    let decision = context.atn.decision(id);
    replay.cache.trim(context.atn);
    let candidates = fork_steps::candidates(interpreter, &mut replay.cache.stacks, id);
    let rivals = candidates
        .configs
        .iter()
        .map(|config| describe_branch(context.model, &decision.branches[config.branch]));
    let rule = context.rule_name(decision.rule);
    let needs = describe_excess(&context.compiled.settings, excess);
    let message = format!("the conflict in rule `{rule}` needs {needs} here");
    Finding::new(&code::LIMIT, context.span(interpreter.position), message)
        .related(decision.span, "the conflict")
        .note(format!("the rivals are {}", words::list(rivals, "and", 6)))
}

fn describe_excess(settings: &Settings, excess: Excess) -> String {
    match excess {
        Excess::Stacks => {
            format!("more than {}", words::count(settings.limits.stacks as usize, "stack"))
        }
        Excess::Memory => format!("more than the limit of {} MiB", settings.limits.bytes >> 20),
        Excess::Time => format!("more than the limit of {:?}", settings.time_limit),
    }
}
