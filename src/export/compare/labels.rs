//! The labels that a parse gives to the nodes and tokens of its tree.

use super::written::Written;
use crate::run::engine::{Interpreter, Item, Observer, Op, PredictionCache, TreeRef};
use crate::run::{Compiled, Parse, Replay};

/// The element labels of one tree, each as `name=` or `name+=`.
#[derive(Default)]
pub(super) struct ElementLabels<'a> {
    /// By the index of the token.
    pub tokens: Vec<Option<&'a str>>,
    /// By the index of the node.
    pub nodes: Vec<Option<&'a str>>,
}

/// Trees hold no element labels, so an accepted input is run again to see which element took what.
pub(super) struct Labeller<'a> {
    written: &'a Written,
    cache: PredictionCache,
}

impl<'a> Labeller<'a> {
    pub fn new(compiled: &Compiled, written: &'a Written) -> Self {
        Labeller { written, cache: PredictionCache::new(compiled.detailed()) }
    }

    pub fn labels(&mut self, parse: &Parse) -> ElementLabels<'a> {
        let tokens = vec![None; parse.tokens.visible.len()];
        let mut recorder = Recorder {
            written: self.written,
            labels: ElementLabels { tokens, nodes: Vec::new() },
            calls: vec![Call::default()],
        };
        let context = parse.context();
        Replay::detailed(&context, &mut self.cache).run(&mut Vec::new(), &mut recorder);
        recorder.labels
    }
}

#[derive(Default)]
struct Call<'a> {
    label: Option<&'a str>,
    /// The last node that the call has made of all that it matched.
    node: Option<usize>,
}

struct Recorder<'a> {
    written: &'a Written,
    labels: ElementLabels<'a>,
    calls: Vec<Call<'a>>,
}

impl<'a> Recorder<'a> {
    /// In a left-recursive rule the call's previous node becomes the new one's left operand.
    fn close(&mut self, operand_label: Option<&'a str>) {
        let nodes = &mut self.labels.nodes;
        if let Some(operand) = self.calls.last_mut().and_then(|call| call.node.replace(nodes.len()))
        {
            nodes[operand] = operand_label;
        }
        nodes.push(None);
    }

    fn leave(&mut self) {
        if let Some(Call { label, node: Some(node) }) = self.calls.pop() {
            self.labels.nodes[node] = label;
        }
    }
}

impl Observer for Recorder<'_> {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        let span = interpreter.atn.info(interpreter.state).span;
        let label = self.written.labels.get(&span).map(String::as_str);
        match interpreter.atn.op(interpreter.state) {
            Op::Match { .. } | Op::MatchSet { .. } => {
                self.labels.tokens[interpreter.position] = label
            }
            Op::MatchEof { .. } => {
                let token = &mut self.labels.tokens[interpreter.position];
                *token = label.or(*token);
                self.labels.nodes.push(None);
            }
            Op::Call { .. } => self.calls.push(Call { label, node: None }),
            Op::Close { .. } => {
                self.close(self.written.first_labels.get(&span).map(String::as_str))
            }
            Op::Finish { .. } => {
                self.close(None);
                self.leave();
            }
            Op::Return => self.leave(),
            _ => {}
        }
        false
    }
}

impl ElementLabels<'_> {
    pub fn of_node(&self, index: usize) -> Option<&str> {
        self.nodes.get(index).copied().flatten()
    }

    /// The tree with its labels, as in `(e#Add left=(e#Num 1) + right=(e#Num 2))`.
    pub fn show(&self, tree: TreeRef, root: Item) -> String {
        let mut text = String::new();
        let mut work = vec![root];
        // For each open parenthesis, the length of `work` at which it closes.
        let mut closings = Vec::new();
        while let Some(item) = work.pop() {
            if !text.is_empty() {
                text.push(' ');
            }
            match item {
                Item::Token(index) => {
                    text.push_str(self.tokens[index].unwrap_or_default());
                    tree.write_token(&mut text, index);
                }
                Item::Node(index) => {
                    let kind = tree.kind(index);
                    text.push_str(self.of_node(index).unwrap_or_default());
                    text.push('(');
                    if !kind.is_group {
                        text.push_str(tree.rule_name(index));
                    }
                    if let Some(label) = &kind.label {
                        text.push('#');
                        text.push_str(label);
                    }
                    closings.push(work.len());
                    tree.push_children(index, &mut work);
                }
            }
            while closings.pop_if(|at| *at == work.len()).is_some() {
                text.push(')');
            }
        }
        text
    }
}
