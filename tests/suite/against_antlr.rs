//! msll beside the real ANTLR. These need Java; `docs/testing.md` says how to run them.

use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use msll::{ExportOptions, Grammar, Language, Severity};

use crate::support::antlr::{Antlr, copy_java, jar, write_export};
use crate::support::random::RandomGrammar;
use crate::support::random_tokens;
use crate::support::shrink::for_each_grammar;
use crate::support::{manual, msll_in, seeds};

fn write(path: PathBuf, text: &str) -> PathBuf {
    std::fs::write(&path, text).unwrap();
    path
}

/// Loads `T.g4` into both tools, which must agree on whether it is valid. Gives it if so.
fn load(antlr: &mut Antlr, folder: &Path, text: &str) -> Option<Grammar> {
    let path = write(folder.join("T.g4"), text);
    let grammar = Grammar::load(&path).unwrap();
    let is_valid = grammar.check().iter().all(|found| found.severity() != Severity::Error);
    let theirs = antlr.load(&[path]);
    assert_eq!(theirs[0] == "ok", is_valid, "{text}\n{theirs:?}");
    is_valid.then_some(grammar)
}

/// ANTLR's verdict on `input`, and its tree.
fn their_tree(antlr: &mut Antlr, start: &str, input: &Path) -> (String, Option<String>) {
    let mut answer = antlr.ask([Path::new("tree"), Path::new(start), input]).into_iter();
    (answer.next().unwrap(), answer.next())
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn random_parsers_give_antlrs_verdicts_and_trees() {
    let (mut antlr, mut seen) = (Antlr::start(), [0; 2]);
    for_each_grammar(
        600,
        |random| RandomGrammar::new(random, true),
        |grammar, random| {
            let folder = antlr.new_folder();
            let Some(loaded) = load(&mut antlr, &folder, &grammar.to_string()) else { return };
            let mut parser = loaded.parser().unwrap();
            for _ in 0..25 {
                let input = grammar.input(random, 14);
                let ours = parser.parse(&input);
                let theirs = their_tree(&mut antlr, "r0", &write(folder.join("input"), &input));
                assert_eq!(
                    (ours.verdict().to_string(), ours.tree().map(|tree| tree.to_string())),
                    theirs,
                    "input `{input}`\n{grammar}"
                );
                seen[usize::from(theirs.1.is_some())] += 1;
            }
        },
    );
    assert!(
        seen.iter().all(|&count| count > 1000),
        "too few rejected or accepted inputs: {seen:?}"
    );
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn random_lexers_give_antlrs_tokens() {
    let (mut antlr, mut compared) = (Antlr::start(), 0);
    for seed in seeds(300) {
        let (mut random, folder) = (Rng::with_seed(seed), antlr.new_folder());
        let grammar = random_tokens::lexer_grammar(&mut random);
        if load(&mut antlr, &folder, &grammar).is_none() {
            continue;
        }
        for _ in 0..10 {
            let input = random_tokens::lexer_input(&mut random);
            let theirs = antlr.ask([Path::new("tokens"), &write(folder.join("input"), &input)]);
            let ours = msll_in(&folder, "tokens T.g4 input", "");
            let context = format!("seed {seed}, input {input:?}\n{grammar}\n{theirs:?}");
            if theirs[0] == "crash" || theirs[0] == "stuck" {
                assert!(ours.errors.contains("error[stuck-lexer]"), "{context}");
            } else {
                assert_eq!(ours.out.lines().collect::<Vec<_>>(), theirs, "{context}");
                compared += 1;
            }
        }
    }
    assert!(compared > 1000, "only {compared} listings were compared");
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn generated_java_agrees_on_the_corpus_and_its_exports() {
    let mut antlr = Antlr::start();
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let grammars = [
        "brace/Brace.g4",
        "brace/braceParser.gm",
        "expr/Expr.g4",
        "expr/exprParser.gm",
        "json/Json.g4",
        "json/jsonParser.gm",
        "recipe/RecipeParser.g4",
        "template/TemplateParser.g4",
        "template/pageParser.gm",
    ];
    for path in grammars.map(|name| corpus.join(name)) {
        let grammar = Grammar::load(&path).unwrap();
        let folder = antlr.new_folder();
        let files = write_export(&grammar.export().unwrap(), &folder);
        copy_java(&path, &folder);
        assert_eq!(antlr.load(&files), ["ok"], "{path:?}");
        assert_eq!(antlr.ask(["compile"]), ["ok"], "{path:?}");
        let (mut original, mut exported) =
            (grammar.parser().unwrap(), Grammar::load(&files[0]).unwrap().parser().unwrap());
        let samples = std::fs::read_dir(path.with_file_name("examples"))
            .unwrap()
            .map(|entry| entry.unwrap().path());
        for sample in samples.filter(|sample| sample.extension().unwrap() != "errors") {
            let (verdict, tree) = their_tree(&mut antlr, exported.start_rule(), &sample);
            assert_eq!(
                verdict,
                original.parse_file(&sample).unwrap().verdict().to_string(),
                "{sample:?}"
            );
            assert_eq!(
                tree,
                exported.parse_file(&sample).unwrap().tree().map(|tree| tree.to_string()),
                "{sample:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn antlr_gives_its_number_on_each_example_of_the_manual() {
    let (mut antlr, mut wrong) = (Antlr::start(), Vec::new());
    for section in manual::sections()
        .filter(|section| section.files.first().is_some_and(|file| file.0 == "T.g4"))
    {
        let folder = section.folder();
        let is_lexer = |name: &&str| {
            section.files[0].1.contains(&format!("tokenVocab = {};", name.trim_end_matches(".g4")))
        };
        let names =
            section.files.iter().map(|file| file.0.as_str()).filter(is_lexer).chain(["T.g4"]);
        let theirs = antlr.load(&names.map(|name| folder.path().join(name)).collect::<Vec<_>>());
        let agrees = match section
            .text
            .trim()
            .strip_prefix("ANTLR's ")
            .filter(|rest| rest.starts_with("error ") || rest.starts_with("warning "))
            .and_then(|rest| rest.split_once('.'))
        {
            Some((number, _)) => theirs.contains(&number.replace(' ', ":")),
            None => theirs[0] == "ok",
        };
        wrong.extend((!agrees).then(|| format!("{}: {theirs:?}", section.code)));
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn antlr_runs_the_exports_of_random_grammars_alike() {
    let (mut antlr, mut seen) = (Antlr::start(), [0; 2]);
    for seed in seeds(200) {
        let (mut random, has_looks) = (Rng::with_seed(seed), seed % 20 == 0);
        let tangled = (seed % 2 == 1).then(|| RandomGrammar::tangled(&mut random));
        let (name, text) = tangled.as_ref().map_or_else(
            || ("T.gm", random_tokens::dialect_grammar(&mut random, has_looks)),
            |grammar| ("T.g4", grammar.to_string()),
        );
        let grammar = Grammar::from_text(name, &text).unwrap();
        let (Ok(export), folder) = (grammar.export(), antlr.new_folder()) else { continue };
        let (files, context) = (
            write_export(&export, &folder),
            format!("seed {seed}\n{text}\n{}", export.files()[0].text()),
        );
        assert_eq!(antlr.load(&files)[0], "ok", "{context}");
        assert!(!has_looks || antlr.ask(["compile"]) == ["ok"], "{context}");
        let (mut original, mut exported) =
            (grammar.parser().unwrap(), Grammar::load(&files[0]).unwrap().parser().unwrap());
        for _ in 0..30 {
            let input = match &tangled {
                Some(grammar) => grammar.input(&mut random, 8),
                None => random_tokens::dialect_input(&mut random),
            };
            let (verdict, tree) =
                their_tree(&mut antlr, exported.start_rule(), &write(folder.join("input"), &input));
            assert_eq!(
                verdict,
                original.parse(&input).verdict().to_string(),
                "{input:?}, {context}"
            );
            assert_eq!(
                tree,
                exported.parse(&input).tree().map(|tree| tree.to_string()),
                "{input:?}, {context}"
            );
            seen[usize::from(tree.is_some())] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 500), "too few rejected or accepted inputs: {seen:?}");
}

#[test]
#[ignore = "needs Java, ANTLR_JAR and ANTLR_RUNTIMES"]
fn exported_predicates_run_in_python_and_javascript() {
    let text = "s : (same | word | DOUBLE | ID | NUMBER)* ;\nsame : '-' {notLineTerminator()} ID ;\nword : {n(\"go\")} ID '+' | {!n(\"go\")} ID '*' ;\nID : /\"[a-z]+\"/ ;\nNUMBER : /\"\\d+\"/ ;";
    let inputs = ["- a", "-\na", "go+ x*", "x+", "go*", "1d", "1.5dx"];
    let (grammar, runtimes) = (
        Grammar::from_text("T.gm", text).unwrap(),
        PathBuf::from(std::env::var_os("ANTLR_RUNTIMES").unwrap()),
    );
    let ours = inputs.map(|input| grammar.parser().unwrap().parse(input).verdict().to_string());
    assert_eq!(ours, ["accept", "reject", "accept", "reject", "reject", "accept", "reject"]);
    let targets = [
        (Language::Python3, "python3", "verdicts.py"),
        (Language::JavaScript, "node", "verdicts.js"),
    ];
    for (language, program, script) in targets {
        let folder = tempfile::tempdir_in(&runtimes).unwrap();
        write_export(
            &grammar.export_with(&ExportOptions::new().language(language)).unwrap(),
            folder.path(),
        );
        std::fs::copy(
            Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/antlr").join(script),
            folder.path().join(script),
        )
        .unwrap();
        write(folder.path().join("package.json"), r#"{ "type": "module" }"#);
        assert!(
            Command::new("java")
                .current_dir(&folder)
                .arg("-jar")
                .arg(jar())
                .arg("T.g4")
                .status()
                .unwrap()
                .success()
        );
        let output = Command::new(program)
            .current_dir(&folder)
            .env("PYTHONPATH", &runtimes)
            .arg(script)
            .args(inputs)
            .output()
            .unwrap();
        assert_eq!(
            String::from_utf8_lossy(&output.stdout).lines().collect::<Vec<_>>(),
            ours,
            "{output:?}"
        );
    }
}
