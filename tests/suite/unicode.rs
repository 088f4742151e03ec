//! Unicode property names and sets. A unit test beside the table compares all of it with the jar.

use msll::{Diagnostic, Grammar, Severity};

use crate::support::antlr::Antlr;
use crate::support::parser;

const TAKEN: [&str; 7] = [
    "EmojiNRK",
    "InCJK_Ext_B",
    "East_Asian_Width=Narrow",
    "LOWERCASE-LETTER",
    "sc=Cyrl",
    "lb=AL",
    "Bidi_Class=R",
];

/// Each refused name, and what is suggested for it.
const REFUSED: [(&str, Option<&str>); 13] = [
    ("LowercaseLetter", Some("Lowercase_Letter")),
    ("Decimal Number", Some("Decimal_Number")),
    ("InLatinExtendedA", Some("InLatin_Extended_A")),
    ("IsAlphabetic", Some("Alphabetic")),
    ("Alphabetic=Yes", Some("Alphabetic")),
    ("gc=L", Some("L")),
    ("sc=Greek", Some("Script=Greek")),
    ("Script:Greek", Some("Script=Greek")),
    ("Cyrilic", Some("Cyrillic")),
    ("White_Spaces", Some("White_Space")),
    ("Script=Jpan", None),
    ("Age=15.0", None),
    ("", None),
];

fn lexer(name: &str) -> String {
    format!("lexer grammar T; A : [\\p{{{name}}}] ;")
}

fn errors(name: &str) -> Vec<Diagnostic> {
    let mut found = Grammar::from_text("T.g4", lexer(name)).unwrap().check();
    found.retain(|found| found.severity() == Severity::Error);
    found
}

#[test]
fn only_antlrs_spellings_are_taken_and_near_misses_are_put_right() {
    for name in TAKEN {
        assert!(errors(name).is_empty(), "{name}");
    }
    for (name, meant) in REFUSED {
        let shown = errors(name)[0].render();
        let suggested =
            shown.split("did you mean `").nth(1).and_then(|rest| rest.split('`').next());
        assert_eq!(suggested, meant, "{shown}");
    }
}

#[test]
fn sets_are_antlrs_rather_than_those_of_current_unicode() {
    let has = |name: &str, text| {
        parser(&format!("s : A EOF ; A : [\\p{{{name}}}] ;")).parse(text).tree().is_some()
    };
    assert!(has("XID_Continue", "·") && !has("XID_Continue", "\u{200D}"));
    assert!(has("ExtPict", "©") && !has("Extended_Pictographic", "©"));
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn antlr_takes_and_refuses_the_same_spellings() {
    let mut antlr = Antlr::start();
    let refused = REFUSED.iter().map(|(name, _)| *name);
    let suggested = REFUSED.iter().filter_map(|(_, meant)| *meant);
    let odd = ["InArabic_Presentation_Forms-A", "\u{212A}ana", "RGI_Emoji_Flag_Sequence", " L"];
    for name in TAKEN.into_iter().chain(refused).chain(suggested).chain(odd) {
        let path = antlr.new_folder().join("T.g4");
        std::fs::write(&path, lexer(name)).unwrap();
        assert_eq!(antlr.load(&[path])[0] == "ok", errors(name).is_empty(), "{name}");
    }
}
