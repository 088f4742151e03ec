//! Goes on after a syntax error, to report the later ones and build a partial tree.
//!
//! Each error is repaired by an edit of the tokens, and the ordinary engine runs the edited input
//! from a checkpoint before the edit. An accepted input never gets here, so it costs nothing more.

mod edit;
mod stream;

use super::rejection;
use crate::run::context::ParseContext;
use crate::run::engine::Halt;
use crate::run::lexer::{LexError, Token, Tokens};
use crate::run::parse::PartialTree;
use crate::run::replay::{Replay, Stop};
use crate::source::Finding;
use edit::{Editor, ErrorSite};
use stream::EditedStream;

const MAX_EDITS: usize = 100;
/// An error this few tokens after an edit or a lexer error is taken for its echo.
const ECHO: usize = 3;

#[derive(Default)]
pub(super) struct Recovery {
    /// The errors after the first.
    pub findings: Vec<Finding>,
    pub tree: Option<PartialTree>,
}

pub(super) fn is_possible(context: &ParseContext, halt: Halt) -> bool {
    let is_lexed_to_end =
        context.tokens.errors.iter().all(|error| matches!(error, LexError::NoMatch { .. }));
    is_syntax_error(halt) && is_lexed_to_end && !context.compiled.settings.stops_at_first_error
}

fn is_syntax_error(halt: Halt) -> bool {
    matches!(halt, Halt::Mismatch { .. } | Halt::FailedPredicate { .. })
}

/// Sets the checkpoint for the first error, so that its explanation can start there too.
pub(super) fn prepare(replay: &mut Replay, stop: &Stop) {
    replay.set_checkpoint(ErrorSite { token: stop.token(), floor: 0 }.first_editable());
}

/// `stop` is the first error, for which `replay` has been [prepared](prepare).
pub(super) fn recover(mut replay: Replay, stop: &Stop) -> Recovery {
    let original = replay.context;
    let deadline = stop.interpreter.limits.deadline;
    let mut recovery = Recovery::default();
    let mut stream = EditedStream::new(original.tokens);
    let mut editor = Editor::new(original);
    let mut next_edit = editor.choose(&mut replay, ErrorSite { token: stop.token(), floor: 0 });
    let mut checkpoint = replay.take_checkpoint();
    let mut error_count = 1;
    while let Some(edit) = next_edit {
        stream.apply(&edit);
        let context = original.with_tokens(stream.tokens());
        let mut replay = Replay::after_edit(&context, replay.cache, checkpoint, edit.at);
        let mut nodes = Vec::new();
        let stop = replay.finish(deadline, &mut nodes);
        if stop.halt == Halt::Accepted {
            recovery.tree = Some(stream.into_tree(nodes));
            break;
        }
        if !is_syntax_error(stop.halt) {
            let limit = rejection::explain(&mut replay, &stop);
            recovery.findings.extend(limit.map(|limit| limit.finding));
            break;
        }
        let site = ErrorSite { token: stop.token(), floor: edit.at + edit.inserted.len() };
        // An error before the floor means that a predicate refuses the inserted tokens.
        if site.token < site.floor || error_count > MAX_EDITS {
            break;
        }
        error_count += 1;
        replay.set_checkpoint(site.first_editable());
        if site.token >= site.floor + ECHO {
            recovery.findings.extend(finding_unless_echo(original, &mut replay, &stop));
        }
        if error_count == MAX_EDITS
            && let Some(last) = recovery.findings.pop()
        {
            recovery.findings.push(last.note(format!(
                "the limit of {MAX_EDITS} errors is reached; the rest of the input is skipped"
            )));
        }
        next_edit = if error_count < MAX_EDITS {
            editor.choose(&mut replay, site)
        } else {
            editor.skip_rest(&mut replay, site)
        };
        checkpoint = replay.take_checkpoint();
    }
    recovery
}

/// Explains an error, unless it may be the echo of one that the lexer found in `original`.
pub(super) fn finding_unless_echo(
    original: &ParseContext,
    replay: &mut Replay,
    stop: &Stop,
) -> Option<Finding> {
    if follows_lexer_error(original.tokens, &replay.context.tokens.visible, stop.token()) {
        return None;
    }
    rejection::explain(replay, stop).map(|rejection| rejection.finding)
}

/// Only the first few lexer errors are kept, so past those any token may follow one.
fn follows_lexer_error(original: &Tokens, tokens: &[Token], at: usize) -> bool {
    let start = at.checked_sub(ECHO).map_or(0, |before| tokens[before].range().start);
    let end = tokens[at].range().end;
    let is_past_listed_errors = original.error_count > original.errors.len()
        && original.errors.last().is_some_and(|last| last.start() < end);
    is_past_listed_errors
        || original.errors.iter().any(|error| (start..=end).contains(&error.start()))
}
