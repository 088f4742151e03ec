//! Runs the inputs that msll makes up itself, which are not worth a long wait.

use super::{Parse, Parser, Verdict};

/// The memory for one conflict's stacks, and for the tree. Unlike a time limit, it gives the same
/// result on each run.
const MAX_BYTES: usize = 1 << 19;
/// Inputs that may reach it before the grammar is taken to be costly throughout.
const PATIENCE: u32 = 8;

/// What a parser has learnt about the cost of made-up inputs.
#[derive(Default)]
pub(super) struct Costs {
    given_up: u32,
    too_many_tokens: Option<usize>,
}

impl Parser {
    /// None if the input is too costly to judge. On a grammar with many such inputs, ever shorter
    /// ones are not even tried.
    pub(crate) fn parse_generated(&mut self, text: &str) -> Option<Parse> {
        let tokens = self.lex(text);
        let length = tokens.visible.len();
        if self.costs.too_many_tokens.is_some_and(|too_many| length >= too_many) {
            return None;
        }
        let parse = self.parse_within(text, tokens, MAX_BYTES);
        if parse.verdict() != Verdict::Limit {
            return Some(parse);
        }
        self.costs.given_up += 1;
        if self.costs.given_up > PATIENCE {
            self.costs.too_many_tokens = Some(length - length / 4);
        }
        None
    }
}
