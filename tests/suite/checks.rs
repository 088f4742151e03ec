//! The checker: the manual's examples, the lints' words and near misses, and the controls.

use msll::{CheckOptions, Grammar};

use crate::support::{folder, manual, msll, msll_in, snapshot};

fn findings(rules: &str, code: &str) -> Vec<String> {
    let header = if rules.starts_with(char::is_lowercase) && !rules.starts_with("options") {
        "grammar"
    } else {
        "lexer grammar"
    };
    let grammar = Grammar::from_text("T.g4", format!("{header} T; {rules}")).unwrap();
    let found = grammar.check_with(&CheckOptions::new().conflicts()).unwrap();
    assert!(found.iter().all(|found| found.severity() != msll::Severity::Error), "{found:?}");
    found
        .iter()
        .filter(|found| found.code() == code)
        .map(|found| found.message().to_owned())
        .collect()
}

#[test]
fn every_finding_has_a_section_whose_example_raises_it() {
    let listing = msll("explain", "").out;
    let mut listed: Vec<_> =
        listing.lines().map(|line| line.split_whitespace().collect::<Vec<_>>()).collect();
    let mut wrong = Vec::new();
    for section in manual::sections() {
        let row = listed
            .remove(listed.iter().position(|row| row[0] == section.code).expect(section.code));
        assert!(
            row.get(2).is_none_or(|number| section.text.contains(&format!("{} {number}.", row[1]))),
            "{row:?}"
        );
        let Some((grammar, _)) = section.files.first() else { continue };
        let flags = match section.code {
            _ if section.files.iter().any(|file| file.0 == "input") => "--samples input --coverage",
            code if code.starts_with("prototype") => "--for msll",
            _ => "--conflicts",
        };
        let run = msll_in(section.folder(), &format!("check {grammar} --format json {flags}"), "");
        if !run.json().iter().any(|found| found["code"] == section.code) {
            wrong.push(format!("{}: {run}", section.code));
        }
    }
    assert!(
        wrong.is_empty() && listed.is_empty(),
        "{}\nwithout a section: {listed:?}",
        wrong.join("\n")
    );
}

#[test]
fn lints_and_conflicts_show_an_example() {
    let ours = manual::sections().skip_while(|section| section.code != "shadowed-token");
    let ours = ours.take_while(|section| section.code != "prototype-refuses");
    let shown = ours.filter(|section| !section.files.is_empty()).map(|section| {
        let grammar = Grammar::from_text("T.g4", section.files[0].1).unwrap();
        let found = grammar.check_with(&CheckOptions::new().conflicts()).unwrap();
        found
            .iter()
            .filter(|found| found.code() == section.code)
            .map(|found| found.render())
            .collect::<String>()
    });
    snapshot("check_lints", shown.collect::<String>());
}

#[test]
fn near_misses_raise_nothing() {
    let cases = [
        ("shadowed-token", "ID : [a-z]+ ; WORD : [a-z]+ '!'? ;"),
        ("shadowed-token", "ID : {on()}? [a-z]+ ; IF : 'if' ;"),
        ("shadowed-token", "ID : [a-z]+ -> mode(M) ; mode M; IF : 'if' ;"),
        ("stolen-text", "s : ('0' | N) EOF ; N : [0-9]+ ;"),
        ("case-overlap", "options { caseInsensitive = true; } HEX : [a-f]+ ; ID : [a-z]+ ;"),
        ("hidden-token", "s : A EOF ; A : 'a' -> skip ; B : 'b' -> type(A) ;"),
        ("hidden-token", "s : F EOF ; A : F ; fragment F : 'a' ;"),
        ("missing-eof", "s : 'a' t ; t : 'b' EOF | EOF ;"),
        ("unreachable-rule", "s : 'a' EOF ; other : 'b' EOF ;"),
        ("unused-token", "s : ~A EOF ; A : 'a' ; B : 'b' ;"),
        ("endless-rule", "s : t EOF ; t : 'a' t? ;"),
        ("dead-alternative", "s : ('a' | 'a'+) EOF ;"),
        ("dead-alternative", "s : ({on()}? 'a' | 'a') EOF ;"),
        ("idle-non-greedy", "ID : [0-9]*? [a-z]+? [a-z0-9]* ;"),
        ("cut-off", "TAG : '<' .*? ('>>' | '>') ;"),
        ("empty-pop", "A : 'a' -> pushMode(M) ; mode M; B : 'b' -> popMode ;"),
        ("late-predicate", "s : ('a' {on()}? 'b' | 'a' 'c') EOF ;"),
        ("late-predicate", "s : ('n' t '!' | 'n' t '!'?) EOF ; t : 'a' {on()}? 'b' ;"),
        ("lost-precedence", "s : e EOF ; e : '(' e ')' | e '+' e | 'a' ;"),
        ("target-name-clash", "s : class EOF ; class : 'a' ;"),
        ("ambiguous", "s : e EOF ; e : e '*' e | e '+' e | '-' e | 'a' ;"),
    ];
    for (code, rules) in cases {
        assert_eq!(findings(rules, code), [""; 0], "{rules}");
    }
}

#[test]
fn several_rules_can_shadow_one_between_them() {
    assert_eq!(
        findings("LOW : [0-4] ; HIGH : [5-9] ; DIGIT : [0-9] ;", "shadowed-token"),
        ["token `DIGIT` can never be produced: it always loses to `LOW` and `HIGH`"]
    );
}

