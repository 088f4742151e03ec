//! Goes on after a syntax error, to report the later ones and build a partial tree.
//!
//! Each error is mended by an edit of the tokens, and the ordinary engine runs the edited input.
//! An accepted input never gets here, so it costs nothing more.

mod edit;

use std::time::Instant;

use fixedbitset::FixedBitSet;

use super::context::ParseContext;
use super::rejection;
use crate::run::engine::{FlatNode, Halt, PredictionCache};
use crate::run::lexer::{Token, Tokens};
use crate::source::Finding;
use edit::{Edit, Editor};

const MAX_EDITS: usize = 100;
/// An error this few tokens after an edit or a lexer error is taken for its echo.
const ECHO: usize = 3;

/// A tree over the input's tokens and those that were made up.
pub(super) struct PartialTree {
    pub tokens: Vec<Token>,
    pub faults: Vec<u32>,
    pub nodes: Vec<FlatNode>,
}

#[derive(Default)]
pub(super) struct Recovery {
    pub findings: Vec<Finding>,
    pub tree: Option<PartialTree>,
}

/// `first` is the first error, with the index of its token.
pub(super) fn recover(
    original: &ParseContext,
    cache: &mut PredictionCache,
    first: (Halt, usize),
    is_reported: bool,
    deadline: Option<Instant>,
) -> Recovery {
    let mut stream = Stream::new(original.tokens);
    let (mut recovery, mut editor) = (Recovery::default(), Editor::new(original));
    let (mut stop, mut floor) = (first, 0);
    for round in 0..=MAX_EDITS {
        let ((halt, at), context) = (stop, original.with_tokens(&stream.tokens));
        let is_news = if round == 0 { !is_reported } else { at >= floor + ECHO };
        if is_news && !follows_lexer_error(original.tokens, &stream.tokens.visible, at) {
            let mut interpreter = context.interpreter();
            interpreter.run(cache, &mut Vec::new(), &mut ());
            recovery.findings.extend(rejection::finding(
                &context,
                cache,
                &interpreter,
                halt,
                &mut FixedBitSet::new(),
            ));
        }
        if round + 1 == MAX_EDITS
            && let Some(last) = recovery.findings.pop()
        {
            recovery.findings.push(last.note(format!(
                "the limit of {MAX_EDITS} errors is reached; the rest of the input is skipped"
            )));
        }
        let Some(edit) = editor.choose(&context, cache, at, floor, round + 1 >= MAX_EDITS) else {
            break;
        };
        floor = edit.at + edit.inserted.len();
        stream.apply(&edit);
        let context = original.with_tokens(&stream.tokens);
        let (mut interpreter, mut nodes) = (context.interpreter(), Vec::new());
        interpreter.limits.deadline = deadline;
        stop = match interpreter.run(cache, &mut nodes, &mut ()) {
            Halt::Accepted => return Recovery { tree: Some(stream.into_tree(nodes)), ..recovery },
            halt @ Halt::Mismatch { token } => (halt, token),
            halt @ Halt::FailedPredicate { .. } => (halt, interpreter.position),
            halt => {
                recovery.findings.extend(rejection::finding(
                    &context,
                    cache,
                    &interpreter,
                    halt,
                    &mut FixedBitSet::new(),
                ));
                break;
            }
        };
    }
    recovery
}

/// Only the first few lexer errors are kept, so past those nothing is known.
fn follows_lexer_error(original: &Tokens, tokens: &[Token], at: usize) -> bool {
    let near = at.checked_sub(ECHO).map_or(0, |before| tokens[before].start as usize)
        ..=tokens[at].end as usize;
    let is_past = original.error_count > original.errors.len()
        && original.errors.last().is_some_and(|last| last.start() < *near.end());
    is_past || original.errors.iter().any(|error| near.contains(&error.start()))
}

/// The tokens as edited so far.
struct Stream {
    tokens: Tokens,
    made_up: Vec<bool>,
    skipped: Vec<Token>,
}

impl Stream {
    fn new(original: &Tokens) -> Stream {
        let tokens = Tokens {
            visible: original.visible.clone(),
            hidden: original.hidden.clone(),
            ..Tokens::default()
        };
        Stream { made_up: vec![false; tokens.visible.len()], tokens, skipped: Vec::new() }
    }

    /// Edits come in order, and never touch what an earlier one made up.
    fn apply(&mut self, edit: &Edit) {
        let (range, start) = (edit.at..edit.at + edit.removed, self.tokens.visible[edit.at].start);
        self.skipped.extend(self.tokens.visible.splice(
            range.clone(),
            edit.inserted.iter().map(|&kind| Token { kind, start, end: start }),
        ));
        self.made_up.splice(range.clone(), edit.inserted.iter().map(|_| true));
        for hidden in
            self.tokens.hidden.iter_mut().filter(|hidden| hidden.before as usize > edit.at)
        {
            hidden.before = ((hidden.before as usize).max(range.end) + edit.inserted.len()
                - edit.removed) as u32;
        }
    }

    /// A skipped token goes to the nodes that end just before it.
    fn into_tree(self, mut nodes: Vec<FlatNode>) -> PartialTree {
        let (mut tokens, mut faults, mut places) = (Vec::new(), Vec::new(), Vec::new());
        let mut skipped = self.skipped.into_iter().peekable();
        for (token, is_made_up) in self.tokens.visible.into_iter().zip(self.made_up) {
            while let Some(extra) = skipped.next_if(|extra| extra.start < token.start) {
                faults.push(tokens.len() as u32);
                tokens.push(extra);
            }
            faults.extend(is_made_up.then_some(tokens.len() as u32));
            places.push(tokens.len() as u32);
            tokens.push(token);
        }
        nodes.iter_mut().for_each(|node| {
            (node.first_token, node.end_token) =
                (places[node.first_token as usize], places[node.end_token as usize])
        });
        nodes.last_mut().into_iter().for_each(|root| root.first_token = 0);
        PartialTree { tokens, faults, nodes }
    }
}
