//! What users see of `check`, `parse`, `tokens` and `export`.

use serde_json::json;

use crate::support::{folder, msll, msll_in, snapshot};

#[test]
fn check_runs_samples_and_ends_with_a_verdict() {
    snapshot(
        "check_corpus",
        msll("check corpus/brace/braceParser.gm --samples corpus/brace/examples", ""),
    );
}

#[test]
fn check_shows_every_syntax_error_in_one_run() {
    let grammar = "grammar T;\nstart : item+ EOF\nitem : (WORD | pair ;\npair : WORD \"=\" valeu ;\nvalue : WORD itme ;\nWORD : [a-z]+ 'x ;\nWS : ' ' -> skip ;\n";
    snapshot("check_syntax_errors", msll_in(folder(&[("T.g4", grammar)]), "check T.g4", ""));
}

#[test]
fn check_shows_recursion_and_host_code() {
    let grammar = "grammar T;\nstart : sum EOF ;\nsum : sum '+' path | path ;\npath : index | {isName()}? NAME {count++;} ;\nindex : path '[' sum ']' ;\nNAME : [a-z]+ ;\n";
    snapshot("check_recursion", msll_in(folder(&[("T.g4", grammar)]), "check T.g4", ""));
}

#[test]
fn check_prints_findings_as_json() {
    let run = msll_in(
        folder(&[("T.g4", "grammar T;\ns : é EOF ;\ns : 'a' ;")]),
        "check T.g4 --format json",
        "",
    );
    let fields = ["code", "antlr", "severity", "file", "line", "column"];
    let found: Vec<_> = run
        .json()
        .iter()
        .map(|finding| json!(fields.map(|field| finding[field].clone())))
        .collect();
    assert_eq!(
        found,
        [
            json!(["undefined-rule", 56, "error", "T.g4", 2, 5]),
            json!(["duplicate-rule", 51, "error", "T.g4", 3, 1])
        ]
    );
    assert_eq!(run.status, 1);
}

#[test]
fn check_groups_the_ambiguities_of_its_samples() {
    let grammar = "grammar T;\ns : step EOF ;\nstep : 'if' step ('else' step)? | 'go' ;\nWS : ' ' -> skip ;\n";
    let files = [
        ("T.g4", grammar),
        ("in/long", "if if if go else go"),
        ("in/short", "if if go else go"),
        ("in/wrong", "if else"),
    ];
    snapshot("check_samples", msll_in(folder(&files), "check T.g4 --samples in", ""));
}

#[test]
fn a_missing_lexer_is_one_error() {
    let files = [
        ("P.g4", "parser grammar P;\noptions { tokenVocab = L; }\ns : A '=' EOF ;\n"),
        ("lib/L.g4", "lexer grammar L; A : 'a' ; IS : '=' ;"),
    ];
    let folder = folder(&files);
    snapshot("check_missing_lexer", msll_in(&folder, "check P.g4", ""));
    assert_eq!(msll_in(&folder, "parse P.g4 --lib lib --tree", "a=").out, "(s a = <EOF>)\n");
}

#[test]
fn parse_traces_each_fork() {
    snapshot(
        "parse_trace",
        msll(
            "parse corpus/brace/Brace.g4 corpus/brace/examples/block-or-object.txt --trace --tree",
            "",
        ),
    );
}

#[test]
fn traces_do_not_depend_on_what_is_cached() {
    let sample = "corpus/brace/examples/nested-data.txt";
    let answers = msll(&format!("parse corpus/brace/Brace.g4 {sample} corpus/brace/examples/nested-braces.txt {sample} --trace --stats --format json -j1"), "").json();
    assert!(answers[0]["trace"].as_array().unwrap().len() > 5);
    assert_eq!(answers[0]["trace"], answers[2]["trace"]);
    for field in ["tokens", "nodes", "forks", "stacks_total", "stacks_peak"] {
        assert!(
            answers[0]["stats"][field].as_u64().unwrap() > 1
                && answers[0]["stats"][field] == answers[2]["stats"][field],
            "{field}"
        );
    }
    assert_eq!(answers[0]["stats"]["decisions"][0]["rule"], "value");
}

