//! One self-contained HTML page about one parse.
//!
//! Users' text reaches the page only inside the JSON data, from which the script makes text
//! nodes, and inside the diagrams, which are escaped.

mod data;
mod diagram;

use std::ops::{ControlFlow, Range};

use index_vec::{IndexVec, index_vec};
use indexmap::{IndexMap, IndexSet};

use crate::read::grammar::{Fate, Model, Rule, Side, TokenType};
use crate::run::engine::{Item, Node};
use crate::run::{Ending, Parse, Parser, Scope, Stats, TracedFork};
use crate::source::{Span, words};
use data::{Extent, PageData, Place, RuleText, TreeRow};

const MAX_FORKS: usize = 100_000;

pub(crate) fn render(parser: &mut Parser, parse: &Parse) -> String {
    let model = &*parse.compiled.model;
    let mut builder = Builder {
        model,
        utf16_offsets: utf16_offsets(&parse.input.text),
        strings: IndexSet::new(),
        rules: IndexMap::new(),
    };
    let tree = parse.partial_tree().map(|root| builder.tree(root)).unwrap_or_default();
    let forks = builder.forks(parser, parse);
    let ambiguities = builder.ambiguities(parser, parse);
    let diagrams = builder.diagrams();
    let grammar = model.sources[model.head_span().file].name();
    let data = PageData {
        title: format!("{} with {grammar}", parse.input.name()),
        verdict: parse.verdict().to_string(),
        summary: summary(parse.stats(), forks.len()),
        input: &parse.input.text,
        tokens: parse.tokens.visible.iter().map(|token| builder.extent(token.range())).collect(),
        tree,
        forks,
        ambiguities,
        diagnostics: builder.diagnostics(parse),
        rules: builder.rule_texts(),
        strings: builder.strings.into_iter().collect(),
    };
    let json = serde_json::to_string(&data).expect("the data has no map, so it is valid JSON");
    format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        diagrams = diagrams,
        // Without a `<` the data can neither end its element nor open a comment.
        data = json.replace('<', "\\u003c"),
        script = include_str!("page.js")
    )
}

fn summary(stats: Stats, forks_shown: usize) -> String {
    let tokens = words::count(stats.tokens, "token");
    let mut forks = words::count(stats.forks as usize, "fork");
    if forks_shown == MAX_FORKS {
        forks.push_str(&format!(" (the first {MAX_FORKS} are shown)"));
    }
    format!("{tokens}, {forks}, stacks total {}, peak {}", stats.stacks_total, stats.stacks_peak)
}

/// By byte offset.
fn utf16_offsets(text: &str) -> Vec<u32> {
    let mut offsets = Vec::with_capacity(text.len() + 1);
    let mut units = 0;
    for character in text.chars() {
        offsets.extend(std::iter::repeat_n(units, character.len_utf8()));
        units += character.len_utf16() as u32;
    }
    offsets.push(units);
    offsets
}

struct ShownRule<'a> {
    rule: &'a Rule,
    side: Side,
}

/// Makes the parts of the page's data, and collects the strings and rules that they refer to.
struct Builder<'a> {
    model: &'a Model,
    utf16_offsets: Vec<u32>,
    strings: IndexSet<String>,
    /// By the span of their definition.
    rules: IndexMap<Span, ShownRule<'a>>,
}

impl<'a> Builder<'a> {
    fn tree(&mut self, root: Node) -> Vec<TreeRow> {
        let model = self.model;
        let tree = root.tree;
        let emitters = first_emitters(model);
        let mut rows = Vec::new();
        tree.descend(vec![root.item], |item, depth| {
            let node = Node { tree, item };
            let rule = match item {
                Item::Node(index) => {
                    Some(self.rule_index(&model.parser_rules[tree.kind(index).rule], Side::Parser))
                }
                Item::Token(index) => {
                    emitters[tree.tokens[index].kind].map(|rule| self.rule_index(rule, Side::Lexer))
                }
            };
            rows.push(TreeRow {
                caption: self.string_index(&words::clip(&tree.caption(item), 120)),
                depth,
                extent: self.extent(node.range()),
                rule,
                is_error: node.is_error(),
            });
        });
        rows
    }

