//! Explains why ANTLR rejects a valid input, or builds another tree, when the start rule has
//! callers.

use super::describe::describe_branch;
use crate::run::context::ParseContext;
use crate::run::engine::{BranchId, Halt, Misprediction, Op, RoutineId};
use crate::source::{Finding, Severity, code};

/// `halt` is how the run ended after the misprediction.
pub(in crate::run) fn finding(
    context: &ParseContext,
    misprediction: Misprediction,
    halt: Halt,
) -> Finding {
    let atn = context.atn;
    let decision = atn.decision(misprediction.decision);
    let describe = |branch: BranchId| describe_branch(context.model, &decision.branches[branch]);
    let start = context.rule_name(context.start);
    let rule = context.rule_name(decision.rule);
    let mistake = match misprediction.taken {
        Some(taken) => format!("chooses {} in `{rule}`", describe(taken)),
        None => format!("finds no viable alternative in `{rule}`"),
    };
    let severity = if halt == Halt::Accepted { Severity::Warning } else { Severity::Error };
    let outcome = if halt == Halt::Accepted {
        "builds another tree than the rules suggest"
    } else {
        "does not accept this valid input"
    };
    let mut calls = atn.routines[RoutineId::from(context.start)].call_sites.clone();
    // A call that is written as one says more than the operand of an operator.
    calls.sort_by_key(|&site| !matches!(atn.op(site), Op::Call { precedence: 0, .. }));
    let caller = context.rule_name(atn.rule_of(calls[0]));
    let message = format!("ANTLR {outcome}, since `{caller}` uses the start rule: it {mistake}");
    Finding::new(&code::REUSED_START, context.span(misprediction.position), message)
        .ours(severity)
        .label(format!("{} would fit", describe(misprediction.fitting)))
        .related(atn.info(calls[0]).span, "the start rule is used here")
        .note(format!(
            "after `{start}` ANTLR's prediction expects what follows it in the grammar, \
             and not the end of the input"
        ))
        .help(format!("start at a rule that no other uses, such as `file : {start} EOF ;`"))
}
