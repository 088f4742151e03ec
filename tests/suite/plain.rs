//! The paper's plain algorithm, and the engine held against it on random grammars.

use msll::Grammar;

use crate::support::random::{Part, RandomGrammar};
use crate::support::shrink::for_each_grammar;
use crate::support::{folder, msll_in};

#[derive(Clone)]
enum Symbol {
    Part(Part),
    /// Ends the node that starts at this offset of the tree.
    Close(usize),
}

/// A stack with its own copy of everything.
#[derive(Clone)]
struct Stack {
    symbols: Vec<Symbol>,
    tree: String,
}

impl Stack {
    fn with(mut self, parts: &[Part]) -> Stack {
        self.symbols.extend(parts.iter().rev().cloned().map(Symbol::Part));
        self
    }
}

/// Every tree of `input`, the preferred one first; None if there are too many stacks to follow.
fn trees(grammar: &RandomGrammar, input: &str) -> Option<Vec<String>> {
    let mut stacks =
        vec![Stack { symbols: vec![Symbol::Part(Part::Rule(0))], tree: String::new() }];
    for token in input.chars().map(Some).chain([None]) {
        let mut survivors = Vec::new();
        stacks.into_iter().for_each(|stack| advance(grammar, stack, token, &mut survivors));
        stacks = Some(survivors).filter(|survivors| survivors.len() < 2000)?;
    }
    Some(stacks.into_iter().map(|stack| stack.tree.trim_start().to_owned()).collect())
}

/// Expands a stack, forking at each choice, until it takes `token`, is pruned, or is finished.
fn advance(
    grammar: &RandomGrammar,
    mut stack: Stack,
    token: Option<char>,
    survivors: &mut Vec<Stack>,
) {
    let alts = match stack.symbols.pop() {
        None => return survivors.extend(token.is_none().then_some(stack)),
        Some(Symbol::Close(start)) => {
            if stack.tree[start..].contains(' ') {
                stack.tree.insert(start, '(');
                stack.tree.push(')');
            }
            vec![vec![]]
        }
        Some(Symbol::Part(part)) => match (part, token) {
            (Part::Token(wanted), Some(token)) if wanted == token => {
                return survivors.push(Stack { tree: format!("{} {token}", stack.tree), ..stack });
            }
            (Part::Not(unwanted), Some(token)) if unwanted != token => {
                return survivors.push(Stack { tree: format!("{} {token}", stack.tree), ..stack });
            }
            (Part::Eof, None) => {
                stack.tree.push_str(" <EOF>");
                vec![vec![]]
            }
            (Part::Rule(id), _) => {
                stack.symbols.push(Symbol::Close(stack.tree.len() + 1));
                stack.tree.push_str(&format!(" r{id}"));
                grammar.rules[id].clone()
            }
            (Part::Group(alts), _) => alts,
            (Part::Repeat(body, '+', greedy), _) => {
                vec![vec![*body.clone(), Part::Repeat(body, '*', greedy)]]
            }
            (Part::Repeat(body, times, greedy), _) => {
                let enter = if times == '*' {
                    vec![*body.clone(), Part::Repeat(body, '*', greedy)]
                } else {
                    vec![*body]
                };
                if greedy { vec![enter, vec![]] } else { vec![vec![], enter] }
            }
            _ => vec![],
        },
    };
    alts.iter().for_each(|alt| advance(grammar, stack.clone().with(alt), token, survivors));
}

#[test]
fn the_engine_gives_the_plain_algorithms_verdict_tree_and_ambiguity() {
    // Inputs with no tree, with one, and with several.
    let mut seen = [0; 3];
    for_each_grammar(
        400,
        |random| RandomGrammar::new(random, false),
        |grammar, random| {
            let loaded = Grammar::from_text("T.g4", grammar.to_string()).unwrap();
            let loops = ["left-recursion", "empty-loop"];
            if loaded.check().iter().any(|found| {
                loops.iter().any(|code| found.code().contains(code))
                    || found.severity() == msll::Severity::Error
            }) {
                return;
            }
            let inputs: Vec<(String, String)> =
                (0..12).map(|number| (number.to_string(), grammar.input(random, 9))).collect();
            let text = grammar.to_string();
            let files: Vec<_> = inputs
                .iter()
                .map(|(name, input)| (name.as_str(), input.as_str()))
                .chain([("T.g4", text.as_str())])
                .collect();
            let run = msll_in(
                folder(&files),
                "parse T.g4 0 1 2 3 4 5 6 7 8 9 10 11 --tree --ambiguities --format json --jobs 1",
                "",
            );
            assert_eq!(run.json().len(), inputs.len(), "{run}");
            for ((_, input), answer) in inputs.iter().zip(run.json()) {
                let Some(trees) = trees(grammar, input) else { continue };
                let context = format!("input `{input}`\n{grammar}");
                assert_eq!(
                    answer["tree"].as_str().filter(|_| answer["verdict"] == "accept"),
                    trees.first().map(String::as_str),
                    "{context}"
                );
                assert_eq!(
                    answer["verdict"],
                    if trees.is_empty() { "reject" } else { "accept" },
                    "{context}"
                );
                assert_eq!(
                    !answer["ambiguities"].as_array().unwrap().is_empty(),
                    trees.len() > 1,
                    "{context}"
                );
                seen[trees.len().min(2)] += 1;
            }
        },
    );
    assert!(seen.iter().all(|&count| count > 200), "too few cases of some kind: {seen:?}");
}