    fn forks(&mut self, parser: &mut Parser, parse: &Parse) -> Vec<data::Fork> {
        let mut forks = Vec::new();
        parser.trace(parse, |fork| {
            forks.push(self.fork(&fork));
            if forks.len() < MAX_FORKS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        forks
    }

    fn fork(&mut self, fork: &TracedFork) -> data::Fork {
        let mut stacks = Vec::new();
        for stack in &fork.stacks {
            let ending = match stack.ending {
                Ending::Survived => "survived",
                Ending::Merged { .. } => "merged",
                _ => "pruned",
            };
            stacks.push(data::Stack {
                candidate: self.string_index(&stack.candidate),
                token: stack.at.index,
                ending: self.string_index(ending),
                fate: self.string_index(&stack.fate()),
                place: self.place(stack.span),
            });
        }
        data::Fork { token: fork.at.index, decision: self.place(fork.decision), stacks }
    }

    fn ambiguities(&mut self, parser: &mut Parser, parse: &Parse) -> Vec<data::Ambiguity> {
        parser
            .ambiguities(parse, Scope::Illustrated)
            .into_iter()
            .map(|found| data::Ambiguity {
                range: self.extent(found.diagnostic.finding.span.range()),
                place: self.place(found.decision),
                alternatives: found.alternatives,
                outlines: found.outlines,
            })
            .collect()
    }

    fn diagnostics(&self, parse: &Parse) -> Vec<data::Diagnostic> {
        let mut diagnostics = Vec::new();
        for found in parse.diagnostics() {
            let is_in_input = std::ptr::eq(found.source(), &*parse.input);
            let range = is_in_input.then(|| self.extent(found.finding.span.range()));
            diagnostics.push(data::Diagnostic { text: found.to_string(), range });
        }
        diagnostics
    }

    fn diagrams(&self) -> String {
        let mut html = String::new();
        for shown in self.rules.values() {
            let svg = diagram::of(self.model, shown.rule, shown.side);
            html.push_str(&format!("<template>{svg}</template>\n"));
        }
        html
    }

    fn rule_texts(&self) -> Vec<RuleText<'a>> {
        let sources = &self.model.sources;
        self.rules
            .iter()
            .map(|(&span, shown)| RuleText {
                name: &shown.rule.name,
                place: sources.place(span),
                text: sources.text(span),
            })
            .collect()
    }

    fn string_index(&mut self, text: &str) -> usize {
        let (index, _) = self.strings.insert_full(words::printable(text));
        index
    }

    fn rule_index(&mut self, rule: &'a Rule, side: Side) -> usize {
        let span = rule.definitions().first().map_or(rule.span, |written| written.span);
        let (index, _) = self.rules.insert_full(span, ShownRule { rule, side });
        index
    }

    /// For a range of the input's bytes.
    fn extent(&self, bytes: Range<usize>) -> Extent {
        Extent { start: self.utf16_offsets[bytes.start], end: self.utf16_offsets[bytes.end] }
    }

    /// For a span of the grammar.
    fn place(&mut self, span: Span) -> Place {
        let rule = self.index_of_rule_around(span);
        let mut extent = Extent::default();
        if let Some((&whole, _)) = rule.and_then(|index| self.rules.get_index(index))
            && whole.contains(span)
        {
            let units_before = |end: u32| {
                self.model.sources.text(Span { end, ..whole }).encode_utf16().count() as u32
            };
            extent = Extent { start: units_before(span.start), end: units_before(span.end) };
        }
        Place { rule, extent }
    }

    fn index_of_rule_around(&mut self, span: Span) -> Option<usize> {
        let surrounds = |whole: &Span| whole.contains(span) && *whole != span;
        if let Some(index) = self.rules.keys().position(surrounds) {
            return Some(index);
        }
        let holds = |rule: &&Rule| rule.definitions().iter().any(|it| it.span.contains(span));
        let rule = self.model.parser_rules.iter().find(holds)?;
        Some(self.rule_index(rule, Side::Parser))
    }
}

/// For each token type, the first lexer rule that emits it.
fn first_emitters(model: &Model) -> IndexVec<TokenType, Option<&Rule>> {
    let mut emitters = index_vec![None; model.vocabulary.unknown().index() + 1];
    for rule in model.lexer_rules.iter().rev() {
        if let Fate::Emit(token) = rule.fate() {
            emitters[token] = Some(rule);
        }
    }
    emitters
}
