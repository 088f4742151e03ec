//! Keeps the manual honest: its commands run, and its links lead somewhere.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{folder, msll};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn files_under(folder: &str) -> impl Iterator<Item = (PathBuf, String)> {
    let paths = walkdir::WalkDir::new(Path::new(ROOT).join(folder))
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    paths.filter_map(|path| std::fs::read_to_string(&path).ok().map(|text| (path, text)))
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    files_under("README.md").chain(files_under("docs"))
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// `…` stands for any text, and on a line of its own also for no line.
fn fits(pattern: &str, text: &str) -> bool {
    let pattern = pattern.replace("\n…\n", "\n…").replace("……", "…");
    let mut pieces = pattern
        .strip_prefix("…\n")
        .map_or(pattern.clone(), |rest| format!("…{rest}"))
        .split('…')
        .map(str::to_owned)
        .collect::<Vec<_>>();
    let (first, last) = (pieces.remove(0), pieces.pop());
    let rest = pieces.iter().fold(text.strip_prefix(&first), |rest, piece| {
        rest?.split_once(piece).map(|parts| parts.1)
    });
    rest.is_some_and(|rest| last.map_or(rest.is_empty(), |last| rest.ends_with(&last)))
}

/// The status and output of a shell command, with `msll` on the path.
fn shell(folder: &Path, command: &str) -> (bool, String) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_msll")).parent().unwrap().display();
    let output = Command::new("sh")
        .current_dir(folder)
        .arg("-c")
        .arg(format!("exec 2>&1; PATH='{binaries}':$PATH; {command}"))
        .output()
        .unwrap();
    (output.status.success(), String::from_utf8(output.stdout).unwrap())
}

#[cfg(unix)]
#[test]
fn the_commands_in_the_docs_print_what_is_shown() {
    let mut commands = 0;
    for (path, page) in pages() {
        let home = folder(&[]);
        assert!(shell(home.path(), &format!("cp -R '{ROOT}/corpus' .")).0);
        for step in blocks(&page, "console").flat_map(|block| block[2..].split("\n$ ")) {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let (_, output) = shell(home.path(), command);
            assert!(fits(shown.trim_end(), output.trim_end()), "{path:?}: {command}\n{output}");
            commands += 1;
        }
        for command in blocks(&page, "sh").filter(|block| block.starts_with("cargo run")) {
            let (has_passed, output) =
                shell(home.path(), &command.replace("cargo run --release --", "msll"));
            assert!(
                has_passed && output.contains("samples passed") && output.contains("\n@@ "),
                "{output}"
            );
        }
    }
    assert!(commands > 10 && !fits("a\n…\nb", "a\nc"));
}

#[test]
fn links_lead_to_files() {
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.starts_with("http")) {
            assert!(path.with_file_name(target).exists(), "{path:?} links to {target}");
        }
    }
}

#[test]
fn each_commands_help_has_an_example() {
    let help = msll("--help", "").out;
    let commands: Vec<&str> = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .filter_map(|line| line.split_whitespace().next())
        .take_while(|name| *name != "help")
        .collect();
    assert_eq!(commands.len(), 11);
    for command in commands {
        assert!(
            msll(&format!("{command} --help"), "")
                .out
                .split_once("Example")
                .unwrap()
                .1
                .contains(&format!("msll {command}"))
        );
    }
}
