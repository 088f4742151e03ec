//! What a regex body matches, beside `java.util.regex`.

use fastrand::Rng;
use msll::Parser;

use super::judge::Judge;
use super::{first_match, grammar, random};
use crate::support::seeds;

fn lexer(regex: &str) -> Result<Parser, String> {
    grammar(regex).and_then(|grammar| grammar.parser()).map_err(|error| error.to_string())
}

/// A regex, a text, and what Java 17 matches at its start.
const CASES: &[[&str; 3]] = &[
    [r"[a-z]+\b", "café", ""],
    [r"\p{L}+\b", "café au", "café"],
    [r"e\b", "e\u{301}", ""],
    [r"_\b", "_\u{301}", "_"],
    [r"\bé", "é", "é"],
    [r"b(a??)*", "baa", "b"],
    [r"b(|a)+", "baa", "b"],
    [r"(a|ab){0,2}?b", "abb", "ab"],
    [r"(?i)\P{Lower}", "A", ""],
    [r"(?i)\P{Lower}", "1", "1"],
    [r"(?m)a\r$", "a\r\n", ""],
    [r"(?m)a\r$", "a\r\r", "a\r"],
    [r"(?m)a\n^", "a\n", ""],
    [r"\0400", " 0", " 0"],
    [r"\p{javaJavaIdentifierStart}+", "$é1", "$é"],
    [r"\p{IsPunct}+", "¿!$", "¿!"],
    [r"\p{gc=L}+", "aλ1", "aλ"],
    [r"[\Qa-c]\E]+", "a-]b", "a-]"],
    [r"[a-c&&[a]b&&[b]]+", "abc", "ab"],
    [r"(?:^|a){2}b", "ab", ""],
    [r"(?:[^,]*(?:,|$)){3}", "a,b", "a,b"],
    [r"a{1,3}+a", "aaa", ""],
    [r"a{1,3}+a", "aaaaa", "aaaa"],
    [r"(?>a|ab)c", "abc", ""],
    [r"(?:ab)++b?", "ababb", "ababb"],
    [r"abc(?<=a.??.??)", "abc", "abc"],
    [r"(?x) a [b c] + # d", "abc d", "abc"],
    [r"(?iu)é[à-ä]k", "ÉÂ\u{212A}", "ÉÂ\u{212A}"],
    [r"(?U)\w+\d", "é٣", "é٣"],
    [r"(?d).+", "a\r\n", "a\r"],
    [r"(?<name>a)\uD83D\uDE00", "a😀", "a😀"],
];

#[test]
fn a_regex_means_what_it_does_in_java() {
    for [regex, text, wanted] in CASES {
        assert_eq!(first_match(&mut lexer(regex).unwrap(), text), *wanted, "{regex}");
    }
}

