//! Exported regexes: how they read, and what generated lexers do with them.

use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use msll::{ExportOptions, Grammar, Language};

use super::{first_match, grammar, random};
use crate::support::antlr::{Antlr, jar, write_export};
use crate::support::seeds;

fn exported(regex: &str) -> String {
    let export = grammar(regex).unwrap().export().unwrap_or_else(|error| panic!("{error}"));
    export.files()[0].text().to_owned()
}

fn body(regex: &str) -> String {
    let text = exported(regex);
    text.split_once("\nA : ").unwrap().1.split_once(" ;\nB").unwrap().0.to_owned()
}

#[test]
fn classes_words_and_characters_stay_as_they_were_written() {
    let cases = [
        (r"[\p{L}_][\p{L}\p{N}_]*\b", r"[_\p{L}] [_\p{L}\p{N}]* {regexWordBoundary()}?"),
        (r"(true|false)\b", "('true' | 'false') {regexWordBoundary()}?"),
        (r"(in|int)\b", "('in' | 'int') {regexWordBoundary()}?"),
        (r"true|false|if|in|int", "'true' | 'false' | 'if' | 'in'"),
        (r"[a-z]+(?=\()", "[a-z]+ {_input.LA(1) == '('}?"),
        (r"\d+(?!\.)", "[0-9]+ {_input.LA(1) != '.'}?"),
        (r"[a-z]+(?= *\()", r#"[a-z]+ {regexAhead(" *\\(")}?"#),
        (r"[\p{L}&&[^a-c]]", r"~[a-c\P{L}]"),
        (r"\p{javaJavaIdentifierStart}", r"[\p{L}\p{Nl}\p{Sc}\p{Pc}]"),
        (r"\p{IsPunct}\p{gc=Lu}\p{IsGreek}", r"[\p{P}] [\p{Lu}] [\p{Greek}]"),
        (r"a{1,2}+", "'a' 'a'?"),
        (r"b(a??)*", "'b'"),
        (
            r"(?!\bif\b|do\b)\w",
            r#"{!regexAhead("(?:if|do)(?![_\\p{L}\\p{Mn}\\p{Nd}])")}? [0-9A-Z_a-z]"#,
        ),
        (r"(?!if\b)[a-z]+", r#"{!regexAhead("if(?![_\\p{L}\\p{Mn}\\p{Nd}])")}? [a-z]+"#),
    ];
    assert_eq!(cases.map(|case| body(case.0)), cases.map(|case| case.1));
}

/// Tokens as people write them.
const USUAL: &[&str] = &[
    r"(?!if\b|else\b|while\b|return\b|function\b|continue\b|break\b|switch\b|default\b)[a-z]\w*",
    r"(?!(?:if|else)\b)[\p{L}_][\p{L}\p{N}_]*\b",
    r"\b(?:true|false)\b",
    r"\w+(?=\s*[({$%\\])",
    r"(?U)\w+\b",
    r"\p{javaJavaIdentifierStart}\p{javaJavaIdentifierPart}*+",
    r"\p{L}+|\p{L}+\d|\p{IsAlphabetic}",
    r"[\p{IsLatin}&&\p{Ll}]+",
    r"'(?:[^'\\]|\\.)*+'",
    r"'.*?(?<!\\)'",
    r"/\*(?:(?!\*/)[\s\S])*\*/",
    r"\d+(?!\.\.)(?!['$])",
    r"[a-z]+(?<!if)",
    r"#.*(?:\R|$)",
    r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}",
    r"(?i)(select|insert|update|delete|from|where|group|order|having|limit)\b",
    r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?[fFdD]?|0[xX][0-9a-fA-F]+|0[bB][01]+|NaN|Infinity",
];

const USUAL_INPUTS: &[&str] = &[
    "if x",
    "iffy",
    "ifé",
    "café!",
    "else\u{301}",
    "true_",
    "false.",
    "f                    (",
    "g$",
    "h\\",
    "'a\\'b' '",
    "/* * */ */",
    "12..3",
    "12'",
    "#a\r\n",
    "#a",
    "SeLeCt *",
    "0x1F",
    "a²",
    "𝒳𝒴 {",
];

#[test]
fn usual_regexes_are_exported_in_short_lines() {
    for regex in USUAL {
        let text = exported(regex);
        let rules = &text[text.find("\ns : ").unwrap_or(0)..];
        assert!(rules.lines().all(|line| line.len() <= 100), "{text}");
        assert!(rules.lines().count() <= 30, "{text}");
    }
}

#[test]
fn random_regexes_keep_their_matches_when_exported() {
    let mut compared = 0;
    for seed in seeds(60) {
        let mut random = Rng::with_seed(seed);
        let regex = random::regex(&mut random).replace(random::LINE_END, "$");
        let Ok(original) = grammar(&regex) else { continue };
        let text = match original.export() {
            Ok(export) => export.files()[0].text().to_owned(),
            Err(error) => {
                assert!(!error.to_string().contains("the export would"), "{regex}\n{error}");
                continue;
            }
        };
        let mut before = original.parser().unwrap();
        let mut after = Grammar::from_text("T.g4", &text).unwrap().parser().unwrap();
        for input in (0..40).map(|_| random::input(&mut random)) {
            let wanted = first_match(&mut before, &input);
            assert_eq!(first_match(&mut after, &input), wanted, "{regex} on {input:?}\n{text}");
        }
        compared += 1;
    }
    println!("{compared} exports were compared");
    assert!(compared > seeds(60).end / 3, "only {compared} exports were compared");
}

/// A grammar in which the letter `A` picks the first regex, `B` the next, and so on. It accepts
/// that letter and a text which the regex matches at its start.
fn one_of(regexes: &[&str]) -> Grammar {
    let mut text = "s : T0 | T0 (ANY | T0)+ ;\n".to_owned();
    for (id, (letter, regex)) in ('A'..).zip(regexes).enumerate() {
        let command = if id == 0 { "" } else { " -> type(T0)" };
        text += &format!("T{id} : /\"{letter}:(?:{regex})\"/{command} ;\n");
    }
    Grammar::from_text("T.gm", text + "ANY : . ;\n").unwrap()
}

fn inputs_for(regexes: &[&str]) -> Vec<String> {
    let letters = ('A'..).take(regexes.len());
    letters.flat_map(|own| USUAL_INPUTS.iter().map(move |text| format!("{own}:{text}"))).collect()
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn generated_java_lexes_as_the_regexes_do() {
    let mut antlr = Antlr::start();
    let (grammar, folder) = (one_of(USUAL), antlr.new_folder());
    let files = write_export(&grammar.export().unwrap(), &folder);
    assert_eq!(antlr.load(&files), ["ok"]);
    assert_eq!(antlr.ask(["compile"]), ["ok"]);
    let mut parser = grammar.parser().unwrap();
    let mut exported = Grammar::load(&files[0]).unwrap().parser().unwrap();
    let path = folder.join("input");
    for input in inputs_for(USUAL) {
        std::fs::write(&path, &input).unwrap();
        let theirs = antlr.ask(["tree", "s", path.to_str().unwrap()]);
        assert_eq!(theirs[0], parser.parse(&input).verdict().to_string(), "{input:?}");
        let tree = exported.parse(&input).tree().map(|tree| tree.to_string());
        assert_eq!(theirs.get(1), tree.as_ref(), "{input:?}");
    }
}

#[test]
#[ignore = "needs Java, ANTLR_JAR and ANTLR_RUNTIMES"]
fn generated_python_and_javascript_lex_as_the_regexes_do() {
    let regexes = [USUAL[0], USUAL[1], USUAL[2], USUAL[3], USUAL[10], USUAL[11], USUAL[12]];
    let grammar = one_of(&regexes);
    // The script for JavaScript reads its input by UTF-16 units.
    let mut inputs = inputs_for(&regexes);
    inputs.retain(|input| input.chars().all(|character| character.len_utf16() == 1));
    let mut parser = grammar.parser().unwrap();
    let ours: Vec<_> = inputs.iter().map(|own| parser.parse(own).verdict().to_string()).collect();
    let runtimes = PathBuf::from(std::env::var_os("ANTLR_RUNTIMES").unwrap());
    let targets = [
        (Language::Python3, "python3", "verdicts.py"),
        (Language::JavaScript, "node", "verdicts.js"),
    ];
    for (language, program, script) in targets {
        let folder = tempfile::tempdir_in(&runtimes).unwrap();
        let export = grammar.export_with(&ExportOptions::new().language(language)).unwrap();
        write_export(&export, folder.path());
        let scripts = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/antlr");
        std::fs::copy(scripts.join(script), folder.path().join(script)).unwrap();
        std::fs::write(folder.path().join("package.json"), r#"{ "type": "module" }"#).unwrap();
        let mut tool = Command::new("java");
        tool.current_dir(&folder).arg("-jar").arg(jar()).arg("T.g4");
        assert!(tool.status().unwrap().success());
        let mut run = Command::new(program);
        run.current_dir(&folder).env("PYTHONPATH", &runtimes).arg(script).args(&inputs);
        let output = run.output().unwrap();
        let theirs = String::from_utf8_lossy(&output.stdout);
        assert_eq!(theirs.lines().collect::<Vec<_>>(), ours, "{program}: {output:?}");
    }
}
