//! Notation from regular expressions, which ANTLR accepts with another meaning.

use crate::check::Context;
use crate::read::grammar::chars::{self, Piece};
use crate::read::syntax::Format;
use crate::read::syntax::ast::{Alt, Atom, Element, Rule, Text, Times};
use crate::source::{Finding, Span, code, words};

/// A set with this many marks is a list of marks, among which `^` and `|` are at home.
const MANY_MARKS: usize = 5;

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let members = context.model.units.iter().flat_map(|unit| &unit.rules);
    for member in members.filter(|member| member.format == Format::Antlr) {
        member.rule.walk(&mut |element| match &element.atom {
            Atom::Set(set) => found.extend(
                habit_in(set, Usage::of(element, &member.rule)).map(|habit| describe(habit, set)),
            ),
            Atom::Literal(literal) => found.extend(quoted_pattern(literal)),
            _ => {}
        });
        member.rule.walk_alts(&mut |alt, _| counted_repeats(context, alt, found));
    }
}

enum Habit {
    /// `[^"]`
    Caret,
    /// `[:alpha:]`
    PosixClass(&'static str),
    /// `['a'-'z']`
    Quotes,
    /// `[a..z]`
    Dots,
    /// `[a|b]` or `[a-z, A-Z]`, with the separator
    Separator(char),
    /// `[true|false]`
    Words,
    /// `[A-z]`
    AcrossCases(Span),
    /// `[+-/]`
    Hyphen { span: Span, first: char, last: char },
}

/// How a rule uses a set.
#[derive(Clone, Copy, PartialEq)]
enum Usage {
    WholeToken,
    Repeated,
    Once,
}

impl Usage {
    fn of(element: &Element, rule: &Rule) -> Usage {
        if element.suffix.is_some_and(|suffix| suffix.times != Times::Optional) {
            Usage::Repeated
        } else if element.span == rule.body_span() && !rule.fragment {
            Usage::WholeToken
        } else {
            Usage::Once
        }
    }
}

/// A character of a set, or a range of them.
#[derive(Clone, Copy)]
struct Item {
    first: char,
    last: char,
    span: Span,
}

impl Item {
    fn is(self, character: char) -> bool {
        self.first == character && self.last == character
    }

    fn is_one_of(self, characters: &str) -> bool {
        !self.is_range() && characters.contains(self.first)
    }

    fn is_range(self) -> bool {
        self.first != self.last
    }

    fn is_mark(self) -> bool {
        !self.is_range() && self.first.is_ascii_punctuation()
    }

    fn is_alphanumeric(self) -> bool {
        self.first.is_alphanumeric() && self.last.is_alphanumeric()
    }
}

fn items(set: &Text) -> Option<Vec<Item>> {
    let pieces = chars::set(set, Format::Antlr).ok()?.pieces;
    let character = |symbol| char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER);
    let item = |(piece, span)| match piece {
        Piece::Range(first, last) => Item { first: character(first), last: character(last), span },
        // For these habits a property counts as a range of letters.
        Piece::Class(_) => Item { first: 'a', last: 'z', span },
    };
    Some(pieces.into_iter().map(item).collect())
}

fn habit_in(set: &Text, usage: Usage) -> Option<Habit> {
    let items = items(set)?;
    let inner = set.inner();
    if inner.starts_with('^') && is_meant_as_negation(&items[1..], usage) {
        return Some(Habit::Caret);
    }
    if let Some(replacement) = crate::read::syntax::posix_class(&set.text) {
        return Some(Habit::PosixClass(replacement));
    }
    if has_quoted_members(inner) {
        return Some(Habit::Quotes);
    }
    if items.windows(4).any(is_dotted_range) {
        return Some(Habit::Dots);
    }
    separator(&items).or_else(|| items.iter().find_map(|&item| accidental_range(item, set)))
}

fn is_meant_as_negation(rest: &[Item], usage: Usage) -> bool {
    let marks = rest.iter().filter(|item| item.is_mark()).count();
    if rest.is_empty() || rest.iter().any(|item| item.is('^')) {
        return false;
    }
    let has_line_end = rest.iter().any(|item| item.is_one_of("\r\n"));
    let lists_operators = rest.iter().all(|item| item.is_one_of("~|&*/%+-=!<>?@$#_.:"));
    let is_repeated = usage == Usage::Repeated;
    // A token of one character, such as the arrows `[^v<>]`, lists what it can be.
    if usage == Usage::WholeToken
        && !rest.iter().any(|item| item.is_range() || item.is_one_of("'\" \t\r\n"))
    {
        return false;
    }
    if lists_operators {
        let is_in_comment = marks == 2 && rest.iter().all(|item| item.is_one_of("*/"));
        is_in_comment || (is_repeated && marks <= 2)
    } else {
        marks < MANY_MARKS || (has_line_end && is_repeated)
    }
}

