//! The tokens of a `.gm` grammar: declared ones, built-ins, undeclared literals and white space.

use rustc_hash::FxHashMap;

use super::ids::TokenType;
use super::lexer_plan::{
    LexerPlan, PlannedRule, Priority, Source, alias, define_listed, passes_text_on, sole_literal,
};
use super::model::Origin;
use super::unit::{Member, Unit};
use super::vocabulary::{Declared, NamedToken, Vocabulary};
use super::{built_in_tokens, chars};
use crate::read::syntax::ast::Text;
use crate::read::syntax::{Format, is_token_name};
use crate::source::{Finding, Sources, Span, code};

/// A rule whose whole body is a literal, so that the literal may stand for its token.
struct Claim<'a> {
    member: &'a Member,
    literal: &'a Text,
    token: TokenType,
}

struct Numbering<'a, 'v> {
    vocabulary: &'v mut Vocabulary,
    planned: Vec<PlannedRule<'a>>,
    /// The token whose whole body is a given text.
    by_text: FxHashMap<String, TokenType>,
}

pub(super) fn number<'a>(
    parser: &'a Unit,
    lexer: &'a Unit,
    sources: &Sources,
    vocabulary: &mut Vocabulary,
    found: &mut Vec<Finding>,
) -> LexerPlan<'a> {
    define_listed(lexer, vocabulary);
    let mut numbering =
        Numbering { vocabulary, planned: Vec::new(), by_text: FxHashMap::default() };
    numbering.declare(lexer, sources);
    define_listed(parser, numbering.vocabulary);
    parser.each_token_use(|text, format| match numbering.vocabulary.get(&text.text) {
        Some(_) => {}
        None if is_token_name(&text.text) => numbering.supply_name(text),
        None => found.extend(numbering.supply_literal(text, format)),
    });
    numbering.add_white_space(lexer.head_span());
    LexerPlan { rules: numbering.planned, known_to_lexer: vocabulary.clone() }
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
            let name = &member.rule.name;
            let literal = sole_literal(&member.rule);
            let token = has_type(member).then(|| {
                let shown = last_with_body[&body(member)];
                let token = self.vocabulary.define(&shown.text, shown.span, Declared::Rule);
                self.vocabulary.bind(&name.text, token);
                token
            });
            if let (Some(token), Some(literal)) = (token, literal) {
                claims.push(Claim { member, literal, token });
            }
            let priority = if literal.is_some() { Priority::Literal } else { Priority::Declared };
            self.planned.push(PlannedRule {
                name: name.text.clone(),
                token,
                source: Source::Written(member),
                priority,
            });
        }
        // Of several tokens with one text, the literal stands for the first that ANTLR would link
        // it to.
        claims.sort_by_key(|claim| alias(&claim.member.rule).is_none());
        for Claim { member, literal, token } in claims {
            let text = chars::literal_text(literal, member.format);
            if *self.by_text.entry(text).or_insert(token) == token {
                self.vocabulary.bind(&literal.text, token);
            }
        }
    }

    fn supply_name(&mut self, name: &Text) {
        if self.is_taken(&name.text) {
            return;
        }
        if let Some(text) = built_in_tokens::text_of(&name.text) {
            if let Some(&declared) = self.by_text.get(text) {
                self.vocabulary.bind(&name.text, declared);
            } else {
                self.add_built_in_text(&name.text, text, name.span);
            }
        } else if let Some(pattern) = built_in_tokens::pattern_of(&name.text) {
            self.add_built_in(&name.text, pattern.to_owned(), name.span);
        } else if built_in_tokens::INTERNAL.contains(&name.text.as_str()) {
            self.vocabulary.define(&name.text, name.span, Declared::Use);
        }
    }

    fn supply_literal(&mut self, literal: &'a Text, format: Format) -> Option<Finding> {
        let text = chars::literal_text(literal, format);
        let built_in = built_in_tokens::name_of(&text).filter(|name| !self.is_taken(name));
        let known = self.by_text.get(&text).copied();
        if let Some(token) =
            known.or_else(|| built_in.map(|name| self.add_built_in_text(name, &text, literal.span)))
        {
            self.vocabulary.bind(&literal.text, token);
            return None;
        }
        let NamedToken { name, token } =
            self.vocabulary.define_for_literal(&text, literal.span, |name| {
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
        self.planned.push(PlannedRule {
            name,
            token: Some(token),
            source: Source::Literal(literal, format),
            priority: Priority::Literal,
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
        let source = Source::Supplied { pattern, span, origin: Origin::BuiltIn };
        self.planned.push(PlannedRule {
            name: name.to_owned(),
            token: Some(token),
            source,
            priority: Priority::BuiltIn,
        });
        token
    }

    fn add_white_space(&mut self, span: Span) {
        let name = self.vocabulary.free_name("IMPLICIT_WS", |name| self.is_taken(name));
        let token = Some(self.vocabulary.define(&name, span, Declared::Rule));
        let pattern = r"[ \t\r\n]".to_owned();
        let source = Source::Supplied { pattern, span, origin: Origin::WhiteSpace };
        self.planned.push(PlannedRule { name, token, source, priority: Priority::WhiteSpace });
    }

    fn is_taken(&self, name: &str) -> bool {
        self.vocabulary.get(name).is_some() || self.planned.iter().any(|rule| rule.name == name)
    }
}