#[test]
fn searches_end_on_recursive_tokens() {
    let rules = "A : '(' (A | B | .)*? ')' ; B : '(' (A | B | ~')')* ')' ; C : '(' C? ')' '!' ;";
    assert_eq!(findings(rules, "shadowed-token"), [""; 0]);
}

#[test]
fn flags_and_comments_allow_and_deny() {
    let grammar = "grammar T;\ns : 'a' EOF ;\n// msll: entry\nt : 'b' ;\nX : 'x' ; // msll: allow(unused-token)\nY : 'y' ;\n";
    let folder = folder(&[("T.g4", grammar)]);
    let run = |flags: &str| {
        let run = msll_in(&folder, &format!("check T.g4 --format short {flags}"), "");
        (run.out, run.status)
    };
    let line = "T.g4:6:1: warning[unused-token]: token `Y` is used by no parser rule\n";
    assert_eq!(run(""), (line.to_owned(), 0));
    assert_eq!(run("--deny warnings"), (line.to_owned(), 1));
    assert_eq!(run("--deny warnings --allow unused-token"), (String::new(), 0));
    assert_eq!(run("--allow unusd-token").1, 2);
}

#[test]
fn many_findings_fit_a_screen() {
    let tokens: String = (0..200).map(|number| format!("T{number} : '{number}' ;\n")).collect();
    let folder = folder(&[("T.g4", &format!("grammar T;\ns : 'a' EOF ;\n{tokens}"))]);
    let out = msll_in(&folder, "check T.g4", "").out;
    assert!(out.lines().count() <= 45 && out.ends_with("ready for ANTLR: 200 warnings\n"), "{out}");
}

#[test]
fn sarif_locates_each_result() {
    let folder = folder(&[("a dir/T.g4", "grammar T;\ns : é ;")]);
    let log = &msll_in(folder.path().join("a dir"), "check T.g4 --format sarif", "").json()[0];
    let result = &log["runs"][0]["results"][0];
    assert_eq!(
        (&log["version"], &result["ruleId"], &result["level"]),
        (&"2.1.0".into(), &"undefined-rule".into(), &"error".into())
    );
    assert_eq!(
        result["locations"][0]["physicalLocation"]["region"],
        serde_json::json!({ "startLine": 2, "startColumn": 5, "endLine": 2, "endColumn": 6 })
    );
}

#[test]
fn explain_takes_a_name_or_antlrs_number() {
    assert_eq!(msll("explain 153", "").out, msll("explain empty-loop", "").out);
    snapshot("explain", msll("explain 153", ""));
}

#[test]
fn the_prototype_is_judged_by_its_own_rules() {
    snapshot(
        "check_for_msll",
        msll("check corpus/expr/exprParser.gm --for msll --format short", ""),
    );
}

#[test]
fn a_deep_input_gets_a_note() {
    let mut parser = crate::support::parser("s : '(' s ')' | ID ;");
    let mut codes = |depth| {
        let parse = parser.parse(&format!("{}a{}", "(".repeat(depth), ")".repeat(depth)));
        parse.diagnostics().iter().map(|found| found.code().to_owned()).collect::<Vec<_>>().concat()
    };
    assert_eq!([codes(4500), codes(5500)], ["", "deep-input"]);
}

#[test]
fn a_mode_in_a_combined_grammar_hides_its_rules_from_those_above() {
    let numbers = |rules: &str| {
        let found =
            Grammar::from_text("T.g4", format!("grammar T; s : A EOF ; {rules}")).unwrap().check();
        found.iter().filter_map(|found| found.antlr_code()).collect::<Vec<_>>()
    };
    assert_eq!(numbers("A : F F ; mode M; fragment F : 'f' ; B : 'b' ;"), [56, 120]);
    assert_eq!(numbers("A : 'a' ; mode M; B : 'b' A ;"), [120]);
}

#[test]
fn less_usual_forms_are_found() {
    let cases = [
        (
            "hidden-token",
            "s : (ID | KW) EOF ; KW : 'a' -> type(ID) ; ID : [a-z]+ ;",
            "token `KW` is turned into ID",
        ),
        (
            "lost-precedence",
            "s : e EOF ; e : neg | e '+' e | 'a' ; neg : '-' e ;",
            "alternative 1 of `e`",
        ),
        ("action", "YEAR : [0-9]{4} ;", "`{4}` is an action, not a count"),
        ("predicate", "s : {_input.LT(1).getText() == \"a\"}? 'a' EOF ;", "in Java, "),
        ("target-name-clash", "s : parserRule EOF ; parserRule : 'a' ;", "the name `parserRule`"),
        ("target-name-clash", "s : 'a' EOF # Foo | 'b' EOF # foo ;", "the name `foo`"),
        ("target-name-clash", "s : VOCABULARY EOF ; VOCABULARY : 'a' ;", "the name `VOCABULARY`"),
        ("target-name-clash", "s : RULE_s EOF ; RULE_s : 'a' ;", "the name `RULE_s`"),
    ];
    for (code, rules, beginning) in cases {
        let found = findings(rules, code);
        assert!(found.len() == 1 && found[0].starts_with(beginning), "{rules}: {found:?}");
    }
}

#[test]
fn names_are_judged_only_for_the_language_that_a_grammar_sets() {
    let count = |language| {
        let text =
            format!("grammar T; options {{ language = {language}; }} s : wait EOF ; wait : 'a' ;");
        Grammar::from_text("T.g4", text).unwrap().check().len()
    };
    assert_eq!([count("Java"), count("Python3")], [1, 0]);
}
