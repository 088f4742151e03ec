//! Inputs that ANTLR's prediction rejects although the rules allow them.

use std::path::Path;

use msll::{Grammar, ParseOptions, Parser, Severity, Verdict};

use crate::support::antlr::Antlr;
use crate::support::outcome;
use crate::support::random::RandomGrammar;
use crate::support::shrink::for_each_grammar;

fn parser(rules: &str) -> Parser {
    let text = format!("grammar T; {rules} ID : [a-z]+ ; WS : ' ' -> skip ;");
    let grammar = Grammar::from_text("T.g4", text).unwrap();
    grammar.parser_with(&ParseOptions::new().start("s")).unwrap()
}

#[test]
fn recovery_inserts_nothing_after_eof() {
    let mut nested = parser("s : item EOF ; item : '#' '#'?? | '#' s '#' ;");
    assert_eq!(nested.parse("####").verdict(), Verdict::Reject);
}

#[test]
fn a_start_rule_with_callers_gets_antlrs_verdict_and_the_cause() {
    let rules = "s : 'say' tail ; tail : '.' | '.' '.' | EOF ;";
    assert_eq!(outcome(&mut parser(rules), "say"), "(s say (tail <EOF>))");

    let mut reused = parser(&format!("{rules} quoted : s '\"' ;"));
    assert_eq!(outcome(&mut reused, "say ."), "(s say (tail .))");
    let parse = reused.parse("say");
    assert_eq!(parse.verdict(), Verdict::Reject);
    let shown = parse.diagnostics()[0].to_string();
    assert!(shown.contains("no viable alternative in `tail`"), "{shown}");
    assert!(shown.contains("since `quoted` uses the start rule"), "{shown}");
}

#[test]
fn an_export_says_if_its_start_rule_will_mislead_antlr() {
    let grammar = Grammar::from_text("T.g4", "grammar T; e : sum | 'a' ; sum : e '+' e ;").unwrap();
    let export = grammar.export().unwrap();
    assert!(export.verification().contains("ANTLR can reject valid inputs until `e`"));
    let exported = Grammar::from_text("T.g4", export.files()[0].text()).unwrap();
    assert_eq!(exported.parser().unwrap().parse("a").verdict(), Verdict::Reject);
}

#[test]
fn a_reading_that_matches_eof_beats_an_earlier_one_that_only_ends() {
    let tail = "tail : | EOF ;";
    assert_eq!(outcome(&mut parser(&format!("s : ID tail ; {tail}")), "a"), "(s a (tail <EOF>))");
    assert_eq!(outcome(&mut parser(&format!("s : ID tail EOF ; {tail}")), "a"), "(s a tail <EOF>)");
}

#[test]
fn an_ll1_choice_has_no_case_for_an_end_that_it_does_not_expect() {
    let rules = "s : ID ('+' ID | ) ;";
    assert_eq!(outcome(&mut parser(rules), "a"), "(s a)");
    let mut reused = parser(&format!("{rules} group : '(' s ')' ;"));
    assert_eq!(reused.parse("a").verdict(), Verdict::Reject);
    let mut also_last = parser(&format!("{rules} group : '(' s ')' | '=' s ;"));
    assert_eq!(outcome(&mut also_last, "a"), "(s a)");
}

#[test]
fn a_predicate_with_an_attribute_steers_only_its_own_rule() {
    let parse = |predicate: &str| {
        let text = format!(
            "grammar T; s : (list[false] | sum) EOF ; sum : N '+' N ; N : [0-9] ;
             list[boolean on] : {{{predicate}}}? N '+' N | N ;"
        );
        let options = ParseOptions::new().assume("on", false);
        let grammar = Grammar::from_text("T.g4", text).unwrap();
        grammar.parser_with(&options).unwrap().parse("1+2")
    };
    assert_eq!(parse("on()").verdict(), Verdict::Accept);
    let rejected = parse("$on");
    assert_eq!(rejected.verdict(), Verdict::Reject);
    let shown = rejected.diagnostics()[0].render();
    assert!(shown.contains("the calling rule chose as if it were true"), "{shown}");
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn generated_java_agrees_where_the_start_rule_is_reused_or_eof_is_within_rules() {
    let mut antlr = Antlr::start();
    let mut accepted = 0;
    let mut mispredicted = 0;
    for_each_grammar(150, RandomGrammar::with_loose_ends, |grammar, random| {
        let loaded = Grammar::from_text("T.g4", grammar.to_string()).unwrap();
        let is_valid = loaded.check().iter().all(|found| found.severity() != Severity::Error);
        let folder = antlr.new_folder();
        std::fs::write(folder.join("T.g4"), grammar.to_string()).unwrap();
        let messages = antlr.load(&[folder.join("T.g4")]);
        assert_eq!(is_valid, messages[0] == "ok", "{messages:?}");
        if !is_valid || antlr.ask(["compile", "warm"]) != ["ok"] {
            return;
        }
        let mut parser = loaded.parser_with(&ParseOptions::new().start("r0")).unwrap();
        for _ in 0..25 {
            let input = grammar.input(random, 10);
            let parse = parser.parse(&input);
            if parse.verdict() == Verdict::Limit {
                // The grammar matches `EOF` without end, and so would ANTLR.
                break;
            }
            std::fs::write(folder.join("input"), &input).unwrap();
            let theirs = antlr.ask([Path::new("tree"), Path::new("r0"), &folder.join("input")]);
            let ours = parse.tree().map(|tree| tree.to_string());
            assert_eq!(ours.as_ref(), theirs.get(1), "input `{input}`");
            accepted += usize::from(ours.is_some());
            let is_blamed = |found: &msll::Diagnostic| found.message().starts_with("ANTLR ");
            mispredicted += usize::from(parse.diagnostics().iter().any(is_blamed));
        }
    });
    assert!(
        accepted > 300 && mispredicted > 10,
        "{accepted} accepted, {mispredicted} mispredicted"
    );
}