/// Whether the set is made of `'x'` items, with at most separators between them.
fn has_quoted_members(inner: &str) -> bool {
    let parts: Vec<&str> = inner.split('\'').collect();
    let is_one_character =
        |part: &str| part.strip_prefix('\\').unwrap_or(part).chars().count() == 1;
    let mut quoted = parts.iter().skip(1).step_by(2);
    let mut between = parts.iter().step_by(2);
    parts.len() >= 3
        && parts.len() % 2 == 1
        && quoted.all(|part| is_one_character(part))
        && between.all(|part| part.chars().all(|mark| "-.,| ".contains(mark)))
}

fn is_dotted_range(items: &[Item]) -> bool {
    let is_end = |item: Item| item.is_alphanumeric() && !item.is_range();
    is_end(items[0]) && items[1].is('.') && items[2].is('.') && is_end(items[3])
}

fn separator(items: &[Item]) -> Option<Habit> {
    let [first, inside @ .., last] = items else { return None };
    let count = |mark| inside.iter().filter(|item| item.is(mark)).count();
    let separates = |mark| count(mark) > 0 && !first.is(mark) && !last.is(mark);
    if separates('|') {
        let is_word = |word: &[Item]| {
            word.len() > 1 && word.iter().all(|item| item.is_alphanumeric() && !item.is_range())
        };
        if items.split(|item| item.is('|')).all(is_word) {
            return Some(Habit::Words);
        }
        let is_plain = |item: &Item| item.is_alphanumeric() || item.is_one_of("|_+-'\" \t\r\n");
        if count('|') > 1 || items.iter().all(is_plain) {
            return Some(Habit::Separator('|'));
        }
    }
    if separates(',') {
        let is_plain = |item: &Item| item.is_alphanumeric() || item.is_one_of(", _");
        let is_single = |part: &[Item]| part.iter().filter(|item| !item.is(' ')).count() == 1;
        let is_list = items.split(|item| item.is(',')).all(is_single);
        if is_list && (count(',') > 1 || items.iter().all(is_plain)) {
            return Some(Habit::Separator(','));
        }
    }
    let is_one_range = |part: &[Item]| matches!(part, [only] if only.is_range());
    (separates(' ') && items.split(|item| item.is(' ')).all(is_one_range))
        .then_some(Habit::Separator(' '))
}

fn accidental_range(item: Item, set: &Text) -> Option<Habit> {
    let Item { first, last, span } = item;
    // Ends that are written as escapes were chosen for their numbers.
    let is_plain = span.range().len() == 3;
    match (first, last) {
        ('A', 'z') if is_plain => Some(Habit::AcrossCases(span)),
        ('+' | '.', '/' | '=' | '_') if is_plain && !set.text.contains("./") => {
            (last as u32 > first as u32 + 1).then_some(Habit::Hyphen { span, first, last })
        }
        _ => None,
    }
}

