//! `msll batch`

use std::path::Path;

use serde_json::Value;

use crate::support::{folder, msll, msll_in, snapshot};

const GRAMMAR: &str = "grammar G; s : 'a'+ EOF ;";

fn field(folder: impl AsRef<Path>, flags: &str, name: &str) -> Vec<Value> {
    msll_in(folder, &format!("batch . --format json {flags}"), "")
        .json()
        .iter()
        .map(|suite| suite[name].clone())
        .collect()
}

#[test]
fn batch_passes_the_corpus() {
    let run = msll("batch corpus --export --format json", "");
    assert_eq!(
        (run.json().iter().filter(|suite| suite["status"] == "pass").count(), run.status),
        (9, 0)
    );
}

#[test]
fn batch_follows_settings_and_expectations() {
    let grammar = "grammar G; one : 'a' EOF ; two : 'a' 'a' EOF ;";
    let desc = "<desc><test><entry-point>one</entry-point><inputs>in/*.1</inputs></test><test><entry-point>two</entry-point><inputs>in/**/*.2</inputs></test></desc>";
    let files = [
        ("described/G.g4", grammar),
        ("described/desc.xml", desc),
        ("described/Java/G.g4", "a variant for one target"),
        ("described/in/a.1", "a"),
        ("described/in/deep/a.2", "aa"),
        ("described/in/b.2", "a"),
        ("described/in/b.2.errors", "line 1:1"),
        ("golden/G.g4", grammar),
        ("golden/examples/Input.g4", "a"),
        ("golden/examples/Input.g4.tree", "(one b <EOF>)\n"),
        ("broken/G.g4", "grammar G; s : t ;"),
        ("bare/G.g4", grammar),
    ];
    let mut run = msll_in(folder(&files), "batch .", "");
    run.out.truncate(run.out.find("slowest: ").unwrap());
    snapshot("batch", run.out + &format!("\n--- exit status {}", run.status));
}

#[test]
fn host_code_explains_only_the_failures_that_met_it() {
    let grammar = "grammar G; tokens { INDENT } s : ({old()}? 'a' 'b' | 'a' 'b' 'c'? | ':' INDENT | OPEN 'x' | 'y' 'y') EOF ; OPEN : '(' {self.depth += 1} ;";
    let suites = [("action", "(y"), ("late", "y y("), ("mixed", "y"), ("token", ":a")];
    let mut files: Vec<_> = suites
        .iter()
        .flat_map(|(name, input)| {
            [(format!("{name}/G.g4"), grammar), (format!("{name}/examples/1"), *input)]
        })
        .collect();
    files.extend([
        ("mixed/examples/2".to_owned(), ":"),
        ("passing/G.g4".to_owned(), grammar),
        ("passing/examples/1".to_owned(), "ab"),
    ]);
    let folder =
        folder(&files.iter().map(|(name, text)| (name.as_str(), *text)).collect::<Vec<_>>());
    assert_eq!(
        field(&folder, "", "status"),
        ["needs-host-code", "fail", "fail", "pass", "needs-host-code"]
    );
    let needs: Vec<_> = field(&folder, "", "needs").iter().map(Value::to_string).collect();
    assert_eq!(
        needs,
        [
            r#"["action `{self.depth += 1}`"]"#,
            "[]",
            r#"["token INDENT"]"#,
            "[]",
            r#"["token INDENT"]"#
        ]
    );
    assert_eq!(field(&folder, "--filter passing", "assumed")[0][0], "predicate `{old()}?`");
    assert_eq!(
        ["--filter token", "--filter mixed"].map(|flags| msll_in(
            &folder,
            &format!("batch . {flags}"),
            ""
        )
        .status),
        [0, 1]
    );
}

#[test]
fn shards_part_the_suites_that_pass_the_filter() {
    let folder = folder(&[
        ("a/G.g4", GRAMMAR),
        ("b/G.g4", GRAMMAR),
        ("sql/c/G.g4", GRAMMAR),
        ("sql/d/G.g4", GRAMMAR),
    ]);
    assert_eq!(field(&folder, "--shard 2/2", "folder"), ["b", "sql/d"]);
    assert_eq!(field(&folder, "--filter sql/* --shard 1/2", "folder"), ["sql/c"]);
    assert_eq!(
        ["--shard 3/2", "--filter none", "--shard 5/5"].map(|flags| msll_in(
            &folder,
            &format!("batch . {flags}"),
            ""
        )
        .status),
        [2, 2, 0]
    );
}

