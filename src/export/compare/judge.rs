//! Runs one input on both grammars, and says how the results differ.

use super::labels::Labeller;
use super::names::Names;
use super::pair::{Pair, Version};
use crate::read::grammar::{ParserRuleId, TokenType};
use crate::run::engine::TreeRef;
use crate::run::lexer::{TokenView, Tokens};
use crate::run::{Compiled, Parse, Parser, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Difference {
    OnlyOld,
    OnlyNew,
    Tree,
    /// The tree is the same, but a node or a token in it has another label.
    Label,
}

/// Where an input comes from. Generated ones get less than the whole budget of a parse.
#[derive(Clone, Copy)]
pub(super) enum InputKind {
    Given,
    Generated,
}

pub(super) struct Judgement {
    pub old_accepts: bool,
    pub difference: Option<Difference>,
}

/// A token or a node, in terms that both grammars share.
#[derive(PartialEq)]
enum OutlineItem {
    /// Its type counts only in a lexer grammar. `own_text` is what host code gave it.
    Token { kind: Option<TokenType>, start: u32, end: u32, own_text: Option<String> },
    /// `rule` is None for `EOF`.
    Node { rule: Option<ParserRuleId>, first_token: u32, end_token: u32, descendants: usize },
}

impl OutlineItem {
    fn token(view: TokenView, kind: Option<TokenType>) -> OutlineItem {
        let own_text = view.own_text().map(str::to_owned);
        OutlineItem::Token { kind, start: view.token.start, end: view.token.end, own_text }
    }
}

/// What one grammar makes of an input that it accepts.
struct Reading {
    outline: Vec<OutlineItem>,
    /// None for a lexer grammar.
    parse: Option<Parse>,
    /// The indices of the rule nodes that the outline has.
    nodes: Vec<usize>,
}

pub(super) struct Judge<'a> {
    pub parsers: Pair<Parser>,
    names: &'a Names<'a>,
    /// None if there are no labels to compare.
    labellers: Option<Pair<Labeller<'a>>>,
}

impl<'a> Judge<'a> {
    pub fn new(parsers: Pair<Parser>, compiled: Pair<&Compiled>, names: &'a Names) -> Self {
        let labeller = |version| Labeller::new(compiled[version], &names.written[version]);
        let labellers = names.compares_labels().then(|| Pair::from_fn(labeller));
        Judge { parsers, names, labellers }
    }

    /// None if either grammar runs into a limit.
    pub fn judge(&mut self, text: &str, kind: InputKind) -> Option<Judgement> {
        let Pair { old, new } = Pair::from_fn(|version| self.read(version, text, kind));
        let old_accepts = old.is_ok();
        let difference = match (old, new) {
            (Ok(old), Ok(new)) if old.outline != new.outline => Some(Difference::Tree),
            (Ok(old), Ok(new)) => {
                let is_relabelled =
                    self.labels(Version::Old, &old) != self.labels(Version::New, &new);
                is_relabelled.then_some(Difference::Label)
            }
            (Ok(_), Err(Verdict::Reject)) => Some(Difference::OnlyOld),
            (Err(Verdict::Reject), Ok(_)) => Some(Difference::OnlyNew),
            (Err(Verdict::Reject), Err(Verdict::Reject)) => None,
            _ => return None,
        };
        Some(Judgement { old_accepts, difference })
    }

    fn read(&mut self, version: Version, text: &str, kind: InputKind) -> Result<Reading, Verdict> {
        if self.is_lexer_grammar(version) {
            let tokens = self.lex(version, text).ok_or(Verdict::Reject)?;
            let item = |index| {
                let view = tokens.view(index);
                OutlineItem::token(view, Some(self.names.shared_token(version, view.token.kind)))
            };
            let outline = (0..tokens.visible.len()).map(item).collect();
            return Ok(Reading { outline, parse: None, nodes: Vec::new() });
        }
        let parser = &mut self.parsers[version];
        let parse = match kind {
            InputKind::Given => parser.parse_quietly(text),
            InputKind::Generated => parser.parse_generated(text).ok_or(Verdict::Limit)?,
        };
        let tree = parse.tree().ok_or(parse.verdict())?.tree;
        let reading = self.read_tree(version, tree);
        Ok(Reading { parse: Some(parse), ..reading })
    }

