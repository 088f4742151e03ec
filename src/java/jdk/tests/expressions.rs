//! The library gives what a JDK does, or says that it cannot.

use std::process::Command;

use super::{assert_results, check, class_of_cases, codes, read_cases};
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

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn a_jdk_gives_what_the_table_says() {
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
    let cases = read_cases(TABLE);
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("Cases.java");
    std::fs::write(&program, class_of_cases(&codes(&cases), main)).unwrap();
    let mut java = Command::new("java");
    java.arg("-Dfile.encoding=UTF-8").arg(program).arg(cases.len().to_string());
    let output = java.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    assert_results(&cases, &printed.lines().map(str::to_owned).collect::<Vec<_>>());
}

#[test]
fn a_pattern_without_an_equal_is_unsupported() {
    let table = r#"
        "aa".matches("(a)\\1")
        => unsupported: the pattern `(a)\1` cannot be run with a back-reference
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
