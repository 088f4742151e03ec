//! What happens after the first syntax error.

use msll::{Grammar, ParseOptions, Verdict};

use crate::support::random::RandomGrammar;
use crate::support::shrink::for_each_grammar;
use crate::support::{msll, parser, snapshot};

const RULES: &str =
    "s : step* EOF ; step : ID '=' e ';' | '{' step* '}' ; e : e '+' e | '(' e ')' | ID ;";

/// The columns of the errors, and the leaves of the partial tree.
fn recovered(input: &str) -> (Vec<usize>, String) {
    let parse = parser(RULES).parse(input);
    assert!(parse.verdict() == Verdict::Reject && parse.tree().is_none());
    let leaves = parse
        .partial_tree()
        .unwrap()
        .descendants()
        .filter(|node| node.token().is_some_and(|name| name != "EOF"));
    (
        parse.diagnostics().iter().map(|found| found.column()).collect(),
        leaves.map(|leaf| leaf.to_string()).collect(),
    )
}

#[test]
fn each_independent_error_is_reported_once() {
    let cases = [
        ("a=b c=d;", vec![5], "a=b<missing ';'>c=d;"),
        ("a==b; c=d; e=+f;", vec![3, 14], "a=<error =>b;c=d;e=<error +>f;"),
        ("a=b+c+d); e=f;", vec![8], "a=b+c+d<error )>;e=f;"),
        ("a=b;} {c=d;}", vec![5], "a=b;<error }>{c=d;}"),
        (
            "a=(b + = = = = ; c=d; e=f;",
            vec![8],
            "a=(b+<missing ID><missing ')'><error =><error =><error =><error =>;c=d;e=f;",
        ),
        ("{{a=(b", vec![7], "{{a=(b<missing ')'><missing ';'><missing '}'><missing '}'>"),
        ("a=?; b=c; d=e f=g;", vec![3, 15], "a=<missing ID>;b=c;d=e<missing ';'>f=g;"),
    ];
    let (found, wanted): (Vec<_>, Vec<_>) = cases
        .into_iter()
        .map(|(input, columns, leaves)| (recovered(input), (columns, leaves.to_owned())))
        .unzip();
    assert_eq!(found, wanted);
}

#[test]
fn a_predicate_far_before_an_error_sees_the_repaired_tokens() {
    let grammar = Grammar::from_text(
        "T.g4",
        "grammar T;
         s : ({_input.LA(70) == END}? guarded | plain) EOF ;
         guarded : ID+ END ; plain : ID+ END ;
         END : ';' ; STRAY : '=' ; ID : [a-z] ;",
    )
    .unwrap();
    let hooked = ParseOptions::new()
        .predicate("LA(70)", |context| context.token_text(70).as_deref() == Some(";"));
    for options in [ParseOptions::new(), hooked] {
        // The `;` is the 70th token only once the `=` is deleted.
        let parse = grammar.parser_with(&options).unwrap().parse(&("a".repeat(69) + "=;"));
        let first_child = parse.partial_tree().unwrap().children().next().unwrap();
        assert_eq!(first_child.rule(), Some("guarded"));
    }
}

#[test]
fn endless_errors_end_at_a_limit() {
    let parse = parser(RULES).parse(&"a==b; c=d; ".repeat(500));
    assert_eq!(parse.diagnostics().len(), 100);
    assert!(
        parse.diagnostics()[99].render().contains("limit of 100 errors")
            && parse.partial_tree().is_some()
    );
}

#[test]
fn recovery_keeps_the_verdict_the_first_error_and_every_token() {
    let mut recovered = 0;
    for_each_grammar(
        300,
        |random| RandomGrammar::new(random, true),
        |grammar, random| {
            let loaded = Grammar::from_text("T.g4", grammar.to_string()).unwrap();
            let (Ok(mut parser), Ok(mut strict)) =
                (loaded.parser(), loaded.parser_with(&ParseOptions::new().stop_at_first_error()))
            else {
                return;
            };
            for _ in 0..10 {
                let input = grammar.input(random, 10) + &grammar.input(random, 10);
                let [ours, first] = [parser.parse(&input), strict.parse(&input)];
                let summary = |parse: &msll::Parse| {
                    (parse.verdict(), parse.diagnostics().first().map(|found| found.to_string()))
                };
                assert_eq!(summary(&ours), summary(&first), "`{input}`\n{grammar}");
                let Some(tree) = ours.partial_tree() else { continue };
                let text: String = tree
                    .descendants()
                    .filter(|node| node.token().is_some())
                    .map(|leaf| leaf.text())
                    .collect();
                assert_eq!(
                    (text, tree.descendants().any(|node| node.is_error())),
                    (input, ours.verdict() == Verdict::Reject),
                    "{grammar}"
                );
                recovered += usize::from(ours.verdict() == Verdict::Reject);
            }
        },
    );
    assert!(recovered > 500, "only {recovered} partial trees");
}

#[test]
fn the_pretty_tree_shows_labels_types_and_errors() {
    snapshot(
        "parse_pretty",
        msll("parse corpus/expr/Expr.g4 --tree=pretty", "a = 1 + ;\nb = (2));\n"),
    );
}
