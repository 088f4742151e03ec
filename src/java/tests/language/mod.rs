//! Programs that state their own results. A JVM confirms that those are Java's.

use super::harness::{cases_in, compiled, interpreted, vm_with};

const VALUES: &str = include_str!("values.java");
const CONTROL: &str = include_str!("control.java");
const CLASSES: &str = include_str!("classes.java");
const ERASURE: &str = include_str!("erasure.java");
const CALLS: &str = include_str!("calls.java");

fn assert_silent(cases: &[String], results: Vec<String>) {
    let noisy = cases.iter().zip(results).filter(|(_, result)| !result.is_empty());
    let faults: Vec<_> = noisy.map(|(case, result)| format!("{case}: {result}")).collect();
    assert!(!cases.is_empty() && faults.is_empty(), "\n{}", faults.join("\n"));
}

fn assert_passes(text: &str) {
    let cases = cases_in(text, "Case");
    let mut vm = vm_with(text);
    // The second round has the compiled code of the first, and must have none of its state.
    for _ in 0..2 {
        assert_silent(&cases, cases.iter().map(|case| interpreted(&mut vm, case)).collect());
    }
}

#[test]
fn values() {
    assert_passes(VALUES);
}

#[test]
fn control() {
    assert_passes(CONTROL);
}

#[test]
fn classes() {
    assert_passes(CLASSES);
}

#[test]
fn calls() {
    assert_passes(CALLS);
}

/// Pins a known difference from Java.
#[test]
fn without_type_arguments_the_class_of_the_value_decides() {
    let result = interpreted(&mut vm_with(ERASURE), "Erasure");
    assert_eq!(
        result.split_terminator('\t').collect::<Vec<_>>(),
        [
            "expected base, got derived",
            "expected Object, got String",
            "expected String, got Object",
            "expected 1.0, got 1",
        ]
    );
}

#[test]
#[ignore = "needs Java"]
fn the_stated_results_are_those_of_a_jvm() {
    let lines = [VALUES, CONTROL, CLASSES, CALLS, ERASURE].into_iter().flat_map(str::lines);
    let (imports, rest): (Vec<_>, Vec<_>) = lines.partition(|line| line.starts_with("import "));
    let text = [imports, rest].concat().join("\n");
    let cases = cases_in(&text, "Case");
    assert_silent(&cases, compiled(&text, &cases));
}
