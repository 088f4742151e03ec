//! How often `msll diff` finds a witness for an edit of one element.
//!
//! An edit is known to change behaviour if any search finds a witness: the usual one, or one with
//! the grammar's examples and twenty times the inputs from another seed.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use msll::{Grammar, Severity};

use crate::measure::{MSLL, time};

const EDITS: usize = 30;

pub fn run(grammars: &[PathBuf]) {
    println!(
        "| Grammar | Lines | Edits | Proved equivalent | Known to differ | Witness found | \
         Slowest, ms |\n|{}",
        " --- |".repeat(7)
    );
    let (mut all_differing, mut all_found) = (0, 0);
    for path in grammars {
        let (folder, mut random) =
            (tempfile::tempdir().expect("a scratch folder"), Rng::with_seed(1));
        let export =
            Grammar::load(path).and_then(|grammar| grammar.export()).expect("the grammar is valid");
        let (mut done, mut proved, mut differing, mut found, mut slowest) = (0, 0, 0, 0, 0.0_f64);
        let new = folder.path().join(export.files()[0].name());
        while done < EDITS {
            export.write_to(folder.path(), true).expect("the folder is writable");
            let file = &export.files()[random.usize(..export.files().len())];
            std::fs::write(folder.path().join(file.name()), edit(file.text(), &mut random))
                .expect("it is writable");
            if Grammar::load(&new)
                .expect("it is readable")
                .check()
                .iter()
                .any(|found| found.severity() == Severity::Error)
            {
                continue;
            }
            let mut verdict = String::new();
            slowest = slowest.max(time(|| verdict = diff(path, &new, &[])));
            let examples = path.with_file_name("examples");
            let harder = || {
                diff(
                    path,
                    &new,
                    &[
                        "--count",
                        "200000",
                        "--seed",
                        "99",
                        "--samples",
                        &examples.to_string_lossy(),
                    ],
                )
            };
            done += 1;
            proved += usize::from(verdict == "equivalent");
            found += usize::from(verdict == "differ");
            differing += usize::from(verdict == "differ" || harder() == "differ");
        }
        let lines: usize = export.files().iter().map(|file| file.text().lines().count()).sum();
        println!(
            "| {} | {lines} | {done} | {proved} | {differing} | {found} | {slowest:.0} |",
            export.files()[0].name()
        );
        (all_differing, all_found) = (all_differing + differing, all_found + found);
    }
    println!(
        "| all | | | | {all_differing} | {all_found} = {:.1}% | |",
        100.0 * all_found as f64 / all_differing as f64
    );
}

fn diff(old: &Path, new: &Path, flags: &[&str]) -> String {
    let output = Command::new(MSLL)
        .args(["diff", "--format", "json"])
        .args([old, new])
        .args(flags)
        .output()
        .expect("msll runs");
    let answer: serde_json::Value =
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    answer["verdict"].as_str().unwrap_or_default().to_owned()
}

/// Deletes an element, gives it a suffix, or puts another in its place.
fn edit(text: &str, random: &mut Rng) -> String {
    let elements = elements(text);
    let [spot, other] = [(); 2].map(|()| elements[random.usize(..elements.len())].clone());
    let new = match random.usize(..3) {
        0 => String::new(),
        1 => format!("{}{}", &text[spot.clone()], ["?", "*", "+"][random.usize(..3)]),
        _ => text[other].to_owned(),
    };
    format!("{} {new} {}", &text[..spot.start], &text[spot.end..])
}

/// The names, literals, sets and suffixes between each `:` and `;`, outside comments and code.
fn elements(text: &str) -> Vec<Range<usize>> {
    let (mut found, mut at, mut is_in_rule) = (Vec::new(), 0, false);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let through =
            |end: &str| rest[1..].find(end).map_or(rest.len(), |offset| offset + 1 + end.len());
        let quoted = |close: char| {
            let mut is_escaped = true;
            rest.find(|c| {
                !std::mem::replace(&mut is_escaped, false) && {
                    is_escaped = c == '\\';
                    c == close
                }
            })
            .map_or(rest.len(), |offset| offset + 1)
        };
        let (length, is_element) = match first {
            '/' if rest.starts_with("//") => (through("\n"), false),
            '/' if rest.starts_with("/*") => (through("*/"), false),
            '#' => (through("\n"), false),
            '{' => (through("}"), false),
            '\'' => (quoted('\''), true),
            '[' => (quoted(']'), true),
            _ if first.is_alphabetic() => {
                (rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len()), true)
            }
            _ => (first.len_utf8(), matches!(first, '?' | '*' | '+')),
        };
        is_in_rule = first == ':' || (is_in_rule && first != ';');
        found.extend((is_in_rule && is_element).then_some(at..at + length));
        at += length;
    }
    found
}
