//! The lexer through the library, in both formats.

use msll::Grammar;

/// The tokens of `input` as `NAME:text`, or the first error.
fn tokens(file: &str, rules: &str, input: &str) -> String {
    let options = msll::LoadOptions::new()
        .text("P.g4", "parser grammar P; s : .* ;")
        .text(file, format!("lexer grammar L; {rules}"))
        .lexer(file);
    let parse = Grammar::load_with("P.g4", &options).unwrap().parser().unwrap().parse(input);
    match parse.tree() {
        Some(tree) => tree
            .children()
            .map(|token| format!("{}:{}", token.token().unwrap(), token.text()))
            .collect::<Vec<_>>()
            .join(" "),
        None => parse.diagnostics()[0].message().to_owned(),
    }
}

fn g4(rules: &str, input: &str) -> String {
    tokens("L.g4", rules, input)
}

fn gm(rules: &str, input: &str) -> String {
    tokens("L.gm", rules, input)
}

#[test]
fn the_longest_match_wins_and_then_the_first_rule() {
    assert_eq!(
        g4("IF : 'if' ; ID : [a-z]+ ; DO : 'do' ; S : ' ' -> skip ;", "if iffy do"),
        "IF:if ID:iffy ID:do"
    );
}

#[test]
fn non_greedy_loops_stop_at_the_first_end_and_recursion_nests() {
    assert_eq!(g4("C : '<' .*? '>' ;", "<a><b>"), "C:<a> C:<b>");
    assert_eq!(g4("C : '<' (C | .)*? '>' ;", "<a<b>c><>"), "C:<a<b>c> C:<>");
}

#[test]
fn commands_carry_text_types_and_modes() {
    let rules = "Q : '\"' -> more, pushMode(IN) ; W : [a-z] ; mode IN; S : '\"' -> type(W), popMode ; ANY : . -> more ;";
    assert_eq!(g4(rules, "a\"b c\"d"), "W:a W:\"b c\" W:d");
}

#[test]
fn a_token_may_end_at_the_end_of_input() {
    assert_eq!(g4("LINE : [a-z]+ (';' | EOF) ;", "a;bc"), "LINE:a; LINE:bc");
}

#[test]
fn case_is_ignored_by_grammar_or_by_rule() {
    let rules = "options { caseInsensitive = true; } X options { caseInsensitive = false; } : 'x' ; K : 'é' [a-z] ; N : ~'q' ;";
    assert_eq!(g4(rules, "xXÉZ"), "X:x N:X K:ÉZ");
    assert_eq!(g4(rules, "Q"), "no token matches `Q`");
}

#[test]
fn a_lexer_that_cannot_go_on_says_why() {
    assert_eq!(
        g4("A : 'a'* ;", "ab"),
        "`A` matches the empty text here, and no token matches more"
    );
    assert_eq!(g4("A : 'a' -> popMode ;", "a"), "`A` pops the mode stack, which is empty");
    assert_eq!(
        g4("A : -> pushMode(M) ; mode M; B : -> popMode ;", "a"),
        "`A` matches the empty text here, and no token matches more"
    );
}

#[test]
fn in_the_dialect_a_literal_wins_ties_and_white_space_is_skipped() {
    assert_eq!(gm("ID : [a-z]+ ; DO : \"do\" ; ON : 'on' | 'off' ;", "do\ton\r\n"), "DO:do ID:on");
}

#[test]
fn a_regex_takes_the_first_alternative_that_succeeds() {
    assert_eq!(gm(r#"A : /"x|xy"/ ; Y : 'y' ;"#, "xy"), "A:x Y:y");
    assert_eq!(gm(r#"A : /"x|xy"/ 'z' ;"#, "xyz"), "A:xyz");
    assert_eq!(gm(r#"A : /"x"/ | /"xy"/ ;"#, "xy"), "A:xy");
    assert_eq!(gm(r##"A : /"#.*?"/ ; B : /"(?i)b{2,3}"/ ;"##, "#bBb"), "A:# B:bBb");
}

#[test]
fn a_regex_can_look_around() {
    assert_eq!(gm(r#"N : /"\d+(?!px)"/ ; P : /"\dpx"/ ;"#, "12 34px"), "N:12 N:3 P:4px");
    assert_eq!(gm(r#"K : /"\bif\b"/ ; L : [a-z] ;"#, "if ifs"), "K:if L:i L:f L:s");
    assert_eq!(
        gm(r##"C : /"#.*?$"/ ; Q : /"'.*?(?<!\\)'"/ ;"##, "#a b\n'\\''#c"),
        "C:#a b Q:'\\'' C:#c"
    );
}

#[test]
fn anchors_and_folded_categories_are_javas() {
    let first = |regex: &str, input| {
        let all = tokens("L.gm", &format!("A : /\"{regex}\"/ ; B : . ;"), input);
        all.split(' ').next().unwrap().to_owned()
    };
    assert_eq!([first(r"b\z", "b"), first(r"b\z", "b\n")], ["A:b", "B:b"]);
    assert_eq!([first(r"b\Z", "b\n"), first(r"b\Z", "b\nb")], ["A:b", "B:b"]);
    assert_eq!([first(r"(?m)a\n^b", "a\nb"), first(r"a\n^b", "a\nb")], ["A:a\nb", "B:a"]);
    assert_eq!([first(r"(?i)\p{Lu}", "é"), first(r"\p{Lu}", "é")], ["A:é", "B:é"]);
}
