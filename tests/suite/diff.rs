//! `msll diff`

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::support::random::RandomGrammar;
use crate::support::{Run, folder, msll, msll_in, seeds, snapshot};

fn diff(old: &str, new: &str, flags: &str) -> Run {
    let [old, new] = [old, new].map(|rules| format!("grammar T;\n{rules}\nWS : ' ' -> skip ;"));
    msll_in(
        folder(&[("old/T.g4", &old), ("new/T.g4", &new)]),
        &format!("diff old/T.g4 new/T.g4 {flags}"),
        "",
    )
}

/// The verdict, then each witness.
fn summary(old: &str, new: &str) -> String {
    let run = diff(old, new, "--format json --count 2000");
    let answer = &run.json()[0];
    assert_eq!(run.status, i32::from(answer["verdict"] == "differ"));
    let witnesses = answer["witnesses"]
        .as_array()
        .unwrap()
        .iter()
        .map(|witness| format!(", {} {}", witness["kind"], witness["text"]));
    witnesses.fold(answer["verdict"].to_string(), |text, witness| text + &witness).replace('"', "")
}

#[test]
fn verdicts_are_proved_witnessed_or_hedged() {
    let cases = [
        ("s : 'a' t EOF ; t : 'b' ;", "s : ('a') t EOF ; // a comment\nt\n : 'b' ;", "equivalent"),
        ("s : 'a' 'a'* EOF ;", "s : 'a'+ EOF ;", "equivalent"),
        (
            "s : N EOF ; N : [0-9] [0-9]* ;",
            "s : NUMBER EOF ; NUMBER : DIGIT+ ; fragment DIGIT : '0'..'9' ;",
            "equivalent",
        ),
        ("s : ('a' 'b' | 'a' 'c') EOF ;", "s : 'a' ('b' | 'c') EOF ;", "no-difference-found"),
        ("s : 'a' 'b'? EOF ;", "s : 'a' 'b' EOF ;", "differ, only-old a"),
        ("s : N EOF ; N : [0-9]+ ;", "s : N EOF ; N : [0-9]+ 'L'? ;", "differ, only-new 0L"),
        (
            "s : 'a'* EOF ; C : '#' ~'#'* '#' -> skip ;",
            "s : 'a'* EOF ; C : '#' ~'#'+ '#' -> skip ;",
            "differ, only-old ##",
        ),
        (
            "s : (x | y) EOF ; x : 'a' ; y : 'a' ;",
            "s : (y | x) EOF ; x : 'a' ; y : 'a' ;",
            "differ, tree a",
        ),
        (
            "s : e EOF ; e : e '^' e | 'a' ;",
            "s : e EOF ; e : <assoc=right> e '^' e | 'a' ;",
            "differ, tree a ^ a ^ a",
        ),
        ("s : {f()}? 'a' EOF ;", "s : {g()}? 'a' EOF ;", "no-difference-found"),
    ];
    assert_eq!(cases.map(|case| summary(case.0, case.1)), cases.map(|case| case.2));
}

#[test]
fn a_change_of_precedence_shows_both_trees() {
    let old = "s : e EOF ;\ne : e '*' e | e '+' e | N ;\nN : [0-9] ;";
    snapshot(
        "diff",
        diff(old, "s : e EOF ;\ne : e '+' e | e '*' e | N | M ;\nN : [0-9] ;\nM : 'm' ;", ""),
    );
}

#[test]
fn a_dialect_grammar_is_equivalent_to_its_export() {
    let out = folder(&[]);
    msll(&format!("export corpus/brace/braceParser.gm -o {}", out.path().display()), "");
    let run = msll(
        &format!("diff corpus/brace/braceParser.gm {}/BraceParser.g4", out.path().display()),
        "",
    );
    assert!(run.out.lines().last().unwrap().starts_with("equivalent"), "{run}");
}

#[test]
fn lexers_are_compared_by_their_tokens() {
    let files = [
        ("a/L.g4", "lexer grammar L; IF : 'if' ; ID : [a-z]+ ;"),
        ("b/L.g4", "lexer grammar L; ID : [a-z]+ ; IF : 'if' ;"),
    ];
    let run = msll_in(folder(&files), "diff a/L.g4 b/L.g4", "");
    assert!(
        run.out.contains("moved token")
            && run.out.contains("the tree changes for `if`\n  OLD 'if'=if\n  NEW ID=if"),
        "{run}"
    );
}

#[test]
fn random_changes_get_a_verdict_that_their_languages_bear_out() {
    let mut verdicts = BTreeSet::new();
    for seed in seeds(60) {
        let (mut old, mut random) =
            (RandomGrammar::tangled(&mut Rng::with_seed(seed)), Rng::with_seed(seed));
        let (old_text, old_language) = (old.to_string(), old.language(4));
        let rule = random.usize(1..old.rules.len());
        match (&mut old.rules[rule], seed % 3) {
            (alts, 0) => alts.reverse(),
            (alts, 1) => alts.push(alts[0].clone()),
            (alts, _) => _ = alts[0].pop(),
        }
        let run = msll_in(
            folder(&[("a/T.g4", &old_text), ("b/T.g4", &old.to_string())]),
            "diff a/T.g4 b/T.g4 --format json --count 1500",
            "",
        );
        let Some(answer) = run.json().pop() else { continue };
        let changes_language =
            answer["witnesses"].as_array().unwrap().iter().any(|witness| witness["kind"] != "tree");
        assert!(
            answer["verdict"] == "differ" || old_language == old.language(4),
            "seed {seed}\n{old_text}{old}"
        );
        assert!(!changes_language || seed % 3 == 2, "seed {seed}\n{old_text}{old}");
        verdicts.insert(answer["verdict"].to_string());
    }
    assert_eq!(verdicts.len(), 3);
}

#[test]
fn every_entry_rule_is_compared() {
    let rules = |pair| format!("s : 'a'+ EOF ; pair : {pair} EOF ; idle : {pair} ;");
    let (old, new) = (rules("'a' 'a'"), rules("'a'"));
    let run = diff(&old, &new, "");
    assert!(run.status == 1 && run.out.contains("only NEW accepts `a` as `pair`"), "{run}");
    assert!(!run.out.contains("as `idle`"), "{run}");
    let run = diff(&old, &new, "--start s");
    assert!(run.status == 0 && run.out.ends_with("the same trees from `s`\n"), "{run}");
}

#[test]
fn an_entry_rule_may_call_itself() {
    let rules = |item| format!("s : 'a' 'b' EOF ; list : {item} list | EOF ;");
    assert_eq!(diff(&rules("'a'"), &rules("'b'"), "").status, 1);
}
