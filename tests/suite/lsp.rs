//! The language server's edits, files and life cycle. `tests/clients/` drives the rest with a real client.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{ErrorCode, Message, Notification, Request, ResponseError};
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
    let mut client = Client::start(json!({ "capabilities": {} }));
    client.tell("textDocument/didOpen", json!({ "textDocument": params["textDocument"] }));
    let answer = client.ask(method, params).unwrap();
    client.stop();
    answer
}

struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    requests: i32,
    /// The server's own requests and notifications so far.
    received: Vec<Message>,
}

impl Client {
    fn start(params: Value) -> Client {
        let mut server = Command::new(env!("CARGO_BIN_EXE_msll"))
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut client = Client { server, output, requests: 0, received: Vec::new() };
        client.ask("initialize", params).unwrap();
        client.tell("initialized", json!({}));
        client
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params));
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        self.requests += 1;
        self.send(Request::new(self.requests.into(), method.to_owned(), params));
        loop {
            match Message::read(&mut self.output).unwrap().unwrap() {
                Message::Response(answer) => return answer.response_result,
                other => self.received.push(other),
            }
        }
    }

    fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "antlr4", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// The edits by URI that rename the name at a place to `NEW`.
    fn rename(&mut self, uri: &str, line: u32, character: u32) -> Result<Value, ResponseError> {
        let position = json!({ "line": line, "character": character });
        let params =
            json!({ "textDocument": { "uri": uri }, "position": position, "newName": "NEW" });
        Ok(self.ask("textDocument/rename", params)?["changes"].take())
    }

    fn stop(mut self) {
        self.ask("shutdown", Value::Null).unwrap();
        assert_eq!(self.exit(), Some(0));
    }

    fn exit(mut self) -> Option<i32> {
        self.tell("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

/// The manual's examples are ASCII, so columns are bytes.
fn apply(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        text.split_inclusive('\n')
            .take(position["line"].as_u64().unwrap() as usize)
            .map(str::len)
            .sum::<usize>()
            + position["character"].as_u64().unwrap() as usize
    };
    let mut fixed = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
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
            let edits = &fix["edit"]["changes"]["file:///nowhere/T.g4"];
            let found = Grammar::from_text("T.g4", apply(text, edits)).unwrap().check();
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
            "unused-fragment",
            "left-associative",
            "regex-habit",
            "unmatchable-set",
            "command-as-action",
            "undefined-method"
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

#[test]
fn messages_after_shutdown_are_refused_and_the_exit_is_clean() {
    let mut client = Client::start(json!({ "capabilities": {} }));
    client.ask("shutdown", Value::Null).unwrap();
    client.open("file:///nowhere/T.g4", "grammar T;");
    let refusal = client.rename("file:///nowhere/T.g4", 0, 0).unwrap_err();
    assert_eq!(refusal.code, ErrorCode::InvalidRequest as i32);
    assert!(client.received.is_empty());
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::start(json!({ "capabilities": {} })).exit(), Some(1));
}

#[test]
fn bad_parameters_get_an_error_and_the_server_goes_on() {
    let mut client = Client::start(json!({ "capabilities": {} }));
    client.tell("textDocument/didOpen", json!({ "textDocument": 1 }));
    let refusal = client.ask("textDocument/rename", json!({})).unwrap_err();
    assert_eq!(refusal.code, ErrorCode::InvalidParams as i32);
    assert_eq!(json!(client.received)[0]["method"], "window/logMessage");
    client.stop();
}

#[test]
fn columns_count_a_byte_order_mark_in_an_open_text() {
    let uri = "file:///nowhere/T.g4";
    let mut client = Client::start(json!({ "capabilities": {} }));
    client.open(uri, "\u{FEFF}grammar T; s : A B ;\nA : 'a' ; B : 'b' ;");
    // The end of `A`, which without the mark is the start of `B`.
    let edits = client.rename(uri, 0, 17).unwrap()[uri].take();
    let starts: Value =
        edits.as_array().unwrap().iter().map(|edit| edit["range"]["start"].clone()).collect();
    assert_eq!(starts, json!([{ "line": 0, "character": 16 }, { "line": 1, "character": 0 }]));
    client.stop();
}

#[test]
fn a_change_to_part_of_a_text_is_applied_to_that_part() {
    let uri = "file:///nowhere/T.g4";
    let mut client = Client::start(json!({ "capabilities": {} }));
    client.open(uri, "grammar T;\ns : A ; A : 'a' ;");
    let place = json!({ "line": 1, "character": 4 });
    let change = json!({ "range": { "start": place, "end": place }, "text": "A " });
    let params =
        json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": [change] });
    client.tell("textDocument/didChange", params);
    let edits = client.rename(uri, 1, 4).unwrap()[uri].take();
    assert_eq!(
        apply("grammar T;\ns : A A ; A : 'a' ;", &edits),
        "grammar T;\ns : NEW NEW ; NEW : 'a' ;"
    );
    client.stop();
}

#[test]
fn the_server_asks_to_watch_files_if_the_client_can() {
    for can_watch in [true, false] {
        let offer = json!({ "didChangeWatchedFiles": { "dynamicRegistration": can_watch } });
        let mut client = Client::start(json!({ "capabilities": { "workspace": offer } }));
        client.ask("shutdown", Value::Null).unwrap();
        assert_eq!(client.received.len(), usize::from(can_watch));
        for request in json!(client.received).as_array().unwrap() {
            let registration = &request["params"]["registrations"][0];
            assert_eq!(request["method"], "client/registerCapability");
            assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
            let watchers = json!([{ "globPattern": "**/*.{g4,gm,g,tokens}" }]);
            assert_eq!(registration["registerOptions"]["watchers"], watchers);
        }
        assert_eq!(client.exit(), Some(0));
    }
}

#[cfg(unix)]
mod files {
    use std::fs;

    use tempfile::TempDir;

    use super::*;

    const PARSER: &str = "parser grammar P; options { tokenVocab = L; }\ns : A B EOF ;";
    const LEXER: &str = "lexer grammar L;\nA : 'a' ;\nB : 'b' ;";
    const SWAPPED: &str = "lexer grammar L;\nB : 'b' ;\nA : 'a' ;";
    const SWAPPED_AND_RENAMED: &str = "lexer grammar L;\nB : 'b' ;\nNEW : 'a' ;";

    fn uri(folder: &TempDir, name: &str) -> String {
        format!("file://{}/{name}", folder.path().display())
    }

    #[test]
    fn a_rename_follows_a_lexer_that_changed_on_disk_unannounced() {
        let folder = folder(&[("P.g4", PARSER), ("L.g4", LEXER)]);
        let mut client = Client::start(json!({ "capabilities": {} }));
        client.open(&uri(&folder, "P.g4"), PARSER);
        client.rename(&uri(&folder, "P.g4"), 1, 4).unwrap();

        let lexer = folder.path().join("L.g4");
        let time = lexer.metadata().unwrap().modified().unwrap();
        fs::write(&lexer, SWAPPED).unwrap();
        fs::File::options().write(true).open(&lexer).unwrap().set_modified(time).unwrap();
        let changes = client.rename(&uri(&folder, "P.g4"), 1, 4).unwrap();
        assert_eq!(apply(SWAPPED, &changes[uri(&folder, "L.g4")]), SWAPPED_AND_RENAMED);

        fs::remove_file(&lexer).unwrap();
        assert!(client.rename(&uri(&folder, "P.g4"), 1, 4).is_err());
        fs::write(&lexer, LEXER).unwrap();
        assert!(client.rename(&uri(&folder, "P.g4"), 1, 4).is_ok());
        client.stop();
    }

    #[test]
    fn a_quick_fix_follows_a_lexer_that_changed_on_disk() {
        let lexer = "lexer grammar L;\nA : 'a' ;\nfragment F : 'f' ;\nB : 'b' ;";
        let folder = folder(&[("P.g4", PARSER), ("L.g4", lexer)]);
        let mut client = Client::start(json!({ "capabilities": {} }));
        client.open(&uri(&folder, "P.g4"), PARSER);
        let [start, end] = [0, 9].map(|line| json!({ "line": line, "character": 0 }));
        let document = json!({ "uri": uri(&folder, "L.g4") });
        let params = json!({ "textDocument": document, "range": { "start": start, "end": end } });
        assert_ne!(client.ask("textDocument/codeAction", params.clone()).unwrap(), json!([]));
        fs::write(folder.path().join("L.g4"), LEXER).unwrap();
        assert_eq!(client.ask("textDocument/codeAction", params).unwrap(), json!([]));
        client.stop();
    }

    #[test]
    fn an_open_lexer_is_found_however_its_lib_folder_is_spelt() {
        let folder = folder(&[("src/P.g4", PARSER), ("lib/L.g4", LEXER)]);
        std::os::unix::fs::symlink("lib", folder.path().join("link")).unwrap();
        let absolute = format!("{}/src/../lib", folder.path().display());
        let settings = [
            (absolute.as_str(), "rootUri", Value::Null),
            ("../lib", "rootUri", json!(uri(&folder, "src"))),
            ("link", "rootPath", json!(folder.path())),
            ("./lib/", "workspaceFolders", json!([{ "uri": uri(&folder, ""), "name": "w" }])),
        ];
        for (lib, field, root) in settings {
            let options = json!({ "lib": [lib] });
            let mut client = Client::start(
                json!({ "capabilities": {}, "initializationOptions": options, field: root }),
            );
            client.open(&uri(&folder, "src/P.g4"), PARSER);
            client.open(&uri(&folder, "lib/L.g4"), SWAPPED);
            let changes = client.rename(&uri(&folder, "src/P.g4"), 1, 4).unwrap();
            let edits = &changes[uri(&folder, "lib/L.g4")];
            assert_eq!(apply(SWAPPED, edits), SWAPPED_AND_RENAMED, "{lib}");
            client.stop();
        }
    }

    #[test]
    fn every_form_of_file_uri_is_understood() {
        let folder = folder(&[("P.g4", PARSER), ("L.g4", LEXER)]);
        for prefix in ["file:", "file://", "file://localhost", "FILE://LOCALHOST"] {
            let parser = format!("{prefix}{}/P.g4", folder.path().display());
            let mut client = Client::start(json!({ "capabilities": {} }));
            client.open(&parser, PARSER);
            let changes = client.rename(&parser, 1, 4).unwrap();
            assert!(changes[&parser].is_array(), "{changes}");
            assert!(changes[uri(&folder, "L.g4")].is_array(), "{changes}");
            client.stop();
        }
    }

    #[test]
    fn a_file_that_is_open_under_another_name_is_not_edited() {
        let folder = folder(&[("src/P.g4", PARSER), ("lib/L.g4", LEXER)]);
        std::os::unix::fs::symlink("../lib/L.g4", folder.path().join("src/L.g4")).unwrap();
        let mut client = Client::start(json!({ "capabilities": {} }));
        client.open(&uri(&folder, "src/P.g4"), PARSER);
        client.open(&uri(&folder, "lib/L.g4"), SWAPPED);
        let refusal = client.rename(&uri(&folder, "src/P.g4"), 1, 4).unwrap_err();
        assert!(refusal.message.contains("is open under the name"), "{refusal:?}");
        client.stop();
    }
}
