//! The programs of the interpreter's language tests, with words changed. A fuzz target shares this.

const PROGRAMS: [&str; 4] = [
    include_str!("../../../src/java/tests/language/values.java"),
    include_str!("../../../src/java/tests/language/control.java"),
    include_str!("../../../src/java/tests/language/classes.java"),
    include_str!("../../../src/java/tests/language/calls.java"),
];

const CASE: &str = include_str!("../../../src/java/tests/harness/Case.java");

/// A word mostly gives way to one of its own family, so that the text still parses.
const FAMILIES: [&str; 6] = [
    "null true 0 -1 2147483647 -2147483648 1L 0.5 'a' \"\" this int.class Object::new (()->1)",
    "boolean byte char int long float double void var Object String Integer Runnable int[] T",
    "+ - * / % & | ^ << >>> < >= == != && || = += >>=",
    "static final abstract private native default public",
    "class interface enum",
    "break continue return throw yield",
];

fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn is_number_part(character: char) -> bool {
    is_word_part(character) || character == '.'
}

fn is_operator_part(character: char) -> bool {
    "+-*/%&|^<>=!:.".contains(character)
}

/// Spaces stay with the word before them.
fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let rest = match first {
            '"' | '\'' => text[1..].split_once(first).map_or("", |(_, rest)| rest),
            _ if first.is_ascii_digit() => text.trim_start_matches(is_number_part),
            _ if is_word_part(first) => text.trim_start_matches(is_word_part),
            _ if is_operator_part(first) => text.trim_start_matches(is_operator_part),
            _ => &text[first.len_utf8()..],
        };
        let (word, rest) = text.split_at(text.len() - rest.trim_start().len());
        words.push(word);
        text = rest;
    }
    words
}

fn replacements<'a>(word: &str, words: &[&'a str]) -> Vec<&'a str> {
    let is_name = |word: &str| word.starts_with(char::is_alphabetic);
    let starts_upper = |word: &str| word.starts_with(char::is_uppercase);
    let family = FAMILIES.iter().find(|family| family.split(' ').any(|member| member == word));
    match family {
        Some(family) => family.split(' ').collect(),
        None if word.starts_with(|first: char| first.is_ascii_digit() || "\"'".contains(first)) => {
            FAMILIES[0].split(' ').collect()
        }
        None if is_name(word) => {
            let is_alike =
                |other: &&str| is_name(other) && starts_upper(other) == starts_upper(word);
            words.iter().copied().filter(is_alike).collect()
        }
        None => Vec::new(),
    }
}

/// Members for `java_chain`. The first choice is of a program, and each pair after it of an edit.
pub fn members(choices: &[u16]) -> String {
    let classes: Vec<_> = PROGRAMS.iter().flat_map(|file| file.split("\nclass ").skip(1)).collect();
    let class = classes[choices.first().map_or(0, |&choice| usize::from(choice)) % classes.len()];
    let original = words(class);
    let mut words: Vec<_> = original.iter().map(|&word| word.to_owned()).collect();
    let name = original[0];
    for edit in choices.get(1..).unwrap_or_default().chunks_exact(2) {
        let [place, choice] = [edit[0], edit[1]].map(usize::from);
        let place = place % words.len();
        let mut candidates = replacements(original[place].trim(), &original);
        if choice % 16 == 0 {
            candidates.clone_from(&original);
        }
        if !candidates.is_empty() {
            words[place] = format!(" {} ", candidates[choice / 16 % candidates.len()]);
        }
    }
    format!("static {CASE} static class {} void run() {{ new {name}().run(); }}", words.concat())
}
