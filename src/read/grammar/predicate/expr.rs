//! Conditions that msll can decide without running host code.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use crate::read::grammar::{PredicateId, SymbolSet};

#[derive(Clone, Debug)]
pub(crate) enum PredicateExpr {
    Constant(bool),
    /// Host code, as one side of a [`Join`](PredicateExpr::Join).
    Unknown,
    Not(Box<PredicateExpr>),
    /// `&&`, which one false side decides, or `||`, which one true side does.
    Join {
        decided_by: bool,
        sides: Box<[PredicateExpr; 2]>,
    },
    Relate(Relation, Box<[ValueExpr; 2]>),
    Within(ValueExpr, SymbolSet),
    /// `notLineTerminator()`: no line break lies between the last token and the next.
    SameLine,
    /// `n("x")`: the next token's text is `x`.
    NextText(String),
    Custom(Hook),
    /// Java, which the environment runs.
    Host(PredicateId),
}

type Decide = dyn Fn(&dyn PredicateEnv) -> bool + Send + Sync;

/// A library user's own predicate.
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

/// One side of a comparison.
#[derive(Clone, Debug)]
pub(crate) enum ValueExpr {
    Constant(Value<'static>),
    Operand(Operand),
    Plus(Box<ValueExpr>, i64),
    Length(Box<ValueExpr>),
    Cased(Box<ValueExpr>, fn(&str) -> String),
}

/// Something that a predicate reads. Offsets count as in ANTLR: 1 is the next, and -1 the last.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operand {
    Token(i64, Field),
    PreviousOnAnyChannel(Field),
    /// The text between the last token and the next.
    Gap,
    Character(i64),
    /// The lexer's current position. Its text is what the rule has matched so far.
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

/// The lexer or the parser, at the moment when a predicate is evaluated.
pub(crate) trait PredicateEnv {
    fn read(&self, operand: Operand) -> Value<'_>;

    /// Where no host code runs, as in analyses, such a predicate counts as true.
    fn run_host(&self, _predicate: PredicateId) -> bool {
        true
    }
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

impl ValueExpr {
    fn value<'a>(&'a self, env: &'a dyn PredicateEnv) -> Value<'a> {
        let derived = match self {
            ValueExpr::Constant(Value::Text(text)) => Some(Value::Text(Cow::Borrowed(text))),
            ValueExpr::Constant(value) => Some(value.clone()),
            ValueExpr::Operand(operand) => Some(env.read(*operand)),
            ValueExpr::Plus(inner, more) => {
                inner.value(env).number().map(|number| Value::Number(number.saturating_add(*more)))
            }
            ValueExpr::Length(inner) => {
                inner.value(env).text().map(|text| Value::Number(text.chars().count() as i64))
            }
            ValueExpr::Cased(inner, convert) => {
                inner.value(env).text().map(|text| Value::Text(convert(text).into()))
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
    pub fn holds(&self, env: &dyn PredicateEnv) -> bool {
        self.decide(env) != Some(false)
    }

    fn decide(&self, env: &dyn PredicateEnv) -> Option<bool> {
        Some(match self {
            PredicateExpr::Constant(value) => *value,
            PredicateExpr::Unknown => return None,
            PredicateExpr::Not(inner) => !inner.decide(env)?,
            PredicateExpr::Join { decided_by, sides } => {
                match sides.each_ref().map(|side| side.decide(env)) {
                    values if values.contains(&Some(*decided_by)) => *decided_by,
                    [left, right] => left.and(right)?,
                }
            }
            PredicateExpr::Relate(relation, sides) => {
                relation.holds(&sides[0].value(env), &sides[1].value(env))
            }
            PredicateExpr::Within(inner, set) => inner
                .value(env)
                .number()
                .and_then(|code| u32::try_from(code).ok())
                .is_some_and(|code| set.contains(code)),
            PredicateExpr::SameLine => {
                !env.read(Operand::Gap).text().is_some_and(|gap| gap.contains('\n'))
            }
            PredicateExpr::NextText(text) => {
                env.read(Operand::Token(1, Field::Text)).text() == Some(text)
            }
            PredicateExpr::Custom(hook) => hook.0(env),
            PredicateExpr::Host(predicate) => env.run_host(*predicate),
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

    /// The method behind one of the dialect's built-in predicates.
    pub fn helper_name(&self) -> Option<&'static str> {
        match self {
            PredicateExpr::Not(inner) => inner.helper_name(),
            PredicateExpr::SameLine => Some("notLineTerminator"),
            PredicateExpr::NextText(_) => Some("n"),
            _ => None,
        }
    }
}
