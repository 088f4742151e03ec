//! The library gives what a JDK does, or says that it cannot.

use std::process::Command;

use super::{Case, assert_results, check, class_of_cases, codes, evaluate, read_cases};
use crate::java::jdk::SOURCES;
use crate::java::{Sandbox, parse_unit};

const TABLE: &str = include_str!("expressions.txt");

#[test]
fn every_class_parses() {
    for (name, text) in SOURCES.concat() {
        assert!(parse_unit(text).is_ok(), "{name}");
    }
}

#[test]
fn expressions_give_what_the_table_says() {
    check(TABLE, Sandbox::default);
}

fn evaluate_on_a_jdk(codes: &[&str]) -> Vec<String> {
    let main = r#"
        public static void main(String[] arguments) throws Exception {
            PrintStream out = new PrintStream(System.out, true, "UTF-8");
            for (int i = 0; i < Integer.parseInt(arguments[0]); i++) {
                try {
                    String text = String.valueOf(Cases.class.getDeclaredMethod("case" + i).invoke(null));
                    out.println(text.replace("\n", "\\n").replace("\r", "\\r"));
                } catch (java.lang.reflect.InvocationTargetException e) {
                    out.println("throws " + e.getCause().getClass().getSimpleName());
                }
            }
        }"#;
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("Cases.java");
    std::fs::write(&program, class_of_cases(codes, main)).unwrap();
    let mut java = Command::new("java");
    java.arg("-Dfile.encoding=UTF-8").arg(program).arg(codes.len().to_string());
    let output = java.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    printed.lines().map(str::to_owned).collect()
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn a_jdk_gives_what_the_table_says() {
    let cases = read_cases(TABLE);
    assert_results(&cases, &evaluate_on_a_jdk(&codes(&cases)));
}

fn random_pattern(random: &mut fastrand::Rng, depth: usize) -> String {
    let atoms = ["a", "a", "b", ".", "[^a]", r"\\s", r"\\w", "[a-c&&[^b]]", "é", r"\\n"];
    let mut pattern = String::new();
    for _ in 0..random.usize(1..4) {
        match random.usize(..10) {
            0 => {
                pattern += random.choice(["^", "$", r"\\b", "|", "|"]).unwrap();
                continue;
            }
            1 | 2 if depth > 0 => pattern += &format!("({})", random_pattern(random, depth - 1)),
            _ => pattern += random.choice(atoms).unwrap(),
        }
        pattern += random.choice(["", "", "", "*", "+", "?", "*?", "+?", "{1,2}"]).unwrap();
    }
    pattern
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn random_patterns_match_as_on_a_jdk_or_are_unsupported() {
    let mut random = fastrand::Rng::with_seed(13);
    let random_code = |_| {
        let flags = random.choice(["", "", "(?m)", "(?i)", "(?s)"]).unwrap();
        let pattern = random_pattern(&mut random, 2);
        let pieces = ["a", "a", "b", "A", " ", "é", r"\n", r"\r\n"];
        let input: String =
            (0..random.usize(..7)).map(|_| random.choice(pieces).unwrap()).collect();
        let pattern = format!(r#""{flags}{pattern}""#);
        let group = random.choice(["", "$0", "$1"]).unwrap();
        format!(r#""{input}".replaceAll({pattern}, "<{group}>") + "{input}".matches({pattern})"#)
    };
    let texts: Vec<String> = (0..1500).map(random_code).collect();
    let codes: Vec<&str> = texts.iter().map(String::as_str).collect();
    let expected = evaluate_on_a_jdk(&codes);
    let mut cases = Vec::new();
    let mut results = Vec::new();
    for (index, result) in evaluate(&codes, Sandbox::default).into_iter().enumerate() {
        if !result.starts_with("unsupported") {
            cases.push(Case { code: codes[index], expected: &expected[index] });
            results.push(result);
        }
    }
    println!("{} of {} patterns ran", cases.len(), codes.len());
    assert!(cases.len() > codes.len() / 2);
    assert_results(&cases, &results);
}

#[test]
fn a_pattern_without_an_equal_is_unsupported() {
    let table = r#"
        "aa".matches("(a)\\1")
        => unsupported: the pattern `(a)\1` cannot be run with a back-reference
        java.util.regex.Pattern.compile("(?=b)").pattern()
        => (?=b)
        java.util.regex.Pattern.compile("(?=b)").matcher("b").find()
        => unsupported: the pattern `(?=b)` cannot be run with a look-around
        java.util.regex.Pattern.compile("(?=b)").matcher("b").groupCount()
        => unsupported: the pattern `(?=b)` cannot be run with a look-around
        "ab".split("(?=b)")
        => unsupported: the pattern `(?=b)` cannot be run with a look-around
        "aa".matches("a*+a")
        => unsupported: the pattern `a*+a` cannot be run with a possessive loop
        "aa".matches("(a*)*")
        => unsupported: the pattern `(a*)*` cannot be run with a loop whose body can be empty
        "é".matches("\\b.")
        => unsupported: the pattern `\b.` cannot be run with `\b` or UNICODE_CASE among letters beyond ASCII
        "a\n".replaceAll("(a$)", "")
        => unsupported: the pattern `(a$)` cannot be run with an inner `$` on input that ends with a line end
        "a".matches("((a{999}){999}){999}")
        => unsupported: the pattern `((a{999}){999}){999}` cannot be run with so long an input
    "#;
    check(table, Sandbox::default);
}
