mod expressions;
mod sandbox;

use std::sync::Arc;

use crate::java::{Abort, Classpath, Sandbox, Source, Vm, jdk};

/// A class `Cases` whose method `case<N>` runs the code at that index: an expression or a block.
fn class_of_cases(codes: &[&str], more_members: &str) -> String {
    let packages = "io nio.charset nio.file util util.concurrent util.concurrent.atomic \
                    util.function util.regex util.stream";
    let mut text: String =
        packages.split(' ').map(|package| format!("import java.{package}.*;\n")).collect();
    text += "public class Cases {\n";
    text += "enum Color { RED, GREEN, BLUE }\nrecord Point(int x, String name) {}\n";
    for (index, code) in codes.iter().enumerate() {
        let is_block = code.starts_with('{');
        let body = if is_block { (*code).to_owned() } else { format!("{{ return {code}; }}") };
        text += &format!("static Object case{index}() throws Exception {body}\n");
    }
    text + more_members + "}\n"
}

/// What each piece of code gives in a fresh sandbox, as text.
fn evaluate(codes: &[&str], sandbox: impl Fn() -> Sandbox) -> Vec<String> {
    let mut classpath = Classpath::new();
    let text = class_of_cases(codes, "").into();
    classpath.add_source(Source { name: "Cases.java".to_owned(), text, is_library: false });
    let mut vm = Vm::new(Arc::new(classpath));
    jdk::install(&mut vm);
    let class = vm.class("Cases").unwrap();
    let results = (0..codes.len()).map(|index| {
        vm.reset(sandbox());
        let value = vm.call_static(class, &format!("case{index}"), &[]);
        match value.and_then(|value| vm.to_text(value)) {
            Ok(text) => text.replace('\n', r"\n").replace('\r', r"\r"),
            Err(Abort::Thrown(thrown)) => format!("throws {}", vm.simple_name(vm.class_of(thrown))),
            Err(Abort::Unsupported(unsupported)) => format!("unsupported: {}", unsupported.reason),
            Err(Abort::Limit(exceeded)) => format!("limit: {:?}", exceeded.resource),
        }
    });
    results.collect()
}

struct Case<'a> {
    code: &'a str,
    expected: &'a str,
}

/// Reads lines of code, each followed by a line `=> result`.
fn read_cases(table: &str) -> Vec<Case<'_>> {
    let lines = table.lines().map(str::trim_start);
    let lines: Vec<&str> =
        lines.filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let pairs = lines.chunks(2);
    pairs
        .map(|pair| Case { code: pair[0], expected: pair[1].strip_prefix("=> ").unwrap() })
        .collect()
}

fn codes<'a>(cases: &[Case<'a>]) -> Vec<&'a str> {
    cases.iter().map(|case| case.code).collect()
}

fn assert_results(cases: &[Case], results: &[String]) {
    assert_eq!(cases.len(), results.len());
    let wrong = cases.iter().zip(results).filter(|(case, result)| case.expected != *result);
    let shown: String = wrong
        .map(|(Case { code, expected }, result)| {
            format!("{code}\n  want {expected}\n  got  {result}\n")
        })
        .collect();
    assert!(shown.is_empty(), "\n{shown}");
}

fn check(table: &str, sandbox: impl Fn() -> Sandbox) {
    let cases = read_cases(table);
    assert_results(&cases, &evaluate(&codes(&cases), sandbox));
}
