//! Explains a run, mostly by [replaying](super::replay) it.

pub(super) mod ambiguity;
pub(super) mod assumed_code;
pub(super) mod coverage;
mod depth;
pub(super) mod describe;
pub(super) mod discarded;
mod fork_steps;
pub(super) mod host_errors;
pub(super) mod lexer_errors;
pub(super) mod limits;
pub(super) mod profile;
mod recovery;
pub(super) mod regrouping;
pub(super) mod rejection;
pub(super) mod reused_start;
pub(crate) mod token_advice;
pub(super) mod trace;

use std::collections::BTreeSet;

use super::engine::Halt;
use super::host_code::HostCode;
use super::lexer::LexError;
use super::parse::PartialTree;
use super::replay::{Replay, Stop};
use crate::read::grammar::TokenSet;
use crate::source::{Finding, Severity};

pub(super) struct Explanation {
    /// The code on which the verdict may rest.
    pub host_code: BTreeSet<HostCode>,
    pub partial_tree: Option<PartialTree>,
}

/// Adds what there is to say about the first run to the lexer's `findings`, and sorts them:
/// warnings, errors in the order of the input, then notes.
pub(super) fn explain<'a>(
    mut replay: Replay<'a>,
    stop: &Stop<'a>,
    findings: &mut Vec<Finding>,
) -> Explanation {
    let context = replay.context;
    let stop_token = context.token(stop.token());
    let lexer_error = context.tokens.errors.first().map(LexError::start);
    let stop_offset = stop_token.range().start;
    let lexed_up_to = lexer_error.map_or(stop_offset, |offset| offset.min(stop_offset));
    let met = assumed_code::met(&mut replay, stop, lexed_up_to);
    let recovers = recovery::is_possible(context, stop.halt);
    if recovers {
        recovery::prepare(&mut replay, stop);
    }

    // After a lexer error the tokens are a guess, so a later syntax error may be only its echo.
    let is_first_error = lexer_error.is_none_or(|offset| stop_token.range().end < offset);
    let mut expected = TokenSet::default();
    if is_first_error && let Some(rejection) = rejection::explain(&mut replay, stop) {
        findings.push(rejection.finding);
        expected = rejection.expected;
    }

    let mut partial_tree = None;
    if recovers {
        if !is_first_error {
            findings.extend(recovery::finding_unless_echo(context, &mut replay, stop));
        }
        let recovery = recovery::recover(replay, stop);
        findings.extend(recovery.findings);
        partial_tree = recovery.tree;
    } else if stop.halt == Halt::Accepted && stop.interpreter.depth_bound() > depth::RISKY {
        findings.extend(depth::finding(&mut replay));
    }
    findings.sort_by_key(|finding| {
        (finding.severity == Severity::Note, finding.is_error(), finding.span.start)
    });

    findings.extend(assumed_code::findings(context, &met));
    let mut host_code: BTreeSet<HostCode> = met.into_keys().collect();
    host_code.extend(assumed_code::missing_tokens(context, &expected, stop.token()));
    Explanation { host_code, partial_tree }
}