#[test]
fn what_cannot_be_run_is_an_error_that_says_why() {
    let cases = [
        (r"(a)\1", "back-reference"),
        (r"\X", "grapheme"),
        (r"a\b{g}", "grapheme"),
        (r"\N{DIGIT ONE}", "names of characters"),
        (r"(?c)a", "canonical equivalence"),
        (r"(a*)*+", "may match nothing"),
        (r"[a&&]", "a set on each side"),
        (r"a{2}{3}", "nothing to repeat"),
        (r"\p{Greek}", "no such property"),
        (r"\Qé\E[\b]", "not an escape"),
        (r"(?<1>a)", "a group's name"),
    ];
    for (regex, words) in cases {
        let error = lexer(regex).err().unwrap_or_default();
        assert!(error.contains(words), "{regex}: {error}");
    }
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn random_regexes_match_what_java_matches() {
    let mut judge = Judge::start();
    for [regex, text, wanted] in CASES {
        assert_eq!(judge.ask(&["match", regex, text]), [*wanted], "{regex}");
    }
    let known_limits = ["match nothing", "a set on each side", "expands past", "nothing to repeat"];
    let mut differences = Vec::new();
    let mut compared = 0;
    for seed in seeds(1500) {
        let mut random = Rng::with_seed(seed);
        let regex = random::regex(&mut random);
        let inputs: Vec<String> = (0..24).map(|_| random::input(&mut random)).collect();
        let in_java = regex.replace(random::LINE_END, "(?m:$)");
        let mut request = vec!["match", &in_java];
        request.extend(inputs.iter().map(String::as_str));
        let theirs = judge.ask(&request);
        match lexer(&regex.replace(random::LINE_END, "$")) {
            Err(error) if theirs == ["error"] || known_limits.iter().any(|w| error.contains(w)) => {
            }
            Err(error) => differences.push(format!("seed {seed}: {error}")),
            Ok(_) if theirs == ["error"] => differences.push(format!("Java refuses {regex}")),
            Ok(mut lexer) => {
                compared += 1;
                let mut pairs = inputs.iter().zip(&theirs);
                let found = pairs.find(|(input, java)| first_match(&mut lexer, input) != **java);
                differences.extend(found.map(|(input, java)| {
                    format!("seed {seed}: in Java {regex} matches {java:?} of {input:?}")
                }));
            }
        }
    }
    differences.sort_by_key(String::len);
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    println!("{compared} regexes were compared");
    assert!(compared > seeds(1500).end / 2, "only {compared} regexes were compared");
}

/// Characters whose properties Unicode changed between Java 17's tables and ANTLR's.
const CHANGED: &str =
    "\u{C04}\u{F82}\u{F83}\u{10FC}\u{1734}\u{AB69}\u{11080}\u{11081}\u{16FE2}\u{16FE3}";

const PROPERTIES: &str =
    "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po S Sm Sc Sk So
    Z Zs Zl Zp C Cc Cf Cn LC LD L1 all ASCII Lower Upper Alpha Digit Alnum Punct Graph Print Blank
    Cntrl XDigit Space javaLowerCase javaUpperCase javaTitleCase javaAlphabetic javaIdeographic
    javaDigit javaDefined javaLetter javaLetterOrDigit javaJavaIdentifierStart
    javaJavaIdentifierPart javaUnicodeIdentifierStart javaUnicodeIdentifierPart
    javaIdentifierIgnorable javaSpaceChar javaWhitespace javaISOControl javaMirrored IsAlphabetic
    IsAssigned IsControl IsHexDigit IsHex_Digit IsIdeographic IsJoin_Control IsLetter IsLowercase
    IsUppercase IsTitlecase IsNoncharacter_Code_Point IsPunctuation IsWhite_Space IsWord IsAlpha
    IsLower IsUpper IsSpace IsPunct IsXDigit IsAlnum IsCntrl IsDigit IsBlank IsGraph IsPrint IsL
    IsASCII IsLETTER IsjavaDigit gc=Nd general_category=Alpha sc=Grek Script=han IsCommon
    blk=BasicLatin block=Latin-1Supplement InGreekandCoptic Letter lu Greek IsEmoji gc=Letter";

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn named_classes_hold_what_they_do_in_java() {
    let mut judge = Judge::start();
    let all = judge.ask(&["characters"]).concat().replace(|c| CHANGED.contains(c), "");
    // Usually a sample; with MSLL_SEEDS=1000, every character.
    let step = 1000_u64.div_ceil(seeds(12).end) as usize;
    let sample: String = all.chars().take(256).chain(all.chars().skip(256).step_by(step)).collect();
    let names = judge.ask(&["names"]);
    let names = names.iter().map(String::as_str).chain(PROPERTIES.split_whitespace());
    let with_flags = r"\h \v (?U)\w (?U)\d (?U)\s (?U)\p{Graph} (?U)\p{alpha} (?i)\p{Lt}
        (?i)\p{IsLower} (?i)\p{javaUpperCase} (?iU)\P{Upper} (?iu)[a-z] (?iu)[À-ɏ] (?iu)[Ͱ-ԯ]
        (?iu)[ßµÿiσǅᾀ]";
    let classes = names
        .map(|name| format!(r"\p{{{name}}}"))
        .chain(with_flags.split_whitespace().map(str::to_owned));
    let mut differences = Vec::new();
    for class in classes {
        let theirs = judge.ask(&["keep", &class, &sample]).concat();
        let ours = lexer(&format!("{class}+")).map_or("error".to_owned(), |mut lexer| {
            let parse = lexer.parse(&sample);
            let tokens = parse.tree().unwrap().children().filter(|own| own.token() == Some("A"));
            tokens.map(|token| token.text().to_owned()).collect()
        });
        if ours != theirs {
            let [ours, theirs] = [ours, theirs]
                .map(|members| members.chars().collect::<std::collections::BTreeSet<_>>());
            let codes = ours.symmetric_difference(&theirs).take(12).map(|&own| u32::from(own));
            differences.push(format!("{class}: {:X?}", codes.collect::<Vec<_>>()));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
