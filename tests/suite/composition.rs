//! Grammars of several files: imports and overriding, vocabularies, and split grammars.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use msll::{Diagnostic, Grammar, Severity};

use crate::support::antlr::Antlr;
use crate::support::random_families::Family;
use crate::support::{folder, msll_in, seeds};

/// Loads the first of the files.
fn load(files: &[(&str, &str)]) -> Grammar {
    Grammar::load(folder(files).path().join(files[0].0)).unwrap()
}

fn first_error(grammar: &Grammar) -> Option<Diagnostic> {
    grammar.check().into_iter().find(|found| found.severity() == Severity::Error)
}

/// ANTLR's number for the first error in the first of the files, or in what it needs.
fn refusal(files: &[(&str, &str)]) -> Option<u16> {
    first_error(&load(files)).map(|error| error.antlr_code().unwrap())
}

#[test]
fn only_rules_above_the_roots_first_mode_override() {
    let base = "lexer grammar B; A : 'a' ; mode M; N : 'n' ; O : 'o' ;";
    let middle = "lexer grammar C; import B; Y : 'y' ; mode M; N : 'm' ;";
    let cases = [
        ("import B; X : 'x' ; mode M; N : 'm' ;", Some(51)),
        ("import B; X : 'x' ; mode K; A : 'm' ;", Some(51)),
        ("import B; X : 'x' ; mode DEFAULT_MODE; A : 'm' ;", Some(51)),
        ("import B; N : 'm' ;", None),
        ("import C; X : 'x' ;", None),
        // A mode whose rules are all overridden is gone.
        ("import B; N : 'm' ; O : 'p' ;", None),
        ("import B; N : 'm' ; O : 'p' -> mode(M) ;", Some(176)),
    ];
    for (rules, expected) in cases {
        let root = format!("lexer grammar T; {rules}");
        assert_eq!(
            refusal(&[("T.g4", &root), ("B.g4", base), ("C.g4", middle)]),
            expected,
            "{rules}"
        );
    }
}

#[test]
fn a_literal_with_an_equals_sign_before_a_digit_needs_its_name() {
    for (literal, is_misread) in
        [("'a=1'", true), ("'= 0'", true), ("'=='", false), ("'=-1'", false), (r"'=\t1'", false)]
    {
        let parser = format!("parser grammar P; options {{ tokenVocab = L; }} s : {literal} EOF ;");
        let lexer = format!("lexer grammar L; X : {literal} ;");
        let listing = format!("X=1\n{literal}=1\n");
        for source in [("L.g4", lexer.as_str()), ("L.tokens", &listing)] {
            let error = first_error(&load(&[("P.g4", &parser), source]));
            assert_eq!(error.is_some(), is_misread, "{source:?}");
            assert!(error.is_none_or(|error| error.render().contains("the token's name, `X`")));
        }
        for names in [["P.g4", "L.g4"], ["P.gm", "L.gm"]] {
            let export = load(&[(names[0], &parser), (names[1], &lexer)]).export().unwrap();
            assert_eq!(export.files()[0].text().contains("s : X EOF"), is_misread, "{literal}");
        }
    }
}

#[test]
fn a_tokens_file_is_read_as_antlr_reads_it() {
    let parser = "parser grammar P; options { tokenVocab = V; } s : A EOF ;";
    for good in ["A = 1 // one\n\n", "A=1\rB=2", "A=70000", "A=1\nB=0"] {
        assert_eq!(refusal(&[("P.g4", parser), ("V.tokens", good)]), None, "{good:?}");
    }
    for bad in ["A=1\n \n", "# names\nA=1", "A=+1", "A=1\n'=99999999999'=1"] {
        assert_eq!(refusal(&[("P.g4", parser), ("V.tokens", bad)]), Some(21), "{bad:?}");
    }
    let lexer = "lexer grammar V; A : '=99999999999' ;";
    assert_eq!(refusal(&[("P.g4", parser), ("V.g4", lexer)]), Some(21));
}

#[test]
fn a_fault_in_a_grammar_that_only_lends_tokens_counts() {
    let lexer = "lexer grammar T; options { tokenVocab = V; } A : 'a' ;";
    assert_eq!(refusal(&[("T.g4", lexer), ("V.g4", "lexer grammar V; B : C ;")]), Some(56));
}

#[test]
fn the_lexer_of_a_combined_grammar_does_not_see_its_vocabulary() {
    let combined = "grammar T; options { tokenVocab = V; } s : B EOF ; A : 'a' -> type(B) ;";
    assert_eq!(refusal(&[("T.g4", combined), ("V.tokens", "B=1")]), Some(175));
}

#[test]
fn a_type_may_be_any_java_int() {
    let lexer =
        "lexer grammar T; A : 'a' -> type(0) ; B : [b] -> type(0) ; C : [c] -> type(99999) ;";
    let run = msll_in(folder(&[("T.g4", lexer), ("input", "abc")]), "tokens T.g4 input", "");
    let types: Vec<_> =
        run.out.lines().take(3).map(|line| line.split(',').nth(2).unwrap()).collect();
    assert_eq!(types, ["<'a'>", "<0>", "<99999>"]);
    assert_eq!(refusal(&[("T.g4", "lexer grammar T; A : 'a' -> type(2147483648) ;")]), Some(175));
}

#[test]
fn a_negated_range_in_a_parser_rule_excludes_nothing() {
    let grammar = load(&[("T.g4", "grammar T; s : ~('a'..'c') EOF ;")]);
    assert!(first_error(&grammar).is_none());
    assert!(grammar.check().iter().any(|found| found.code() == "range-in-parser"));
    let mut parser = grammar.parser().unwrap();
    assert_eq!(
        ["a", "b", "c"].map(|text| parser.parse(text).tree().is_some()),
        [true, false, true]
    );
    let split = "parser grammar P; options { tokenVocab = L; } s : ~('a'..'c') EOF ;";
    assert_eq!(refusal(&[("P.g4", split), ("L.tokens", "X=1")]), Some(126));
}