#[test]
fn blessing_makes_golden_tests() {
    let folder = folder(&[
        ("G.g4", GRAMMAR),
        ("examples/good", "aa"),
        ("examples/bad", "b"),
        ("examples/bad.errors", "no"),
    ]);
    assert!(msll_in(&folder, "batch . --bless", "").out.contains("wrote 1 tree file"));
    assert_eq!(
        std::fs::read_to_string(folder.path().join("examples/good.tree")).unwrap(),
        "(s a a <EOF>)\n"
    );
    std::fs::write(folder.path().join("G.g4"), "grammar G; s : t+ EOF ; t : 'a' ;").unwrap();
    assert_eq!(field(&folder, "", "status"), ["fail"]);
}

#[test]
fn a_baseline_fails_only_on_what_got_worse() {
    let stored = r#"{ "format": 1, "suites": [{ "folder": ".", "grammar": "G.g4", "start": "s", "fail": ["examples/old"], "needs-host-code": [] }] }"#;
    let folder = folder(&[
        ("G.g4", GRAMMAR),
        ("examples/old", "b"),
        ("examples/new", "a"),
        ("stored", stored),
        ("later", r#"{ "format": 2 }"#),
    ]);
    let status = |flags: &str| msll_in(&folder, &format!("batch . --baseline {flags}"), "").status;
    assert_eq!(
        [
            status("known"),
            status("known --update-baseline"),
            status("known"),
            status("stored"),
            status("later --update-baseline")
        ],
        [2, 0, 0, 0, 2]
    );
    let written: Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("known")).unwrap()).unwrap();
    assert_eq!(written, serde_json::from_str::<Value>(stored).unwrap());
    for (name, text) in [("examples/old", "a"), ("examples/new", "b")] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    assert_eq!(status("known"), 1);
}

/// As msll 0.1.0 writes it for the folder in the test below.
const FORMAT_1_BASELINE: &str = r#"{
  "format": 1,
  "suites": [
    {
      "folder": "a",
      "grammar": "G.g4",
      "start": "s",
      "fail": [
        "examples/old"
      ],
      "needs-host-code": []
    },
    {
      "folder": "bad",
      "grammar": "B.g4",
      "start": "",
      "fail": [
        "<grammar>"
      ],
      "needs-host-code": []
    },
    {
      "folder": "h",
      "grammar": "H.g4",
      "start": "s",
      "fail": [],
      "needs-host-code": [
        "examples/host"
      ]
    }
  ]
}
"#;

#[test]
fn a_baseline_of_format_1_opens_and_is_written_back_unchanged() {
    let folder = folder(&[
        ("a/G.g4", GRAMMAR),
        ("a/examples/old", "b"),
        ("a/examples/ok", "a"),
        ("bad/B.g4", "grammar B; s : t ;"),
        ("h/H.g4", "grammar H; s : {ready()}? 'a' EOF ; B : 'b' ;"),
        ("h/examples/host", "b"),
        ("known", FORMAT_1_BASELINE),
    ]);
    assert_eq!(field(&folder, "--baseline known", "worse"), [false, false, false]);
    for flags in ["known --filter G.g4", "fresh"] {
        let run = msll_in(&folder, &format!("batch . --update-baseline --baseline {flags}"), "");
        assert_eq!(run.status, 0, "{run}");
    }
    for name in ["known", "fresh"] {
        assert_eq!(std::fs::read_to_string(folder.path().join(name)).unwrap(), FORMAT_1_BASELINE);
    }
}

