//! Notation from regular expressions inside a `[…]` set, where ANTLR gives it another meaning.

use crate::read::grammar::chars::{self, Piece, SetItem};
use crate::read::syntax::ast::{Element, Rule, Text, Times};
use crate::read::syntax::{Format, posix_class};
use crate::source::{Finding, Span, code, words};

/// A set with this many marks is a list of marks, in which `^` and `|` are ordinary members.
const MANY_MARKS: usize = 5;

/// `set` is the text of `element`, which lies in `rule`.
pub(super) fn check_set(rule: &Rule, element: &Element, set: &Text) -> Option<Finding> {
    let habit = habit_in(set, Usage::of(element, rule))?;
    Some(describe(habit, set))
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
    let item = |SetItem { piece, span }| match piece {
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
    if let Some(replacement) = posix_class(&set.text) {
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
            (u32::from(last) > u32::from(first) + 1).then_some(Habit::Hyphen { span, first, last })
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
