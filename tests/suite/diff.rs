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

    let parser = out.path().join("BraceParser.g4");
    let text = std::fs::read_to_string(&parser).unwrap();
    std::fs::write(&parser, text.replacen("return ", "return !", 1)).unwrap();
    let run = msll(&format!("diff corpus/brace/braceParser.gm {} --count 9", parser.display()), "");
    assert!(run.out.lines().last().unwrap().starts_with("differ"), "{run}");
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

/// The answer for two sets of files, of which the first is the grammar.
fn diff_files(old: &[(&str, &str)], new: &[(&str, &str)]) -> Run {
    let mut files = Vec::new();
    for (side, own) in [("old", old), ("new", new)] {
        files.extend(own.iter().map(|(name, text)| (format!("{side}/{name}"), *text)));
    }
    let files: Vec<_> = files.iter().map(|(path, text)| (path.as_str(), *text)).collect();
    let command = format!("diff old/{} new/{} --format json --count 40", old[0].0, new[0].0);
    msll_in(folder(&files), &command, "")
}

/// `files` with `old` and then `new` in place of each `%`.
fn diff_variants(files: &[(&str, &str)], old: &str, new: &str) -> Run {
    let texts = [old, new]
        .map(|filling| files.iter().map(|file| file.1.replace('%', filling)).collect::<Vec<_>>());
    let [old, new] = texts.each_ref().map(|texts| {
        files.iter().zip(texts).map(|(file, text)| (file.0, text.as_str())).collect::<Vec<_>>()
    });
    diff_files(&old, &new)
}

fn assert_listed_and_unproved(files: &[(&str, &str)], old: &str, new: &str) {
    let run = diff_variants(files, old, new);
    let answer = run.json().pop().unwrap_or_else(|| panic!("{files:?}\n{run}"));
    // Where the code runs and steers the parse, a witness is found too.
    assert_ne!(answer["verdict"], "equivalent", "{old} -> {new} in {files:?}");
    assert_ne!(answer["changes"], serde_json::json!([]), "{old} -> {new} in {files:?}");
    let run = diff_variants(files, old, old);
    assert_eq!(run.json()[0]["verdict"], "equivalent", "{old} in {files:?}");
}

#[test]
fn changed_host_code_is_listed_and_never_equivalent() {
    let cases = [
        ("s : t[%] EOF ; t[boolean b] : {$b}? 'a' | 'b' ;", "true", "false"),
        ("s : % EOF ; t[int n] : 'a' ;", "t[1] t[2]", "t[2] t[1]"),
        ("s : t[1] EOF ; t[% n] : 'a' ;", "int", "long"),
        ("s returns [int n = %] : 'a' EOF ;", "1", "2"),
        ("s locals [int n = %] : 'a' EOF ;", "1", "2"),
        ("s % [int n] : 'a' EOF ;", "locals", "returns"),
        ("s throws % : 'a' EOF ;", "A", "B"),
        ("s returns [int n] % locals [int m] : 'a' EOF ;", "", "/* c */ throws a.B"),
        ("s @init {%} : 'a' EOF ;", "f();", "g();"),
        ("s % {f();} : 'a' EOF ;", "@init", "@after"),
        ("s : 'a' EOF ; catch [A e] {%}", "f();", "g();"),
        ("s : 'a' EOF ; catch [% e] {f();}", "A", "B"),
        ("s : 'a' EOF ; %", "", "finally {f();}"),
        ("@members {%} s : 'a' EOF ;", "int n = 1;", "int n = 2;"),
        ("@%::members {int n;} s : 'a' EOF ;", "lexer", "parser"),
        ("% s : 'a' EOF ;", "@header {import a.B;}", ""),
        ("options { superClass = %; } s : 'a' EOF ;", "A", "B"),
        ("options { % } s : 'a' EOF ;", "", "contextSuperClass = A;"),
        ("options { % } s : 'a' EOF ;", "", "notYetInvented = 1;"),
        ("options { contextSuperClass = A; } s : % ;", "'a' | 'a' 'b'", "'a' 'b'?"),
        ("options { contextSuperClass = A; } s : % ; A : 'a' ; B : 'b' ;", "A | B", "B | A"),
        ("s options { k = %; } : 'a' EOF ;", "1", "2"),
        ("s : (options { k = %; } : 'a' 'b') EOF ;", "1", "2"),
        ("s : <k=%> 'a' EOF ;", "1", "2"),
        ("s : {f()}?<fail='%'> 'a' EOF ;", "no", "never"),
        ("s : A<k=%> EOF ; A : 'a' ;", "1", "2"),
        ("s : 'a' {f(\"%\");} EOF ;", "a b", "ab"),
        ("s : 'a' {n = a %b;} EOF ;", "- -", "--"),
        ("s : 'a' {// f();%g();\n} EOF ;", "\n", " "),
        ("s : 'a' {\nif a:\n  f()\n%g()\n} EOF ;", "  ", ""),
        ("s : A EOF ; A : 'a' F ; fragment F : {%}? 'b' ;", "f()", "g()"),
        ("s : 'a' EOF ; C : '#' -> Channel(%) ;", "ONE", "TWO"),
        ("s : 'a' {t();} EOF ; t : 'a'% ;", "?", "*"),
    ];
    for (rules, old, new) in cases {
        assert_listed_and_unproved(&[("T.g4", &format!("grammar T; {rules}"))], old, new);
    }
}

