//! Past a limit the refusal names it. `docs/limits.md` lists them.

use msll::{Grammar, LoadOptions, ParseOptions, Verdict};

use crate::support::parser;

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn oversized_grammars_are_refused() {
    let imports = (0..70).fold(LoadOptions::new(), |options, n| {
        options.text(
            format!("I{n}.g4"),
            format!("parser grammar I{n}; import I{}; r{n} : 'a' ;", n + 1),
        )
    });
    let cases = [
        (
            "T.g4",
            format!("grammar T; s : {}'a'{} ;", "(".repeat(5000), ")".repeat(5000)),
            "limit of 100",
        ),
        (
            "T.g4",
            format!("grammar T; e : {} 'a' ;", numbered(1001, |n| format!("e 'o{n}' e |"))),
            "limit of 1000 alternatives",
        ),
        ("T.g4", "grammar T; import I0; s : 'a' ;".to_owned(), "limit of 64"),
        ("T.gm", "s : A ;\nA : /\"((a{100}){100}){100}\"/ ;".to_owned(), "limit of 10000 parts"),
        ("T.gm", "s : A ;\nA : /\"(a|b)*a(a|b){30}\"/ ;".to_owned(), "states"),
    ];
    for (name, text, words) in cases {
        let found = Grammar::load_with(name, &imports.clone().text(name, text)).unwrap().check();
        assert!(found.iter().any(|found| found.message().contains(words)), "{words}: {found:?}");
    }
}

#[test]
fn runaway_lexing_gives_the_verdict_limit() {
    let doubling = numbered(40, |n| format!("fragment F{n} : F{0}? F{0}? ;", n + 1));
    let cases = [
        (
            "T.g4",
            "grammar T; s : S* EOF ; C : '/' ('a' | C)* ';' ; S : '/' ;".to_owned(),
            "/".repeat(100_000),
            "reading past the ends of tokens",
        ),
        (
            "T.g4",
            "grammar T; s : S* EOF ; C : '/*' (C | .)*? '*/' ; S : [/*] ;".to_owned(),
            "/*".repeat(10_000),
            "more ways than the limit",
        ),
        (
            "T.g4",
            format!("grammar T; s : A EOF ; A : 'a' F0 ; {doubling} fragment F40 : 'b' ;"),
            "ab".to_owned(),
            "more ways than the limit",
        ),
        (
            "T.gm",
            "s : A* ;\nA : /\"a(?=a*$)\"/ ;".to_owned(),
            "a".repeat(100_000),
            "reading past the ends of tokens",
        ),
    ];
    for (name, text, input, words) in cases {
        let parse = Grammar::from_text(name, &text).unwrap().parser().unwrap().parse(&input);
        assert!(
            parse.verdict() == Verdict::Limit && parse.diagnostics()[0].message().contains(words),
            "{text}\n{parse:?}"
        );
    }
}

#[test]
fn a_conflict_and_an_input_have_a_limit_on_memory() {
    let grammar =
        Grammar::from_text("T.g4", "grammar T; s : '(' s ')' '!' | '(' s ')' | 'x' ;").unwrap();
    let mut parser = grammar.parser_with(&ParseOptions::new().memory_limit(1 << 20)).unwrap();
    for (depth, words) in [
        (50_000, "the conflict in rule `s` needs more than the limit of 1 MiB"),
        (500_000, "too long for the limit of 1 MiB"),
    ] {
        let parse = parser.parse(&format!("{}x{}", "(".repeat(depth), ")".repeat(depth)));
        assert!(
            parse.verdict() == Verdict::Limit && parse.diagnostics()[0].message().contains(words),
            "{parse:?}"
        );
    }
}

#[test]
fn an_error_a_million_levels_deep_is_recovered_from() {
    let parse = parser("s : '(' s ')' | ID ;").parse(&format!("{}x", "(".repeat(1_000_000)));
    assert_eq!(
        (
            parse.diagnostics().len(),
            parse.partial_tree().unwrap().to_string().matches("<missing").count()
        ),
        (1, 1_000_000)
    );
}