#[test]
fn parse_explains_a_rejection() {
    snapshot(
        "parse_rejection",
        msll("parse corpus/brace/Brace.g4 corpus/brace/examples/mixed-up.txt", ""),
    );
    snapshot("parse_lexer_choice", msll("parse corpus/brace/Brace.g4", "let let = 1;"));
    snapshot("parse_predicate", msll("parse corpus/brace/braceParser.gm", "let\na = 1;"));
}

#[test]
fn parse_shows_both_readings_but_precedence_is_no_ambiguity() {
    let grammar =
        "grammar T;\ns : e EOF ;\ne : e '*' e | e '+' e | 'x' | twin ;\ntwin : 'x' '!'? ;\n";
    snapshot(
        "parse_ambiguities",
        msll_in(folder(&[("T.g4", grammar)]), "parse T.g4 --ambiguities", "x!+x*x!+x!"),
    );
}

#[test]
fn parse_prints_the_dialects_compact_tree() {
    assert_eq!(
        msll("parse corpus/brace/braceParser.gm --tree=compact", "f(1, [2]);").out,
        "(program (statement (value f ( 1 , (value [ 2 ]) )) ;))\n"
    );
    let grammar =
        "s : t u' (ID # last) none ; <t> : ID ; u' : '+' '-' ; none : EPSILON ; ID : [a-z] ;";
    assert_eq!(
        msll_in(folder(&[("g.gm", grammar)]), "parse g.gm --tree=compact", "a+-b").out,
        "(s (t a) + - (#last b))\n"
    );
}

#[test]
fn results_keep_their_order_and_an_unreadable_input_is_status_2() {
    let files = [
        ("T.g4", "grammar T; s : 'a'* EOF ;"),
        ("long", &"a".repeat(300_000)),
        ("bad", "b"),
        ("short", "a"),
    ];
    let run = msll_in(folder(&files), "parse T.g4 long bad gone short --jobs 3", "");
    assert_eq!((run.out.as_str(), run.status), ("long: accept\nbad: reject\nshort: accept\n", 2));
    assert!(run.errors.contains("error: cannot read gone"), "{run}");
}

#[test]
fn a_wrong_start_rule_is_status_2() {
    let run = msll("parse corpus/expr/Expr.g4 --start exrp", "");
    assert_eq!(
        (run.errors.as_str(), run.status),
        ("error: the grammar has no parser rule `exrp`; did you mean `expr`?\n", 2)
    );
}

#[test]
fn tokens_go_on_past_a_bad_character() {
    snapshot("tokens", msll("tokens corpus/expr/Expr.g4", "a = 1.5 é # note\n;"));
}

#[test]
fn export_shows_a_diff_and_writes_nothing() {
    snapshot(
        "export_brace",
        msll("export corpus/brace/braceParser.gm --to g4 --samples corpus/brace/examples", ""),
    );
    snapshot("export_template", msll("export corpus/template/pageParser.gm --to g4", ""));
}

#[test]
fn a_grammar_that_needs_no_change_comes_out_byte_for_byte() {
    let grammar = "\u{FEFF}grammar T; // é\r\ns :\t'a'   EOF ;";
    let folder = folder(&[("T.g4", grammar)]);
    let run = msll_in(&folder, "export T.g4 --to g4 -o out", "");
    assert_eq!((run.out.as_str(), run.status), ("", 0));
    assert_eq!(std::fs::read_to_string(folder.path().join("out/T.g4")).unwrap(), grammar);
}

#[test]
fn export_replaces_no_original_and_no_other_file_unasked() {
    let folder = folder(&[
        ("T.gm", "grammar T; s : 'a' ;"),
        ("T.g4", "mine"),
        ("U.g4", "parser grammar U; s : A ;"),
        ("L.g4", "lexer grammar L; A : 'a' ;"),
    ]);
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(
        (msll_in(&folder, "export T.gm -o .", "").status, read("T.g4").as_str()),
        (2, "mine")
    );
    assert_eq!(msll_in(&folder, "export T.gm -o . --force", "").status, 0);
    assert!(read("T.g4").contains("s : 'a' EOF ;"));
    let run = msll_in(&folder, "export U.g4 --lexer L.g4 -o . --force", "");
    assert!(
        run.status == 2
            && run.errors.contains("it is the original")
            && !read("U.g4").contains("tokenVocab"),
        "{run}"
    );
}
