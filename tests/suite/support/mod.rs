//! What the tests share.

#[path = "../../antlr/driver.rs"]
pub mod antlr;
pub mod chain;
pub mod damaged_java;
pub mod java_chain;
pub mod manual;
pub mod random;
pub mod random_families;
pub mod random_host;
pub mod random_tokens;
pub mod shrink;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use msll::{Grammar, Parser};
use tempfile::TempDir;

/// A combined grammar with these rules, in which `ID` is a word and spaces are skipped.
pub fn parser(rules: &str) -> Parser {
    let text = format!("grammar T; {rules} ID : [a-z]+ ; WS : ' ' -> skip ;");
    Grammar::from_text("T.g4", text).unwrap().parser().unwrap()
}

/// The tree of an input, or its first error.
pub fn outcome(parser: &mut Parser, input: &str) -> String {
    let parse = parser.parse(input);
    parse
        .tree()
        .map_or_else(|| parse.diagnostics()[0].message().to_owned(), |tree| tree.to_string())
}

/// A folder that holds the given files.
pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

pub struct Run {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

impl Run {
    pub fn json(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

impl std::fmt::Display for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}--- standard error\n{}--- exit status {}", self.out, self.errors, self.status)
    }
}

/// Runs the binary in `folder`, with the words of `line` as its arguments.
pub fn msll_in(folder: impl AsRef<Path>, line: &str, input: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_msll"));
    command.current_dir(&folder).args(line.split_whitespace());
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that does not read its input may have closed it already.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        errors: text(output.stderr),
    }
}

/// Runs the binary in the project's root.
pub fn msll(line: &str, input: &str) -> Run {
    msll_in(env!("CARGO_MANIFEST_DIR"), line, input)
}

/// Compares what a user sees with `snapshots/NAME.snap`.
pub fn snapshot(name: &str, shown: impl ToString) {
    insta::with_settings!({ snapshot_path => "../../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, shown.to_string());
    });
}

/// How many seeds a random test tries: `usual`, or more if `MSLL_SEEDS` says so.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("MSLL_SEEDS").map_or(usual, |count| count.parse().unwrap())
}
