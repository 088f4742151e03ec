//! What msll says where users are commonly stuck.

use msll::Grammar;

use crate::support::{folder, msll_in};

const SPACE: &str = "SPACE : [ \\n]+ -> skip ;";

/// The findings with this code, as they are shown.
fn findings(text: &str, code: &str) -> String {
    let found = Grammar::from_text("T.g4", text).unwrap().check();
    found.iter().filter(|found| found.code() == code).map(|found| found.render()).collect()
}

fn parse(rules: &str, input: &str) -> String {
    let files = folder(&[("T.g4", &format!("grammar T; {rules}"))]);
    msll_in(&files, "parse T.g4", input).to_string()
}

#[track_caller]
fn assert_says(shown: &str, wanted: &str) {
    assert!(shown.contains(wanted), "no {wanted:?} in:\n{shown}");
}

#[test]
fn regex_habits_get_their_antlr_spelling() {
    let cases = [
        (r#"'"' [^"]* '"'"#, r#"write `~["]`"#),
        (r"'#' [^\r\n]*", r"write `~[\r\n]`"),
        ("[^a-z]", "write `~[a-z]`"),
        ("'*' [^*/]", "write `~[*/]`"),
        ("[^>]+", "write `~[>]`"),
        ("[a|b]", "`|` separates nothing"),
        ("[+|-]", "`|` separates nothing"),
        ("[on|off]", "write `('on' | 'off')`"),
        ("['a'-'z']", "quotes in a set"),
        ("[0..9]", "write `[0-9]`"),
        ("[a-z, A-Z]", "`,` separates nothing"),
        ("[a-z A-Z]", "a space separates nothing"),
        ("[:digit:]", "write `[0-9]`"),
        ("[A-z]", "write `A-Za-z`"),
        ("[*+-/]", "each of `+,-./`"),
        ("'[a-z]+'", "write `[a-z]+`"),
        (r"'\\d+'", "write `[0-9]+`"),
        ("[0-9]{2,3}", "write `[0-9] [0-9] [0-9]?`"),
        ("'a'{2,}", "write `'a' 'a'+`"),
        ("'a'{99999999999}", "not a count"),
    ];
    for (body, wanted) in cases {
        assert_says(&findings(&format!("lexer grammar T; A : {body} ;"), "regex-habit"), wanted);
    }
}

#[test]
fn deliberate_sets_are_no_regex_habits() {
    let bodies = [
        "[^]",
        "[^~]",
        "[^~]? [0-9]",
        "[^v<>]",
        "[^*/%]+",
        "[a^]",
        "[&|^]",
        "[a-z|]",
        "['\"]",
        "[a-z0-9 ]",
        "[.,;]",
        "[+-]",
        "[!-/]",
        "'[]'",
        r"'\\d'",
        "'a' {n++;}",
    ];
    for body in bodies {
        assert_eq!(findings(&format!("lexer grammar T; A : {body} ;"), "regex-habit"), "");
    }
}

#[test]
fn syntax_errors_name_the_foreign_notation() {
    let cases = [
        (r"A : \w+ ;", "write `[a-zA-Z0-9_]`"),
        ("A : [[:alpha:]]+ ;", "write `[a-zA-Z]`"),
        ("A : (?: 'a') ;", "no `(?…)` groups"),
        ("A : ^ 'a' ;", "no anchors"),
        ("A : 'a' $ ;", "write `EOF`"),
        ("A : 'a'-'z' ;", "`'a'..'z'`"),
        ("s scope { int n; } : 'a' ;", "`locals […]`"),
        ("s : ('a') => 'a'^ ;", "ANTLR 3's tree operator"),
        ("s : 'a'! ; W : ' ' {$channel=HIDDEN;} ;", "write `-> channel(HIDDEN)`"),
        ("tokens { P = '+'; Q = '-'; } s : P ;", "write the rule `Q : '-' ;`"),
    ];
    for (rules, wanted) in cases {
        assert_says(&findings(&format!("grammar T; {rules}"), "syntax-error"), wanted);
    }
}

#[test]
fn antlr3_actions_get_their_commands() {
    let cases = [
        ("{ $channel = HIDDEN; }", "attribute-in-lexer", "`-> channel(HIDDEN)`"),
        ("{ $type = A; }", "attribute-in-lexer", "`-> type(A)`"),
        ("{ skip(); }", "command-as-action", "`-> skip`"),
        ("{ setChannel(Token.HIDDEN_CHANNEL); }", "command-as-action", "`-> channel(HIDDEN)`"),
    ];
    for (action, code, wanted) in cases {
        let rules = format!("s : A+ EOF ; A : 'a' ; W : ' ' {action} ;");
        assert_says(&findings(&format!("grammar T; {rules}"), code), wanted);
        assert_eq!(findings(&format!("grammar T; {rules}"), "unused-token"), "");
        // Java's own calls run, and ANTLR 3's attributes cannot.
        let runs = code == "command-as-action";
        assert_says(&parse(&rules, "a a"), if runs { ": accept" } else { wanted });
    }
    let conditional = "lexer grammar T; W : ' ' { if (on) skip(); } ;";
    assert_eq!(findings(conditional, "command-as-action"), "");
}

#[test]
fn surrogates_match_no_text() {
    let shown = |body| findings(&format!("lexer grammar T; A : {body} ;"), "unmatchable-set");
    assert_says(&shown(r"[a\uD83D\uDE00]"), r"write `\u{1F600}`");
    assert_says(&shown(r"'\uD83D' [\uDE00-\uDE4F]"), "only surrogates");
    assert_says(&shown(r"~[\u0000-\u{10FFFF}]"), "excludes every character");
    assert_eq!(shown(r"'\uD83D\uDE00' | ~[\uD800-\uDFFF] | [\u0080-\uFFFF]"), "");
}

#[test]
fn a_parser_without_a_lexer_is_pointed_to_its_neighbour() {
    let files = folder(&[
        ("P.g4", "parser grammar P; s : KEY VALUE EOF ;"),
        ("Few.g4", "lexer grammar Few; KEY : 'k' ;"),
        ("Full.g4", "lexer grammar Full; KEY : 'k' ; VALUE : 'v' ;"),
    ]);
    for command in ["check P.g4", "parse P.g4"] {
        let shown = msll_in(&files, command, "kv").to_string();
        assert_eq!(shown.matches("there is no lexer").count(), 1, "{shown}");
        assert_says(&shown, "Full.g4 beside it defines `KEY` and `VALUE`");
        assert!(!shown.contains("unexpected"), "{shown}");
    }
}

#[test]
fn an_imported_keyword_gets_a_remedy_across_the_files() {
    let files = folder(&[
        ("T.g4", "grammar T; import Keys; s : GO EOF ; ID : [a-z]+ ;"),
        ("Keys.g4", "lexer grammar Keys; GO : 'go' ;"),
    ]);
    for command in ["check T.g4", "parse T.g4"] {
        assert_says(
            &msll_in(&files, command, "go").to_string(),
            "define `GO` in T.g4 above `ID`, or move `ID` to the end of Keys.g4",
        );
    }
}

#[test]
fn a_lexer_error_names_the_token_that_stopped() {
    let shown = parse("s : TAG EOF ; TAG : '<' [^>]* '>' ;", "<b>");
    assert_says(&shown, "`TAG` could not go on after `<`");
    assert_says(&shown, "write `~[>]`");
}

#[test]
fn spaces_inside_a_token_are_explained() {
    let cases = [
        ("s : END EOF ; END : 'end' 'if' ;", "end if"),
        ("s : END EOF ; END : 'end' 'if' ; ID : [a-z]+ ;", "end \n if"),
        ("s : (Pair | ID '!') EOF ; Pair : ID '=' ID ; ID : [a-z]+ ;", "a = b"),
    ];
    for (rules, input) in cases {
        let rules = format!("{rules} {SPACE}");
        assert_says(&parse(&rules, input), "without the spaces");
        assert_says(&findings(&format!("grammar T; {rules}"), "spaces-in-token"), "parser rule");
    }
    let split_word = parse(&format!("s : END EOF ; END : 'end' ; {SPACE}"), "en d");
    assert!(!split_word.contains("without the spaces"), "{split_word}");
    for rules in
        ["F : N '.' N ; N : [0-9]+ ;", "E : 'end' ' '+ 'if' ;", "H : '0x' N ; N : [0-9]+ ;"]
    {
        assert_eq!(findings(&format!("lexer grammar T; {rules} {SPACE}"), "spaces-in-token"), "");
    }
}

#[test]
fn dropped_text_is_reported() {
    let strings = "lexer grammar T; OPEN : '<' -> more, mode(IN) ; \
                   mode IN; TAG : '>' -> mode(DEFAULT_MODE) ; TEXT : . -> more ;";
    assert_says(&findings(strings, "dropped-text"), "if the input ends first");
    let files = folder(&[("T.g4", strings)]);
    assert_says(&msll_in(&files, "tokens T.g4", "<a><b").errors, "`<b` is dropped");
    assert_eq!(findings(&format!("{strings} UNCLOSED : EOF ;"), "dropped-text"), "");

    let shown = parse("s : 'a'+ EOF ; REST : . -> skip ;", "a a?a");
    assert_says(&shown, "`REST` discards `?`");
    assert_says(&shown, "accept");
}

#[test]
fn a_middle_operand_shows_both_readings() {
    let grammar = |alts| format!("grammar T; s : e EOF ; e : {alts} | 'x' ;");
    let shown = findings(&grammar("e 'not'? 'in' e 'to' e | e ('to' | 'or') e"), "loose-operand");
    assert_says(&shown, "is read as `a in (b to c) to d`");
    assert_says(&shown, "the other reading is `(a in b to c) to d`");
    assert_eq!(findings(&grammar("e 'in' e 'to' e | e 'or' e"), "loose-operand"), "");
    assert_says(&findings(&grammar("e '?' e ':' e"), "left-associative"), "<assoc=right>");
    assert_eq!(findings(&grammar("<assoc=left> e '?' e ':' e"), "left-associative"), "");
}
