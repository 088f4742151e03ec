//! A grammar's own Java as a user meets it: where it is found, the flags, the notes and the sandbox.

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Run, folder, msll, msll_in};

const TOKENS: &str = "ID : [a-z]+ ; WS : [ \\n] -> skip ;";

/// Accepts the words for which `Words.allows` holds.
fn checked_words(header: &str) -> String {
    format!("grammar T; @header {{ {header} }} s : ID {{Words.allows($ID.text)}}? EOF ; {TOKENS}")
}

fn words(package: &str, allowed: &str) -> String {
    format!(
        "{package} public class Words {{
             public static boolean allows(String word) {{ return word.equals(\"{allowed}\"); }}
         }}"
    )
}

fn parse(folder: &TempDir, arguments: &str, input: &str) -> Value {
    let run = msll_in(folder, &format!("parse {arguments} --format json"), input);
    run.json().pop().unwrap_or_else(|| panic!("{run}"))
}

fn codes(answer: &Value) -> Vec<&str> {
    let diagnostics = answer["diagnostics"].as_array().unwrap();
    diagnostics.iter().map(|found| found["code"].as_str().unwrap()).collect()
}

/// Of `yes` and `no`, only the first passes, and without a note.
#[track_caller]
fn assert_only_yes(folder: &TempDir, arguments: &str) {
    let yes = parse(folder, arguments, "yes");
    assert_eq!((yes["verdict"].as_str(), codes(&yes)), (Some("accept"), vec![]), "{yes}");
    assert_eq!(parse(folder, arguments, "no")["verdict"], "reject");
}

#[test]
fn sources_are_found_in_the_usual_places() {
    let places = [
        ("T.g4", "Words.java", ""),
        ("g/T.g4", "g/Java/Words.java", ""),
        ("g/T.g4", "g/Java/a/b/Words.java", "package a.b;"),
        ("g/T.g4", "g/a/b/Words.java", "package a.b;"),
        ("g/T.g4", "g/OtherName.java", ""),
        ("m/src/main/antlr4/x/T.g4", "m/src/main/java/a/b/Words.java", "package a.b;"),
        ("m/src/antlr/T.g4", "m/src/main/java/a/b/Words.java", "package a.b;"),
    ];
    for (grammar, source, package) in places {
        let header = if package.is_empty() { "" } else { "import a.b.Words;" };
        let folder = folder(&[(grammar, &checked_words(header)), (source, &words(package, "yes"))]);
        assert_only_yes(&folder, grammar);
    }
}

#[test]
fn a_module_is_found_from_inside_the_grammars_folder() {
    let folder = folder(&[
        ("pom.xml", ""),
        ("grammars/T.g4", &checked_words("")),
        ("src/main/java/Words.java", &words("", "yes")),
    ]);
    let verdicts =
        ["yes", "no"].map(|word| msll_in(folder.path().join("grammars"), "parse T.g4", word));
    assert_eq!(verdicts.map(|run| run.status), [0, 1]);
}

#[test]
fn imports_choose_among_classes_of_one_name_and_lead_to_further_files() {
    let relay = "package b; import c.*; public class Words {
        public static boolean allows(String word) { return Known.has(word); } }";
    let known = "package c; public class Known {
        public static boolean has(String word) { return word.equals(\"yes\"); } }";
    let folder = folder(&[
        ("src/main/antlr/T.g4", &checked_words("import b.Words;")),
        ("src/main/java/a/Words.java", &words("package a;", "no")),
        ("src/main/java/a/Known.java", "package a; this is not Java"),
        ("src/main/java/b/Words.java", relay),
        ("src/main/java/c/Known.java", known),
    ]);
    assert_only_yes(&folder, "src/main/antlr/T.g4");
}

#[test]
fn generated_files_and_examples_are_no_sources() {
    let grammar = format!(
        "grammar T; s : ID {{Words.allows($ID.text) && $ID.type == TParser.ID}}? EOF ; {TOKENS}"
    );
    let folder = folder(&[
        ("T.g4", &grammar),
        ("TParser.java", "public class TParser { public static final int ID = 99; }"),
        ("Words.java", &words("", "yes")),
        ("examples/Words.java", &words("", "no")),
    ]);
    assert_only_yes(&folder, "T.g4");
    assert_only_yes(&folder, "T.g4 --host .");
}

#[test]
fn host_names_a_folder_that_outranks_the_others() {
    let folder = folder(&[
        ("g/T.g4", &checked_words("")),
        ("g/Words.java", &words("", "no")),
        ("elsewhere/deep/Words.java", &words("", "yes")),
    ]);
    assert_only_yes(&folder, "g/T.g4 --host elsewhere");
    let run = msll_in(&folder, "parse g/T.g4 --host nowhere", "");
    assert!(run.status == 2 && run.errors.contains("it is not a folder"), "{run}");
}

#[test]
fn set_gives_values_to_fields_of_the_lexer_and_the_parser() {
    let grammar = "grammar T;
        @lexer::members { boolean digits; }
        @parser::members { int most = 1; String word = \"a\"; }
        s : xs+=X+ {$xs.size() <= most && $xs.get(0).getText().equals(word)}? EOF ;
        X : [a-z] | [0-9] {digits}? ;";
    let folder = folder(&[("T.g4", grammar)]);
    let verdict = |flags, input| parse(&folder, &format!("T.g4 {flags}"), input)["verdict"].clone();
    for (flags, input) in
        [("--set most=2", "ab"), ("--set word=b", "b"), ("--set digits=true --set most=2", "a1")]
    {
        assert_eq!([verdict("", input), verdict(flags, input)], ["reject", "accept"], "{flags}");
    }
    for (flag, complaint) in [("mots=2", "`mots`"), ("most=many", "many"), ("most", "`=`")] {
        let run = msll_in(&folder, &format!("parse T.g4 --set {flag}"), "a");
        assert!(run.status == 2 && run.errors.contains(complaint), "{run}");
    }
}

#[test]
fn property_is_what_get_property_gives() {
    let grammar = format!(
        "grammar T; s : ID {{$ID.text.equals(System.getProperty(\"word\", \"no\"))}}? EOF ; {TOKENS}"
    );
    assert_only_yes(&folder(&[("T.g4", &grammar)]), "T.g4 --property word=yes");
}

#[test]
fn fold_case_changes_what_the_lexer_sees_but_not_the_text() {
    let folder =
        folder(&[("T.g4", "grammar T; s : 'GO' ID EOF ; ID : [A-Z]+ ; WS : ' ' -> skip ;")]);
    assert_eq!(
        parse(&folder, "T.g4 --fold-case upper --tree", "go Home")["tree"],
        "(s go Home <EOF>)"
    );
    assert_eq!(parse(&folder, "T.g4 --fold-case lower", "GO HOME")["verdict"], "reject");
}

fn with_code_that_cannot_run() -> TempDir {
    let grammar = format!(
        "grammar T; options {{ superClass = Missing; }}
         s : ('a' {{Absent.call();}} | 'b' {{Absent.test()}}? | 'c' {{int ran = 1;}}) EOF ; {TOKENS}"
    );
    folder(&[("T.g4", &grammar), ("in/1", "a"), ("in/2", "a"), ("in/3", "b"), ("in/4", "b")])
}

#[test]
fn a_note_names_the_code_that_was_met_and_did_not_run_and_says_why() {
    let folder = with_code_that_cannot_run();
    let notes = |input| {
        let answer = parse(&folder, "T.g4", input);
        assert_eq!(answer["verdict"], "accept");
        let diagnostics = answer["diagnostics"].as_array().unwrap().iter();
        let line =
            |found: &Value| format!("{} {} {}\n", found["code"], found["message"], found["notes"]);
        diagnostics.map(line).collect::<String>()
    };
    crate::support::snapshot("host_notes", ["a", "b", "c"].map(notes).join("\n"));
}

#[test]
fn a_note_is_given_once_for_a_run_but_on_each_line_of_json() {
    let folder = with_code_that_cannot_run();
    let counts = |text: &str| {
        ["[skipped-code]", "[assumed-predicate]"].map(|code| text.matches(code).count())
    };
    assert_eq!(counts(&msll_in(&folder, "parse T.g4 in/1 in/2 in/3 in/4", "").errors), [2, 1]);
    assert_eq!(counts(&msll_in(&folder, "check T.g4 --samples in --format short", "").out), [2, 1]);
    let lines = msll_in(&folder, "parse T.g4 in/1 in/2 --format json", "").json();
    assert_eq!([codes(&lines[0]), codes(&lines[1])], [["skipped-code"; 2]; 2]);
    assert_eq!(msll_in(&folder, "parse T.g4 in/1 --predicates ignore", "").errors, "");
}

#[test]
fn a_rules_own_code_is_named_only_if_the_rule_is_entered() {
    let grammar = "grammar T; options { language = Python3; }
        s : (a | b) EOF ; a returns [v] @init {x = 1} : 'a' ; b : 'b' ; catch [E e] {pass}";
    let folder = folder(&[("T.g4", grammar)]);
    let entered = parse(&folder, "T.g4", "a");
    assert_eq!(codes(&entered), ["skipped-code"]);
    assert_eq!(entered["diagnostics"][0]["message"], "the `@init` action of `a` did not run");
    assert_eq!(codes(&parse(&folder, "T.g4", "b")), [""; 0]);
    let errors = msll_in(&folder, "generate T.g4", "").errors;
    assert!(errors.starts_with("note: T.g4 ran without its `@init` action of `a`\n"), "{errors}");
}

#[test]
fn tokens_names_only_the_lexers_code() {
    let grammar =
        "grammar T; options { superClass = Missing; } s : A EOF ; A : 'a' {Absent.call();} ;";
    let run = msll_in(folder(&[("T.g4", grammar)]), "tokens T.g4", "a");
    assert_eq!(run.errors.matches("[skipped-code]").count(), 1, "{run}");
    assert!(run.errors.contains("{Absent.call();}") && run.status == 0, "{run}");
}

#[test]
fn batch_needs_host_code_only_if_some_did_not_run() {
    let folder = folder(&[
        ("ran/T.g4", &checked_words("")),
        ("ran/Words.java", &words("", "yes")),
        ("ran/examples/1", "no"),
        ("skipped/T.g4", "grammar T; s : 'a' EOF ; B : 'b' {Absent.retype(this);} ;"),
        ("skipped/examples/1", "b"),
        ("unrelated/T.g4", "grammar T; s : 'a' 'a' B EOF ; B : 'b' {self.retype()} ;"),
        ("unrelated/examples/1", "aaab"),
    ]);
    let suites = msll_in(&folder, "batch . --format json", "").json();
    let statuses: Vec<_> = suites.iter().map(|suite| suite["status"].as_str().unwrap()).collect();
    assert_eq!(statuses, ["fail", "needs-host-code", "fail"]);
}

#[test]
fn diff_compares_the_java_too() {
    let grammar = checked_words("");
    let folder = folder(&[
        ("old/T.g4", &grammar),
        ("old/Words.java", &words("", "yes")),
        ("same/T.g4", &grammar),
        ("same/Java/Words.java", &words("", "yes")),
        ("new/T.g4", &grammar),
        ("new/Words.java", &words("", "sure")),
        ("yes.txt", "yes"),
    ]);
    let diff = |arguments: &str| {
        let line = format!("diff old/T.g4 {arguments} --count 20 --format json");
        msll_in(&folder, &line, "").json().remove(0)
    };
    assert_eq!(diff("same/T.g4")["verdict"], "equivalent");
    let changed = diff("new/T.g4");
    assert_eq!(changed["verdict"], "no-difference-found");
    assert_eq!(changed["changes"][0]["name"], "Words.java");
    assert_eq!(diff("new/T.g4 --samples yes.txt")["verdict"], "differ");
}

#[test]
fn an_export_is_verified_with_the_originals_java() {
    let run = msll("export corpus/recipe/RecipeParser.g4 --samples corpus/recipe/examples", "");
    assert!(
        run.status == 0 && run.errors.contains("proved the same tokens and the same rules"),
        "{run}"
    );
}

#[test]
fn generate_indents_and_finds_the_words_that_code_retypes() {
    let run = msll("generate corpus/recipe/RecipeParser.g4", "");
    assert!(run.out.contains(":\n    ") && run.out.contains("meanwhile"), "{run}");

    let grammar = "grammar T; tokens { KEYWORD, NEVER } s : (KEYWORD | NEVER) EOF ;
        ID : [a-z]+ {if (getText().equals(\"begin\")) setType(TParser.KEYWORD);} ;";
    let run = msll_in(folder(&[("T.g4", grammar)]), "generate T.g4", "");
    assert_eq!(run.out, "begin\n");
    assert!(run.errors.contains("no input has NEVER"), "{run}");
}

#[test]
fn generate_goes_round_a_predicate_that_is_false() {
    let grammar = "parser grammar P; options { tokenVocab = L; }
        @members { boolean never; }
        s : WORD end WORD end EOF ; end : SEMI | LINE_END | {never}? ;";
    let lexer = "lexer grammar L; WORD : 'a' -> mode(AFTER) ; SEMI : ';' ; WS : ' ' -> skip ;
        mode AFTER; LINE_END : ';' -> mode(DEFAULT_MODE) ; GAP : ' ' -> skip ;";
    let run = msll_in(folder(&[("P.g4", grammar), ("L.g4", lexer)]), "generate P.g4", "");
    assert_eq!(run.out, "a ; a ;\n");
}

/// Runs `code` as an action of `g/T.g4`, on `in/input`.
fn run_action(folder: &TempDir, code: &str, flags: &str) -> Run {
    let grammar = format!(
        "grammar T; @header {{ import java.io.*; import java.nio.file.*; import java.util.*; }}
         @members {{ int deeper(int n) {{ return deeper(n + 1) + 1; }} }}
         s : 'a' {{ {code} }} EOF ;"
    );
    std::fs::write(folder.path().join("g/T.g4"), grammar).unwrap();
    msll_in(folder, &format!("parse g/T.g4 in/input --format json {flags}"), "")
}

fn sandbox() -> TempDir {
    folder(&[("g/near", "text"), ("in/input", "a"), ("in/near", "text"), ("far", "text")])
}

#[test]
fn code_reads_only_under_the_folders_of_the_input_and_the_grammar() {
    let folder = sandbox();
    let reads = |path: &str| {
        let code = format!(
            "try {{ notifyErrorListeners(\"read \" + Files.readString(Path.of(\"{path}\"))); }}
             catch (IOException e) {{ }}"
        );
        run_action(&folder, &code, "").out.contains("read text")
    };
    assert_eq!(["g/near", "in/near", "far", "in/../far"].map(reads), [true, true, false, false]);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../far", folder.path().join("in/link")).unwrap();
        assert!(!reads("in/link"));
    }
}

#[test]
fn code_cannot_write_start_a_program_or_see_the_environment() {
    let folder = sandbox();
    for code in [
        "Files.writeString(Path.of(\"in/made\"), \"x\");",
        "new FileWriter(\"in/made\").close();",
        "new ProcessBuilder(\"touch\", \"in/made\").start().waitFor();",
        "Runtime.getRuntime().exec(\"touch in/made\").waitFor();",
        "new java.net.Socket().close();",
    ] {
        let run = run_action(&folder, &format!("try {{ {code} }} catch (Exception e) {{ }}"), "");
        assert_eq!(codes(&run.json()[0]), ["skipped-code"], "{code}");
        assert!(!folder.path().join("in/made").exists(), "{code}");
    }
    let code = "if (System.getenv(\"CARGO_MANIFEST_DIR\") != null) notifyErrorListeners(\"seen\");";
    assert_eq!(run_action(&folder, code, "").json()[0]["verdict"], "accept");
}

#[test]
fn what_code_prints_stays_out_of_the_output() {
    let run = run_action(&sandbox(), "System.out.println(\"noise\" + 1);", "");
    assert!(!run.out.contains("noise1") && codes(&run.json()[0]).is_empty(), "{run}");
}

#[test]
fn endless_code_ends_at_a_limit() {
    let folder = sandbox();
    for (code, flags) in [
        ("while (true) { try { for (;;) { } } catch (Throwable e) { } }", "--time-limit 0.2"),
        ("deeper(0);", ""),
        (
            "List<int[]> all = new ArrayList<>(); for (;;) all.add(new int[999]);",
            "--memory-limit 8",
        ),
    ] {
        let run = run_action(&folder, code, flags);
        assert_eq!(run.json()[0]["verdict"], "limit", "{run}");
    }
}

#[test]
fn an_exception_rejects_the_input_at_its_place_in_the_java() {
    let throwing = "class Words {\n  static boolean allows(String word) {\n    \
                    throw new IllegalStateException(word + \"!\");\n  }\n}";
    let folder = folder(&[("T.g4", &checked_words("")), ("Words.java", throwing)]);
    let run = msll_in(&folder, "parse T.g4", "oops");
    let says = |text| run.errors.contains(text);
    assert!(says("error[host-error]") && says("oops!") && says("Words.java:3:"), "{run}");
}
