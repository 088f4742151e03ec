//! Seeded random grammars of several files: imports that override, modes, vocabularies and halves.
//!
//! Names and literals come from small pools, so that the files often collide.

use std::fmt;

use fastrand::Rng;

const TOKENS: [&str; 9] = ["A", "B", "C", "D", "E", "F", "G", "H", "I"];
const RULES: [&str; 3] = ["p", "q", "r"];
const MODES: [&str; 5] = ["M", "M", "N", "N", "DEFAULT_MODE"];
const LITERALS: [&str; 8] = ["'a'", "'b'", "'c'", "'d'", "'ab'", "'='", "'=1'", "'\\u0061'"];
const PATTERNS: [&str; 6] = ["[a-c]", "[cd]+", "'a' 'b'?", ".", "[=1]", "('b' | 'dd')"];
const PIECES: [&str; 8] = ["a", "a", "b", "c", "d", "ab", "=", "=1"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Lexer,
    Parser,
    Combined,
}

pub struct File {
    pub name: String,
    pub text: String,
    /// Whether it must be named on ANTLR's command line.
    pub is_generated: bool,
}

/// The grammar `T`, whose start rule is `s` unless it is a lexer, and the files that it needs.
pub struct Family {
    pub files: Vec<File>,
    pub has_parser: bool,
}

impl Family {
    pub fn new(random: &mut Rng) -> Family {
        let kind = pick(random, &[Kind::Lexer, Kind::Parser, Kind::Parser, Kind::Combined]);
        let mut maker = Maker { random, files: Vec::new(), known: Known::default(), imports: 0 };
        let mut vocabulary = maker.one_in(4).then(|| maker.vocabulary());
        if kind == Kind::Parser {
            let lexer_kind = if maker.one_in(6) { Kind::Combined } else { Kind::Lexer };
            maker.root("L", lexer_kind, vocabulary);
            let is_by_lexer = lexer_kind == Kind::Combined && maker.one_in(2);
            vocabulary = Some(if is_by_lexer { "LLexer" } else { "L" });
        }
        maker.root("T", kind, vocabulary);
        Family { files: maker.files, has_parser: kind != Kind::Lexer }
    }

    pub fn input(random: &mut Rng) -> String {
        (0..random.usize(1..5)).map(|_| pick(random, &PIECES)).collect()
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.files.iter().try_for_each(|file| writeln!(f, "{}: {}", file.name, file.text))
    }
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// What the files so far define. Uses mostly draw on it, so that many families are valid.
#[derive(Default)]
struct Known {
    tokens: Vec<&'static str>,
    literals: Vec<&'static str>,
    rules: Vec<&'static str>,
    modes: Vec<&'static str>,
    channels: Vec<&'static str>,
    imports: Vec<(String, Kind)>,
}

struct Maker<'a> {
    random: &'a mut Rng,
    files: Vec<File>,
    known: Known,
    imports: usize,
}

