//! Grammars whose own Java runs: on msll, and compiled with ANTLR's generated code.

use std::path::{Path, PathBuf};
use std::process::Command;

use msll::ParseOptions;

use crate::antlr::{copy_java, jar};
use crate::case::Case;
use crate::measure::{MSLL, median, process, time};
use crate::parsing::table;

/// The grammar, start rule and inputs of each case in grammars-v4.
const COLLECTION: [[&str; 3]; 5] = [
    ["python/python3/Python3Parser.g4", "file_input", "python/python3/large"],
    ["javascript/javascript/JavaScriptParser.g4", "program", "javascript/javascript/examples"],
    ["csharp/v7/CSharpParser.g4", "compilation_unit", "csharp/v7/examples"],
    ["golang/GoParser.g4", "sourceFile", "golang/examples"],
    ["sql/postgresql/PostgreSQLParser.g4", "root", "sql/postgresql/examples"],
];
/// Inputs are spread over the sizes, so that a pass of Java's takes seconds.
const MAX_INPUTS: usize = 60;

pub fn compare(arguments: &[String]) {
    let specs = arguments.iter().flat_map(|argument| specs(argument));
    table(
        ["Warm, generated Java", "Edit to verdict, generated Java"],
        specs.map(|spec| row(&spec)),
    );
}

fn specs(argument: &str) -> Vec<String> {
    if !Path::new(argument).is_dir() {
        return vec![argument.to_owned()];
    }
    let spec = |[grammar, start, inputs]: [&str; 3]| {
        format!("{argument}/{grammar}#{start}={argument}/{inputs}")
    };
    COLLECTION.map(spec).to_vec()
}

fn row(spec: &str) -> (String, [(f64, f64); 2]) {
    let mut case = Case::with_options(spec, ParseOptions::new());
    let step = case.inputs.len().div_ceil(MAX_INPUTS);
    case.inputs = case.inputs.into_iter().step_by(step).collect();
    let mut parser = case.parser();
    for (path, text) in &case.inputs {
        let parse = parser.parse(text);
        let is_skipped = |found: &msll::Diagnostic| {
            ["assumed-predicate", "skipped-code"].contains(&found.code())
        };
        assert!(!parse.diagnostics().iter().any(is_skipped), "{path:?}: some code did not run");
    }
    let warm = median(21, || time(|| case.pass(&mut parser)));

    let (mut antlr, files) = case.antlr();
    let folder = files[0].parent().expect("the path is absolute");
    copy_java(&case.path, folder);
    assert_eq!(antlr.ask(["compile"]), ["ok"], "{spec}");
    let (_, generated) = case.antlr_passes(&mut antlr);
    let name = format!("{}, {} inputs", case.name(), case.inputs.len());
    (name, [(generated, warm), edit_to_verdict(&case, &files)])
}

/// Whole processes on the median input: ANTLR's tool, javac and the test rig, beside `msll parse`.
fn edit_to_verdict(case: &Case, grammars: &[PathBuf]) -> (f64, f64) {
    let (input, _) = &case.inputs[case.inputs.len() / 2];
    let folder = grammars[0].parent().expect("the path is absolute");
    let class_path = std::env::join_paths([&jar(), folder]).expect("plain paths");

    let mut generate = Command::new("java");
    generate.arg("-jar").arg(jar()).args(["-no-listener", "-encoding", "UTF-8", "-lib"]);
    generate.arg(folder).args(grammars);

    let entries = std::fs::read_dir(folder).expect("the folder is readable").flatten();
    let is_java = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "java");
    let mut compile = Command::new("javac");
    compile.args(["-nowarn", "-proc:none", "-encoding", "UTF-8", "-cp"]).arg(&class_path);
    compile.args(entries.map(|entry| entry.path()).filter(is_java));

    let name = case.name();
    let mut run = Command::new("java");
    run.arg("-cp").arg(&class_path).arg("org.antlr.v4.gui.TestRig");
    run.args([name.strip_suffix("Parser").unwrap_or(&name), &case.start, "-encoding", "UTF-8"]);
    run.arg(input);

    let mut msll = Command::new(MSLL);
    msll.arg("parse").arg(&case.path).arg(input).args(["--start", &case.start]);
    let theirs = [generate, compile, run].iter_mut().map(|command| process(3, command)).sum();
    (theirs, process(21, &mut msll))
}
