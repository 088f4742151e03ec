//! One self-contained HTML page about one parse.
//!
//! Users' text reaches the page only inside the JSON data, from which the script makes text
//! nodes, and inside the diagrams, which are escaped. Offsets are in UTF-16 units, as the script
//! counts.

mod diagram;

use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};

use crate::read::grammar::{Fate, Model, Rule, Side};
use crate::run::engine::{Item, Node};
use crate::run::{Ending, Parse, Parser, Scope};
use crate::source::{Span, words};

const MAX_FORKS: usize = 100_000;

pub(crate) fn render(parser: &mut Parser, parse: &Parse) -> String {
    let model = &*parse.compiled.model;
    let mut data = Data {
        model,
        units: utf16_offsets(&parse.input.text),
        strings: IndexSet::new(),
        rules: IndexMap::new(),
    };
    let tokens: Vec<usize> = parse
        .tokens
        .visible
        .iter()
        .flat_map(|token| {
            [token.start, token.end].map(|offset| data.units[offset as usize] as usize)
        })
        .collect();
    let (tree, mut forks) =
        (parse.partial_tree().map(|root| data.tree(root)).unwrap_or_default(), Vec::new());
    parser.trace(parse, |fork| {
        let stacks = fork.stacks.iter().map(|stack| {
            let ending = match stack.ending {
                Ending::Survived => "survived",
                Ending::Merged { .. } => "merged",
                _ => "pruned",
            };
            json!([
                data.string(&stack.candidate),
                stack.at.index,
                data.string(ending),
                data.string(&stack.fate()),
                data.place(stack.span)
            ])
        });
        let stacks: Value = stacks.collect();
        forks.push(json!([fork.at.index, data.place(fork.decision), stacks]));
        forks.len() < MAX_FORKS
    });
    let ambiguities: Value = parser
        .ambiguities(parse, Scope::Illustrated)
        .iter()
        .map(|found| {
            json!({
                "range": data.range(found.diagnostic.finding.span),
                "place": data.place(found.decision),
                "alternatives": found.alternatives,
                "outlines": found.outlines,
            })
        })
        .collect();
    let diagnostics: Value = parse
        .diagnostics()
        .iter()
        .map(|found| {
            let is_in_input = std::ptr::eq(found.source(), &*parse.input);
            let range = is_in_input.then(|| data.range(found.finding.span));
            json!({ "text": found.to_string(), "range": range })
        })
        .collect();
    let (stats, cut) = (
        parse.stats(),
        if forks.len() < MAX_FORKS {
            String::new()
        } else {
            format!(" (the first {MAX_FORKS} are shown)")
        },
    );
    let summary = format!(
        "{}, {}{cut}, stacks total {}, peak {}",
        words::count(stats.tokens, "token"),
        words::count(stats.forks as usize, "fork"),
        stats.stacks_total,
        stats.stacks_peak
    );
    let diagrams: String = data
        .rules
        .values()
        .map(|(rule, side)| format!("<template>{}</template>\n", diagram::of(model, rule, *side)))
        .collect();
    let rules: Value = data
        .rules
        .iter()
        .map(|(&span, (rule, _))| {
            json!({
                "name": rule.name,
                "place": model.sources.place(span),
                "text": model.sources.text(span),
            })
        })
        .collect();
    let grammar = model.sources[model.head_span().file].name();
    let json = json!({
        "title": format!("{} with {grammar}", parse.input.name()),
        "verdict": parse.verdict().to_string(),
        "summary": summary,
        "input": parse.input.text,
        "tokens": tokens,
        "tree": tree,
        "forks": forks,
        "ambiguities": ambiguities,
        "diagnostics": diagnostics,
        "rules": rules,
        "strings": data.strings.into_iter().collect::<Value>(),
    });
    // Without a `<` the data can neither end its element nor open a comment.
    let json = json.to_string().replace('<', "\\u003c");
    format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        diagrams = diagrams,
        data = json,
        script = include_str!("page.js")
    )
}

/// By byte offset.
fn utf16_offsets(text: &str) -> Vec<u32> {
    let (mut offsets, mut units) = (Vec::with_capacity(text.len() + 1), 0);
    for character in text.chars() {
        offsets.extend(std::iter::repeat_n(units, character.len_utf8()));
        units += character.len_utf16() as u32;
    }
    offsets.push(units);
    offsets
}

struct Data<'a> {
    model: &'a Model,
    units: Vec<u32>,
    strings: IndexSet<String>,
    /// The rules that the page refers to, by the span of their definition.
    rules: IndexMap<Span, (&'a Rule, Side)>,
}

impl<'a> Data<'a> {
    fn string(&mut self, text: &str) -> usize {
        let text = words::printable(text);
        self.strings.insert_full(text).0
    }

    fn range(&self, span: Span) -> [u32; 2] {
        [span.start, span.end].map(|offset| self.units[offset as usize])
    }

    fn rule(&mut self, rule: &'a Rule, side: Side) -> usize {
        self.rules
            .insert_full(
                rule.definitions().first().map_or(rule.span, |written| written.span),
                (rule, side),
            )
            .0
    }

    /// The rule whose text holds a span, and the span within that text.
    fn place(&mut self, span: Span) -> Value {
        let holds =
            |rule: &&Rule| rule.definitions().iter().any(|written| written.span.contains(span));
        let known = self
            .rules
            .keys()
            .position(|whole| whole.contains(span) && whole.range().len() > span.range().len());
        let Some(index) = known
            .or_else(|| Some(self.rule(self.model.parser_rules.iter().find(holds)?, Side::Parser)))
        else {
            return json!([-1, 0, 0]);
        };
        let whole = self.rules.get_index(index).map_or(span, |entry| *entry.0);
        let units = |end: u32| {
            if whole.contains(span) {
                self.model.sources.text(Span { end, ..whole }).encode_utf16().count()
            } else {
                0
            }
        };
        json!([index, units(span.start), units(span.end)])
    }

    /// For each node in the order of the text: its caption, depth, start, end, rule, and whether it
    /// is an error.
    fn tree(&mut self, root: Node) -> Vec<i64> {
        let (model, tree, mut rows) = (self.model, root.tree, Vec::new());
        let mut makers = vec![None; model.vocabulary.len()];
        for rule in model.lexer_rules.iter().rev() {
            if let Fate::Emit(token) = rule.fate() {
                makers[token as usize] = Some(rule);
            }
        }
        tree.descend(vec![root.item], |item, depth| {
            let (node, rule) = (
                Node { tree, item },
                match item {
                    Item::Node(index) => {
                        Some(self.rule(&model.parser_rules[tree.kind(index).rule], Side::Parser))
                    }
                    Item::Token(index) => makers[tree.tokens[index as usize].kind as usize]
                        .map(|rule| self.rule(rule, Side::Lexer)),
                },
            );
            let [start, end] =
                [node.range().start, node.range().end].map(|offset| self.units[offset].into());
            rows.extend([
                self.string(&words::clip(&tree.caption(item), 120)) as i64,
                depth as i64,
                start,
                end,
                rule.map_or(-1, |rule| rule as i64),
                node.is_error().into(),
            ]);
        });
        rows
    }
}
