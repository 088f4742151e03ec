//! The objects of `--format json`. Their fields are a contract: add, but never change.

use serde_json::{Value, json};

use crate::read::grammar::Model;
use crate::run::{Ambiguity, DecisionCost, Ending, TracedFork};
use crate::{Diagnostic, Stats};

pub(super) fn diagnostic(found: &Diagnostic) -> Value {
    let (end_line, end_column) = found.source().position(found.finding.span.end as usize);
    json!({
        "code": found.code(),
        "antlr": found.antlr_code(),
        "severity": found.severity().to_string(),
        "message": found.message(),
        "file": found.source().name(),
        "line": found.line(),
        "column": found.column(),
        "end_line": end_line,
        "end_column": end_column,
        "notes": found.finding.notes,
        "denied": found.is_denied(),
    })
}

pub(super) fn milliseconds(time: std::time::Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}

pub(super) fn stats(stats: Stats, costs: &[DecisionCost], model: &Model) -> Value {
    let decision = |cost: &DecisionCost| {
        let file = &model.sources[cost.span.file];
        let (line, column) = file.position(cost.span.start as usize);
        json!({
            "rule": model.parser_rules[cost.rule].name,
            "file": file.name(),
            "line": line,
            "column": column,
            "forks": cost.forks,
            "lookahead": cost.lookahead,
            "max_lookahead": cost.max_lookahead,
            "ms": milliseconds(cost.time),
        })
    };
    json!({
        "tokens": stats.tokens,
        "nodes": stats.nodes,
        "forks": stats.forks,
        "stacks_total": stats.stacks_total,
        "stacks_peak": stats.stacks_peak,
        "lex_ms": milliseconds(stats.lex_time),
        "parse_ms": milliseconds(stats.parse_time),
        "decisions": costs.iter().map(decision).collect::<Value>(),
    })
}

pub(super) fn fork(fork: &TracedFork) -> Value {
    let stacks = fork.stacks.iter().map(|stack| {
        let (fate, detail) = match &stack.ending {
            Ending::Survived => ("survived", None),
            Ending::Stopped => ("stopped", None),
            Ending::Pruned { expected } => ("pruned", Some(("expected", json!(expected)))),
            Ending::Guarded { predicate } => ("pruned", Some(("predicate", json!(predicate)))),
            Ending::Merged { into } => ("merged", Some(("into", json!(into + 1)))),
        };
        let at = &stack.at;
        let mut object = json!({
            "candidate": stack.candidate,
            "fate": fate,
            "line": at.line,
            "column": at.column,
            "token": at.token,
        });
        if let Some((key, value)) = detail {
            object[key] = value;
        }
        object
    });
    let at = &fork.at;
    json!({
        "rule": fork.rule,
        "decision": fork.place,
        "line": at.line,
        "column": at.column,
        "token": at.token,
        "stacks": stacks.collect::<Value>(),
    })
}

pub(super) fn ambiguity(ambiguity: &Ambiguity) -> Value {
    let place = diagnostic(&ambiguity.diagnostic);
    json!({
        "rule": ambiguity.rule,
        "decision": ambiguity.diagnostic.sources.place(ambiguity.decision),
        "line": place["line"],
        "column": place["column"],
        "end_line": place["end_line"],
        "end_column": place["end_column"],
        "alternatives": ambiguity.alternatives,
        "readings": ambiguity.readings,
    })
}
