//! Seeded random regexes in all of Java's syntax, and inputs for them.

use fastrand::Rng;

/// Stands for the dialect's `$`, which is Java's `(?m:$)`.
pub const LINE_END: &str = "§";

/// One of the words of `list`.
fn pick(random: &mut Rng, list: &'static str) -> &'static str {
    let words: Vec<&str> = list.split_whitespace().collect();
    words[random.usize(..words.len())]
}

pub fn regex(random: &mut Rng) -> String {
    let flags = match random.usize(..3) {
        0 => pick(random, "(?i) (?iu) (?m) (?s) (?x) (?U) (?iU) (?d) (?dm)"),
        _ => "",
    };
    // With few letters, alternatives and loops compete for the same text.
    let is_plain = random.bool();
    flags.to_owned() + &Writer { random, is_plain }.choice(0)
}

pub fn input(random: &mut Rng) -> String {
    let all: Vec<char> = "aaabbbAB_1 -&]\r\r\n\néÉ\u{301}ſK٣\u{85}".chars().collect();
    let alphabet = if random.bool() { &all[..6] } else { &all[..] };
    (0..random.usize(1..7)).map(|_| alphabet[random.usize(..alphabet.len())]).collect()
}

struct Writer<'a> {
    random: &'a mut Rng,
    is_plain: bool,
}

impl Writer<'_> {
    fn choice(&mut self, depth: usize) -> String {
        let count = [1, 1, 2, 3][self.random.usize(..4)];
        (0..count).map(|_| self.sequence(depth)).collect::<Vec<_>>().join("|")
    }

    fn sequence(&mut self, depth: usize) -> String {
        let count = self.random.usize(usize::from(depth == 0)..4);
        (0..count).map(|_| self.part(depth)).collect()
    }

    fn part(&mut self, depth: usize) -> String {
        let atom = match self.random.usize(..16) {
            0..4 if depth < 3 => {
                let opening = pick(self.random, "( ( (?: (?: (?: (?> (?= (?! (?i: (?-i:");
                format!("{opening}{})", self.choice(depth + 1))
            }
            4 => {
                let behind = pick(self.random, r"a b|ab a.?? [^a] \w{1,2} a\b");
                format!("{}{behind})", pick(self.random, "(?<= (?<!"))
            }
            _ if self.is_plain => pick(self.random, "a a b b . [ab]").to_owned(),
            5..7 => pick(self.random, r"\b \b \B ^ § § \A \G \z \Z").to_owned(),
            7 => return pick(self.random, r"(?i) (?-i) (?m) (?s) (?u) (?x) \R{2} \R+").to_owned(),
            8..11 => self.class(0),
            11 => [".", " ", "]", "}", r"\Qa.\E"][self.random.usize(..5)].to_owned(),
            _ => self.member().to_owned(),
        };
        if self.random.bool() {
            return atom;
        }
        let times = pick(self.random, "? ? * * + + {2} {0,2} {1,3} {2,} {0} {1}");
        atom + times + ["", "", "?", "+"][self.random.usize(..4)]
    }

    fn member(&mut self) -> &'static str {
        pick(
            self.random,
            r"a a b A _ é k s - & \r \n \x61 \x{e9} \u0041 \0141 \0401 \cJ \- \Q]\E \w \W \d \D \s
              \S \h \v \V \pL \PL \p{Lu} \P{Ll} \p{Lower} \P{Lower} \p{IsPunct} \p{gc=Mn} \p{Alnum}
              \p{javaUpperCase} \p{IsLatin} \P{InBasicLatin}",
        )
    }

    fn class(&mut self, depth: usize) -> String {
        let mut text = pick(self.random, "[ [ [ [^ [^ []").to_owned();
        for _ in 0..self.random.usize(1..4) {
            text += &match self.random.usize(..10) {
                0 if depth < 2 => self.class(depth + 1),
                1 => format!("{}&&{}", self.member(), self.member()),
                2 if depth < 2 => format!("{}&&{}", self.member(), self.class(depth + 1)),
                3..5 => pick(self.random, r"a-z A-Z Z-a à-ÿ \n-\r \v-a !-- \Qa-b\E").to_owned(),
                _ => self.member().to_owned(),
            };
        }
        text + "]"
    }
}
