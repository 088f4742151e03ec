//! The paper's workloads at three sizes, and how cost grows between them.

use std::path::Path;
use std::process::Command;

use msll::{Grammar, Verdict};

use crate::measure::{MSLL, median, peak_memory};

const ROUNDS: usize = 31;
const CORPUS: [&str; 4] = [
    "corpus/brace/braceParser.gm=corpus/brace/examples/nested-braces.txt",
    "corpus/brace/braceParser.gm=corpus/brace/examples/nested-data.txt",
    "corpus/brace/braceParser.gm=corpus/brace/examples/plain.txt",
    "corpus/json/Json.g4=corpus/json/examples/station.json",
];

/// `count` copies of a sample; those of a JSON file go into one array.
fn repeat(sample: &Path, text: &str, count: usize) -> String {
    match sample.extension().is_some_and(|extension| extension == "json") {
        true => format!("[{}]", vec![text; count].join(",")),
        false => text.repeat(count),
    }
}

/// In a new process, so that every size pays alike for fresh memory and empty caches.
fn lex_and_parse(grammar: &str, input: &Path) -> f64 {
    let output = Command::new(MSLL)
        .args(["parse", grammar, "--stats", "--format", "json"])
        .arg(input)
        .output()
        .expect("msll runs");
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).expect("it prints JSON");
    ["lex_ms", "parse_ms"].iter().filter_map(|field| answer["stats"][field].as_f64()).sum()
}

pub fn run(cases: &[String]) {
    let cases: Vec<&str> =
        if cases.is_empty() { CORPUS.to_vec() } else { cases.iter().map(String::as_str).collect() };
    println!(
        "| Sample | Tokens | ms | MB | Stacks, total | Stacks, peak | Growth of time, memory \
         |\n|{}",
        " --- |".repeat(7)
    );
    for case in cases {
        let (path, sample) = case.split_once('=').expect("a case is GRAMMAR=FILE");
        let (sample, text) =
            (Path::new(sample), std::fs::read_to_string(sample).expect("the sample is readable"));
        let parser =
            Grammar::load(path).and_then(|grammar| grammar.parser()).expect("the grammar is valid");
        let tokens_each = parser.clone().parse(&text).stats().tokens - 1;
        let copies = |size: usize| (size + tokens_each / 2) / tokens_each;
        let counts = [copies(1_000), copies(50_000), 10 * copies(50_000)];
        let write = |count| {
            let file = tempfile::NamedTempFile::new().expect("a scratch file");
            std::fs::write(&file, repeat(sample, &text, count)).expect("it is writable");
            file
        };
        let files: Vec<_> = counts.into_iter().filter(|&count| count > 0).map(write).collect();
        // The sizes take turns, so that a slow spell of the machine does not pass for growth.
        let round = |_| files.iter().map(|file| lex_and_parse(path, file.path())).collect();
        let rounds: Vec<Vec<f64>> = (0..ROUNDS).map(round).collect();
        let mut previous = (f64::NAN, f64::NAN);
        for (at, file) in files.iter().enumerate() {
            let parse = parser.clone().parse_file(file.path()).expect("it is readable");
            assert_eq!(parse.verdict(), Verdict::Accept);
            let (stats, mut times) = (parse.stats(), rounds.iter().map(|round| round[at]));
            let elapsed = median(ROUNDS, || times.next().expect("each round has a time"));
            let memory = peak_memory(Command::new(MSLL).args(["parse", path]).arg(file.path()))
                .unwrap_or(f64::NAN);
            let growth = match at + 1 == files.len() {
                true => format!("{:.1}×, {:.1}×", elapsed / previous.0, memory / previous.1),
                false => String::new(),
            };
            println!(
                "| {} | {} | {elapsed:.2} | {memory:.1} | {} | {} | {growth} |",
                sample.file_name().unwrap_or_default().display(),
                stats.tokens,
                stats.stacks_total,
                stats.stacks_peak
            );
            previous = (elapsed, memory);
        }
    }
}
