//! What `check` says about host code, and what that code finds in the generated classes.

use msll::Grammar;

use crate::support::{folder, msll_in};

/// Each finding of one kind, as it is shown.
fn findings(grammar: &str, code: &str) -> Vec<String> {
    let found = Grammar::from_text("T.g4", grammar).unwrap().check();
    found.iter().filter(|found| found.code() == code).map(|found| found.render()).collect()
}

#[test]
fn only_code_that_does_not_run_is_called_skipped_or_assumed() {
    let grammar = "grammar T; @parser::members { int n; }
                   s : {n++;} {n > 0}? {self.n = 1} {self.n > 0}? 'a' EOF ;";
    let actions = findings(grammar, "action");
    assert!(actions.len() == 1 && actions[0].contains("`{self.n = 1}` is not run"), "{actions:?}");
    let predicates = findings(grammar, "predicate");
    assert!(predicates[0].contains("`n > 0` is evaluated"), "{predicates:?}");
    assert!(predicates[1].contains("`self.n > 0` is assumed true"), "{predicates:?}");
}

#[test]
fn an_action_that_equals_commands_is_offered_them() {
    for (action, commands) in [
        ("pushMode(M);", "pushMode(M)"),
        ("self.popMode(); self.skip()", "popMode, skip"),
        ("l.SetChannel(antlr.TokenHiddenChannel)", "channel(HIDDEN)"),
        ("_type = B;", "type(B)"),
    ] {
        let grammar = format!("lexer grammar T; A : 'a' {{{action}}} ; mode M; B : 'b' ;");
        let found = findings(&grammar, "command-as-action");
        assert!(found[0].contains(&format!("write `-> {commands}`")), "{found:?}");
    }
}

#[test]
fn a_token_is_unused_only_if_no_action_can_divert_it() {
    for (members, action, is_unused) in [
        ("", "setType(A);", false),
        ("void drop() { skip(); }", "drop();", false),
        ("int n; void count() { n++; }", "count();", true),
    ] {
        let grammar = format!(
            "grammar T; @lexer::members {{ {members} }}
             s : A EOF ; A : 'a' ; SPARE : 'b' {{{action}}} ;"
        );
        assert_eq!(findings(&grammar, "unused-token").len(), usize::from(is_unused), "{grammar}");
    }
}

#[test]
fn a_call_is_undefined_only_if_the_whole_class_is_known() {
    for rules in [
        "s : 'a' {notifyErrorListeners(String.valueOf(t()));} ; t : 'b' ;",
        "s : 'a' {new Runnable() { public void run() { run(); } }.run();} ;",
        "options { superClass = Missing; } s : {ok()}? 'a' ;",
        "options { language = Cpp; } s : {ok()}? 'a' ;",
        "@header { import static java.lang.Math.*; } s : {abs(1) > 0}? 'a' ;",
        "@header { import static java.lang.Math.abs; } s : {abs(1) > 0}? 'a' ;",
        "@members { def ok(): pass } s : {ok()}? 'a' ;",
        "s : {ok()}? 'a' {self.done()} ;",
    ] {
        assert_eq!(findings(&format!("grammar T; {rules}"), "undefined-method"), [""; 0]);
    }
}

#[test]
fn a_call_is_looked_up_in_the_base_classes_and_their_interfaces() {
    let files = folder(&[
        (
            "T.g4",
            "grammar T; options { superClass = Base; }
             s : {this.isOpen() && isShut()}? {isShutt()}? 'a' {getText();} EOF ;",
        ),
        ("far/Base.java", "abstract class Base extends Root implements Door {}"),
        ("far/Root.java", "abstract class Root extends Parser { abstract boolean isOpen(); }"),
        ("far/Door.java", "interface Door { default boolean isShut() { return true; } }"),
    ]);
    let run = msll_in(&files, "check T.g4 --host far --format json", "");
    let found = run.json().into_iter().filter(|found| found["code"] == "undefined-method");
    let helps: Vec<_> = found.map(|found| found["notes"][1].clone()).collect();
    let expected = [
        "help: did you mean `isShut`?",
        "help: only the lexer has it; declare one in `@parser::members`",
    ];
    assert_eq!(helps, expected, "{run}");
}

#[test]
fn a_left_operand_has_no_implicit_label() {
    let unknown = |rule| findings(&format!("grammar T; {rule}"), "unknown-rule-attribute").len();
    assert_eq!(unknown("e : e '!' {f($e.text);} | 'a' ;"), 1);
    assert_eq!(unknown("e : e '!' {f($e.text);} | '-' e | 'a' ;"), 0);
}

/// Each expected text is what the Java that ANTLR generates has logged.
#[test]
fn attributes_have_antlrs_values() {
    let cases = [
        (
            r#"s[int n, m: String] returns [int v = 3, int z[] = new int[2]] locals [int if]
                 @init { int seen = n * 2; } @after { log(seen, m, $text, $z[1], $if, $v); }
                 : ({int k = 5; k++;} N {log(k);} | ID {log(k);})+ t {seen++; n = 7; log(n, $n);} ;
               t : {$s::n == 2}? '+' {$s::v = $s::n + 5;} ;"#,
            "s[2, \"m\"]",
            "1 a +",
            "[6][100][7, 2][5, m, 1a+, 0, 0, 7]",
        ),
        (
            r#"s : x=ID ys+=ID* op=('+' | '-') not=~ID any=. (ID | N)
                   {log($x.text, $x.pos, $ys.size(), $ID.text, $op.index, $not.int, $any.line);}
                   {log($N, "\$ \\", VOCABULARY.getDisplayName(PLUS), ruleNames[RULE_s]);} ;"#,
            "s",
            "a b c + 3 q 4",
            "[a, 0, 2, c, 3, 3, 1][null, $ \\, '+', s]",
        ),
        (
            "e returns [int v]
               : l=e '*' r=e {$v = $l.v * $r.v; log($e.v);} # Mul
               | xs+=e '+' xs+=e {$v = $xs.get(0).v + $xs.get(1).v; log($text, $v);} # Add
               | N {$v = $N.int;} # Int ;",
            "e",
            "1 + 2 * 3",
            "[3][1+2*3, 7]",
        ),
    ];
    for (rules, call, input, expected) in cases {
        let grammar = format!(
            "grammar T;
             @parser::members {{
                 int k = 100;
                 String logged = \"\";
                 void log(Object... values) {{ logged += java.util.Arrays.toString(values); }}
             }}
             top : {call} EOF {{notifyErrorListeners(logged);}} ;
             {rules}
             ID : [a-z]+ ; N : [0-9]+ ; PLUS : '+' ; SPACE : ' ' -> skip ;"
        );
        let parse = Grammar::from_text("T.g4", grammar).unwrap().parser().unwrap().parse(input);
        let messages: Vec<_> =
            parse.diagnostics().iter().map(|it| it.message().to_owned()).collect();
        assert_eq!(messages, [expected], "{rules}");
    }
}
