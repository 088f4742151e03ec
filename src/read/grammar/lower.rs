//! Turns the elements of a rule into expressions, binding each name.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::chars::{self, Case, Piece};
use super::expr::{Expr, ExprKind, Labelled};
use super::ids::{ActionId, PredicateId, RuleId, Side, TokenType};
use super::model::Action;
use super::predicate::{self, Predicate};
use super::regex::{self, Position};
use super::symbols::SymbolSet;
use super::vocabulary::Vocabulary;
use crate::read::syntax::Format;
use crate::read::syntax::ast::{Alt, Atom, Element, Text};
use crate::source::{Finding, MAX_ADVISED, Severity, Span, code};

pub(super) type Names<'a> = FxHashMap<&'a str, RuleId>;

pub(super) struct Lowering<'a> {
    pub side: Side,
    /// That of the file that holds the rule.
    pub format: Format,
    /// That of the grammar as a whole, which is the dialect if either half is.
    pub notation: Format,
    pub case: Case,
    /// Where the next element stands in its token.
    pub position: Position,
    pub parser_names: &'a Names<'a>,
    pub lexer_names: &'a Names<'a>,
    pub vocabulary: &'a Vocabulary,
    pub predicates: &'a mut IndexVec<PredicateId, Predicate>,
    pub actions: &'a mut IndexVec<ActionId, Action>,
    pub found: &'a mut Vec<Finding>,
}

type Lowered = Result<ExprKind, Finding>;

impl Lowering<'_> {
    pub fn sequence(&mut self, alt: &Alt) -> Expr {
        let parts = alt.elements.iter().map(|element| self.element(element)).collect();
        Expr::new(ExprKind::Sequence(parts), alt.span)
    }

    fn element(&mut self, element: &Element) -> Expr {
        if element.suffix.is_some() || !matches!(element.atom, Atom::Regex(_)) {
            self.position = Position::Inside;
        }
        let lowered = self.atom(&element.atom, element.atom_span);
        self.position = Position::Inside;
        let atom = self.or_never(lowered, element.atom_span);
        match element.suffix {
            Some(suffix) => atom.repeat(suffix, element.span),
            None => atom,
        }
    }

    fn or_never(&mut self, lowered: Lowered, span: Span) -> Expr {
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
            (Atom::Predicate(code), Side::Lexer) if self.notation == Format::Antlr => {
                match regex::Helper::read_call(code.inner(), code.span) {
                    Some(look) => Ok(look.kind),
                    None => Ok(self.predicate(code)),
                }
            }
            (Atom::Predicate(code), _) => Ok(self.predicate(code)),
            (Atom::Action(code), Side::Parser)
                if self.notation == Format::Dialect
                    && predicate::built_in(code.inner()).is_some() =>
            {
                Ok(self.predicate(code))
            }
            (Atom::Action(code), _) => Ok(self.action(code)),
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
            (Atom::Class(class), _) if class.text == "\\b" => {
                Ok(ExprKind::Look(Box::new(regex::boundary(span))))
            }
            _ => self.member(atom, span).map(ExprKind::Symbols),
        }
    }

    fn group_alt(&mut self, alt: &Alt) -> Expr {
        let body = self.sequence(alt);
        match &alt.label {
            Some(label) => {
                let labelled = Labelled { label: label.text.clone(), body };
                Expr::new(ExprKind::Labelled(Box::new(labelled)), alt.span)
            }
            None => body,
        }
    }

    fn predicate(&mut self, code: &Text) -> ExprKind {
        let meaning = match (self.notation, self.side) {
            (Format::Antlr, side) => predicate::understand(code.inner(), side, self.vocabulary),
            (Format::Dialect, Side::Parser) => predicate::built_in(code.inner()),
            (Format::Dialect, Side::Lexer) => None,
        };
        ExprKind::Predicate(self.predicates.push(Predicate {
            code: code.inner().trim().to_owned(),
            span: code.span,
            side: self.side,
            meaning,
        }))
    }

    fn action(&mut self, code: &Text) -> ExprKind {
        ExprKind::Action(self.actions.push(Action {
            code: code.inner().trim().to_owned(),
            span: code.span,
            side: self.side,
        }))
    }

    fn any(&self) -> SymbolSet {
        match self.side {
            Side::Lexer => SymbolSet::any_char(),
            Side::Parser => SymbolSet::range(TokenType::EOF + 1, self.vocabulary.last()),
        }
    }

    /// A literal in a lexer rule.
    pub fn literal(&self, text: &Text) -> Lowered {
        let one =
            |symbol| Expr::symbols(Piece::Range(symbol, symbol).symbols(self.case), text.span);
        Ok(ExprKind::Sequence(chars::literal(text, self.format)?.into_iter().map(one).collect()))
    }

    fn regex(&self, body: &Text) -> Lowered {
        let delimiter = "/\"".len();
        let pattern = &body.text[delimiter..body.text.len() - delimiter];
        match regex::read(pattern, body.span, self.position, self.case) {
            Ok(expr) => Ok(ExprKind::Regex(Box::new(expr))),
            Err(error) => Err(Finding::new(
                &code::BAD_REGEX,
                body.span.part(error.at.start + delimiter..error.at.end + delimiter),
                error.message,
            )),
        }
    }

    /// What a member of `~(…)` excludes. In a parser rule ANTLR ignores a range there.
    fn excluded(&mut self, member: &Element) -> Result<SymbolSet, Finding> {
        if let Atom::Range(ends) = &member.atom
            && self.side == Side::Parser
            && self.notation == Format::Antlr
        {
            self.token(&ends.first)?;
            self.token(&ends.last)?;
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
            (Atom::Literal(text), _) => {
                chars::single(text, format).map(|only| Piece::Range(only, only).symbols(self.case))
            }
            (Atom::Range(ends), _) => {
                chars::range(&ends.first, &ends.last, format).map(|range| range.symbols(self.case))
            }
            (Atom::Set(text), _) => chars::set(text, format).map(|set| set.symbols(self.case)),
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
    fn token(&self, text: &Text) -> Result<TokenType, Finding> {
        let spelling = &text.text;
        if spelling.starts_with(['\'', '"']) {
            chars::literal(text, self.format)?;
            return self.vocabulary.get(spelling).ok_or_else(|| super::literals::undefined(text));
        }
        // Only the dialect leaves a name out of the vocabulary; ANTLR invents a token.
        self.vocabulary.get(spelling).ok_or_else(|| {
            let message = if self.lexer_names.contains_key(spelling.as_str()) {
                format!("the lexer rule `{spelling}` never makes a token of its own")
            } else {
                format!("token `{spelling}` is not defined")
            };
            Finding::new(&code::UNDEFINED_TOKEN, text.span, message)
                .ours(Severity::Error)
                .suggest(spelling, self.advice(self.vocabulary.names()))
        })
    }

    /// The names to suggest from: none once there are many findings, since the search is slow.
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
