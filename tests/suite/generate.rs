//! `msll generate` and `check --coverage`

use msll::{Grammar, Verdict};

use crate::support::{folder, msll, msll_in, snapshot};

#[test]
fn sentences_parse_and_cover_the_corpus_and_near_misses_do_not() {
    for name in
        ["json/Json.g4", "expr/exprParser.gm", "template/TemplateParser.g4", "brace/braceParser.gm"]
    {
        let mut parser = Grammar::load(format!("{}/corpus/{name}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
            .parser()
            .unwrap();
        for (flag, verdict) in [("", Verdict::Accept), ("--invalid", Verdict::Reject)] {
            let run = msll(&format!("generate corpus/{name} --count 40 --format json {flag}"), "");
            let inputs = run.json();
            assert_eq!(inputs.len(), 40, "{run}");
            inputs.iter().for_each(|input| {
                assert_eq!(
                    parser.parse(input["text"].as_str().unwrap()).verdict(),
                    verdict,
                    "{input}"
                )
            });
            let numbers: Vec<&str> =
                run.errors.split(' ').filter(|word| word.parse::<u32>().is_ok()).collect();
            assert!(
                verdict == Verdict::Reject || numbers[1] == numbers[2],
                "{name}: {}",
                run.errors
            );
        }
    }
}

#[test]
fn the_seed_decides_the_sentences() {
    let [first, again, other] =
        [1, 1, 2].map(|seed| msll(&format!("generate corpus/expr/Expr.g4 --seed {seed}"), "").out);
    assert!(first == again && first != other);
}

#[test]
fn a_small_language_runs_out() {
    let run = msll_in(
        folder(&[("T.g4", "grammar T; s : ('a' | 'b') EOF ;")]),
        "generate T.g4 --count 9",
        "",
    );
    assert_eq!(run.errors, "2 sentences, taking 3 of 3 alternatives; no others were found\n");
}

#[test]
fn coverage_gives_a_sentence_for_each_missed_alternative() {
    let grammar = "grammar T;\ns : e EOF ;\ne : e '+' e | '-' e | call | N ;\ncall : 'f' ('(' ')' | '[' ']') ;\nN : [0-9] ;\n";
    snapshot(
        "check_coverage",
        msll_in(
            folder(&[("T.g4", grammar), ("in", "1+f()")]),
            "check T.g4 --samples in --coverage --allow left-recursion",
            "",
        ),
    );
}

#[test]
fn soft_keywords_and_tokens_that_may_be_empty_are_spelt() {
    let cases = [
        ("s : {n(\"let\")}? ID EOF ; ID : [a-z]+ ;", "let"),
        ("s : A 'c' EOF ; A : ('a' 'b')* ;", "abc"),
    ];
    for (rules, ending) in cases {
        let run = msll_in(folder(&[("T.g4", &format!("grammar T; {rules}"))]), "generate T.g4", "");
        assert!(run.status == 0 && run.out.trim_end().ends_with(ending), "{run}");
    }
}

#[test]
fn a_grammar_that_is_ambiguous_throughout_gets_its_sentences() {
    let grammar = "grammar T; s : a EOF ; a : b a c | 'x' ; b : (b* c* c*)* 'z' | 'y' ; c : ('z' a)* a | 'x' ;";
    let run = msll_in(folder(&[("T.g4", grammar)]), "generate T.g4 --count 100", "");
    assert_eq!(run.out.lines().count(), 100, "{run}");
}
