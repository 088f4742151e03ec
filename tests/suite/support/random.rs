//! Seeded random grammars, and sentences of them.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use fastrand::Rng;

const TOKENS: [char; 4] = ['a', 'b', 'c', 'd'];

#[derive(Clone, Debug)]
pub enum Part {
    Token(char),
    /// `~'a'`
    Not(char),
    Eof,
    Rule(usize),
    Group(Vec<Vec<Part>>),
    /// The body, `?`, `*` or `+`, and whether it is greedy.
    Repeat(Box<Part>, char, bool),
    /// `<assoc=right>`, first in an alternative.
    Right,
}

/// Parser rules `r0`, `r1`, … over tokens of one letter.
#[derive(Clone, Debug)]
pub struct RandomGrammar {
    pub rules: Vec<Vec<Vec<Part>>>,
}

impl RandomGrammar {
    /// `r0` is the start rule, and ends in `EOF`.
    pub fn new(random: &mut Rng, has_operators: bool) -> RandomGrammar {
        let count = random.usize(2..6);
        let mut rules = vec![vec![vec![Part::Rule(1), Part::Eof]]];
        for id in 1..count {
            let mut alts: Vec<_> =
                (0..random.usize(1..4)).map(|_| sequence(random, id, count, 0)).collect();
            if has_operators && random.bool() {
                alts.retain(|alt| !alt.is_empty());
                alts.push(vec![Part::Token(letter(random))]);
                for _ in 0..random.usize(1..5) {
                    alts.insert(random.usize(..=alts.len()), operator(random, id, count));
                }
            }
            rules.push(alts);
        }
        RandomGrammar { rules }
    }

    /// Any rule may start with any other, and any loop may be able to match nothing.
    pub fn tangled(random: &mut Rng) -> RandomGrammar {
        let count = random.usize(2..5);
        let mut rules = vec![vec![vec![Part::Rule(1), Part::Eof]]];
        for _ in 1..count {
            let mut alts: Vec<_> =
                (0..random.usize(1..3)).map(|_| sequence(random, 0, count, 1)).collect();
            alts.push(vec![Part::Token(letter(random))]);
            rules.push(alts);
        }
        RandomGrammar { rules }
    }

    /// `r0` need not end in `EOF`, any rule may hold `EOF`, and `r0` may be used by other rules,
    /// among them one that nothing uses.
    pub fn with_loose_ends(random: &mut Rng) -> RandomGrammar {
        let has_operators = random.usize(..3) == 0;
        let mut rules = RandomGrammar::new(random, has_operators).rules;
        if random.bool() {
            rules[0][0].pop();
        }
        for alts in &mut rules[1..] {
            let last = match random.usize(..10) {
                0 => Part::Eof,
                1 => Part::Repeat(Box::new(Part::Eof), '?', true),
                2 => Part::Group(vec![vec![Part::Token(letter(random))], vec![Part::Eof]]),
                3 => {
                    alts.insert(random.usize(..=alts.len()), vec![Part::Eof]);
                    continue;
                }
                _ => continue,
            };
            let at = random.usize(..alts.len());
            alts[at].push(last);
        }
        let (open, close) = (Part::Token(letter(random)), Part::Token(letter(random)));
        let other = Part::Rule(random.usize(1..rules.len()));
        match random.usize(..6) {
            0 => {}
            1 => rules[1].push(vec![open, Part::Rule(0), close]),
            2 => rules.push(vec![vec![Part::Rule(0), close], vec![open, other]]),
            3 => rules.push(vec![vec![Part::Rule(0), close], vec![other, open]]),
            _ => rules.push(vec![vec![Part::Rule(0), close]]),
        }
        RandomGrammar { rules }
    }

    /// All sentences of at most `longest` tokens, by plain iteration to a fixed point.
    pub fn language(&self, longest: usize) -> BTreeSet<String> {
        let mut known = vec![BTreeSet::new(); self.rules.len()];
        loop {
            let next: Vec<_> = self
                .rules
                .iter()
                .map(|alts| words(&Part::Group(alts.clone()), &known, longest))
                .collect();
            if next == known {
                return known.swap_remove(0);
            }
            known = next;
        }
    }

    /// Mostly a sentence; a third of the time one with a token dropped, added or changed.
    pub fn input(&self, random: &mut Rng, longest: usize) -> String {
        let (mut text, mut work, mut steps) = (String::new(), vec![Part::Rule(0)], 0);
        while let Some(part) = work.pop().filter(|_| text.len() < longest && steps < 200) {
            steps += 1;
            match part {
                Part::Token(token) => text.push(token),
                Part::Not(_) => text.push(letter(random)),
                Part::Rule(id) => work.push(Part::Group(self.rules[id].clone())),
                Part::Group(mut alts) => {
                    let shortest =
                        (0..alts.len()).min_by_key(|&at| alts[at].len()).filter(|_| steps > 25);
                    work.extend(
                        alts.swap_remove(shortest.unwrap_or_else(|| random.usize(..alts.len())))
                            .into_iter()
                            .rev(),
                    );
                }
                Part::Repeat(body, times, _) => {
                    let count =
                        random.usize(usize::from(times == '+')..if times == '?' { 2 } else { 3 });
                    work.extend(std::iter::repeat_n(*body, count));
                }
                Part::Eof | Part::Right => {}
            }
        }
        if random.usize(..3) == 0 {
            let at = random.usize(..=text.len());
            let end = text.len().min(at + random.usize(..2));
            text.replace_range(at..end, &letter(random).to_string()[..random.usize(..2)]);
        }
        text
    }
}

