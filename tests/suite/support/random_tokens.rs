//! Seeded random lexers, in both formats, and inputs for them.

use std::fmt::Write;

use fastrand::Rng;

/// A lexer grammar `T` with two modes, non-greedy loops, recursion, `EOF` and every command.
pub fn lexer_grammar(random: &mut Rng) -> String {
    let mut text = format!(
        "lexer grammar T;\noptions {{ caseInsensitive = {}; }}\ntokens {{ X }}\n",
        random.usize(..4) == 0
    );
    let commands = [
        "skip",
        "more",
        "type(X)",
        "channel(HIDDEN)",
        "pushMode(M)",
        "mode(DEFAULT_MODE)",
        "more, mode(M)",
        "popMode",
    ];
    for id in 0..random.usize(4..8) {
        let command = if random.usize(..3) == 0 {
            format!(" -> {}", commands[random.usize(..commands.len())])
        } else {
            String::new()
        };
        let (mode, first) = (if id == 3 { "mode M;\n" } else { "" }, character(random));
        let _ = writeln!(text, "{mode}R{id} : {first} {}{command} ;", lexer_sequence(random, 0));
    }
    text + &format!(
        "fragment F : {} {} | {} ;\n",
        character(random),
        lexer_sequence(random, 1),
        character(random)
    )
}

fn character(random: &mut Rng) -> &'static str {
    let choices = [
        "'a'",
        "'b'",
        "'c'",
        "'ab'",
        "[a-b]",
        "[bé]",
        "~'a'",
        "~[bc]",
        ".",
        "'A'..'B'",
        "[\\p{Lu}]",
        "'\\n'",
        "'\\u{1F600}'",
    ];
    choices[random.usize(..choices.len())]
}

fn lexer_sequence(random: &mut Rng, depth: usize) -> String {
    let count = random.usize(..4);
    let part = |_| {
        let atom = match random.usize(..14) {
            0..3 if depth < 2 => format!(
                "({} {} | {})",
                character(random),
                lexer_sequence(random, depth + 1),
                character(random)
            ),
            3 => "F".to_owned(),
            4 => format!("R{}", random.usize(..4)),
            5 => return "('\\n' | EOF)".to_owned(),
            _ => character(random).to_owned(),
        };
        atom + ["", "", "", "?", "*", "+", "??", "*?", "+?"][random.usize(..9)]
    };
    (0..count).map(part).collect::<Vec<_>>().join(" ")
}

pub fn lexer_input(random: &mut Rng) -> String {
    let alphabet: Vec<char> = "aaaabbbccABÉé\n😀".chars().collect();
    (0..random.usize(..16)).map(|_| alphabet[random.usize(..alphabet.len())]).collect()
}

/// A `.gm` grammar with regex tokens, primed and repeated rules, partial labels and built-in tokens.
pub fn dialect_grammar(random: &mut Rng, has_looks: bool) -> String {
    let items = ["R0", "R1", "R2", "KEY", "'+'", "\"ba\"", "COMMA", "more'", "'(' s ')'"];
    let mut alts = |label: &str| {
        let mut alt = || {
            (0..random.usize(1..3))
                .map(|_| {
                    format!(
                        "({}){}",
                        items[random.usize(..items.len())],
                        ["", "", "?", "*"][random.usize(..4)]
                    )
                })
                .collect::<Vec<_>>()
                .join(" ")
        };
        format!("R0 {} {label}\n | R1 {}", alt(), alt())
    };
    let mut text = format!(
        "s : item* ;\n<item> : {} ;\nmore' : {} | R2 ;\nitem : R2 | KEY | '+' ;\n",
        alts("# the first"),
        alts("")
    );
    for id in 0..3 {
        let _ = writeln!(
            text,
            "R{id} : /\"{}{}\"/ ;",
            ["a", "b", "[abc]"][id],
            regex(random, 0, has_looks)
        );
    }
    text + "KEY : 'ab' ;\n"
}

fn regex(random: &mut Rng, depth: usize, has_looks: bool) -> String {
    let count = random.usize(1..4);
    let part = |_| {
        let atom = match random.usize(..10) {
            0..3 if depth < 2 => format!(
                "({}|{})",
                regex(random, depth + 1, has_looks),
                regex(random, depth + 1, has_looks)
            ),
            3..5 if has_looks => {
                return [r"\b", "(?!a)", "(?=[bc])", "$", "(?<!b)", "c*+"][random.usize(..6)]
                    .to_owned();
            }
            _ => ["a", "b", "c", "[ab]", r"\w", "[^a ]"][random.usize(..6)].to_owned(),
        };
        atom + ["", "", "", "?", "*", "+", "*?", "{1,2}"][random.usize(..8)]
    };
    (0..count).map(part).collect()
}

pub fn dialect_input(random: &mut Rng) -> String {
    (0..random.usize(..9)).map(|_| b"aaaabbbbcc  +,\n"[random.usize(..15)] as char).collect()
}