impl Maker<'_> {
    fn one_in(&mut self, count: usize) -> bool {
        self.random.usize(..count) == 0
    }

    /// Mostly one of `known`, else one of `all`.
    fn mostly(&mut self, known: Vec<&'static str>, all: &[&'static str]) -> &'static str {
        let choices = if known.is_empty() || self.one_in(20) { all } else { &known };
        pick(self.random, choices)
    }

    fn token(&mut self) -> &'static str {
        self.mostly(self.known.tokens.clone(), &TOKENS)
    }

    fn vocabulary(&mut self) -> &'static str {
        if self.one_in(2) {
            self.root("V", Kind::Lexer, None);
            return "V";
        }
        let mut text = String::new();
        let mut number = 0;
        for name in self.random.choose_multiple(TOKENS, 3) {
            number += self.random.usize(1..3);
            text += &format!("{name}{}{number}\n", pick(self.random, &["=", "=", " = "]));
            if self.one_in(3) {
                text += &format!("{}={number}\n", pick(self.random, &LITERALS));
            }
            self.known.tokens.push(name);
        }
        self.files.push(File { name: "V.tokens".to_owned(), text, is_generated: false });
        "V"
    }

    fn root(&mut self, name: &str, kind: Kind, vocabulary: Option<&str>) {
        self.known = Known {
            tokens: std::mem::take(&mut self.known.tokens),
            literals: std::mem::take(&mut self.known.literals),
            ..Known::default()
        };
        let options = vocabulary.map(|name| format!("options {{ tokenVocab = {name}; }} "));
        let mut text = header(name, kind) + &options.unwrap_or_default();
        text += &self.body(kind, kind, 0);
        self.files.push(File { name: format!("{name}.g4"), text, is_generated: true });
    }

    fn import(&mut self, importer: Kind, root: Kind, depth: usize) -> String {
        let kind = match importer {
            Kind::Combined => pick(self.random, &[Kind::Lexer, Kind::Parser, Kind::Combined]),
            _ if self.one_in(40) => pick(self.random, &[Kind::Lexer, Kind::Parser, Kind::Combined]),
            same => same,
        };
        let earlier = self.known.imports.iter().find(|(_, other)| *other == kind).cloned();
        if let Some((name, _)) = earlier
            && self.one_in(5)
        {
            return name;
        }
        self.imports += 1;
        let name = format!("I{}", self.imports);
        let mut text = header(&name, kind);
        if self.one_in(15) {
            text += "options { caseInsensitive = true; } ";
        }
        text += &self.body(kind, root, depth);
        self.known.imports.push((name.clone(), kind));
        self.files.push(File { name: format!("{name}.g4"), text, is_generated: false });
        name
    }

    /// All that follows the header and the options. `depth` counts the imports that led here.
    fn body(&mut self, kind: Kind, root: Kind, depth: usize) -> String {
        let mut text = String::new();
        if depth < 2 && self.one_in(2 + depth) {
            let count = self.random.usize(1..3);
            let names: Vec<_> = (0..count).map(|_| self.import(kind, root, depth + 1)).collect();
            text += &format!("import {}; ", names.join(", "));
        }
        if self.one_in(5) {
            let names = [pick(self.random, &TOKENS), pick(self.random, &["X", "Y"])];
            text += &format!("tokens {{ {} }} ", names.join(", "));
            self.known.tokens.extend(names);
        }
        let rarity = if kind == Kind::Lexer && root == Kind::Lexer { 1 } else { 15 };
        if self.one_in(4 * rarity) {
            let names = [pick(self.random, &["U", "W"]), pick(self.random, &["Z", "U"])];
            text += &format!("channels {{ {} }} ", names.join(", "));
            self.known.channels.extend(names);
        }
        let mut lexer_rules = String::new();
        if kind == Kind::Lexer || (kind == Kind::Combined && !self.one_in(6)) {
            let has_modes = kind == Kind::Lexer && self.one_in(2 * rarity);
            lexer_rules = self.lexer_rules(has_modes);
        }
        if kind != Kind::Lexer {
            text += &self.parser_rules(root, depth == 0);
        }
        text + &lexer_rules
    }

    fn lexer_rules(&mut self, has_modes: bool) -> String {
        let count = if has_modes { self.random.usize(1..3) } else { 0 };
        let modes: Vec<_> = (0..count).map(|_| pick(self.random, &MODES)).collect();
        self.known.modes.extend(&modes);
        let mut names = TOKENS.to_vec();
        self.random.shuffle(&mut names);
        let mut text = String::new();
        for _ in 0..self.random.usize(1..4) {
            text += &self.lexer_rule(names.remove(0));
        }
        for mode in modes {
            text += &format!("mode {mode}; ");
            // Overriding from a mode is an error, which should not crowd out the rest.
            if !self.one_in(4) {
                names.sort_by_key(|name| self.known.tokens.contains(name));
            }
            let count = if self.one_in(15) { 0 } else { self.random.usize(1..3) };
            for _ in 0..count {
                text += &self.lexer_rule(names.remove(0));
            }
        }
        text
    }

    fn lexer_rule(&mut self, name: &'static str) -> String {
        let body = if self.one_in(2) {
            let literal = pick(self.random, &LITERALS);
            self.known.literals.push(literal);
            literal.to_owned()
        } else if self.one_in(12) {
            format!("'d' {}", self.token())
        } else {
            pick(self.random, &PATTERNS).to_owned()
        };
        if self.one_in(15) {
            return format!("fragment {name} : {body} ; ");
        }
        let mut commands: Vec<_> =
            (0..pick(self.random, &[0, 0, 0, 0, 1, 1, 2])).map(|_| self.command()).collect();
        // A known gap: if the input ends in such a rule, ANTLR lists `EOF` on its channel.
        if commands.iter().any(|command| command == "more") {
            commands.retain(|command| !command.starts_with("channel"));
        }
        self.known.tokens.push(name);
        let arrow = if commands.is_empty() { "" } else { " -> " };
        format!("{name} : {body}{arrow}{} ; ", commands.join(", "))
    }

    fn command(&mut self) -> String {
        match self.random.usize(..12) {
            0 => "skip".to_owned(),
            1..3 => "more".to_owned(),
            3..5 if !self.known.tokens.is_empty() => format!("type({})", self.token()),
            5 => format!("type({})", pick(self.random, &["0", "1", "2", "30", "99999"])),
            6..8 if !self.known.channels.is_empty() => {
                format!("channel({})", self.mostly(self.known.channels.clone(), &["W", "3"]))
            }
            6.. if !self.known.modes.is_empty() => {
                let mode = self.mostly(self.known.modes.clone(), &MODES);
                format!("{}({mode})", pick(self.random, &["mode", "pushMode"]))
            }
            _ => "channel(HIDDEN)".to_owned(),
        }
    }

    fn parser_rules(&mut self, root: Kind, has_start: bool) -> String {
        let count = self.random.usize(1..3);
        let mut text = String::new();
        for name in self.random.choose_multiple(RULES, count) {
            let alts: Vec<_> = (0..self.random.usize(1..4)).map(|_| self.alt(root)).collect();
            text += &format!("{name} : {} ; ", alts.join(" | "));
            if !self.known.rules.contains(&name) {
                self.known.rules.push(name);
            }
        }
        if has_start {
            text = format!("s : ({})+ EOF ; {text}", self.known.rules.join(" | "));
        }
        text
    }

    fn alt(&mut self, root: Kind) -> String {
        let first = self.terminal(root);
        match self.random.usize(..8) {
            0 => format!("{first} {}", self.terminal(root)),
            1 if !self.known.rules.is_empty() => {
                format!("{first} {}?", pick(self.random, &self.known.rules))
            }
            _ => first.to_owned(),
        }
    }

    fn terminal(&mut self, root: Kind) -> &'static str {
        match root {
            Kind::Combined if self.one_in(3) => pick(self.random, &LITERALS),
            _ if self.one_in(8) => self.mostly(self.known.literals.clone(), &LITERALS),
            _ => self.token(),
        }
    }
}

fn header(name: &str, kind: Kind) -> String {
    let prefix = match kind {
        Kind::Lexer => "lexer ",
        Kind::Parser => "parser ",
        Kind::Combined => "",
    };
    format!("{prefix}grammar {name}; ")
}
