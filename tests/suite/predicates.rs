//! Predicates whose meaning is plain from their text.

use msll::{Grammar, ParseOptions, Verdict};

use crate::support::antlr::Antlr;
use crate::support::{folder, msll_in};

/// A predicate in Java, an input on which it holds, and one on which it does not.
const IN_PARSER: [(&str, &str, &str); 9] = [
    (r#"_input.LT(1).getText().equals("b")"#, "a b", "a c"),
    (r#""B".equalsIgnoreCase(getCurrentToken().getText())"#, "a b", "a c"),
    ("_input.LA(2) == NUMBER && _input.LA(3) != EOF", "a b 1 c", "a b 1"),
    ("!(_input.LT(-1).getText().length() > 1 || false)", "a b", "aa b"),
    ("_input.LT(-1).getLine() < _input.LT(1).getLine()", "a\nb", "a b"),
    ("_input.LT(1).getCharPositionInLine() == 2", "a\n  b", "a\n b"),
    ("_input.LT(-1).getStopIndex() + 2 == _input.LT(1).getStartIndex()", "a b", "a  b"),
    ("_input.get(_input.index()-1).getType() != SPACE", "a\nb", "a b"),
    ("_input.LT(-2) == null", "a\nb", "a b"),
];

/// The same in the rule `MARK : '#' [a-z]* {…}? ;`, after a `more` for any `@`.
const IN_LEXER: [(&str, &str, &str); 8] = [
    ("_input.LA(1) == '1'", "#1", "# 1"),
    ("_input.LA(-1) != 'b' && _input.LA(1) == -1", "#a", "#b"),
    (r##"getText().equals("#ab")"##, "@#ab", "#ba"),
    ("getCharPositionInLine() == 3", "a\n  #", "a\n   #"),
    ("_tokenStartCharPositionInLine == 0", "a\n@#", "a #"),
    ("getLine() >= 2", "\n#", "#\n"),
    ("Character.isDigit(_input.LA(2))", "# 1", "#1"),
    (r#"getText().endsWith("z") || _tokenStartLine > 1"#, "#z", "#y"),
];

fn grammar(in_parser: &str, in_lexer: &str) -> String {
    format!("grammar T; s : NUMBER? ID ({{{in_parser}}}? yes | no) .*? EOF ; yes : ID ; no : ID ; t : .*? EOF ;
MARK : '#' [a-z]* {{{in_lexer}}}? ; AT : '@' -> more ; ID : [a-z]+ ; NUMBER : [0-9]+ ; SPACE : ' ' -> channel(HIDDEN) ; LINE : '\\n' -> skip ;")
}

/// Each case as its grammar, start rule, input, and whether the predicate holds.
fn cases() -> impl Iterator<Item = (String, &'static str, [&'static str; 2])> {
    let parser =
        IN_PARSER.into_iter().map(|(code, yes, no)| (grammar(code, "true"), "s", [yes, no]));
    parser
        .chain(IN_LEXER.into_iter().map(|(code, yes, no)| (grammar("true", code), "t", [yes, no])))
}

fn holds(tree: Option<String>) -> bool {
    tree.is_some_and(|tree| !tree.contains("(no "))
}

fn our_tree(text: &str, start: &str, input: &str) -> Option<String> {
    let mut parser = Grammar::from_text("T.g4", text)
        .unwrap()
        .parser_with(&ParseOptions::new().start(start))
        .unwrap();
    parser.parse(input).tree().map(|tree| tree.to_string())
}

#[test]
fn plain_predicates_are_evaluated() {
    for (text, start, inputs) in cases() {
        assert_eq!(
            inputs.map(|input| holds(our_tree(&text, start, input))),
            [true, false],
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn generated_java_evaluates_them_alike() {
    let mut antlr = Antlr::start();
    for (text, start, inputs) in cases() {
        let folder = folder(&[("T.g4", &text), ("0", inputs[0]), ("1", inputs[1])]);
        assert_eq!(
            [&antlr.load(&[folder.path().join("T.g4")])[0], &antlr.ask(["compile"])[0]],
            ["ok"; 2],
            "{text}"
        );
        for (number, input) in inputs.iter().enumerate() {
            let theirs = antlr.ask([
                "tree".as_ref(),
                start.as_ref(),
                folder.path().join(number.to_string()).as_os_str(),
            ]);
            assert_eq!(our_tree(&text, start, input), theirs.get(1).cloned(), "{input:?}\n{text}");
        }
    }
}

#[test]
fn the_spellings_of_other_targets_mean_the_same() {
    let parser = [
        r#"self._input.LT(1).text == "b" and not self._input.LA(1) == TParser.NUMBER"#,
        r#"this._input.LT(1).text === 'b'"#,
        r#"this.TokenStream.LT(1).Text.ToLower() == "b""#,
        r#"_input->LT(1)->getText() == "b""#,
        r#"p.GetTokenStream().LT(1).GetText() == "b" && p.GetTokenStream().LA(1) == TParserID"#,
        r#"isKnown() && _input.LT(1).getText().equals("b")"#,
    ];
    for code in parser {
        assert_eq!(
            ["a b", "a c"].map(|input| holds(our_tree(&grammar(code, "true"), "s", input))),
            [true, false],
            "{code}"
        );
    }
    for code in [
        "self._input.LA(1) == ord('1')",
        "this._input.LA(1) === '1'.charCodeAt(0)",
        "InputStream.LA(1) == 0x31",
    ] {
        assert_eq!(
            ["#1", "#2"].map(|input| holds(our_tree(&grammar("true", code), "t", input))),
            [true, false],
            "{code}"
        );
    }
}

#[test]
fn only_a_predicate_on_the_way_is_named() {
    let folder = folder(&[(
        "T.g4",
        "grammar T; s : ({one()}? 'a' | {two()}? B) EOF ; B : 'b' {three()}? ;",
    )]);
    let named = |flags: &str, input| {
        let answer =
            &msll_in(&folder, &format!("parse T.g4 --format json {flags}"), input).json()[0];
        let notes = answer["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|found| found["code"] == "assumed-predicate");
        notes
            .map(|note| note["message"].as_str().unwrap().split('`').nth(1).unwrap().to_owned())
            .collect::<String>()
    };
    assert_eq!(
        [
            named("", "a"),
            named("", "b"),
            named("--assume two=true", "b"),
            named("--predicates ignore", "b")
        ],
        ["{one()}?", "{two()}?{three()}?", "{three()}?", ""]
    );
}

#[test]
fn a_users_own_test_sees_the_lexers_place() {
    let options = ParseOptions::new().start("t").predicate("mine", |at| {
        (at.matched().as_deref(), at.character(1), at.line(), at.column())
            == (Some("#a"), Some('1'), 2, 2)
    });
    let mut parser = Grammar::from_text("T.g4", grammar("true", "mine()"))
        .unwrap()
        .parser_with(&options)
        .unwrap();
    assert_eq!(
        ["\n#a1", "#a1"].map(|input| parser.parse(input).verdict()),
        [Verdict::Accept, Verdict::Reject]
    );
}