/// The findings that carry one of ANTLR's numbers, as `error:N` or `warning:N`.
fn numbers(grammar: &Grammar) -> BTreeSet<String> {
    let mut numbers = BTreeSet::new();
    for found in grammar.check() {
        match found.antlr_code() {
            Some(number) => numbers.insert(format!("{}:{number}", found.severity())),
            None if found.severity() == Severity::Error => numbers.insert("error".to_owned()),
            None => false,
        };
    }
    numbers
}

#[derive(Debug, Default)]
struct Tally {
    refused: usize,
    listings: usize,
    accepted: usize,
    rejected: usize,
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn random_families_give_antlrs_findings_tokens_and_trees() {
    let mut antlr = Antlr::start();
    let mut tally = Tally::default();
    let mut differences = Vec::new();
    for seed in seeds(250) {
        let mut random = Rng::with_seed(seed);
        let family = Family::new(&mut random);
        if let Err(difference) = compare(&mut antlr, &family, &mut random, &mut tally) {
            differences.push(format!("seed {seed}: {difference}\n{family}"));
        }
    }
    println!("{tally:?}");
    differences.sort_by_key(String::len);
    assert!(differences.is_empty(), "{} differ:\n{}", differences.len(), differences.join("\n"));
    let counts = [tally.refused, tally.listings, tally.accepted, tally.rejected];
    assert!(counts.iter().all(|&count| count > 50), "too few of some kind: {tally:?}");
}

/// msll may have a name for a type that ANTLR's lexer shows as `<2>`, or as the `<'>` that is left
/// of a misread literal.
fn is_same_listing(ours: &str, theirs: &[String]) -> bool {
    let is_same = |(ours, theirs): (&str, &String)| {
        let around = ["<1>", "<2>", "<'>"].iter().find_map(|name| theirs.split_once(name));
        match around {
            Some((before, after)) => ours.starts_with(before) && ours.ends_with(after),
            None => ours == theirs,
        }
    };
    ours.lines().count() == theirs.len() && ours.lines().zip(theirs).all(is_same)
}

fn write(antlr: &mut Antlr, family: &Family) -> PathBuf {
    let folder = antlr.new_folder();
    for file in &family.files {
        std::fs::write(folder.join(&file.name), &file.text).unwrap();
    }
    folder
}

fn generate(antlr: &mut Antlr, family: &Family, folder: &Path) -> Vec<String> {
    let generated = family.files.iter().filter(|file| file.is_generated);
    antlr.load(&generated.map(|file| folder.join(&file.name)).collect::<Vec<_>>())
}

/// If msll exports a family that ANTLR refuses, ANTLR must take the export.
fn compare_export(antlr: &mut Antlr, family: &Family, grammar: &Grammar) -> Result<(), String> {
    let Ok(export) = grammar.export() else { return Ok(()) };
    let folder = write(antlr, family);
    export.write_to(&folder, true).unwrap();
    let answer = generate(antlr, family, &folder);
    if answer[0] == "ok" { Ok(()) } else { Err(format!("export refused: {answer:?}")) }
}

fn compare(
    antlr: &mut Antlr,
    family: &Family,
    random: &mut Rng,
    tally: &mut Tally,
) -> Result<(), String> {
    let folder = write(antlr, family);
    let grammar = Grammar::load(folder.join("T.g4")).unwrap();
    let ours = numbers(&grammar);
    let answer = generate(antlr, family, &folder);
    let (verdict, theirs) = answer.split_first().unwrap();
    let is_shared = |message: &String| message.starts_with("error") && ours.contains(message);
    let agrees = match verdict.as_str() {
        "ok" => ours == theirs.iter().cloned().collect(),
        "crash" => ours.iter().any(|number| number.starts_with("error")),
        // ANTLR stops at the first stage that fails, and msll goes on. For an import of the wrong
        // kind, ANTLR may get no further than what follows from it.
        _ => {
            theirs.iter().any(is_shared) || ours.contains("error:111") || ours.contains("error:53")
        }
    };
    if !agrees {
        return Err(format!("findings {ours:?}, but ANTLR says {answer:?}"));
    }
    if verdict != "ok" {
        tally.refused += 1;
        return compare_export(antlr, family, &grammar);
    }
    let input_file = folder.join("input");
    let mut parser = family.has_parser.then(|| grammar.parser().unwrap());
    for round in 0..20 {
        let input = Family::input(random);
        std::fs::write(&input_file, &input).unwrap();
        if round < 4 {
            let theirs = antlr.ask([Path::new("tokens"), &input_file]);
            let ours = msll_in(&folder, "tokens T.g4 input", "");
            let agrees = match theirs[0].as_str() {
                "crash" | "stuck" => ours.status != 0,
                _ => is_same_listing(&ours.out, &theirs),
            };
            if !agrees {
                return Err(format!("tokens of {input:?}: {:?}, not {theirs:?}", ours.out));
            }
            tally.listings += 1;
        }
        let Some(parser) = &mut parser else { continue };
        let ours = parser.parse(&input).tree().map(|tree| tree.to_string());
        let theirs = antlr.ask([Path::new("tree"), Path::new("s"), &input_file]);
        let their_tree = theirs.get(1).filter(|_| theirs[0] == "accept");
        if ours.as_ref() != their_tree {
            return Err(format!("tree of {input:?}: {ours:?}, not {theirs:?}"));
        }
        match ours {
            Some(_) => tally.accepted += 1,
            None => tally.rejected += 1,
        }
    }
    Ok(())
}
