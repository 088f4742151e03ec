//! Repairs, regex translations, and the checks on an export.

use fastrand::Rng;
use msll::{Grammar, Verdict};

use crate::support::random::RandomGrammar;
use crate::support::random_tokens;
use crate::support::shrink::for_each_grammar;
use crate::support::{folder, msll_in, outcome, parser, seeds, snapshot};

/// The rules of the export of a grammar with these rules. Exporting that again must change nothing.
fn exported(name: &str, rules: &str) -> String {
    let header = if name.ends_with(".g4") { "grammar T;\n\n" } else { "" };
    let export = Grammar::from_text(name, format!("{header}{rules}"))
        .unwrap()
        .export()
        .unwrap_or_else(|error| panic!("{rules}\n{error}"));
    let text = export.files()[0].text();
    assert_eq!(Grammar::from_text("T.g4", text).unwrap().export().unwrap().diff(), "", "{text}");
    text.split_once("\n\n").unwrap().1.split("\n\nIMPLICIT_WS").next().unwrap().trim().to_owned()
}

#[test]
fn left_recursion_runs_as_written() {
    let cases = [
        (
            "s : p EOF ; p : slot | member | ID ; slot : p '[' ']' ; member : p '.' ID ;",
            "a[].b",
            "(s (p (member (p (slot (p a) [ ])) . b)) <EOF>)",
        ),
        (
            "s : e EOF ; e : neg | mul | add | ID ; neg : '-' e ; mul : e '*' e ; add : e '+' e ;",
            "-a*b+c",
            "(s (e (add (e (mul (e (neg - (e a))) * (e b))) + (e c))) <EOF>)",
        ),
        (
            "s : e EOF ; e : pow | ID ; pow : <assoc=right> e '^' e ;",
            "a^b^c",
            "(s (e (pow (e a) ^ (e (pow (e b) ^ (e c))))) <EOF>)",
        ),
        (
            "s : a EOF ; a : b '!' | ID ; b : c '?' ; c : a '.' | '#' ;",
            "#?!.?!",
            "(s (a (b (c (a (b (c #) ?) !) .) ?) !) <EOF>)",
        ),
        ("s : list EOF ; list : list? ID ;", "a b", "(s (list (list a) b) <EOF>)"),
        ("s : group* EOF ; group : ID* ;", "a b", "(s (group a b) <EOF>)"),
    ];
    for (rules, input, tree) in cases {
        assert_eq!(outcome(&mut parser(rules), input), tree, "{rules}");
    }
}

#[test]
fn repairs_change_as_little_as_they_can() {
    let cases = [
        ("e : ('a' | e '+' e) ;", "e : 'a' | e '+' e ;"),
        ("e : e? 'a' ;", "e : e 'a' | 'a' ;"),
        ("e : 'k'? e '!' | 'a' ;", "e : 'k' e '!' | e '!' | 'a' ;"),
        ("e : {f();} e '!' | 'a' ;", "e : e {f();} '!' | 'a' ;"),
        ("e : e '!'? | 'a' ;", "e : e '!' | 'a' ;"),
        ("e : e ('[' ']')* | 'a' ;", "e : e ('[' ']')+ | 'a' ;"),
        ("e : e | 'a' ;", "e : 'a' ;"),
        (
            "e : sum # S | 'a' # A ;\nsum : <assoc=right> l=e op=('+'|'-') e ;\n",
            "e : <assoc=right> l=e op=('+'|'-') e # S | 'a' # A ;",
        ),
        ("e : /* kept */ ('a'? 'b'*)+ 'c' ;", "e : /* kept */ ('a' | 'b')* 'c' ;"),
        ("e : A ; A : 'a' ('bc'?)* ;", "e : A ; A : 'a' 'bc'* ;"),
        ("e : 'a' # A | 'b' ;", "e : 'a' # A | 'b' # e_2 ;"),
    ];
    let (found, wanted): (Vec<_>, Vec<_>) =
        cases.into_iter().map(|(rules, wanted)| (exported("T.g4", rules), wanted)).unzip();
    assert_eq!(found, wanted);
}

#[test]
fn a_repair_says_why_and_what_it_loses() {
    let parser = "parser grammar P;\noptions { tokenVocab = L; }\nstart : place EOF ;\nplace\n    : slot\n    | member\n    | NAME\n    ;\nslot : place '[' 'last' ']' ;\nmember : place '.' NAME ;\n";
    let lexer = "lexer grammar L;\nOPEN : '[' ;\nCLOSE : '\\u005D' ;\nNAME : [a-z]+ ;\n";
    snapshot(
        "export_repair",
        msll_in(folder(&[("P.g4", parser), ("L.g4", lexer)]), "export P.g4", ""),
    );
}

