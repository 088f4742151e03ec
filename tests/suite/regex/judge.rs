//! A running `tests/antlr/RegexJudge.java`.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Judge {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Judge {
    pub fn start() -> Judge {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/antlr/RegexJudge.java");
        let mut java = Command::new("java");
        java.arg(source).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = java.spawn().expect("a JDK is installed");
        let answers = BufReader::new(process.stdout.take().unwrap());
        let mut judge = Judge { process, answers };
        assert_eq!(judge.ask(&["version"]), ["17"], "the dialect's regexes are those of Java 17");
        judge
    }

    pub fn ask(&mut self, words: &[&str]) -> Vec<String> {
        let words: Vec<String> = words.iter().map(|word| to_hex(word)).collect();
        writeln!(self.process.stdin.as_mut().unwrap(), "{}", words.join("\t")).unwrap();
        let mut answer = String::new();
        self.answers.read_line(&mut answer).unwrap();
        answer.strip_suffix('\n').expect("Java answers").split('\t').map(from_hex).collect()
    }
}

impl Drop for Judge {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn to_hex(text: &str) -> String {
    let digits = text.bytes().flat_map(|byte| [byte >> 4, byte & 0xF]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}

fn from_hex(digits: &str) -> String {
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    String::from_utf8((0..digits.len()).step_by(2).map(byte).collect()).unwrap()
}
