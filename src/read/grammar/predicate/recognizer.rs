//! Recognises the calls of ANTLR's runtimes in a predicate's code.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::expr::{Field, Operand, PredicateExpr, Relation, Value, ValueExpr};
use super::host_syntax::Code;
use crate::read::grammar::ids::Side;
use crate::read::grammar::symbols::SymbolSet;
use crate::read::grammar::unicode;
use crate::read::grammar::vocabulary::Vocabulary;

/// What the targets call the lexer or parser.
const SELF_NAMES: [&str; 6] = ["this", "self", "p", "l", "parser", "lexer"];
const STREAMS: [&str; 3] = ["input", "inputstream", "tokenstream"];

pub(super) struct Recognizer<'a> {
    pub side: Side,
    pub vocabulary: &'a Vocabulary,
}

/// A field or method, with the differences between the targets taken out.
struct Member<'c, 'a> {
    /// None for a member of the lexer or parser itself.
    object: Option<&'c Code<'a>>,
    /// In lower case, and without `get`, `_` or `$`.
    name: String,
    arguments: &'c [Code<'a>],
}

fn member<'c, 'a>(code: &'c Code<'a>) -> Option<Member<'c, 'a>> {
    let Code::Member { object, name, arguments } = code else { return None };
    let name = name.replace(['_', '$'], "").to_lowercase();
    let name = name.strip_prefix("get").filter(|rest| !rest.is_empty()).unwrap_or(&name).to_owned();
    let object = object.as_deref().filter(|object| !is_self(object));
    Some(Member { object, name, arguments })
}

fn is_self(code: &Code) -> bool {
    let Code::Member { object: None, name, arguments } = code else { return false };
    arguments.is_empty() && SELF_NAMES.contains(&name.trim_start_matches('$'))
}

fn is_stream(code: &Code) -> bool {
    let Some(Member { object: None, name, arguments: [] }) = member(code) else { return false };
    STREAMS.contains(&name.as_str())
}

/// `_input.index()`
fn is_stream_index(code: &Code) -> bool {
    let Some(Member { object: Some(object), name, arguments: [] }) = member(code) else {
        return false;
    };
    is_stream(object) && name == "index"
}

/// The members of Java's `Character.isDigit` and its like.
fn character_class(name: &str) -> Option<SymbolSet> {
    unicode::class(match name {
        "isdigit" => r"\p{Nd}",
        "isletter" => r"\p{L}",
        "isletterordigit" => r"[\p{L}\p{Nd}]",
        "isuppercase" => r"\p{Uppercase}",
        "islowercase" => r"\p{Lowercase}",
        "iswhitespace" => r"[\t-\r\x1C-\x1F\p{Z}--[\xA0\u2007\u202F]]",
        "isjavaidentifierstart" => r"[\p{L}\p{Nl}\p{Sc}\p{Pc}]",
        "isjavaidentifierpart" => {
            r"[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}\p{Cf}\x00-\x08\x0E-\x1B\x7F-\x9F]"
        }
        _ => return None,
    })
}

