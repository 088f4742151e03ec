//! The tree of one grammar file, as it was written.

use std::sync::Arc;

use super::Format;
use crate::source::Span;

/// A piece of source text: a name, or a literal, set or block of code with its delimiters.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub text: String,
    pub span: Span,
}

impl Text {
    /// The text without its first and last character, and without a predicate's `?`.
    pub fn inner(&self) -> &str {
        let text = self.text.strip_suffix('?').unwrap_or(&self.text);
        &text[1..text.len() - 1]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Lexer,
    Parser,
    Combined,
}

#[derive(Debug, Default)]
pub(crate) struct Document {
    pub format: Format,
    /// The whole file.
    pub span: Span,
    pub header: Option<Header>,
    pub options: Vec<Section<Setting>>,
    pub imports: Vec<Section<Text>>,
    pub tokens: Vec<Section<Text>>,
    pub channels: Vec<Section<Text>>,
    pub actions: Vec<NamedAction>,
    pub modes: Vec<Mode>,
    pub rules: Vec<Arc<Rule>>,
    pub comments: Vec<Span>,
}

impl Document {
    /// What the header says or, without one, what the rules suggest.
    pub fn kind(&self) -> Kind {
        match &self.header {
            Some(header) => header.kind,
            None if !self.rules.iter().any(|rule| rule.is_lexer()) => Kind::Parser,
            None if self.rules.iter().all(|rule| rule.is_lexer()) => Kind::Lexer,
            None => Kind::Combined,
        }
    }

    pub fn settings(&self) -> impl DoubleEndedIterator<Item = &Setting> {
        self.options.iter().flat_map(|section| &section.items)
    }

    pub fn option(&self, name: &str) -> Option<&Text> {
        value_of(self.settings(), name)
    }
}

/// `lexer grammar Name;`
#[derive(Debug)]
pub(crate) struct Header {
    pub kind: Kind,
    pub name: Text,
    pub span: Span,
}

/// `options {…}`, `tokens {…}`, `channels {…}` or `import …;`
#[derive(Debug)]
pub(crate) struct Section<T> {
    pub items: Vec<T>,
    pub span: Span,
}

/// `name = value` in `options {…}` or `<…>`; only the latter allows a bare name.
#[derive(Debug)]
pub(crate) struct Setting {
    pub name: Text,
    pub value: Option<Text>,
}

/// The value of the last setting called `name`.
pub(crate) fn value_of<'a>(
    settings: impl IntoIterator<Item = &'a Setting, IntoIter: DoubleEndedIterator>,
    name: &str,
) -> Option<&'a Text> {
    settings.into_iter().rfind(|setting| setting.name.text == name)?.value.as_ref()
}

/// `@scope::name {…}`
#[derive(Debug)]
pub(crate) struct NamedAction {
    pub scope: Option<Text>,
    pub name: Text,
    pub code: Text,
}

/// `mode NAME;`
#[derive(Debug)]
pub(crate) struct Mode {
    pub name: Text,
    pub span: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Rule {
    pub name: Text,
    /// From `fragment` or the name to the `;`.
    pub span: Span,
    pub fragment: bool,
    pub colon: Span,
    /// The dialect's `<name>`, brackets included.
    pub pin: Option<Span>,
    /// The last of the document's modes declared above this rule.
    pub mode: Option<usize>,
    pub arguments: Option<Text>,
    pub returns: Option<Text>,
    pub locals: Option<Text>,
    pub options: Vec<Section<Setting>>,
    /// `@init`, `@after`, and the `catch` and `finally` blocks under those names.
    pub actions: Vec<NamedAction>,
    /// Empty only in a rule with a syntax error, which is kept so that its name is known.
    pub alts: Vec<Alt>,
}

impl Rule {
    pub fn is_lexer(&self) -> bool {
        super::is_token_name(&self.name.text)
    }

    pub fn settings(&self) -> impl DoubleEndedIterator<Item = &Setting> {
        self.options.iter().flat_map(|section| &section.items)
    }

    /// The alternatives, from the first's start to the last's end.
    pub fn body_span(&self) -> Span {
        match (self.alts.first(), self.alts.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => self.span,
        }
    }

    /// Visits every element, outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Element)) {
        for alt in &self.alts {
            alt.walk(visit);
        }
    }

