//! `msll watch`, driven by saving files.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use crate::support::folder;

struct Watch {
    process: Child,
    lines: mpsc::Receiver<String>,
}

impl Watch {
    fn start(folder: &Path, arguments: &[&str]) -> Watch {
        let mut command = Command::new(env!("CARGO_BIN_EXE_msll"));
        command.current_dir(folder).arg("watch").args(arguments);
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(process.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Watch { process, lines }
    }

    /// Skips output up to the line that starts with `wanted`, and gives the line before it.
    fn expect(&self, wanted: &str) -> String {
        let mut seen = vec![String::new()];
        // The wait is only a guard against hanging.
        while let Ok(line) = self.lines.recv_timeout(Duration::from_secs(60)) {
            if line.starts_with(wanted) {
                return seen.pop().unwrap();
            }
            seen.push(line);
        }
        panic!("no line starts with `{wanted}`:\n{}", seen.join("\n"));
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
fn every_kind_of_save_leads_with_what_changed() {
    let parser =
        |rules: &str| format!("parser grammar P; options {{ tokenVocab = L; }} import I; {rules}");
    let folder = folder(&[
        ("P.g4", &parser("s : t+ EOF ;")),
        ("lib/I.g4", "parser grammar I; t : A ;"),
        ("L.g4", "lexer grammar L; A : 'a' ;"),
        ("in/1", "aa"),
    ]);
    let watch = Watch::start(folder.path(), &["P.g4", "in", "--lib", "lib"]);
    let path = |name: &str| folder.path().join(name);
    let save = |name: &str, text: &str| {
        std::fs::write(path(".swap"), text).unwrap();
        std::fs::rename(path(".swap"), path(name)).unwrap();
    };
    watch.expect("0 errors, 0 warnings, 1 of 1 sample passed");

    save("L.g4", "lexer grammar L; A : 'b' ;");
    assert_eq!(watch.expect("now fails: in/1"), "── run 2, after L.g4");
    std::fs::write(path("in/1"), "bb").unwrap();
    watch.expect("now passes: in/1");
    save("lib/I.g4", "parser grammar I; t : A+ ;");
    watch.expect("tree differs: in/1");
    assert_eq!(watch.expect("  now (s (t b b) <EOF>)"), "  was (s (t b) (t b) <EOF>)");
    save("in/2", "c");
    watch.expect("new, and fails: in/2");

    save("P.g4", &parser("s : u EOF ;"));
    watch.expect("new: error[undefined-rule]");
    std::fs::remove_file(path("P.g4")).unwrap();
    watch.expect("error: cannot read P.g4");
    save("P.g4", &parser("s : A EOF ;"));
    watch.expect("now fails: in/1");
    watch.expect("gone: error[undefined-rule]");
}

#[test]
fn saving_a_java_file_runs_the_inputs_again() {
    let folder = folder(&[
        ("T.g4", "grammar T; s : 'a' {Switch.isOn()}? EOF ;"),
        ("Java/Switch.java", "class Switch { static boolean isOn() { return true; } }"),
        ("in/1", "a"),
    ]);
    let watch = Watch::start(folder.path(), &["T.g4", "in"]);
    watch.expect("0 errors, 0 warnings, 1 of 1 sample passed");
    let off = "class Switch { static boolean isOn() { return false; } }";
    std::fs::write(folder.path().join(".swap"), off).unwrap();
    std::fs::rename(folder.path().join(".swap"), folder.path().join("Java/Switch.java")).unwrap();
    assert_eq!(watch.expect("now fails: in/1"), "── run 2, after Java/Switch.java");
}
