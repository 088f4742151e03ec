//! The tokens of a `.gm` grammar: declared ones, built-ins, undeclared literals and white space.

use rustc_hash::FxHashMap;

use super::tokens::{
    Planned, Source, alias, define_listed, each_use, passes_text_on, sole_literal,
};
use super::unit::Member;
use super::{Declared, Origin, TokenType, Unit, Vocabulary, chars};
use crate::read::syntax::ast::Text;
use crate::read::syntax::{Format, is_token_name};
use crate::source::{Finding, Sources, Span, code};

#[rustfmt::skip]
const BUILT_IN_TEXTS: [(&str, &str); 37] = [
    ("LEFT_PAREN", "("), ("RIGHT_PAREN", ")"), ("LEFT_BRACE", "{"), ("RIGHT_BRACE", "}"),
    ("LEFT_BRACKET", "["), ("RIGHT_BRACKET", "]"),
    ("COMMA", ","), ("DOT", "."), ("COLON", ":"), ("SEMICOLON", ";"), ("QUESTION", "?"), ("UNDER_LINE", "_"),
    ("PLUS", "+"), ("MINUS", "-"), ("STAR", "*"), ("SLASH", "/"), ("MOD", "%"), ("POWER", "^"),
    ("PLUS_PLUS", "++"), ("MINUS_MINUS", "--"),
    ("EQUAL", "="), ("PLUS_EQUAL", "+="), ("MINUS_EQUAL", "-="), ("STAR_EQUAL", "*="), ("SLASH_EQUAL", "/="),
    ("EQUAL_EQUAL", "=="), ("BANG_EQUAL", "!="), ("LESS", "<"), ("LESS_EQUAL", "<="),
    ("GREATER", ">"), ("GREATER_EQUAL", ">="),
    ("BANG", "!"), ("WAVE", "~"), ("AND", "&"), ("AND_AND", "&&"), ("OR", "|"), ("OR_OR", "||"),
];

const BUILT_IN_PATTERNS: [(&str, &str); 3] = [
    ("STRING", r#""([^"\\\r\n]|\\[^\r\n])*""#),
    ("DOUBLE", r"-?[0-9]+(\.[0-9]+)?d(?!\w)"),
    ("FLOAT", r"-?[0-9]+(\.[0-9]+)?f(?!\w)"),
];

/// The prototype's own tokens, which a rule may name though no text ever becomes one.
const INTERNAL_TOKENS: [&str; 3] = ["END", "EOL", "ENTER"];

pub(crate) fn built_in_texts<'a>() -> impl Iterator<Item = &'a str> {
    BUILT_IN_TEXTS.iter().map(|entry| entry.1)
}

pub(super) fn built_in_name(text: &str) -> Option<&'static str> {
    BUILT_IN_TEXTS.iter().find(|entry| entry.1 == text).map(|entry| entry.0)
}

pub(crate) fn is_built_in_name(name: &str) -> bool {
    BUILT_IN_TEXTS.iter().chain(&BUILT_IN_PATTERNS).any(|entry| entry.0 == name)
}

/// Who wins a tie: lower first.
const RANK_LITERAL: i8 = 0;
const RANK_DECLARED: i8 = 1;
const RANK_BUILT_IN: i8 = 2;
const RANK_WHITE_SPACE: i8 = 3;

struct Numbering<'a, 'v> {
    vocabulary: &'v mut Vocabulary,
    planned: Vec<Planned<'a>>,
    /// The token whose whole body is a given text.
    by_text: FxHashMap<String, TokenType>,
}

pub(super) fn number<'a>(
    parser: &'a Unit,
    lexer: &'a Unit,
    sources: &Sources,
    vocabulary: &mut Vocabulary,
    found: &mut Vec<Finding>,
) -> Vec<Planned<'a>> {
    define_listed(lexer, vocabulary);
    let mut numbering =
        Numbering { vocabulary, planned: Vec::new(), by_text: FxHashMap::default() };
    numbering.declare(lexer, sources);
    define_listed(parser, numbering.vocabulary);
    each_use(parser, |text, format| match numbering.vocabulary.get(&text.text) {
        Some(_) => {}
        None if is_token_name(&text.text) => numbering.supply_name(text),
        None => found.extend(numbering.supply_literal(text, format)),
    });
    let source = Source::Supplied(r"[ \t\r\n]".to_owned(), lexer.head_span(), Origin::WhiteSpace);
    let name = numbering.vocabulary.free_name("IMPLICIT_WS", |name| numbering.is_taken(name));
    let token = Some(numbering.vocabulary.define(&name, lexer.head_span(), Declared::Rule));
    numbering.planned.push(Planned { name, token, source, rank: RANK_WHITE_SPACE });
    numbering.planned
}