fn describe(habit: Habit, set: &Text) -> Finding {
    let finding = |span, message: &str| Finding::new(&code::REGEX_HABIT, span, message);
    let inner = set.inner();
    let rewrite = |finding: Finding, meant: String| {
        finding
            .help(format!("write `{meant}`"))
            .fix(format!("Change to `{meant}`"), [(set.span, meant)])
    };
    match habit {
        Habit::Caret => rewrite(
            finding(set.span, "a leading `^` does not negate a set")
                .label("this matches a caret, or one of the other characters")
                .note("if the caret is meant, put it later in the set"),
            format!("~[{}]", &inner[1..]),
        ),
        Habit::PosixClass(meant) => rewrite(
            finding(set.span, "ANTLR has no POSIX classes")
                .label("this matches a colon, or one of these letters"),
            format!("[{meant}]"),
        ),
        Habit::Quotes => finding(set.span, "quotes in a set are members of it")
            .label("this also matches `'`")
            .help("leave the quotes out, as in `[a-z]`, or the brackets, as in `'a'..'z'`"),
        Habit::Dots => rewrite(
            finding(set.span, "`..` makes no range in a set")
                .label("this matches the two ends and a dot"),
            set.text.replace("..", "-"),
        ),
        Habit::Separator(mark) => {
            let name = if mark == ' ' { "a space".to_owned() } else { format!("`{mark}`") };
            finding(set.span, &format!("{name} separates nothing in a set"))
                .label(format!("this also matches {name}"))
                .help("list the members with nothing between them; if it is meant, put it last")
        }
        Habit::Words => {
            let literals: Vec<String> = inner.split('|').map(|word| format!("'{word}'")).collect();
            rewrite(
                finding(set.span, "a set matches one character, not one of several words"),
                format!("({})", literals.join(" | ")),
            )
        }
        Habit::AcrossCases(span) => finding(span, "`A-z` holds more than letters")
            .label("this also matches [ \\ ] ^ _ and `")
            .help("write `A-Za-z`")
            .fix("Change to `A-Za-z`", [(span, "A-Za-z".to_owned())]),
        Habit::Hyphen { span, first, last } => {
            let all: String = (first..=last).collect();
            finding(span, "this hyphen makes a range")
                .label(format!("this matches each of {}", words::quote(&all)))
                .help("write `\\-` for a plain hyphen")
                .fix("Escape the hyphen", [(span.part(1..2), "\\-".to_owned())])
        }
    }
}

/// `'[a-z]+'`, `'a-z'` or `'\\d+'`
fn quoted_pattern(literal: &Text) -> Option<Finding> {
    let inner = literal.inner();
    let atom = inner.trim_end_matches(['+', '*', '?']);
    let suffix = &inner[atom.len()..];
    let has_range = ["a-z", "A-Z", "0-9", "1-9", "a-f", "A-F"].iter().any(|own| atom.contains(own));
    let meant = if has_range && atom.starts_with('[') && atom.ends_with(']') {
        inner.replace("[^", "~[")
    } else if has_range && inner.len() == 3 {
        format!("[{inner}]")
    } else if !suffix.is_empty() {
        let class = crate::read::syntax::shorthand_class(atom.strip_prefix("\\\\")?)?;
        format!("{class}{suffix}")
    } else {
        return None;
    };
    let message = format!("the literal {} is no pattern: it matches just that text", literal.text);
    Some(
        Finding::new(&code::REGEX_HABIT, literal.span, message)
            .help(format!("write `{meant}` without quotes, in a lexer rule")),
    )
}

/// `x{2}`, `x{2,}` or `x{2,3}`
struct Count {
    least: usize,
    most: Option<usize>,
}

impl Count {
    fn read(code: &str) -> Option<Count> {
        let number = |text: &str| text.trim().parse::<usize>().ok();
        Some(match code.split_once(',') {
            None => Count { least: number(code)?, most: number(code) },
            Some((least, most)) if most.trim().is_empty() => {
                Count { least: number(least)?, most: None }
            }
            Some(("", most)) => Count { least: 0, most: Some(number(most)?) },
            Some((least, most)) => Count { least: number(least)?, most: Some(number(most)?) },
        })
    }

    /// The same count in ANTLR's notation, if that is short.
    fn spelt_out(&self, atom: &str) -> Option<String> {
        let length = self.most.unwrap_or(self.least);
        if !(1..=8).contains(&length) || length < self.least {
            return None;
        }
        let mut parts = vec![atom.to_owned(); self.least];
        parts.resize(length, format!("{atom}?"));
        Some(parts.join(" ") + if self.most.is_none() { "+" } else { "" })
    }
}

fn counted_repeats(context: &Context, alt: &Alt, found: &mut Vec<Finding>) {
    for pair in alt.elements.windows(2) {
        let (repeated, Atom::Action(action)) = (&pair[0], &pair[1].atom) else { continue };
        let Some(count) = Count::read(action.inner()) else { continue };
        let message = format!("`{}` is an action, not a count of repetitions", action.text);
        let finding = Finding::new(&code::REGEX_HABIT, action.span, message)
            .label("ANTLR copies this into the generated code");
        let atom = context.model.sources.text(repeated.atom_span);
        found.push(match count.spelt_out(atom) {
            Some(meant) if repeated.span == repeated.atom_span => finding
                .help(format!("write `{}`", words::one_line(&meant)))
                .fix("Write the repetitions out", [(repeated.span.to(action.span), meant)]),
            _ => finding.help("repeat the element, or use `+` and check the length afterwards"),
        });
    }
}