#[test]
fn host_code_counts_in_imports_and_in_the_lexer() {
    let parser = "parser grammar P; options { tokenVocab = L; } import I; s : t EOF ;";
    let cases = [
        ("t @init {%();} : A ;", "A : 'a' ;", "B : 'b' ;"),
        ("@members {int %;} t : A ;", "A : 'a' ;", "B : 'b' ;"),
        ("t : A ;", "options { superClass = %; } A : 'a' ;", "B : 'b' ;"),
        ("t : A ;", "@members {int %;} A : 'a' ;", "B : 'b' ;"),
        ("t : A ;", "A : 'a' ;", "@members {int %;} B : 'b' ;"),
        // Only code can enter this mode.
        ("t : A ;", "A : 'a' {mode(M);} ; mode M; C : [%] ;", "B : 'b' ;"),
    ];
    for (rules, tokens, imported_tokens) in cases {
        let files = [
            ("P.g4", parser),
            ("I.g4", &format!("parser grammar I; {rules}")),
            ("L.g4", &format!("lexer grammar L; import J; {tokens}")),
            ("J.g4", &format!("lexer grammar J; {imported_tokens}")),
        ];
        assert_listed_and_unproved(&files, "f", "g");
    }
}

#[test]
fn what_only_host_code_can_see_counts_where_there_is_some() {
    let cases = [
        ("s : % EOF ; % : 'a' ;", "A", "B"),
        ("s : A B EOF ; %", "A : 'a' ; B : 'b' ;", "B : 'b' ; A : 'a' ;"),
        ("s : 'a' EOF ; C : '#' -> % ;", "skip", "channel(HIDDEN)"),
        ("s : 'a' EOF ; C : '#' -> channel(%) ;", "1", "2"),
    ];
    for (rules, old, new) in cases {
        let with_code = format!("grammar T; options {{ superClass = Base; }} {rules}");
        assert_listed_and_unproved(&[("T.g4", &with_code)], old, new);
        let plain = format!("grammar T; @header {{package p;}} {rules}");
        let run = diff_variants(&[("T.g4", &plain)], old, new);
        assert_eq!(run.json()[0]["verdict"], "equivalent", "{rules}");
    }
}

#[test]
fn the_layout_of_host_code_and_unused_rules_are_no_change() {
    let cases = [
        ("s @init {f(a,b);} : 'a' {n+=1;} EOF ;", "s\n@init { f(a, b); } : 'a' { n += 1; } EOF ;"),
        (
            "@members {\n f(\"a\");\n} s : 'a' EOF ;",
            "@members {\r\n    f(\"a\");\r\n} s : 'a' EOF ;",
        ),
        ("s throws A,B : 'a' EOF ;", "s /* throws */ throws A, B // c\n : 'a' EOF ;"),
        ("s : 'a' EOF ; idle locals [int n] : 'a' ;", "s : 'a' EOF ; idle locals [int m] : 'a' ;"),
    ];
    assert_eq!(cases.map(|case| summary(case.0, case.1)), ["equivalent"; 4]);
}

