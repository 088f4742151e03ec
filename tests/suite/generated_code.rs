//! Grammars that ANTLR accepts, but whose generated code does not compile.

use msll::{Grammar, Severity};

use crate::support::antlr::Antlr;

/// The warnings with this code, for a combined grammar with these rules.
fn warnings(rules: &str, code: &str) -> Vec<String> {
    let grammar = Grammar::from_text("T.g4", format!("grammar T; {rules}")).unwrap();
    let found = grammar.check();
    assert!(found.iter().all(|found| found.severity() != Severity::Error), "{found:?}");
    let warnings = found.iter().filter(|found| found.severity() == Severity::Warning);
    warnings.filter(|found| found.code() == code).map(|found| found.message().to_owned()).collect()
}

/// Rules, and the code of the warning that they deserve since javac refuses them.
const JAVA_CASES: [(&str, Option<&str>); 11] = [
    ("s : exception=t EOF ; t : 'a' ;", Some("target-name-clash")),
    ("s locals [int exception] : 'a' EOF ;", Some("target-name-clash")),
    ("s : exception=t EOF # Only ; t : 'a' ;", None),
    ("s : stop=t parent=t children+=t EOF ; t : 'a' ;", None),
    ("s @init { int a = 1, b = 2; } : {b > 1}? 'a' EOF ;", Some("variable-out-of-scope")),
    ("s : { String last = null; } 'a' {last == null}? EOF ;", Some("variable-out-of-scope")),
    ("s : t[1] EOF ; t[int depth] : {depth > 0}? 'a' ;", Some("variable-out-of-scope")),
    ("s : t[1] EOF ; t[int depth] : {$depth > 0}? 'a' ;", None),
    ("@parser::members { int n; } s @init { n = 0; } : {n < 2}? 'a' EOF ;", None),
    (r#"s @init { int length = 0; } : {"length".length() > 1}? 'a' {length++;} EOF ;"#, None),
    ("s : 'a' {true}? EOF ;", None),
];

/// A rule of `count` alternatives, in which `#` stands for one of 40 letters that `_` follows.
fn long_rule(alternative: &str, count: usize) -> String {
    let spelt = |n: usize| {
        alternative.replace('#', &format!("'w{}'", n / 40)).replace('_', &format!("'w{}'", n % 40))
    };
    let alternatives: Vec<String> = (0..count).map(spelt).collect();
    format!("s : long EOF ; item : 'x' | 'y' 'z' ; long : {} ;", alternatives.join(" | "))
}

/// An alternative, and counts about a tenth below and above those that javac takes.
const SIZE_CASES: [(&str, usize, usize); 3] =
    [("# _", 1300, 1600), ("# _ item? (',' item)*", 275, 350), ("# first=_ rest+=item", 770, 930)];

#[test]
fn names_that_break_java_are_flagged() {
    for (rules, expected) in JAVA_CASES {
        for code in ["target-name-clash", "variable-out-of-scope"] {
            assert_eq!(warnings(rules, code).len(), usize::from(expected == Some(code)), "{rules}");
        }
    }
}

#[test]
fn labels_that_replace_a_member_are_flagged_for_dynamic_targets() {
    let rules = "options { language = JavaScript; } s : children+=t first=t stop=t EOF ; t : 'a' ;";
    assert_eq!(
        warnings(rules, "target-name-clash"),
        [
            "the name `children` breaks the parser that ANTLR generates for JavaScript",
            "the name `stop` breaks the parser that ANTLR generates for JavaScript",
        ]
    );
}

#[test]
fn macros_of_the_c_library_are_flagged_for_cpp_only() {
    let rules = "s : (assert | EDOM | NULL) EOF ; assert : 'a' ; EDOM : 'e' ; NULL : 'n' ;
                 FD_SET : 'f' -> skip ;";
    let found = warnings(&format!("options {{ language = Cpp; }} {rules}"), "target-name-clash");
    let names: Vec<&str> = found.iter().filter_map(|text| text.split('`').nth(1)).collect();
    assert_eq!(names, ["assert", "EDOM"]);
    assert_eq!(warnings(rules, "target-name-clash"), [""; 0]);
}

#[test]
fn rules_and_vocabularies_too_large_for_a_java_method_are_flagged() {
    for (alternative, fits, overflows) in SIZE_CASES {
        let counts = [fits, overflows]
            .map(|count| warnings(&long_rule(alternative, count), "code-too-large").len());
        assert_eq!(counts, [0, 1], "{alternative}");
    }
    let with_tokens = |count: usize| {
        let names: Vec<String> = (0..count).map(|n| format!("T{n}")).collect();
        warnings(&format!("tokens {{ {} }} s : EOF ;", names.join(", ")), "code-too-large").len()
    };
    assert_eq!([8000, 8400].map(with_tokens), [0, 1]);
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn javac_refuses_just_the_cases_that_are_flagged() {
    let mut antlr = Antlr::start();
    let mut compiles = |rules: &str| {
        let path = antlr.new_folder().join("T.g4");
        std::fs::write(&path, format!("grammar T; {rules}")).unwrap();
        assert_eq!(antlr.load(&[path])[0], "ok", "{rules}");
        antlr.ask(["compile", "warm"]) == ["ok"]
    };
    for (rules, warning) in JAVA_CASES {
        assert_eq!(compiles(rules), warning.is_none(), "{rules}");
    }
    for (alternative, fits, overflows) in SIZE_CASES {
        let results = [fits, overflows].map(|count| compiles(&long_rule(alternative, count)));
        assert_eq!(results, [true, false], "{alternative}");
    }
}
