//! Java in parser rules: what it sees, when it runs, and how it ends a parse.

use msll::{Grammar, Parse, ParseOptions, Verdict};

use crate::support::antlr::Antlr;
use crate::support::{folder, msll_in};

const TOKENS: &str = "ID : [a-z]+ ; N : [0-9]+ ; SPACE : ' ' -> channel(HIDDEN) ;";

struct Case {
    rules: &'static str,
    /// Inputs, each with its tree or None if it is rejected.
    inputs: &'static [(&'static str, Option<&'static str>)],
}

const CASES: &[Case] = &[
    // Arguments, locals and a counted loop.
    Case {
        rules: "s : (n=N items[$n.int])+ EOF ;
                items[int wanted] locals [int seen] : ({$seen < $wanted}? N {$seen++;})* ;",
        inputs: &[("1 7 2 8 9", Some("(s 1 (items 7) 2 (items 8 9) <EOF>)"))],
    },
    // Return values through a left-recursive rule, with labels on both operands.
    Case {
        rules: "s : e {$e.value == 7}? EOF ;
                e returns [int value]
                  : a=e '*' b=e {$value = $a.value * $b.value;} # Product
                  | a=e '+' b=e {$value = $a.value + $b.value;} # Sum
                  | N {$value = $N.int;} # Number ;",
        inputs: &[("1+2*3", Some("(s (e (e 1) + (e (e 2) * (e 3))) <EOF>)")), ("2*1+3", None)],
    },
    // A variable of `@init` lasts for one call of its rule.
    Case {
        rules: r#"s : list EOF ;
                  list @init { int count = 0; } @after { if (count > 2) throw new RuntimeException(); }
                    : '(' (ID {count++;} | list)* ')' ;"#,
        inputs: &[
            ("(a (b c) d)", Some("(s (list ( a (list ( b c )) d )) <EOF>)")),
            ("(a (b) c d)", None),
        ],
    },
    // Contexts have their children, their alternative's class and their parents.
    Case {
        rules: r#"s : xs+=x ',' xs+=x {$xs.get(0) instanceof EmptyContext && $ctx.x(1).getText().equals("+b")
                                       && $ctx.x(1).getParent() == $ctx && $ctx.getChildCount() == 3}? EOF ;
                  x : '+' ID # Named | # Empty ;"#,
        inputs: &[(",+b", Some("(s x , (x + b) <EOF>)")), ("+a,+b", None)],
    },
    Case {
        rules: r#"s : xs+=x xs+=x {$xs.get(0) instanceof EmptyContext && $ctx.x(1).getText().equals("+b")
                                   && $ctx.x(1).getParent() == $ctx && $ctx.getChildCount() == 2}? EOF ;
                  x : '+' ID # Named | # Empty ;"#,
        inputs: &[("+b", None), ("", None)],
    },
    Case {
        rules: r#"s : x '!' {$x.ctx instanceof NamedContext && $x.text.equals("+ b") && $x.stop.getTokenIndex() == 2}? EOF ;
                  x : '+' ID # Named | # Empty ;"#,
        inputs: &[("+ b!", Some("(s (x + b) ! <EOF>)")), ("+b!", None), ("!", None)],
    },
    // A symbol table steers later choices.
    Case {
        rules: "@parser::members { java.util.Set<String> types = new java.util.HashSet<>(); }
                s : (alias | declaration | product)* EOF ;
                alias : '#' ID {types.add($ID.text);} ;
                declaration : {types.contains(_input.LT(1).getText())}? ID '*' ID ;
                product : ID '*' ID ;",
        inputs: &[(
            "t*x #t t*x",
            Some("(s (product t * x) (alias # t) (declaration t * x) <EOF>)"),
        )],
    },
    // Code can consume a token, and parse another text.
    Case { rules: "s : '@' {consume();} ID EOF ;", inputs: &[("@ 1 a", Some("(s @ 1 a <EOF>)"))] },
    Case {
        rules: r#"@parser::members {
                      int length(String text) {
                          TParser inner = new TParser(new CommonTokenStream(new TLexer(CharStreams.fromString(text))));
                          inner.removeErrorListeners();
                          int count = inner.words().ID().size();
                          return inner.getNumberOfSyntaxErrors() == 0 ? count : -1;
                      }
                  }
                  s : N {length("(a b) 1") == $N.int && length("(a") == -1}? EOF ;
                  words : '(' ID* ')' ;"#,
        inputs: &[("2", Some("(s 2 <EOF>)")), ("3", None)],
    },
    // Text that an action sets is the tree's.
    Case {
        rules: r#"s : ID {((CommonToken) $ID).setText("new");} EOF ;"#,
        inputs: &[("old", Some("(s new <EOF>)"))],
    },
];

