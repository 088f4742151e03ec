//! Random grammars with stateful Java must give the trees of generated Java.

use msll::{Grammar, Parser, Verdict};

use crate::support::antlr::Antlr;
use crate::support::random_host::HostGrammar;
use crate::support::seeds;

const INPUTS: usize = 30;

fn parser(grammar: &HostGrammar) -> Parser {
    let parser = Grammar::from_text("T.g4", &grammar.text).unwrap().parser();
    parser.unwrap_or_else(|error| panic!("{error}\n{}", grammar.text))
}

/// `None` if the input is rejected.
fn our_tree(parser: &mut Parser, grammar: &HostGrammar, input: &str) -> Option<String> {
    let parse = parser.parse(input);
    let fallback = parse
        .diagnostics()
        .iter()
        .find(|found| matches!(found.code(), "skipped-code" | "assumed-predicate"));
    if let Some(found) = fallback {
        panic!("{}\n{}", found.render(), grammar.text);
    }
    assert_ne!(parse.verdict(), Verdict::Limit, "{input:?}\n{}", grammar.text);
    parse.tree().map(|tree| tree.to_string())
}

#[test]
fn all_the_code_runs_and_no_input_leaves_state_behind() {
    let mut accepted = 0;
    for seed in seeds(10) {
        let mut random = fastrand::Rng::with_seed(seed);
        let grammar = HostGrammar::new(&mut random);
        let inputs: Vec<_> = (0..10).map(|_| grammar.input(&mut random)).collect();
        let mut forwards = parser(&grammar);
        let trees: Vec<_> =
            inputs.iter().map(|input| our_tree(&mut forwards, &grammar, input)).collect();
        let mut backwards = parser(&grammar);
        for (input, tree) in inputs.iter().zip(&trees).rev() {
            assert_eq!(&our_tree(&mut backwards, &grammar, input), tree, "seed {seed}: {input:?}");
        }
        accepted += trees.iter().flatten().count();
    }
    assert!(accepted >= 10, "only {accepted} inputs were accepted");
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn stateful_grammars_agree_with_generated_java() {
    let mut antlr = Antlr::start();
    let mut accepted = 0;
    let mut faults = Vec::new();
    for seed in seeds(10) {
        let mut random = fastrand::Rng::with_seed(seed);
        let grammar = HostGrammar::new(&mut random);
        let folder = antlr.new_folder();
        std::fs::write(folder.join("T.g4"), &grammar.text).unwrap();
        let loaded = antlr.load(&[folder.join("T.g4")]);
        assert_eq!(loaded[0], "ok", "{loaded:?}\n{}", grammar.text);
        assert_eq!(antlr.ask(["compile", "warm"]), ["ok"], "{}", grammar.text);

        let mut parser = parser(&grammar);
        let mut inputs: Vec<_> = (0..INPUTS).map(|_| grammar.input(&mut random)).collect();
        inputs.sort_by_key(String::len);
        for input in inputs {
            std::fs::write(folder.join("input"), &input).unwrap();
            let answer =
                antlr.ask(["tree".as_ref(), "s".as_ref(), folder.join("input").as_os_str()]);
            let theirs = (answer[0] == "accept").then(|| answer[1].clone());
            let ours = our_tree(&mut parser, &grammar, &input);
            accepted += usize::from(theirs.is_some());
            if ours != theirs {
                let text = &grammar.text;
                faults.push(format!(
                    "seed {seed}: {input:?}\nmsll {ours:?}\nJava {answer:?}\n{text}"
                ));
                break;
            }
        }
    }
    println!("generated Java accepted {accepted} inputs");
    assert!(faults.is_empty(), "{} grammars differ:\n{}", faults.len(), faults.join("\n"));
    assert!(accepted >= INPUTS);
}