#[test]
fn what_has_no_clear_repair_is_refused() {
    let cases = [
        ("e : a | 'x' ; a returns [int n] : e '!' ;", "would lose its arguments"),
        ("s : e[0] ; e[int n] : e[1] '!' | 'x' ;", "has arguments"),
        ("e : a ; a : e '!' ;", "left-recursive through each other"),
        ("e : A ; A : A 'x' | 'y' ;", "lexer rule `A` is left-recursive"),
    ];
    for (rules, words) in cases {
        let error = Grammar::from_text("T.g4", format!("grammar T; {rules}"))
            .unwrap()
            .export()
            .unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn mended_random_grammars_keep_their_language() {
    let inputs: Vec<String> = (0..=4)
        .flat_map(|length| {
            (0..1 << (2 * length)).map(move |digits| {
                (0..length).map(|at| b"abcd"[digits >> (2 * at) & 3] as char).collect()
            })
        })
        .collect();
    let mut mended = 0;
    for_each_grammar(150, RandomGrammar::tangled, |grammar, _| {
        let loaded = Grammar::from_text("T.g4", grammar.to_string()).unwrap();
        let Ok(mut parser) = loaded.parser() else { return };
        let language = grammar.language(4);
        for input in &inputs {
            assert_eq!(
                parser.parse(input).verdict() == Verdict::Accept,
                language.contains(input),
                "`{input}`\n{grammar}"
            );
        }
        let export = loaded.export().unwrap_or_else(|error| panic!("{grammar}{error}"));
        mended += usize::from(!export.diff().is_empty());
    });
    assert!(mended > 50, "only {mended} grammars were mended");
}

#[test]
fn regexes_stop_where_javas_do() {
    let cases = [
        (r"\d+(\.\d+)?", "[0-9]+ ('.' [0-9]+)?"),
        (r"a|ab", "'a'"),
        (r"\d+|\d+\.\d+|x", "'x' | [0-9]+"),
        (r"[a-z]\w*(?!\w)", "[a-z] [0-9A-Z_a-z]*"),
        (r"#.*$", r"'#' ~[\n\r\u0085\u2028\u2029]*"),
        (r"<(?!=)", "'<' {_input.LA(1) != '='}?"),
        (r"a((?!bc)[a-z])*", "'a' ({_input.LA(1) != 'b' || _input.LA(2) != 'c'}? [a-z])*"),
        (r"a(b?)*", "'a' 'b'*"),
    ];
    let export = |regex| {
        exported("T.gm", &format!("s : A ;\nA : /\"{regex}\"/ ;"))
            .replace("s : A EOF ;\nA : ", "")
            .replace(" ;", "")
    };
    assert_eq!(cases.map(|case| export(case.0)), cases.map(|case| case.1));
    assert!(
        exported("T.gm", "s : DOUBLE ;")
            .contains("DOUBLE : '-'? [0-9]+ ('.' [0-9]+)? 'd' {!regexAhead(")
    );
}

#[test]
fn random_dialect_grammars_are_verified() {
    let exports = seeds(40).map(|seed| {
        let text = random_tokens::dialect_grammar(&mut Rng::with_seed(seed), seed % 2 == 0);
        Grammar::from_text("T.gm", &text).unwrap().export().map_err(|error| {
            assert!(!error.to_string().contains("the export would"), "{text}{error}")
        })
    });
    assert!(exports.flatten().count() >= 30);
}

#[test]
fn check_fails_when_the_folder_is_out_of_date() {
    let folder = folder(&[("T.gm", "s : '+' ;")]);
    let check = || {
        let run = msll_in(&folder, "export T.gm -o out --check", "");
        (run.out, run.status)
    };
    assert_eq!(check(), ("out/T.g4 is missing\n".to_owned(), 1));
    msll_in(&folder, "export T.gm -o out", "");
    assert_eq!(check(), ("out is up to date\n".to_owned(), 0));
    std::fs::write(folder.path().join("T.gm"), "s : '-' ;").unwrap();
    assert_eq!(check(), ("out/T.g4 is out of date\n".to_owned(), 1));
}

#[test]
fn a_rule_that_loops_over_itself_loses_its_empty_alternative() {
    assert_eq!(
        exported("T.g4", "s : t+ EOF ;\nt : 'x' | '{' t* '}' | 'if' t ';' | ;"),
        "s : t* EOF ;\nt : 'x' | '{' t* '}' | 'if' t? ';' ;"
    );
}

#[test]
fn an_error_that_a_rewrite_causes_is_told_at_the_authors_rule() {
    let rules = "grammar T;\ne : a | b | N ;\na : l=e '.' r=N ;\nb : l=e '+' r=e ;\nN : '1' ;";
    let Err(msll::Error::Grammar(found)) = Grammar::from_text("T.g4", rules).unwrap().export()
    else {
        panic!("the labels clash")
    };
    assert_eq!((found[0].file().to_str(), found[0].line()), (Some("T.g4"), 2));
    assert!(found[0].message().starts_with("once `e` is rewritten, ANTLR gives error 75"));
}

#[test]
fn labels_that_would_make_one_class_are_told_apart() {
    assert!(exported("T.gm", "s : t ;\nt : 'a' # call | 'b' # Call ;").contains("'b' # Call_"));
}

#[test]
fn a_literal_keeps_its_token_beside_a_regex_with_the_same_text() {
    assert!(exported("T.gm", "s : 'if' ;\nIF : /\"if\"/ ;").starts_with("s : KW_IF EOF ;"));
}

#[test]
fn a_lazy_loop_over_an_empty_match_stops_where_it_did() {
    let rules = exported("T.gm", r#"s : R* ; R : /"b((\w+|[^a ]*)*?\wb|[^a ]?)[^a ]"/ ;"#);
    let mut parser =
        Grammar::from_text("T.g4", format!("grammar T; {rules}")).unwrap().parser().unwrap();
    assert_eq!(outcome(&mut parser, "b!bbbb"), "(s b!bbbb <EOF>)");
}