    /// Visits the rule's own alternatives, then those of its groups.
    pub fn walk_alts<'a>(&'a self, visit: &mut impl FnMut(&'a Alt)) {
        for alt in &self.alts {
            visit(alt);
        }
        self.walk_group_alts(visit);
    }

    pub fn walk_group_alts<'a>(&'a self, visit: &mut impl FnMut(&'a Alt)) {
        self.walk(&mut |element| {
            if let Atom::Group(group) = &element.atom {
                for alt in &group.alts {
                    visit(alt);
                }
            }
        });
    }
}

#[derive(Debug)]
pub(crate) struct Alt {
    /// The elements alone; in an empty alternative, the spot where they would be.
    pub span: Span,
    /// `<assoc=right>`
    pub options: Option<Section<Setting>>,
    pub elements: Vec<Element>,
    /// `# Label`; the span includes the `#`.
    pub label: Option<Text>,
    /// `-> skip, popMode`
    pub commands: Vec<Command>,
}

impl Alt {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Element)) {
        for element in &self.elements {
            element.walk(visit);
        }
    }

    pub fn assoc(&self) -> Option<&Text> {
        value_of(&self.options.as_ref()?.items, "assoc")
    }

    pub fn is_right_associative(&self) -> bool {
        self.assoc().is_some_and(|side| side.text == "right")
    }
}

#[derive(Debug)]
pub(crate) struct Command {
    pub name: Text,
    pub argument: Option<Text>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Element {
    /// Label, atom, options and suffix.
    pub span: Span,
    pub label: Option<Box<Label>>,
    pub atom: Atom,
    pub atom_span: Span,
    /// `<fail='…'>`
    pub options: Option<Box<Section<Setting>>>,
    pub suffix: Option<Suffix>,
}

impl Element {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Element)) {
        visit(self);
        match &self.atom {
            Atom::Group(group) => {
                for alt in &group.alts {
                    alt.walk(visit);
                }
            }
            Atom::Not(members) => {
                for member in members {
                    member.walk(visit);
                }
            }
            _ => {}
        }
    }
}

/// `name=` or `name+=`
#[derive(Debug)]
pub(crate) struct Label {
    pub name: Text,
    pub is_list: bool,
}

#[derive(Debug)]
pub(crate) enum Atom {
    /// `NAME`
    Token(Text),
    /// `name`, or `name[arguments]`
    Rule(Text, Option<Box<Text>>),
    /// `'text'`, or the dialect's `"text"`
    Literal(Text),
    /// `'a'..'z'`
    Range(Box<Range>),
    /// `[a-z]`
    Set(Text),
    /// `~x` or `~(x | y)`
    Not(Vec<Element>),
    /// `.`
    Any,
    /// `(a | b)`
    Group(Box<Group>),
    /// `{code}`
    Action(Text),
    /// `{code}?`
    Predicate(Text),
    /// The dialect's `/"regex"/`
    Regex(Text),
    /// The dialect's bare `\d`, `\w`, `\s` or `\b`
    Class(Text),
    /// The dialect's `EPSILON` or `'ε'`
    Epsilon,
}

impl Atom {
    pub fn is_code(&self) -> bool {
        matches!(self, Atom::Action(_) | Atom::Predicate(_))
    }
}

/// The two literals of `'a'..'z'`.
#[derive(Debug)]
pub(crate) struct Range {
    pub first: Text,
    pub last: Text,
}

#[derive(Debug)]
pub(crate) struct Group {
    pub options: Option<Section<Setting>>,
    pub alts: Vec<Alt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Suffix {
    pub times: Times,
    pub greedy: bool,
}

impl Suffix {
    pub fn greedy(times: Times) -> Suffix {
        Suffix { times, greedy: true }
    }

    pub fn lazy(times: Times) -> Suffix {
        Suffix { times, greedy: false }
    }

    /// As greedy as this one, with another count.
    pub fn with_times(self, times: Times) -> Suffix {
        Suffix { times, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Times {
    /// `?`
    Optional,
    /// `*`
    Any,
    /// `+`
    AtLeastOnce,
}

impl std::fmt::Display for Suffix {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self.times {
            Times::Optional => "?",
            Times::Any => "*",
            Times::AtLeastOnce => "+",
        })?;
        f.write_str(if self.greedy { "" } else { "?" })
    }
}
