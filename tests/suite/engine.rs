//! The parser through the library: trees, errors, predicates and limits.

use msll::{Grammar, ParseOptions, Verdict};

use crate::support::{outcome, parser};

const EXPRESSIONS: &str =
    "s : e EOF ; e : e '!' | <assoc=right> e '^' e | '-' e | e '*' e | e '+' e | ID ;";

#[test]
fn earlier_operators_bind_tighter() {
    let mut parser = parser(EXPRESSIONS);
    assert_eq!(
        outcome(&mut parser, "a+b*c+d"),
        "(s (e (e (e a) + (e (e b) * (e c))) + (e d)) <EOF>)"
    );
    assert_eq!(outcome(&mut parser, "a^b^c"), "(s (e (e a) ^ (e (e b) ^ (e c))) <EOF>)");
    assert_eq!(outcome(&mut parser, "-a!*b"), "(s (e (e - (e (e a) !)) * (e b)) <EOF>)");
}

#[test]
fn loops_give_back_what_the_rest_needs() {
    assert_eq!(
        outcome(&mut parser("s : x* y EOF ; x : ID ; y : ID ;"), "a b"),
        "(s (x a) (y b) <EOF>)"
    );
    assert_eq!(
        outcome(&mut parser("s : x*? y* EOF ; x : ID ; y : ID ;"), "a b"),
        "(s (y a) (y b) <EOF>)"
    );
}

#[test]
fn the_callers_settle_what_the_tokens_cannot() {
    let mut parser = parser("s : '1' x ID EOF | '2' x EOF ; x : ID? ;");
    for _ in 0..2 {
        assert_eq!(outcome(&mut parser, "1 a"), "(s 1 x a <EOF>)");
        assert_eq!(outcome(&mut parser, "2 a"), "(s 2 (x a) <EOF>)");
    }
}

#[test]
fn end_of_input_can_be_matched_again_but_not_for_ever() {
    assert_eq!(
        outcome(&mut parser("s : x EOF ; x : ID (';' | EOF) ;"), "a"),
        "(s (x a <EOF>) <EOF>)"
    );
    assert_eq!(parser("s : EOF s | ;").parse("").verdict(), Verdict::Limit);
}

#[test]
fn an_error_lists_what_every_stack_would_have_taken() {
    let mut parser =
        parser("s : x? ('(' ID ')' | '(' ID ',' | '(' ID y ']') EOF ; x : '!' ; y : '*'* ;");
    assert_eq!(outcome(&mut parser, "( a b"), "unexpected `b` (ID); expected ')', ',', ']' or '*'");
    assert_eq!(outcome(&mut parser, ""), "unexpected end of input; expected '(' or '!'");
}

#[test]
fn a_prefix_is_not_enough() {
    let parse = parser("s : ID (',' ID)* ;").parse("a b");
    assert_eq!(parse.verdict(), Verdict::Reject);
    let shown = parse.diagnostics()[0].render();
    assert!(shown.contains("ANTLR would stop here in silence"), "{shown}");
    assert!(shown.contains("1 token would go unread"), "{shown}");
}

#[test]
fn predicates_choose_only_on_the_left_edge() {
    let rules =
        "s : (early | late | ID ID) EOF ; early : {isEarly()}? ID ID ; late : ID {isLate()}? ID ;";
    let grammar = Grammar::from_text("T.g4", format!("grammar T; {rules} ID : [a-z] ;")).unwrap();
    let run = |options: ParseOptions| outcome(&mut grammar.parser_with(&options).unwrap(), "ab");
    assert_eq!(run(ParseOptions::new()), "(s (early a b) <EOF>)");
    assert_eq!(run(ParseOptions::new().assume("Early", false)), "(s (late a b) <EOF>)");
    assert_eq!(
        run(ParseOptions::new().assume("is", false)),
        "the predicate `isLate()` is false before `b` (ID)"
    );
}

#[test]
fn nested_conflicts_share_their_stacks() {
    let mut parser = parser("s : b EOF ; b : '<' b '>' '!' | '<' b '>' '?' | '<' b '>' | ID ;");
    let parse = parser.parse(&format!("{}x{}", "<".repeat(500), ">?".repeat(500)));
    assert_eq!((parse.verdict(), parse.stats().forks), (Verdict::Accept, 500));
    assert!(parse.stats().stacks_peak < 20, "{:?}", parse.stats());
}

#[test]
fn depth_costs_no_recursion() {
    let depth = 200_000;
    let mut parser = parser("s : n '!' EOF | n '?' EOF ; n : '[' n ']' | ID ;");
    let parse = parser.parse(&format!("{}x{}?", "[".repeat(depth), "]".repeat(depth)));
    assert_eq!(
        parse.tree().unwrap().to_string().len(),
        depth * "(n [  ])".len() + "(s (n x) ? <EOF>)".len()
    );
    assert_eq!(parse.tree().unwrap().descendants().count(), 3 * depth + 4);
    assert_eq!(
        outcome(&mut parser, &format!("{}x", "[".repeat(depth))),
        "unexpected end of input; expected ']'"
    );
}

#[test]
fn a_stack_limit_names_the_conflict() {
    let grammar =
        Grammar::from_text("T.g4", "grammar T; s : 'a' 'b' | 'a' 'c' | 'a' 'd' ;").unwrap();
    let run = |most| {
        outcome(&mut grammar.parser_with(&ParseOptions::new().max_stacks(most)).unwrap(), "ad")
    };
    assert_eq!(run(3), "the conflict in rule `s` needs more than 3 stacks here");
    assert_eq!(run(4), "(s a d)");
}

#[test]
fn nodes_know_their_rule_label_and_text() {
    let mut parser = parser("s : e EOF ; e : e '+' e # Sum | ID # Name ;");
    let parse = parser.parse(" a + b ");
    let sum = parse.tree().unwrap().children().next().unwrap();
    assert_eq!(
        (sum.rule(), sum.label(), sum.text(), sum.range()),
        (Some("e"), Some("Sum"), "a + b", 1..6)
    );
    let children: Vec<_> = sum.children().map(|child| (child.label(), child.token())).collect();
    assert_eq!(children, [(Some("Name"), None), (None, Some("T__0")), (Some("Name"), None)]);
}

#[test]
fn an_importing_grammar_overrides_rules() {
    let options = msll::LoadOptions::new()
        .text("Top.g4", "grammar Top; import Base; item : NUMBER ;")
        .text("Base.g4", "grammar Base; import Top; list : item+ EOF ; item : WORD ; WORD : [a-z] ; NUMBER : [0-9] ;");
    let mut parser = Grammar::load_with("Top.g4", &options).unwrap().parser().unwrap();
    assert_eq!(outcome(&mut parser, "12"), "(list (item 1) (item 2) <EOF>)");
    assert_eq!(outcome(&mut parser, "a"), "unexpected `a` (WORD); expected NUMBER");
}