fn grammar(rules: &str) -> String {
    format!("grammar T; {rules} {TOKENS}")
}

fn parse(rules: &str, input: &str) -> Parse {
    let grammar = Grammar::from_text("T.g4", grammar(rules)).unwrap();
    grammar.parser_with(&ParseOptions::new().start("s")).unwrap().parse(input)
}

#[test]
fn parser_code_decides_verdicts_and_trees() {
    for case in CASES {
        for &(input, tree) in case.inputs {
            let parse = parse(case.rules, input);
            let ours = parse.tree().map(|tree| tree.to_string());
            assert_eq!(ours.as_deref(), tree, "{input}\n{}\n{parse:?}", case.rules);
            let is_skipped = |code| ["assumed-predicate", "skipped-code"].contains(&code);
            assert!(!parse.diagnostics().iter().any(|found| is_skipped(found.code())), "{parse:?}");
        }
    }
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn generated_java_gives_the_same() {
    let mut antlr = Antlr::start();
    for case in CASES {
        let folder = folder(&[("T.g4", &grammar(case.rules))]);
        assert_eq!(antlr.load(&[folder.path().join("T.g4")])[0], "ok", "{}", case.rules);
        assert_eq!(antlr.ask(["compile", "warm"]), ["ok"], "{}", case.rules);
        for &(input, tree) in case.inputs {
            let path = folder.path().join("input");
            std::fs::write(&path, input).unwrap();
            let theirs = antlr.ask(["tree".as_ref(), "s".as_ref(), path.as_os_str()]);
            let their_tree = (theirs[0] == "accept").then(|| theirs[1].as_str());
            assert_eq!(their_tree, tree, "{input}\n{}", case.rules);
        }
    }
}

#[test]
fn an_error_of_the_code_rejects_the_input_at_its_place() {
    let rules = r#"s : ID N {if ($N.int > 9) notifyErrorListeners($N, "too large", null);} EOF ;"#;
    let reported = parse(rules, "a 10");
    assert_eq!(reported.verdict(), Verdict::Reject);
    assert_eq!(reported.diagnostics()[0].to_string(), "<input>:1:3: error[host-error]: too large");

    let thrown = parse("s : N {int ratio = 1 / $N.int;} EOF ;", "0");
    let shown = thrown.diagnostics()[0].render();
    assert_eq!(thrown.verdict(), Verdict::Reject);
    assert!(shown.contains("ArithmeticException") && shown.contains("thrown here"), "{shown}");
}

#[test]
fn a_base_class_can_read_the_lexer_through_a_stream_of_its_own() {
    let base = "import org.antlr.v4.runtime.*;
        abstract class Base extends Parser {
            static class Peeking extends CommonTokenStream {
                Peeking(TokenSource source) { super(source); }
                boolean isAfterGap() { return get(index() - 1).getChannel() != 0; }
            }
            Base(TokenStream input) { super(new Peeking(input.getTokenSource())); }
            boolean gap() { return ((Peeking) _input).isAfterGap(); }
        }";
    let parser = "parser grammar P; options { tokenVocab = L; superClass = Base; }
                  s : ID {gap()}? N EOF ;";
    let lexer = format!("lexer grammar L; {TOKENS}");
    let folder = folder(&[("P.g4", parser), ("L.g4", &lexer), ("Base.java", base)]);
    let statuses = ["a 1", "a1"].map(|input| msll_in(&folder, "parse P.g4", input).status);
    assert_eq!(statuses, [0, 1]);
}

#[test]
fn a_parser_that_starts_itself_without_end_reaches_a_limit() {
    assert_eq!(parse("s : {s();} ID EOF ;", "a").verdict(), Verdict::Limit);
}

#[test]
fn a_trace_and_recovery_replay_answers_and_run_no_code() {
    // A second run of the code would take the other way.
    let rules = "@parser::members { static int calls; boolean isFirst() { return calls == 1; } }
                 s : '!' {calls++;} ({!isFirst()}? later | first) EOF ; later : ID ; first : ID ;";
    let folder = folder(&[("T.g4", &grammar(rules))]);
    let run = msll_in(&folder, "parse T.g4 --trace --tree --ambiguities", "!a");
    assert!(run.out.contains("since `!isFirst()` is false"), "{run}");
    assert!(
        run.out.contains("(s ! (first a) <EOF>)") && run.errors.contains("0 ambiguities"),
        "{run}"
    );
}

#[test]
fn a_parser_can_be_shared_between_threads() {
    fn assert_shareable<T: Send + Sync>() {}
    assert_shareable::<msll::Parser>();
    assert_shareable::<Parse>();
}