impl<'a> Numbering<'a, '_> {
    /// Of two rules with one name the later stands. Two with one body are one token, under the
    /// later name.
    fn declare(&mut self, lexer: &'a Unit, sources: &Sources) {
        let last_named: FxHashMap<&str, Span> = lexer
            .lexer_rules()
            .map(|member| (member.rule.name.text.as_str(), member.rule.span))
            .collect();
        let standing: Vec<&Member> = lexer
            .lexer_rules()
            .filter(|member| last_named[member.rule.name.text.as_str()] == member.rule.span)
            .collect();
        let has_type = |member: &Member| !member.rule.fragment && !passes_text_on(&member.rule);
        let body = |member: &'a Member| {
            let text = sources.text(member.rule.body_span().to(member.rule.span));
            (&member.mode, text.trim_end_matches(';').trim_end())
        };
        let last_with_body: FxHashMap<_, &Text> = standing
            .iter()
            .filter(|member| has_type(member))
            .map(|member| (body(member), &member.rule.name))
            .collect();
        let mut claims = Vec::new();
        for member in standing {
            let (name, literal) = (&member.rule.name, sole_literal(&member.rule));
            let token = has_type(member).then(|| {
                let shown = last_with_body[&body(member)];
                let token = self.vocabulary.define(&shown.text, shown.span, Declared::Rule);
                self.vocabulary.bind(&name.text, token);
                token
            });
            if let (Some(token), Some(literal)) = (token, literal) {
                claims.push((alias(&member.rule).is_none(), token, literal, member.format));
            }
            let rank = if literal.is_some() { RANK_LITERAL } else { RANK_DECLARED };
            self.planned.push(Planned {
                name: name.text.clone(),
                token,
                source: Source::Written(member),
                rank,
            });
        }
        // Of several tokens with one text, the literal stands for the first that ANTLR would link
        // it to.
        claims.sort_by_key(|claim| claim.0);
        for (_, token, literal, format) in claims {
            if *self.by_text.entry(chars::literal_text(literal, format)).or_insert(token) == token {
                self.vocabulary.bind(&literal.text, token);
            }
        }
    }

    fn supply_name(&mut self, name: &Text) {
        let find = |table: &[(&str, &'static str)]| {
            table.iter().find(|entry| entry.0 == name.text).map(|entry| entry.1)
        };
        if self.is_taken(&name.text) {
            return;
        }
        if let Some(text) = find(&BUILT_IN_TEXTS) {
            match self.by_text.get(text) {
                Some(&declared) => self.vocabulary.bind(&name.text, declared),
                None => _ = self.add_built_in_text(&name.text, text, name.span),
            }
        } else if let Some(pattern) = find(&BUILT_IN_PATTERNS) {
            self.add_built_in(&name.text, pattern.to_owned(), name.span);
        } else if INTERNAL_TOKENS.contains(&name.text.as_str()) {
            self.vocabulary.define(&name.text, name.span, Declared::Use);
        }
    }

    fn supply_literal(&mut self, literal: &'a Text, format: Format) -> Option<Finding> {
        let text = chars::literal_text(literal, format);
        let built_in =
            BUILT_IN_TEXTS.iter().find(|entry| entry.1 == text && !self.is_taken(entry.0));
        let known = self.by_text.get(&text).copied();
        if let Some(token) = known
            .or_else(|| built_in.map(|(name, _)| self.add_built_in_text(name, &text, literal.span)))
        {
            self.vocabulary.bind(&literal.text, token);
            return None;
        }
        let (name, token) = self.vocabulary.define_for_literal(&text, literal.span, |name| {
            self.planned.iter().any(|rule| rule.name == name)
        });
        self.vocabulary.bind(&literal.text, token);
        self.by_text.insert(text, token);
        let finding = Finding::new(
            &code::IMPLICIT_LITERAL,
            literal.span,
            format!("no token is declared for {}", literal.text),
        )
        .note(format!("msll makes it the token `{name}`, which the export declares"));
        self.planned.push(Planned {
            name,
            token: Some(token),
            source: Source::Literal(literal, format),
            rank: RANK_LITERAL,
        });
        Some(finding)
    }

    fn add_built_in_text(&mut self, name: &str, text: &str, span: Span) -> TokenType {
        let token = self.add_built_in(name, regex_syntax::escape(text), span);
        self.vocabulary.bind(&format!("'{text}'"), token);
        self.by_text.insert(text.to_owned(), token);
        token
    }

    fn add_built_in(&mut self, name: &str, pattern: String, span: Span) -> TokenType {
        let token = self.vocabulary.define(name, span, Declared::Rule);
        let source = Source::Supplied(pattern, span, Origin::BuiltIn);
        self.planned.push(Planned {
            name: name.to_owned(),
            token: Some(token),
            source,
            rank: RANK_BUILT_IN,
        });
        token
    }

    fn is_taken(&self, name: &str) -> bool {
        self.vocabulary.get(name).is_some() || self.planned.iter().any(|rule| rule.name == name)
    }
}