#[test]
fn a_damaged_baseline_is_refused_with_the_cause() {
    let cases = [
        ("junk", "it is not a baseline: expected value at line 1"),
        ("3", "expected an object with `format` and `suites`"),
        ("{}", "it has no `format`"),
        (r#"{ "format": 2, "suites": 0 }"#, "it has format 2, and this msll reads format 1"),
        (r#"{ "format": 1 }"#, "missing field `suites`"),
        (&FORMAT_1_BASELINE.replace(r#""start": "","#, ""), "missing field `start` at line 21"),
        (&FORMAT_1_BASELINE.replace(r#""<grammar>""#, "7"), "expected a string at line 18"),
    ];
    for (text, cause) in cases {
        let folder = folder(&[("G.g4", GRAMMAR), ("known", text)]);
        let run = msll_in(&folder, "batch . --baseline known", "");
        assert!(run.status == 2 && run.errors.contains(cause), "{run}");
    }
}

#[test]
fn reports_keep_users_text_as_text() {
    let folder = folder(&[
        ("a <b> & 'c'|/G.g4", "grammar G; s : 'a' EOF ; X : ~'a'+ ;"),
        ("a <b> & 'c'|/examples/1", "]]></x>|*\x1b"),
    ]);
    let run = msll_in(&folder, "batch . --format junit --markdown summary", "");
    let document = roxmltree::Document::parse(&run.out).unwrap();
    let failure = document.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert!(
        failure.attribute("message").unwrap().contains(r"unexpected `]]></x>|*\u001B`"),
        "{run}"
    );
    let summary = std::fs::read_to_string(folder.path().join("summary")).unwrap();
    assert!(
        !summary.contains(['<', '\x1b'])
            && summary.lines().last().unwrap().matches('|').count() == 7,
        "{summary}"
    );
}

#[test]
fn a_failures_command_reproduces_it() {
    let folder = folder(&[("it's here/G.g4", GRAMMAR), ("it's here/examples/a b", "b")]);
    let failure = &field(&folder, "", "failures")[0][0];
    let words = shlex::split(failure["command"].as_str().unwrap()).unwrap();
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_msll"))
        .current_dir(&folder)
        .args(&words[1..])
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stdout).contains("no token matches `b`")
    );
}

#[test]
fn no_grammar_takes_the_run_down() {
    let doubling: String =
        (0..40).map(|level| format!("r{level} : r{0} r{0} ;", level + 1)).collect();
    let files = [
        ("a/G.g4", &format!("grammar G; s : r0 'a' EOF ; {doubling} r40 : ;")[..]),
        ("a/examples/1", "a"),
        ("b/G.g4", "\0"),
        ("c/G.g4", GRAMMAR),
        ("c/examples/1", "a"),
    ];
    let folder = folder(&files);
    assert_eq!(field(&folder, "--memory-limit 8", "status"), ["fail", "fail", "pass"]);
    assert!(
        field(&folder, "--time-limit 0", "failures")[0][0]["message"]
            .as_str()
            .unwrap()
            .contains("more than the limit of 0ns")
    );
}

#[test]
fn an_action_that_only_prints_explains_no_failure() {
    let status = |action| {
        let grammar = format!("grammar G; s : 'a' {{{action}}} 'b' EOF ;");
        field(folder(&[("G.g4", &grammar), ("examples/1", "aa")]), "", "status")
    };
    assert_eq!(status("System.out.println($text);"), ["fail"]);
    assert_eq!(status("print(1); skipLine();"), ["needs-host-code"]);
}

#[test]
fn a_pom_may_have_executions_and_scenarios() {
    let pom = "<!DOCTYPE project><project><plugin>\
        <configuration><exampleFiles>${basedir}/in</exampleFiles></configuration>\
        <execution><configuration><entryPoint>one</entryPoint></configuration></execution>\
        <scenario><entryPoint>two</entryPoint></scenario>\
        <scenario><entryPoint>two</entryPoint><exampleFiles>typo</exampleFiles></scenario>\
        </plugin></project>";
    let grammar = "grammar G; one : 'a' EOF ; two : 'a' EOF ;";
    let folder = folder(&[("G.g4", grammar), ("pom.xml", pom), ("in/a", "a")]);
    assert_eq!(field(&folder, "", "start"), ["one", "two"]);
    assert_eq!(field(&folder, "", "passed"), [1, 1]);
    assert!(msll_in(&folder, "batch .", "").out.contains("no file matches `typo`"));

    let run = msll_in(&folder, "batch . --bless", "");
    assert!(run.status == 1 && run.out.contains("another suite gives it another tree"), "{run}");
    for report in ["G.g4", "in/a"] {
        assert_eq!(msll_in(&folder, &format!("batch . --markdown {report}"), "").status, 2);
    }
}