    fn read_tree(&self, version: Version, tree: TreeRef) -> Reading {
        let item = |index| OutlineItem::token(tree.view(index), None);
        let mut outline: Vec<_> = (0..tree.tokens.len()).map(item).collect();
        let wrapper = self.names.wrappers[version].map(|wrapper| wrapper.outer);
        // For each node, the length of the outline before it.
        let mut kept_before = Vec::with_capacity(tree.nodes.len());
        let mut nodes = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            kept_before.push(outline.len());
            let rule = match tree.atn.kinds.get(node.kind) {
                None if self.names.implies_eof => continue,
                None => None,
                // The other grammar is not expected to make these nodes.
                Some(kind) if kind.is_group || wrapper == Some(kind.rule) => continue,
                Some(kind) if kind.is_inlined && self.names.is_export => continue,
                Some(kind) => {
                    nodes.push(index);
                    Some(self.names.shared_rule(version, kind.rule))
                }
            };
            outline.push(OutlineItem::Node {
                rule,
                first_token: node.first_token,
                end_token: node.end_token,
                descendants: outline.len() - kept_before[node.first_descendant()],
            });
        }
        Reading { outline, parse: None, nodes }
    }

    /// The labels in a tree, each with its place. Trees with the same outline number places alike.
    fn labels(&mut self, version: Version, reading: &Reading) -> Vec<String> {
        let Some(labellers) = &mut self.labellers else { return Vec::new() };
        let Some(parse) = &reading.parse else { return Vec::new() };
        let Some(tree) = parse.tree().map(|root| root.tree) else { return Vec::new() };
        let elements = labellers[version].labels(parse);
        let mut labels = Vec::new();
        for (place, label) in elements.tokens.iter().enumerate() {
            labels.extend(label.map(|label| format!("token {place} {label}")));
        }
        for (place, &index) in reading.nodes.iter().enumerate() {
            labels.extend(elements.of_node(index).map(|label| format!("node {place} {label}")));
            let own = tree.kind(index).label.as_deref();
            let own = self.names.shared_label(tree.rule_name(index), own);
            labels.extend(own.map(|label| format!("node {place} #{label}")));
        }
        if !self.names.mixes_formats() {
            for node in tree.nodes {
                if let Some(kind) = tree.atn.kinds.get(node.kind)
                    && kind.is_group
                    && let Some(label) = &kind.label
                {
                    labels.push(format!("group {} {} #{label}", node.first_token, node.end_token));
                }
            }
        }
        labels
    }

    /// The tree of an accepted input, or for a lexer grammar its tokens.
    pub fn show_tree(&mut self, version: Version, text: &str) -> Option<String> {
        if !self.is_lexer_grammar(version) {
            return self.parsers[version].parse_quietly(text).tree().map(|tree| tree.to_string());
        }
        let vocabulary = &self.names.models[version].vocabulary;
        let tokens = self.lex(version, text)?;
        let before_eof = (0..tokens.visible.len() - 1).map(|index| tokens.view(index));
        let show = |view: TokenView| {
            format!("{}={}", vocabulary.display(view.token.kind), view.text(text))
        };
        Some(before_eof.map(show).collect::<Vec<_>>().join(" "))
    }

    pub fn show_labelled_tree(&mut self, version: Version, text: &str) -> Option<String> {
        let parse = self.parsers[version].parse_quietly(text);
        let root = parse.tree()?;
        Some(self.labellers.as_mut()?[version].labels(&parse).show(root.tree, root.item))
    }

    fn is_lexer_grammar(&self, version: Version) -> bool {
        self.names.models[version].parser_rules.is_empty()
    }

    /// None if there is a lexer error.
    fn lex(&mut self, version: Version, text: &str) -> Option<Tokens> {
        let tokens = self.parsers[version].lex_generated(text)?;
        (tokens.error_count == 0).then_some(tokens)
    }
}