impl Recognizer<'_> {
    pub fn condition(&self, code: &Code) -> PredicateExpr {
        match code {
            Code::Not(inner) => match self.condition(inner) {
                PredicateExpr::Unknown => PredicateExpr::Unknown,
                inner => PredicateExpr::Not(Box::new(inner)),
            },
            Code::Binary(mark @ ("&&" | "and" | "||" | "or"), sides) => {
                match sides.each_ref().map(|side| self.condition(side)) {
                    [PredicateExpr::Unknown, PredicateExpr::Unknown] => PredicateExpr::Unknown,
                    sides => PredicateExpr::Join {
                        decided_by: matches!(*mark, "||" | "or"),
                        sides: Box::new(sides),
                    },
                }
            }
            Code::Binary(mark, sides) => {
                self.comparison(mark, sides).unwrap_or(PredicateExpr::Unknown)
            }
            _ => self.call(code).unwrap_or(PredicateExpr::Unknown),
        }
    }

    fn comparison(&self, mark: &str, [left, right]: &[Code; 2]) -> Option<PredicateExpr> {
        let (relation, is_negated) = match mark {
            "==" | "===" | "is" => (Equal, false),
            "!=" | "!==" => (Equal, true),
            "<" => (Less, false),
            ">=" => (Less, true),
            ">" => (Greater, false),
            "<=" => (Greater, true),
            _ => return None,
        };
        let related = PredicateExpr::Relate(
            Relation::Order(relation),
            Box::new([self.value(left)?, self.value(right)?]),
        );
        Some(if is_negated { PredicateExpr::Not(Box::new(related)) } else { related })
    }

    fn call(&self, code: &Code) -> Option<PredicateExpr> {
        let Member { object, name, arguments } = member(code)?;
        let relate = |relation, other| {
            Some(PredicateExpr::Relate(
                relation,
                Box::new([self.value(object?)?, self.value(other)?]),
            ))
        };
        match (object, name.as_str(), arguments, self.side) {
            (None, "true" | "false", [], _) => Some(PredicateExpr::Constant(name == "true")),
            (None, "notlineterminator", [], Side::Parser) => Some(PredicateExpr::SameLine),
            (None, "n", [Code::Text(text)], Side::Parser) => {
                Some(PredicateExpr::NextText(text.clone()))
            }
            (_, "equals", [other], _) => relate(Relation::Order(Equal), other),
            (_, "equalsignorecase", [other], _) => relate(Relation::EqualInAnyCase, other),
            (_, "startswith", [other], _) => relate(Relation::StartsWith, other),
            (_, "endswith", [other], _) => relate(Relation::EndsWith, other),
            (_, "contains" | "includes", [other], _) => relate(Relation::Contains, other),
            (Some(Code::Member { name: "Character", .. }), _, [character], Side::Lexer) => {
                Some(PredicateExpr::Within(self.value(character)?, character_class(&name)?))
            }
            _ => None,
        }
    }

    fn value(&self, code: &Code) -> Option<ValueExpr> {
        let constant = |number| Some(ValueExpr::Constant(Value::Number(number)));
        let boxed = |code| self.value(code).map(Box::new);
        match code {
            Code::Number(number) => return constant(*number),
            Code::Text(text) => return Some(ValueExpr::Constant(Value::Text(text.clone().into()))),
            Code::Binary(mark @ ("+" | "-"), sides) => {
                let Code::Number(number) = sides[1] else { return None };
                return Some(ValueExpr::Plus(
                    boxed(&sides[0])?,
                    if *mark == "+" { number } else { number.checked_neg()? },
                ));
            }
            Code::Member { name: "EOF", .. } => return constant(-1),
            Code::Member { name: "null" | "None" | "nil" | "nullptr", .. } => {
                return Some(ValueExpr::Constant(Value::Null));
            }
            Code::Member { name, arguments, .. }
                if arguments.is_empty() && self.side == Side::Parser =>
            {
                // Go puts the parser's name before a token's.
                let mut spellings =
                    std::iter::once(*name).chain(name.split_once("Parser").map(|(_, token)| token));
                if let Some(token) = spellings.find_map(|name| self.vocabulary.get(name)) {
                    return constant(token.raw().into());
                }
            }
            _ => {}
        }
        let Member { object, name, arguments } = member(code)?;
        match (object, name.as_str(), arguments) {
            (None, "ord", [text])
            | (Some(text), "charcodeat" | "codepointat", [Code::Number(0)]) => {
                self.value(text).filter(|value| matches!(value, ValueExpr::Constant(_)))
            }
            (None, "len", [text]) | (Some(text), "length" | "size", []) => {
                Some(ValueExpr::Length(boxed(text)?))
            }
            (Some(text), "tolowercase" | "lower" | "tolower", []) => {
                Some(ValueExpr::Cased(boxed(text)?, str::to_lowercase))
            }
            (Some(text), "touppercase" | "upper" | "toupper", []) => {
                Some(ValueExpr::Cased(boxed(text)?, str::to_uppercase))
            }
            _ if self.side == Side::Lexer => {
                lexer_operand(object, &name, arguments).map(ValueExpr::Operand)
            }
            _ => parser_operand(code, object, &name, arguments).map(ValueExpr::Operand),
        }
    }
}

fn lexer_operand(object: Option<&Code>, name: &str, arguments: &[Code]) -> Option<Operand> {
    Some(match (object.map(is_stream), name, arguments) {
        (Some(true), "la", [Code::Number(offset)]) => Operand::Character(*offset),
        (Some(true), "index", []) | (None, "charindex", []) => Operand::Here(Field::Start),
        (None, "text", []) => Operand::Here(Field::Text),
        (None, "line", []) => Operand::Here(Field::Line),
        (None, "charpositioninline" | "column", []) => Operand::Here(Field::Column),
        (None, "tokenstartline", []) => Operand::TokenStart(Field::Line),
        (None, "tokenstartcharpositioninline" | "tokenstartcolumn", []) => {
            Operand::TokenStart(Field::Column)
        }
        (None, "tokenstartcharindex", []) => Operand::TokenStart(Field::Start),
        _ => return None,
    })
}

fn parser_operand(
    code: &Code,
    object: Option<&Code>,
    name: &str,
    arguments: &[Code],
) -> Option<Operand> {
    let field = match (name, arguments) {
        ("la", [Code::Number(offset)]) if is_stream(object?) => {
            return Some(Operand::Token(*offset, Field::Type));
        }
        ("text", []) => Field::Text,
        ("type" | "tokentype", []) => Field::Type,
        ("line", []) => Field::Line,
        ("charpositioninline" | "column", []) => Field::Column,
        ("startindex" | "start", []) => Field::Start,
        ("stopindex" | "stop", []) => Field::Stop,
        // A token itself is only ever compared with null.
        _ => return token(code, Field::Start),
    };
    token(object?, field)
}

fn token(code: &Code, field: Field) -> Option<Operand> {
    let Member { object, name, arguments } = member(code)?;
    match (object.map(is_stream), name.as_str(), arguments) {
        (None, "currenttoken", []) => Some(Operand::Token(1, field)),
        (Some(true), "lt", [Code::Number(offset)]) => Some(Operand::Token(*offset, field)),
        (Some(true), "get", [Code::Binary("-", sides)]) => match &**sides {
            [index, Code::Number(1)] if is_stream_index(index) => {
                Some(Operand::PreviousOnAnyChannel(field))
            }
            _ => None,
        },
        _ => None,
    }
}