fn words(part: &Part, rules: &[BTreeSet<String>], longest: usize) -> BTreeSet<String> {
    let empty = || BTreeSet::from([String::new()]);
    let then = |heads: BTreeSet<String>, part: &Part| {
        let tails = words(part, rules, longest);
        heads
            .iter()
            .flat_map(|head| {
                tails
                    .iter()
                    .filter(|tail| head.len() + tail.len() <= longest)
                    .map(move |tail| format!("{head}{tail}"))
            })
            .collect::<BTreeSet<_>>()
    };
    match part {
        Part::Token(token) => [token.to_string()].into(),
        Part::Not(token) => {
            TOKENS.iter().filter(|other| *other != token).map(char::to_string).collect()
        }
        Part::Eof | Part::Right => empty(),
        Part::Rule(id) => rules[*id].clone(),
        Part::Group(alts) => alts.iter().flat_map(|alt| alt.iter().fold(empty(), then)).collect(),
        Part::Repeat(body, times, _) => {
            let rounds =
                std::iter::successors(Some(empty()), |last| Some(then(last.clone(), body)));
            rounds
                .take(if *times == '?' { 2 } else { longest + 1 })
                .skip(usize::from(*times == '+'))
                .flatten()
                .collect()
        }
    }
}

fn letter(random: &mut Rng) -> char {
    TOKENS[random.usize(..TOKENS.len())]
}

/// A rule starts only with later rules, which makes left recursion rare.
fn sequence(random: &mut Rng, id: usize, count: usize, depth: usize) -> Vec<Part> {
    let length = if random.usize(..8) == 0 { 0 } else { random.usize(1..4) };
    let part = |at| {
        let first_rule = if at == 0 { id + 1 } else { 1 };
        let atom = match random.usize(..12) {
            0..4 if first_rule < count => Part::Rule(random.usize(first_rule..count)),
            4..6 if depth < 2 => Part::Group(
                (0..random.usize(1..3)).map(|_| sequence(random, id, count, depth + 1)).collect(),
            ),
            6 => Part::Not(letter(random)),
            _ => Part::Token(letter(random)),
        };
        match random.usize(..9) {
            times @ 0..3 => {
                Part::Repeat(Box::new(atom), ['?', '*', '+'][times], random.usize(..4) > 0)
            }
            _ => atom,
        }
    };
    (0..length).map(part).collect()
}

fn operator(random: &mut Rng, id: usize, count: usize) -> Vec<Part> {
    let (own, [first, second]) = (|| Part::Rule(id), [(); 2].map(|()| Part::Token(letter(random))));
    match random.usize(..9) {
        0 => vec![first, own()],
        1 => vec![own(), first],
        2 => vec![Part::Right, own(), first, own()],
        3 => vec![own(), first, own(), second, own()],
        4 => vec![own(), first, Part::Rule(random.usize(1..count)), second],
        5 => vec![first, own(), second, own()],
        6 => vec![own(), own()],
        _ => vec![own(), first, own()],
    }
}

fn write_alts(out: &mut impl Write, alts: &[Vec<Part>]) -> fmt::Result {
    let alts: Vec<String> = alts
        .iter()
        .map(|alt| alt.iter().map(Part::to_string).collect::<Vec<_>>().join(" "))
        .collect();
    out.write_str(&alts.join(" | "))
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Part::Token(token) => write!(f, "'{token}'"),
            Part::Not(token) => write!(f, "~'{token}'"),
            Part::Eof => f.write_str("EOF"),
            Part::Rule(id) => write!(f, "r{id}"),
            Part::Group(alts) => {
                f.write_str("(").and_then(|()| write_alts(f, alts)).and_then(|()| f.write_str(")"))
            }
            Part::Repeat(body, times, greedy) => {
                write!(f, "{body}{times}{}", if *greedy { "" } else { "?" })
            }
            Part::Right => f.write_str("<assoc=right>"),
        }
    }
}

impl fmt::Display for RandomGrammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "grammar T;")?;
        for (id, alts) in self.rules.iter().enumerate() {
            write!(f, "r{id} : ")?;
            write_alts(f, alts)?;
            writeln!(f, " ;")?;
        }
        TOKENS
            .iter()
            .try_for_each(|token| writeln!(f, "{} : '{token}' ;", token.to_ascii_uppercase()))
    }
}
