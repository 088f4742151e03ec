//! The same grammar and inputs on msll and on ANTLR.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;

use msll::{Grammar, ParseOptions, Verdict};

use crate::antlr::{Antlr, jar, write_export};
use crate::case::Case;
use crate::measure::{MSLL, geometric_mean, median, process, time};

/// Java gets at least this many passes, and this much time, to warm up.
const WARM_UP: (usize, f64) = (5, 10_000.0);

impl Case {
    pub fn antlr_pass(&self, antlr: &mut Antlr, inputs: &[(PathBuf, String)]) -> f64 {
        let request = [Path::new("time"), Path::new(&self.start)]
            .into_iter()
            .chain(inputs.iter().map(|input| input.0.as_path()));
        let answer = antlr.ask(request);
        answer[0].parse().unwrap_or_else(|_| panic!("{}: ANTLR says {answer:?}", self.name()))
    }

    /// The first pass and a warm one.
    pub fn antlr_passes(&self, antlr: &mut Antlr) -> (f64, f64) {
        let first = self.antlr_pass(antlr, &self.inputs);
        let (mut passes, mut spent) = (0, 0.0);
        while passes < WARM_UP.0 || spent < WARM_UP.1 {
            (passes, spent) = (passes + 1, spent + self.antlr_pass(antlr, &self.inputs).max(1.0));
        }
        (first, median(5, || self.antlr_pass(antlr, &self.inputs)))
    }

    /// ANTLR's interpreter and msll, each a whole process on the median input.
    fn edit_to_verdict(&self, files: &[PathBuf]) -> (f64, f64) {
        let input = &self.inputs[self.inputs.len() / 2].0;
        let mut java = Command::new("java");
        java.arg("-cp")
            .arg(jar())
            .arg("org.antlr.v4.gui.Interpreter")
            .args(files.iter().rev())
            .arg(&self.start)
            .arg(input);
        let mut msll = Command::new(MSLL);
        msll.arg("parse").arg(&self.path).arg(input).args([
            "--start",
            &self.start,
            "--predicates",
            "ignore",
        ]);
        (process(3, &mut java), process(21, &mut msll))
    }
}

fn cell((theirs, ours): (f64, f64)) -> String {
    if theirs.is_nan() {
        format!("- / {ours:.2}")
    } else {
        format!("{theirs:.0} / {ours:.2} = {:.1}×", theirs / ours)
    }
}

pub fn table<const N: usize>(
    titles: [&str; N],
    rows: impl Iterator<Item = (String, [(f64, f64); N])>,
) {
    println!("| Grammar | {} |\n|{}", titles.join(" | "), " --- |".repeat(N + 1));
    let rows: Vec<_> = rows
        .inspect(|(name, pairs)| println!("| {name} | {} |", pairs.map(cell).join(" | ")))
        .collect();
    let means = (0..N).map(|column| {
        format!("{:.1}×", geometric_mean(rows.iter().map(|row| row.1[column].0 / row.1[column].1)))
    });
    println!("| geometric mean | {} |", means.collect::<Vec<_>>().join(" | "));
}

pub fn compare(specs: &[String]) {
    let row = |spec: &String| {
        let case = Case::new(spec);
        let first = median(5, || time(|| case.pass(&mut case.parser())));
        let mut parser = case.parser();
        let warm = median(21, || time(|| case.pass(&mut parser)));
        let (mut antlr, files) = case.antlr();
        // Grammars with host code may not compile on their own.
        let generated = if antlr.ask(["compile"])[0] == "ok" {
            case.antlr_passes(&mut antlr)
        } else {
            (f64::NAN, f64::NAN)
        };
        let interpreted = case.antlr_passes(&mut case.antlr().0);
        (
            case.name(),
            [
                (generated.1, warm),
                (interpreted.1, warm),
                (generated.0, first),
                case.edit_to_verdict(&files),
            ],
        )
    };
    table(
        [
            "Warm, generated Java",
            "Warm, interpreter",
            "First pass, generated Java",
            "Edit to verdict, interpreter",
        ],
        specs.iter().map(row),
    );
}

pub fn compare_slow(specs: &[String]) {
    let row = |spec: &String| {
        let case = Case::new(spec);
        let (mut antlr, mut parser) = (case.antlr().0, case.parser());
        let both = |input| {
            (
                case.antlr_pass(&mut antlr, std::slice::from_ref(input)),
                time(|| drop(black_box(parser.parse(&input.1)))),
            )
        };
        let times: Vec<(f64, f64)> = case.inputs.iter().map(both).collect();
        let total = times.iter().fold((0.0, 0.0), |sum, one| (sum.0 + one.0, sum.1 + one.1));
        let slowest = times.iter().copied().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        (case.name(), [total, slowest])
    };
    table(["All files, once", "ANTLR's slowest file"], specs.iter().map(row));
}

pub fn compare_tool(grammars: &[PathBuf]) {
    let row = |path: &PathBuf| {
        let folder = tempfile::tempdir().expect("a scratch folder");
        let export = Grammar::load(path)
            .and_then(|grammar| grammar.export())
            .expect("the grammar can be exported");
        let mut java = Command::new("java");
        java.arg("-jar")
            .arg(jar())
            .arg("-lib")
            .arg(folder.path())
            .args(write_export(&export, folder.path()));
        let theirs = process(3, &mut java);
        let ours = |command| (theirs, process(11, Command::new(MSLL).arg(command).arg(path)));
        (export.files()[0].name().to_owned(), [ours("check"), ours("export")])
    };
    table(["check", "export"], grammars.iter().map(row));
}

/// Loading, checking and parsing the longest input, beside generating, compiling and running in a
/// warm JVM.
pub fn compare_reload(specs: &[String]) {
    let row = |spec: &String| {
        let case = Case::new(spec);
        let ((mut antlr, files), longest) = (case.antlr(), &case.inputs[case.inputs.len() - 1..]);
        let mut again = || {
            time(|| {
                assert_eq!([&antlr.load(&files)[0], &antlr.ask(["compile", "warm"])[0]], ["ok"; 2]);
                case.antlr_pass(&mut antlr, longest);
            })
        };
        median(15, &mut again);
        let theirs = median(11, again);
        let ours = median(101, || {
            time(|| {
                let grammar = Grammar::load(&case.path).expect("it was read before");
                black_box(grammar.check());
                let mut parser = grammar
                    .parser_with(&ParseOptions::new().start(&case.start))
                    .expect("it is valid");
                assert_eq!(
                    parser.parse_file(&longest[0].0).expect("it is readable").verdict(),
                    Verdict::Accept
                );
            })
        });
        (
            format!(
                "{}, {} tokens",
                case.name(),
                case.parser().parse(&longest[0].1).stats().tokens
            ),
            [(theirs, ours)],
        )
    };
    table(["Reload and parse"], specs.iter().map(row));
}
