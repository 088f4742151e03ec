//! The resolved grammar.

use std::sync::Arc;

use index_vec::{IndexSlice, IndexVec};

use super::conventions::Conventions;
use super::expr::Expr;
use super::ids::{
    ActionId, LexerRuleId, ModeId, ParserRuleId, PredicateId, RuleId, Side, TokenType,
};
use super::operators::Role;
use super::predicate::Predicate;
use super::symbols::SymbolSet;
use super::unit::Unit;
use super::vocabulary::{Declared, Vocabulary};
use crate::read::syntax::ast;
use crate::source::{Error, FileId, Finding, Sources, Span, words};

/// All rules of one side, indexed by `I`.
pub(crate) type Rules<I> = IndexSlice<I, [Rule]>;

#[derive(Debug, Default)]
pub(crate) struct Model {
    pub sources: Sources,
    /// The grammar that was named, then the chain of its `tokenVocab` grammars.
    pub units: Vec<Arc<Unit>>,
    /// The `.tokens` file that ends that chain, if one does.
    pub tokens_file: Option<FileId>,
    pub conventions: Conventions,
    pub vocabulary: Vocabulary,
    pub parser_rules: IndexVec<ParserRuleId, Rule>,
    pub lexer_rules: IndexVec<LexerRuleId, Rule>,
    /// The default mode comes first.
    pub modes: IndexVec<ModeId, Mode>,
    pub predicates: IndexVec<PredicateId, Predicate>,
    pub actions: IndexVec<ActionId, Action>,
    /// Raised while loading. With an error among them the grammar cannot run.
    pub findings: Vec<Finding>,
    /// Errors of ANTLR's that have one clear meaning, which the rules have been given.
    pub mendable: Vec<Finding>,
    /// False if text was skipped or a file is missing, so that analysis would mislead.
    pub is_whole: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub name: String,
    /// The name in its definition, or the first use of an implicit token.
    pub span: Span,
    pub origin: Origin,
    pub alts: Vec<Alternative>,
    /// The type of the token that a lexer rule makes, before its commands.
    pub token: Option<TokenType>,
    pub commands: Vec<Command>,
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// Its definitions; only the dialect allows more than one.
    Written(Vec<Arc<ast::Rule>>),
    /// A literal in a parser rule that no lexer rule declares.
    Literal,
    /// One of the dialect's built-in tokens.
    BuiltIn,
    /// The dialect's skipping of white space that no token matches.
    WhiteSpace,
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    /// A sequence with one part for each element as written.
    pub body: Expr,
    pub label: Option<String>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Skip,
    More,
    Type(TokenType),
    Channel(u32),
    /// A mode that is given by number need not exist.
    Mode(ModeId),
    PushMode(ModeId),
    PopMode,
}

impl Command {
    pub fn changes_mode(&self) -> bool {
        matches!(self, Command::Mode(_) | Command::PushMode(_) | Command::PopMode)
    }
}

/// What a lexer rule does with the text that it has matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Emit(TokenType),
    Skip,
    More,
}

#[derive(Debug)]
pub(crate) struct Mode {
    pub name: String,
    /// None for the default mode.
    pub span: Option<Span>,
    /// The rules that make tokens, in the order that breaks ties.
    pub rules: Vec<LexerRuleId>,
}

/// `{…}` in a rule.
#[derive(Debug)]
pub(crate) struct Action {
    /// The text between the braces.
    pub code: String,
    pub span: Span,
    pub side: Side,
}

impl Model {
    pub fn rules(&self, side: Side) -> &Rules<RuleId> {
        IndexSlice::new(match side {
            Side::Lexer => &self.lexer_rules.raw,
            Side::Parser => &self.parser_rules.raw,
        })
    }

