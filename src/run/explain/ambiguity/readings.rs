//! The part of the tree in which two routes through a fork differ.

use std::ops::Range;

use super::rivals::{PauseAtMatch, Route, meeting};
use crate::run::context::ParseContext;
use crate::run::engine::{FlatNode, Interpreter, Item, PredictionCache, TreeRef};
use crate::source::{Span, words};

/// Bytes of a reading that are kept.
const MAX_READING: usize = 4000;
/// How far before the fork a node may start and still be shown as the readings' common parent.
const MAX_CONTEXT_TOKENS: usize = 24;

/// In all methods, `nodes` are those of the real parse up to the fork, and are left as they were.
pub(super) struct Difference {
    /// The nodes that each route adds after the fork.
    tails: [Vec<FlatNode>; 2],
    /// The first node that is a descendant of those.
    first_node: usize,
    tokens: Range<usize>,
}

impl Difference {
    pub fn find(
        cache: &mut PredictionCache,
        at_fork: &Interpreter,
        routes: [&Route; 2],
        nodes: &mut Vec<FlatNode>,
    ) -> Difference {
        let shared = nodes.len();
        let end = meeting(cache, at_fork, routes, has_same_open_nodes).unwrap_or(at_fork.position);
        let mut tails = routes.map(|route| {
            let mut interpreter = route.follow(cache, at_fork, nodes);
            interpreter.run(cache, nodes, &mut PauseAtMatch { token: end });
            nodes.split_off(shared)
        });
        drop_common_end(&mut tails, at_fork.position);
        let mut first_node = shared;
        let mut first_token = at_fork.position;
        for node in tails.iter().flatten() {
            first_node = first_node.min(node.first_descendant());
            first_token = first_token.min(node.tokens().start);
        }
        Difference { tails, first_node, tokens: first_token..end }
    }

    pub fn span(&self, context: &ParseContext) -> Span {
        let start = context.span(self.tokens.start);
        if self.tokens.is_empty() {
            start.before()
        } else {
            start.to(context.span(self.tokens.end - 1))
        }
    }

    /// Each reading as ANTLR would print it.
    pub fn readings(&self, context: &ParseContext, nodes: &mut Vec<FlatNode>) -> [String; 2] {
        self.print(context, nodes, |tree, items| {
            let mut text = String::new();
            tree.write(&mut text, items, MAX_READING);
            words::clip(&text, MAX_READING)
        })
    }

    /// Each reading as indented lines.
    pub fn outlines(&self, context: &ParseContext, nodes: &mut Vec<FlatNode>) -> [String; 2] {
        self.print(context, nodes, |tree, items| tree.pretty(items, 4 * MAX_READING))
    }

    fn print(
        &self,
        context: &ParseContext,
        nodes: &mut Vec<FlatNode>,
        printer: impl Fn(TreeRef, Vec<Item>) -> String,
    ) -> [String; 2] {
        let shared = nodes.len();
        self.tails.each_ref().map(|tail| {
            nodes.extend(tail);
            let tree = TreeRef {
                model: context.model,
                atn: context.atn,
                text: &context.input.text,
                tokens: &context.tokens.visible,
                host_tokens: &context.tokens.host_visible,
                nodes,
                faults: &[],
            };
            let mut items = Vec::new();
            tree.push_items(self.first_node..nodes.len(), self.tokens.clone(), &mut items);
            let text = printer(tree, items);
            nodes.truncate(shared);
            text
        })
    }
}

fn has_same_open_nodes(a: &Interpreter, b: &Interpreter) -> bool {
    let mut pairs = a.frames.iter().rev().zip(b.frames.iter().rev());
    a.state == b.state
        && a.frames.len() == b.frames.len()
        && pairs.all(|(a, b)| a.returns_to == b.returns_to && a.first_token == b.first_token)
}

/// Nodes that both routes close alike at the end, such as the root, are not part of the difference.
fn drop_common_end(tails: &mut [Vec<FlatNode>; 2], fork_token: usize) {
    let [first, second] = &*tails;
    let pairs = first.iter().rev().zip(second.iter().rev());
    let mut common =
        pairs.take_while(|(a, b)| a.kind == b.kind && a.tokens() == b.tokens()).count();
    // The innermost of them is kept as the parts' parent, unless it is mostly about other text.
    if let Some(innermost) = first.get(first.len() - common)
        && innermost.tokens().start + MAX_CONTEXT_TOKENS >= fork_token
    {
        common -= 1;
    }
    for tail in tails {
        tail.truncate(tail.len() - common);
    }
}
