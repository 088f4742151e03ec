//! The analyses that several checks share.

use crate::analysis::{Graph, Matches, Property};
use crate::grammar::{Model, Rule, Side};

pub(super) struct Context<'a> {
    pub model: &'a Model,
    pub lexer: Half<'a>,
    pub parser: Half<'a>,
}

/// The lexer's rules or the parser's.
pub(super) struct Half<'a> {
    pub side: Side,
    pub rules: &'a [Rule],
    pub calls: Graph,
    pub empty: Matches,
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Model) -> Self {
        let half = |side| {
            let rules = model.rules(side);
            let calls = Graph::of_calls(rules);
            Half { side, rules, empty: Matches::new(Property::Empty, rules, &calls), calls }
        };
        Context { model, lexer: half(Side::Lexer), parser: half(Side::Parser) }
    }

    pub fn halves(&self) -> [&Half<'a>; 2] {
        [&self.parser, &self.lexer]
    }
}
