//! Conditions that msll can decide without running host code.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use crate::read::grammar::SymbolSet;

#[derive(Clone, Debug)]
pub(crate) enum PredicateExpr {
    Constant(bool),
    /// Host code, as one side of a [`Join`](Test::Join).
    Unknown,
    Not(Box<PredicateExpr>),
    /// `&&`, which one false side decides, or `||`, which one true side does.
    Join {
        decided_by: bool,
        sides: Box<[PredicateExpr; 2]>,
    },
    Relate(Relation, Box<[Term; 2]>),
    Within(Term, SymbolSet),
    /// `notLineTerminator()`: no line break lies between the last token and the next.
    SameLine,
    /// `n("x")`: the next token's text is `x`.
    NextText(String),
    Custom(Hook),
}

type Decide = dyn Fn(&dyn PredicateEnv) -> bool + Send + Sync;

/// A library user's own test.
#[derive(Clone)]
pub(crate) struct Hook(pub Arc<Decide>);

impl std::fmt::Debug for Hook {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Hook")
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Relation {
    Order(Ordering),
    EqualInAnyCase,
    StartsWith,
    EndsWith,
    Contains,
}

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Constant(Value<'static>),
    Operand(Operand),
    Plus(Box<Term>, i64),
    Length(Box<Term>),
    Cased(Box<Term>, fn(&str) -> String),
}

/// Something that a predicate reads. Offsets count as in ANTLR: 1 is the next, and -1 the last.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operand {
    Token(i64, Field),
    PreviousOnAnyChannel(Field),
    /// The text between the last token and the next.
    Gap,
    Character(i64),
    /// Of the lexer's place; its text is what the rule has matched so far.
    Here(Field),
    TokenStart(Field),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Field {
    Type,
    /// The name of the type.
    Name,
    Text,
    Line,
    Column,
    Start,
    Stop,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value<'a> {
    Null,
    Number(i64),
    Text(Cow<'a, str>),
}

/// The lexer or the parser, at the moment when a predicate is tested.
pub(crate) trait PredicateEnv {
    fn fact(&self, fact: Operand) -> Value<'_>;
}

impl Value<'_> {
    /// A text of one character counts as its code, since some targets write both alike.
    pub fn number(&self) -> Option<i64> {
        match self {
            Value::Number(number) => Some(*number),
            Value::Text(text) => text.parse::<char>().ok().map(|only| u32::from(only).into()),
            Value::Null => None,
        }
    }

    pub fn text(&self) -> Option<&str> {
        if let Value::Text(text) = self { Some(text) } else { None }
    }
}

impl Term {
    fn value<'a>(&'a self, around: &'a dyn PredicateEnv) -> Value<'a> {
        let derived = match self {
            Term::Constant(Value::Text(text)) => Some(Value::Text(Cow::Borrowed(text))),
            Term::Constant(value) => Some(value.clone()),
            Term::Operand(fact) => Some(around.fact(*fact)),
            Term::Plus(term, more) => term
                .value(around)
                .number()
                .map(|number| Value::Number(number.saturating_add(*more))),
            Term::Length(term) => {
                term.value(around).text().map(|text| Value::Number(text.chars().count() as i64))
            }
            Term::Cased(term, convert) => {
                term.value(around).text().map(|text| Value::Text(convert(text).into()))
            }
        };
        derived.unwrap_or(Value::Null)
    }
}

impl Relation {
    fn holds(self, left: &Value, right: &Value) -> bool {
        match (self, left.text().zip(right.text())) {
            (Relation::Order(order), Some((left, right))) => left.cmp(right) == order,
            (Relation::Order(order), None) => match left.number().zip(right.number()) {
                Some((left, right)) => left.cmp(&right) == order,
                None => order == Ordering::Equal && left == right,
            },
            (Relation::EqualInAnyCase, Some((left, right))) => {
                left.to_lowercase() == right.to_lowercase()
            }
            (Relation::StartsWith, Some((left, right))) => left.starts_with(right),
            (Relation::EndsWith, Some((left, right))) => left.ends_with(right),
            (Relation::Contains, Some((left, right))) => left.contains(right),
            (_, None) => false,
        }
    }
}

impl PredicateExpr {
    /// True unless it is false whatever its host code gives.
    pub fn holds(&self, around: &dyn PredicateEnv) -> bool {
        self.decide(around) != Some(false)
    }

    fn decide(&self, around: &dyn PredicateEnv) -> Option<bool> {
        Some(match self {
            PredicateExpr::Constant(value) => *value,
            PredicateExpr::Unknown => return None,
            PredicateExpr::Not(inner) => !inner.decide(around)?,
            PredicateExpr::Join { decided_by, sides } => {
                match sides.each_ref().map(|side| side.decide(around)) {
                    values if values.contains(&Some(*decided_by)) => *decided_by,
                    [left, right] => left.and(right)?,
                }
            }
            PredicateExpr::Relate(relation, terms) => {
                relation.holds(&terms[0].value(around), &terms[1].value(around))
            }
            PredicateExpr::Within(term, set) => term
                .value(around)
                .number()
                .and_then(|code| u32::try_from(code).ok())
                .is_some_and(|code| set.contains(code)),
            PredicateExpr::SameLine => {
                !around.fact(Operand::Gap).text().is_some_and(|gap| gap.contains('\n'))
            }
            PredicateExpr::NextText(text) => {
                around.fact(Operand::Token(1, Field::Text)).text() == Some(text)
            }
            PredicateExpr::Custom(hook) => hook.0(around),
        })
    }

    /// Whether a part of it is host code.
    pub fn is_partial(&self) -> bool {
        match self {
            PredicateExpr::Not(inner) => inner.is_partial(),
            PredicateExpr::Join { sides, .. } => sides.iter().any(PredicateExpr::is_partial),
            other => matches!(other, PredicateExpr::Unknown),
        }
    }

    /// The method behind one of the dialect's tests.
    pub fn helper_name(&self) -> Option<&'static str> {
        match self {
            PredicateExpr::Not(inner) => inner.helper_name(),
            PredicateExpr::SameLine => Some("notLineTerminator"),
            PredicateExpr::NextText(_) => Some("n"),
            _ => None,
        }
    }
}
