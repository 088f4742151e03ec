//! Turns the elements of a rule into expressions, binding each name.

use rustc_hash::FxHashMap;

use super::chars::{self, Piece};
use super::{
    EOF, Expr, ExprKind, Predicate, RuleId, Side, SymbolSet, Vocabulary, predicate, regex,
};
use crate::read::syntax::Format;
use crate::read::syntax::ast::{Alt, Atom, Element, Text};
use crate::source::{Finding, MAX_ADVISED, Severity, Span, code};

pub(super) type Names<'a> = FxHashMap<&'a str, RuleId>;

pub(super) struct Lowering<'a> {
    pub side: Side,
    pub format: Format,
    pub is_dialect: bool,
    pub ignore_case: bool,
    /// Whether the next element is the first of a token.
    pub leads: bool,
    pub parser_names: &'a Names<'a>,
    pub lexer_names: &'a Names<'a>,
    pub vocabulary: &'a Vocabulary,
    pub predicates: &'a mut Vec<Predicate>,
    pub found: &'a mut Vec<Finding>,
}

type Lowered = Result<ExprKind, Finding>;

impl Lowering<'_> {
    pub fn sequence(&mut self, alt: &Alt) -> Expr {
        let parts = alt.elements.iter().map(|element| self.element(element)).collect();
        Expr::new(ExprKind::Sequence(parts), alt.span)
    }

    fn element(&mut self, element: &Element) -> Expr {
        self.leads &= element.suffix.is_none() && matches!(element.atom, Atom::Regex(_));
        let lowered = self.atom(&element.atom, element.atom_span);
        self.leads = false;
        let atom = self.or_never(lowered, element.atom_span);
        match element.suffix {
            Some(suffix) => atom.repeat(suffix.times, suffix.greedy, element.span),
            None => atom,
        }
    }

    pub fn or_never(&mut self, lowered: Lowered, span: Span) -> Expr {
        lowered.map(|kind| Expr::new(kind, span)).unwrap_or_else(|finding| {
            self.found.push(finding);
            Expr::never(span)
        })
    }

    fn atom(&mut self, atom: &Atom, span: Span) -> Lowered {
        match (atom, self.side) {
            (Atom::Group(group), _) => {
                Ok(ExprKind::Choice(group.alts.iter().map(|alt| self.group_alt(alt)).collect()))
            }
            (Atom::Predicate(code), Side::Lexer) if !self.is_dialect => {
                match regex::Helper::read_call(code.inner(), code.span) {
                    Some(look) => Ok(look.kind),
                    None => Ok(self.predicate(code)),
                }
            }
            (Atom::Predicate(code), _) => Ok(self.predicate(code)),
            (Atom::Action(code), Side::Parser)
                if self.is_dialect && predicate::dialect_test(code.inner()).is_some() =>
            {
                Ok(self.predicate(code))
            }
            (Atom::Action(_), _) => Ok(ExprKind::Action),
            (Atom::Epsilon, _) => Ok(ExprKind::Sequence(Vec::new())),
            (Atom::Token(name), _) if name.text == "EOF" => Ok(ExprKind::Eof),
            (Atom::Any, _) => Ok(ExprKind::Symbols(self.any())),
            (Atom::Not(members), _) => {
                let sets = members.iter().map(|member| self.excluded(member));
                let excluded: SymbolSet = sets.collect::<Result<Vec<_>, _>>()?.iter().collect();
                Ok(ExprKind::Symbols(self.any().minus(&excluded)))
            }
            (Atom::Rule(name, _), Side::Parser) => self.call(name, self.parser_names),
            (Atom::Token(name), Side::Lexer) => self.call(name, self.lexer_names),
            (Atom::Rule(name, _), Side::Lexer) => {
                let message = format!("a lexer rule cannot use the parser rule `{}`", name.text);
                let finding = Finding::new(&code::LEXER_CALLS_PARSER_RULE, name.span, message)
                    .note("a name that starts with a small letter is a parser rule");
                Err(finding.suggest(&name.text, self.advice(self.lexer_names.keys().copied())))
            }
            (Atom::Literal(text), Side::Lexer) => self.literal(text),
            (Atom::Regex(body), _) => self.regex(body),
            (Atom::Class(class), _) if class.text == "\\b" => Ok(regex::boundary(false, span).kind),
            _ => self.member(atom, span).map(ExprKind::Symbols),
        }
    }

    fn group_alt(&mut self, alt: &Alt) -> Expr {
        let body = self.sequence(alt);
        match &alt.label {
            Some(label) => {
                Expr::new(ExprKind::Labelled(Box::new((label.text.clone(), body))), alt.span)
            }
            None => body,
        }
    }

    fn predicate(&mut self, code: &Text) -> ExprKind {
        let test = predicate::understand(code.inner(), self.side, self.is_dialect, self.vocabulary);
        self.predicates.push(Predicate {
            code: code.inner().trim().to_owned(),
            span: code.span,
            side: self.side,
            test,
        });
        ExprKind::Predicate(self.predicates.len() - 1)
    }

    fn any(&self) -> SymbolSet {
        match self.side {
            Side::Lexer => SymbolSet::any_char(),
            Side::Parser => SymbolSet::range(EOF + 1, self.vocabulary.len() as u32 - 1),
        }
    }

    /// A literal in a lexer rule.
    pub fn literal(&self, text: &Text) -> Lowered {
        let one = |symbol| {
            Expr::symbols(Piece::Range(symbol, symbol).symbols(self.ignore_case), text.span)
        };
        Ok(ExprKind::Sequence(chars::literal(text, self.format)?.into_iter().map(one).collect()))
    }

    fn regex(&self, body: &Text) -> Lowered {
        match regex::read(
            &body.text[2..body.text.len() - 2],
            body.span,
            self.leads,
            self.ignore_case,
        ) {
            Ok(expr) => Ok(ExprKind::Regex(Box::new(expr))),
            Err(error) => Err(Finding::new(
                &code::BAD_REGEX,
                body.span.part(error.at.start + 2..error.at.end + 2),
                error.message,
            )),
        }
    }

    /// What a member of `~(…)` excludes. In a parser rule ANTLR takes a range there, and ignores it.
    fn excluded(&mut self, member: &Element) -> Result<SymbolSet, Finding> {
        if let Atom::Range(ends) = &member.atom
            && self.side == Side::Parser
            && !self.is_dialect
        {
            self.token(&ends.0)?;
            self.token(&ends.1)?;
            let message = "in a parser rule this range excludes nothing";
            let finding = Finding::new(&code::RANGE_IN_PARSER, member.atom_span, message)
                .help("declare a token for it, and put its name after `~`");
            self.found.push(finding.ours(Severity::Warning));
            return Ok(SymbolSet::default());
        }
        self.member(&member.atom, member.atom_span)
    }

    /// An atom that stands for one symbol, as it must after `~`.
    fn member(&self, atom: &Atom, span: Span) -> Result<SymbolSet, Finding> {
        let format = self.format;
        match (atom, self.side) {
            (Atom::Token(text) | Atom::Literal(text), Side::Parser) => {
                self.token(text).map(SymbolSet::one)
            }
            (Atom::Range(_), Side::Parser) => {
                Err(Finding::new(&code::RANGE_IN_PARSER, span, "a parser rule cannot hold a range")
                    .help("declare a token for it, with a name that starts with a capital"))
            }
            (Atom::Literal(text), _) => chars::single(text, format)
                .map(|only| Piece::Range(only, only).symbols(self.ignore_case)),
            (Atom::Range(ends), _) => {
                chars::range(&ends.0, &ends.1, format).map(|range| range.symbols(self.ignore_case))
            }
            (Atom::Set(text), _) => {
                chars::set(text, format).map(|set| set.symbols(self.ignore_case))
            }
            (Atom::Class(class), _) => {
                Ok(class.text.chars().last().and_then(chars::shorthand).unwrap_or_default())
            }
            (Atom::Token(name), _) => {
                let finding = Finding::new(
                    &code::RULE_IN_SET,
                    span,
                    format!("`~` cannot exclude the rule `{}`", name.text),
                );
                Err(finding.help("list the characters themselves, as in `~[abc]`"))
            }
            _ => {
                Err(Finding::new(&code::SYNTAX_ERROR, span, "expected a single token or character"))
            }
        }
    }

    /// A token name or literal in a parser rule.
    fn token(&self, text: &Text) -> Result<u32, Finding> {
        let spelling = &text.text;
        if spelling.starts_with(['\'', '"']) {
            chars::literal(text, self.format)?;
            return self.vocabulary.get(spelling).ok_or_else(|| super::literals::undefined(text));
        }
        // Only the dialect leaves a name out of the vocabulary; ANTLR invents a token.
        self.vocabulary.get(spelling).ok_or_else(|| {
            let message = match self.lexer_names.contains_key(spelling.as_str()) {
                true => format!("the lexer rule `{spelling}` never makes a token of its own"),
                false => format!("token `{spelling}` is not defined"),
            };
            Finding::new(&code::UNDEFINED_TOKEN, text.span, message)
                .ours(Severity::Error)
                .suggest(spelling, self.advice(self.vocabulary.names()))
        })
    }

    fn advice<T>(&self, names: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        names.take(if self.found.len() < MAX_ADVISED { usize::MAX } else { 0 })
    }

    fn call(&self, name: &Text, names: &Names) -> Lowered {
        names.get(name.text.as_str()).map(|&rule| ExprKind::Call(rule)).ok_or_else(|| {
            Finding::new(
                &code::UNDEFINED_RULE,
                name.span,
                format!("rule `{}` is not defined", name.text),
            )
            .suggest(&name.text, self.advice(names.keys().copied()))
        })
    }
}
