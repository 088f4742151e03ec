//! The language server's edits. `tests/clients/` drives the rest with a real client.

use std::io::BufReader;
use std::process::{Command, Stdio};

use lsp_server::{Message, Notification, Request};
use msll::{Grammar, Severity};
use serde_json::{Value, json};

use crate::support::{folder, manual};

/// The quick fixes for all of an unsaved text.
fn fixes(text: &str) -> Vec<Value> {
    let document = json!({ "uri": "file:///nowhere/T.g4", "text": text });
    let all =
        json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 99, "character": 0 } });
    let params = json!({ "textDocument": document, "range": all });
    answer("textDocument/codeAction", params).as_array().unwrap().clone()
}

/// Opens the document that a request names, and sends the request.
fn answer(method: &str, params: Value) -> Value {
    let mut server = Command::new(env!("CARGO_BIN_EXE_msll"))
        .arg("lsp")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let ask = |id: i32, method: &str, params| {
        Message::from(Request::new(id.into(), method.to_owned(), params))
    };
    let tell = |method: &str, params| Message::from(Notification::new(method.to_owned(), params));
    let messages = [
        ask(1, "initialize", json!({ "capabilities": {} })),
        tell("initialized", json!({})),
        tell("textDocument/didOpen", json!({ "textDocument": params["textDocument"] })),
        ask(2, method, params),
        ask(3, "shutdown", Value::Null),
        tell("exit", Value::Null),
    ];
    messages.iter().for_each(|message| message.write(server.stdin.as_mut().unwrap()).unwrap());
    let mut output = BufReader::new(server.stdout.take().unwrap());
    let answers: Vec<_> = std::iter::from_fn(|| Message::read(&mut output).unwrap())
        .filter_map(|message| {
            if let Message::Response(answer) = message { answer.response_result.ok() } else { None }
        })
        .collect();
    assert!(server.wait().unwrap().success());
    answers[1].clone()
}

/// The manual's examples are ASCII, so columns are bytes.
fn apply(text: &str, fix: &Value) -> String {
    let offset = |position: &Value| {
        text.split_inclusive('\n')
            .take(position["line"].as_u64().unwrap() as usize)
            .map(str::len)
            .sum::<usize>()
            + position["character"].as_u64().unwrap() as usize
    };
    let mut fixed = text.to_owned();
    for edit in fix["edit"]["changes"]["file:///nowhere/T.g4"].as_array().unwrap().iter().rev() {
        fixed.replace_range(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    fixed
}

#[test]
fn each_quick_fix_settles_its_finding() {
    let mut settled = Vec::new();
    for section in manual::sections()
        .filter(|section| section.files.len() == 1 && section.files[0].0 == "T.g4")
    {
        let text = section.files[0].1;
        for fix in fixes(text).iter().filter(|fix| fix["diagnostics"][0]["code"] == section.code) {
            let found = Grammar::from_text("T.g4", apply(text, fix)).unwrap().check();
            assert!(
                found.iter().all(
                    |found| found.code() != section.code && found.severity() != Severity::Error
                ),
                "{fix}\n{found:?}"
            );
            settled.push(section.code);
        }
    }
    assert_eq!(
        settled,
        [
            "undefined-rule",
            "undefined-token",
            "empty-optional",
            "greedy-wildcard",
            "shadowed-token",
            "missing-eof",
            "unused-token",
            "unused-fragment"
        ]
    );
}

#[cfg(unix)]
#[test]
fn renaming_a_token_reaches_every_parser_of_its_lexer() {
    let parser = |name| format!("parser grammar {name}; options {{ tokenVocab = L; }}\ns : ID ;");
    let folder = folder(&[
        ("L.g4", "lexer grammar L; ID : 'a' ;"),
        ("P.g4", &parser("P")),
        ("Q.g4", &parser("Q")),
    ]);
    let document =
        json!({ "uri": format!("file://{}/P.g4", folder.path().display()), "text": parser("P") });
    let files_changed = |character, name| {
        let position = json!({ "line": 1, "character": character });
        let params = json!({ "textDocument": document, "position": position, "newName": name });
        answer("textDocument/rename", params)["changes"].as_object().unwrap().len()
    };
    assert_eq!([files_changed(4, "NAME"), files_changed(0, "start")], [3, 1]);
}
