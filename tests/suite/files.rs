//! Files as people save them, and files that are no grammar.

use std::io::Read;
use std::process::{Command, Stdio};

use msll::Grammar;

use crate::support::{Run, folder, msll_in};

const GRAMMAR: &str = "grammar T; // é\ns : (WORD '\\n'?)+ EOF ;\nWORD : [a-zé]+ ;\n";
const INPUT: &str = "café\nnoir\n";

fn parse(grammar: &[u8], input: &[u8]) -> Run {
    let folder = folder(&[("a földer/.keep", "")]);
    let home = folder.path().join("a földer");
    [("T.g4", grammar), ("in", input)]
        .iter()
        .for_each(|(name, bytes)| std::fs::write(home.join(name), bytes).unwrap());
    let check = msll_in(&home, "check T.g4 --format short", "");
    Run {
        errors: check.out + &msll_in(&home, "parse T.g4 in", "").errors,
        ..msll_in(&home, "parse T.g4 in --tree", "")
    }
}

/// Each way to save a text, with the warning that it gets as a grammar and as an input.
fn savings(text: &str) -> Vec<(Vec<u8>, [&'static str; 2])> {
    let marked = format!("\u{FEFF}{text}");
    let wide =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        (marked.clone().into(), ["", "byte-order-mark"]),
        (wide(&marked, u16::to_le_bytes), ["bad-encoding"; 2]),
        (wide(&marked, u16::to_be_bytes), ["bad-encoding"; 2]),
        (wide(text, u16::to_le_bytes), ["bad-encoding"; 2]),
        (text.chars().map(|character| character as u8).collect(), ["bad-encoding"; 2]),
        (text.replace('\n', "\r\n").into(), ["", "line-ends"]),
        (text.replace('\n', "\r").into(), ["", "line-ends"]),
    ]
}

#[test]
fn every_way_of_saving_gives_the_clean_result_and_says_where_antlr_would_stumble() {
    let grammars = savings(GRAMMAR)
        .into_iter()
        .map(|(bytes, warnings)| (parse(&bytes, INPUT.as_bytes()), warnings[0]));
    let inputs = savings(INPUT)
        .into_iter()
        .map(|(bytes, warnings)| (parse(GRAMMAR.as_bytes(), &bytes), warnings[1]));
    for (run, warning) in
        grammars.chain(inputs).chain([(parse(GRAMMAR.trim_end().as_bytes(), INPUT.as_bytes()), "")])
    {
        assert_eq!((run.out.as_str(), run.status), ("(s café \\n noir \\n <EOF>)\n", 0), "{run}");
        assert_eq!(run.errors.split(['[', ']']).nth(1).unwrap_or_default(), warning, "{run}");
    }
}

#[test]
fn a_grammar_can_give_those_characters_a_meaning() {
    let grammar = b"grammar T; s : MARK? 'a' '\\r'? '\\n' EOF ; MARK : '\\uFEFF' ;";
    let run = parse(grammar, "\u{FEFF}a\r\n".as_bytes());
    assert_eq!((run.out.as_str(), run.errors.as_str()), ("(s \u{FEFF} a \\r \\n <EOF>)\n", ""));
    assert_eq!(parse(grammar, b"a\r").status, 1);
    assert!(parse(grammar, b"a").errors.contains("would be accepted if it ended in a line break"));
}

#[test]
fn an_export_keeps_the_line_ends() {
    for end in ["\r\n", "\r"] {
        let text =
            ["s : e ;", "e : f", "  | ID ;", "f : e '!' ;", "ID : /\"\\w+\"/ ;", ""].join(end);
        let export = Grammar::from_text("T.gm", text).unwrap().export().unwrap();
        assert!(!export.files()[0].text().replace(end, "").contains(['\r', '\n']), "{export:?}");
    }
}

#[test]
fn what_is_no_grammar_is_called_what_it_is() {
    let folder = folder(&[
        ("Empty.g4", " \n"),
        ("Binary.g4", "\x7fELF\0\0\x01"),
        ("Old.g", "grammar Old;\ns : A^ B! -> ^(A B) ;"),
        ("Folder.g4/x", ""),
    ]);
    for (name, words) in [
        ("Empty.g4", "is empty"),
        ("Binary.g4", "a binary file"),
        ("Old.g", "ANTLR 3"),
        ("Folder.g4", "a folder"),
    ] {
        let run = msll_in(&folder, &format!("check {name}"), "");
        assert!(run.status > 0 && run.to_string().contains(words), "{run}");
    }
}

#[test]
fn control_characters_never_reach_a_diagnostic_raw() {
    let run = parse(b"grammar T; s : 'a' {\x1b[2J\x07}? \x1b EOF ;", b"");
    assert!(run.status == 1 && !run.errors.contains(['\x1b', '\x07']), "{run}");
    let run = parse(GRAMMAR.as_bytes(), "a\x1b]0;\u{202E}\u{9b}".as_bytes());
    assert!(run.status == 1 && !run.errors.contains(['\x1b', '\u{202E}', '\u{9b}']), "{run}");
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let folder = folder(&[("T.g4", GRAMMAR), ("in", &INPUT.repeat(50_000))]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_msll"));
    let mut child = command
        .current_dir(&folder)
        .args(["tokens", "T.g4", "in"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let folder =
        folder(&[("T.gm", &format!("s : '+' ; // {}", "long ".repeat(2000))), ("out/T.g4", "old")]);
    let script = format!(
        "trap '' XFSZ; ulimit -f 1; exec '{}' export T.gm -o out --force",
        env!("CARGO_BIN_EXE_msll")
    );
    let output = Command::new("sh").current_dir(&folder).args(["-c", &script]).output().unwrap();
    assert_eq!(output.status.code(), Some(2), "{output:?}");
    assert_eq!(std::fs::read_to_string(folder.path().join("out/T.g4")).unwrap(), "old");
    assert_eq!(std::fs::read_dir(folder.path().join("out")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn loops_of_links_and_imports_end() {
    let folder = folder(&[
        ("T.g4", "grammar T; import A; s : a EOF ;"),
        ("A.g4", "parser grammar A; import B; a : 'a' ;"),
        ("B.g4", "parser grammar B; import A; b : 'b' ;"),
        ("examples/1", "a"),
    ]);
    std::os::unix::fs::symlink("..", folder.path().join("examples/up")).unwrap();
    std::os::unix::fs::symlink("Loop.g4", folder.path().join("Loop.g4")).unwrap();
    assert_eq!(msll_in(&folder, "batch . --format json", "").json()[0]["passed"], 1);
    assert!(msll_in(&folder, "check Loop.g4", "").errors.contains("symbolic links"));
}

#[test]
fn an_export_shows_its_diff_for_cr_and_warns_of_an_encoding_that_it_keeps() {
    let folder = folder(&[("Cr.gm", "s : A ;\rA : 'a' ;\r")]);
    assert!(msll_in(&folder, "export Cr.gm", "").out.contains("\n+s : A EOF ;\n"));
    std::fs::write(folder.path().join("T.g4"), b"grammar T; s : '\xE9' EOF ;").unwrap();
    assert!(msll_in(&folder, "export T.g4", "").errors.contains("warning[bad-encoding]"));
}

#[test]
fn an_unreadable_input_keeps_its_line_of_json() {
    let run = msll_in(
        folder(&[("T.gm", "s : 'a' ;"), ("a", "a")]),
        "parse T.gm none a --format json",
        "",
    );
    let lines = run.json();
    assert!(
        run.status == 2 && lines[0]["error"].is_string() && lines[1]["verdict"] == "accept",
        "{run}"
    );
}