#[test]
fn changed_labels_have_a_witness() {
    let cases = [
        ("s : 'a' # A | 'b' # B ;", "s : 'a' # A | 'b' # C ;", "differ, label b"),
        ("s : 'a' # A | 'b' # B ;", "s : 'b' # B | 'a' # A ;", "equivalent"),
        ("s : 'a' # A | 'a' # B ;", "s : 'a' # B | 'a' # A ;", "differ, label a"),
        ("s : 'a' | 'b' 'b' ;", "s : 'a' # A | 'b' 'b' # B ;", "differ, label a"),
        ("s : x='a' 'a' EOF ;", "s : 'a' x='a' EOF ;", "differ, label a a"),
        ("s : x='a'+ EOF ;", "s : x+='a'+ EOF ;", "differ, label a"),
        ("s : x+='a' x+='a'* EOF ;", "s : x+='a'+ EOF ;", "equivalent"),
        ("s : x=('a' | 'b') EOF ;", "s : (x='a' | x='b') EOF ;", "equivalent"),
        ("s : x=('a' | 'b') EOF ;", "s : (x='a' | y='b') EOF ;", "differ, label b"),
        ("s : x=~'b' EOF ; A : 'a' ;", "s : y=~'b' EOF ; A : 'a' ;", "differ, label a"),
        ("s : 'a' x=EOF ;", "s : 'a' EOF ;", "differ, label a"),
        ("s : x=t t 'a' EOF ; t : ;", "s : t x=t 'a' EOF ; t : ;", "differ, label a"),
        ("s : e EOF ; e : x=e '!' | 'a' ;", "s : e EOF ; e : y=e '!' | 'a' ;", "differ, label a !"),
        ("s : x=e EOF ; e : e '!' | 'a' ;", "s : y=e EOF ; e : e '!' | 'a' ;", "differ, label a"),
        ("s : ('a' x='b' | 'a' 'c') EOF ;", "s : 'a' (x='b' | 'c') EOF ;", "no-difference-found"),
    ];
    assert_eq!(cases.map(|case| summary(case.0, case.1)), cases.map(|case| case.2));
}

#[test]
fn swapped_labels_are_shown_in_the_trees() {
    let old = "s : e EOF ; e : l=e '*' r=e # Mul | N # Num ; N : '1' ;";
    let run = diff(old, "s : e EOF ; e : r=e '*' l=e # Sub | N # Num ; N : '1' ;", "");
    let wanted = "changed rule `e` (new/T.g4:2:13): labels\n\
                  the labels change for `1 * 1`\n  \
                  OLD (s (e#Mul l=(e#Num 1) * r=(e#Num 1)) <EOF>)\n  \
                  NEW (s (e#Sub r=(e#Num 1) * l=(e#Num 1)) <EOF>)\n";
    assert!(run.status == 1 && run.out.starts_with(wanted), "{run}");
}

#[test]
fn labels_count_in_imports_in_the_dialect_and_in_repaired_rules() {
    let imported = [
        ("T.g4", "grammar T; import I; s : t EOF ; A : 'a' ;"),
        ("I.g4", "parser grammar I; t : %=A ;"),
    ];
    assert_eq!(diff_variants(&imported, "x", "y").json()[0]["witnesses"][0]["kind"], "label");
    let dialect = [("t.gm", "s : (COMMA # %\n | COLON) EOF ;")];
    assert_eq!(diff_variants(&dialect, "x", "y").json()[0]["witnesses"][0]["kind"], "label");
    let repaired = [("T.g4", "grammar T; s : a EOF ; a : b 'x' | 'y' ; b : %=a 'z' | 'w' ;")];
    assert_ne!(diff_variants(&repaired, "x", "y").json()[0]["verdict"], "equivalent");
}