    /// The unit whose rules make the tokens.
    pub fn lexer_unit(&self) -> &Unit {
        Unit::lexer_among(&self.units)
    }

    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(Finding::is_error)
    }

    pub fn parser_rule(&self, name: &str) -> Result<ParserRuleId, Error> {
        self.parser_rules.position(|rule| rule.name == name).ok_or_else(|| {
            let names = self.parser_rules.iter().map(|rule| rule.name.as_str());
            let hint =
                words::closest(name, names).map(|meant| format!("; did you mean `{meant}`?"));
            Error::Usage(format!(
                "the grammar has no parser rule `{name}`{}",
                hint.unwrap_or_default()
            ))
        })
    }

    /// The tokens that the lexer's rules hand to the parser, and those left to host code by `tokens
    /// {…}`.
    pub fn usable_tokens(&self) -> SymbolSet {
        let listed = self
            .vocabulary
            .iter()
            .filter(|(_, entry)| entry.declared == Declared::List)
            .map(|(token, _)| token);
        let made = self.lexer_rules.iter().filter_map(Rule::visible_token);
        listed.chain(made).collect()
    }

    /// Whether code that msll does not run could change the lexer's tokens, channels or modes.
    pub fn lexer_has_host_code(&self) -> bool {
        let unit = self.lexer_unit();
        let has_members = unit
            .documents
            .iter()
            .flat_map(|document| &document.actions)
            .any(|action| action.name.text == "members");
        let has_base =
            !self.conventions.needs_conversion && unit.root().option("superClass").is_some();
        has_members || has_base || self.actions.iter().any(|action| action.side == Side::Lexer)
    }

    /// The `language` option, if the grammar has one.
    pub fn named_target(&self) -> Option<&str> {
        let language = self.units.iter().find_map(|unit| unit.root().option("language"))?;
        Some(language.text.trim_matches('\''))
    }

    /// Whether the grammar has code in a target language, or names a class of the user's.
    pub fn has_host_code(&self) -> bool {
        let in_document = |document: &ast::Document| {
            let has_option = |name| document.option(name).is_some();
            !document.actions.is_empty()
                || has_option("superClass")
                || has_option("contextSuperClass")
        };
        let in_rule = |rule: &Arc<ast::Rule>| {
            let lists = [&rule.arguments, &rule.returns, &rule.locals];
            !rule.actions.is_empty() || lists.iter().any(|list| list.is_some())
        };
        !self.actions.is_empty()
            || !self.predicates.is_empty()
            || self.units.iter().flat_map(|unit| &unit.documents).any(in_document)
            || self.parser_rules.iter().flat_map(Rule::definitions).any(in_rule)
    }

    /// The start of the file that was named.
    pub fn head_span(&self) -> Span {
        self.units[0].head_span()
    }
}

impl Rule {
    pub fn definitions(&self) -> &[Arc<ast::Rule>] {
        match &self.origin {
            Origin::Written(definitions) => definitions,
            _ => &[],
        }
    }

    pub fn is_fragment(&self) -> bool {
        self.definitions().iter().any(|definition| definition.fragment)
    }

    /// Of `skip`, `more` and `type` the last counts.
    pub fn fate(&self) -> Fate {
        let last = self.commands.iter().rev().find_map(|command| match command {
            Command::Skip => Some(Fate::Skip),
            Command::More => Some(Fate::More),
            Command::Type(token) => Some(Fate::Emit(*token)),
            _ => None,
        });
        last.unwrap_or(self.token.map_or(Fate::Skip, Fate::Emit))
    }

    pub fn channel(&self) -> Option<u32> {
        self.commands.iter().rev().find_map(|command| {
            if let Command::Channel(channel) = command { Some(*channel) } else { None }
        })
    }

    /// The type of token that a lexer rule hands to the parser, if any.
    pub fn visible_token(&self) -> Option<TokenType> {
        match self.fate() {
            Fate::Emit(token) if self.channel().unwrap_or(0) == 0 && !self.is_fragment() => {
                Some(token)
            }
            _ => None,
        }
    }

    /// How messages refer to it: an implicit token by its literal.
    pub fn title(&self, model: &Model) -> String {
        match (&self.origin, self.token) {
            (Origin::Literal, Some(token)) => model.vocabulary.display(token),
            _ => format!("`{}`", self.name),
        }
    }

    /// Whether ANTLR turns the rule into a loop with precedence levels.
    pub fn has_operators(&self) -> bool {
        self.alts.iter().any(|alt| alt.role.has_left_operand())
    }

    /// Whether one of its own parts is of the given kind.
    pub fn has(&self, is_wanted: impl Fn(&Expr) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |expr| found |= is_wanted(expr));
        found
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        for alt in &self.alts {
            alt.body.walk(visit);
        }
    }
}
