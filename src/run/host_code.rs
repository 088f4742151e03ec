//! Code that a run met but could not carry out, on which its verdict may rest.

use crate::read::grammar::{Model, PredicateId, Side, TokenType};
use crate::read::syntax::ast::{self, Kind};
use crate::source::{Span, words};

const PRINTERS: [&str; 7] = [
    "System.out.print",
    "System.err.print",
    "print(",
    "console.log(",
    "Console.Write",
    "fmt.Print",
    "std::cout",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HostCode {
    /// The lexer or the parser as a whole, whose code failed outside any one action.
    Recognizer(Side),
    BaseClass(Side),
    Members(Span, Side),
    Predicate(PredicateId),
    Action(Span),
    /// `@init` and its like, a list of arguments or declarations, or the contexts' base class.
    RuleCode(Span),
    /// The parser needs it, but only the lexer's host code can emit it.
    Token(TokenType),
}

impl HostCode {
    pub fn describe(self, model: &Model) -> String {
        let quoted = || words::quote(&words::one_line(model.sources.text(self.span(model))));
        let side_name = |side| if side == Side::Lexer { "lexer" } else { "parser" };
        match self {
            HostCode::Recognizer(side) => format!("{}'s Java", side_name(side)),
            HostCode::BaseClass(_) => format!("base class {}", quoted()),
            HostCode::Members(_, side) => format!("`@members` of the {}", side_name(side)),
            HostCode::Predicate(_) => format!("predicate {}", quoted()),
            HostCode::Action(_) => format!("action {}", quoted()),
            HostCode::RuleCode(span) => describe_rule_code(model, span, &quoted()),
            HostCode::Token(token) => format!("token {}", model.vocabulary.display(token)),
        }
    }

    /// Where the grammar has or names it.
    pub fn span(self, model: &Model) -> Span {
        match self {
            HostCode::Recognizer(side) | HostCode::BaseClass(side) => {
                let unit = if side == Side::Lexer { model.lexer_unit() } else { &model.units[0] };
                // In a combined grammar the option is the parser's.
                let has_option = side == Side::Parser || unit.kind() == Kind::Lexer;
                match unit.root().option("superClass") {
                    Some(name) if has_option => name.span,
                    _ => unit.head_span(),
                }
            }
            HostCode::Predicate(id) => model.predicates[id].span,
            HostCode::Members(span, _) | HostCode::Action(span) | HostCode::RuleCode(span) => span,
            HostCode::Token(_) => model.head_span(),
        }
    }

    /// Whether an input can fail for want of it. The parser's base class and members act through
    /// actions and predicates, whereas the lexer's can rewrite any token.
    pub fn can_explain_failure(self, model: &Model) -> bool {
        match self {
            HostCode::BaseClass(side) | HostCode::Members(_, side) => side == Side::Lexer,
            HostCode::Action(span) | HostCode::RuleCode(span) => {
                !only_prints(model.sources.text(span))
            }
            HostCode::Recognizer(_) | HostCode::Predicate(_) | HostCode::Token(_) => true,
        }
    }
}

fn describe_rule_code(model: &Model, span: Span, quoted: &str) -> String {
    let mut definitions = model.parser_rules.iter().flat_map(|rule| rule.definitions());
    let Some(rule) = definitions.find(|rule| has_code_at(rule, span)) else {
        return format!("base class {quoted}");
    };
    let kind = match rule.actions.iter().find(|action| action.code.span == span) {
        Some(action) if matches!(&*action.name.text, "catch" | "finally") => {
            format!("`{}` block", action.name.text)
        }
        Some(action) => format!("`@{}` action", action.name.text),
        None => format!("code {quoted}"),
    };
    format!("{kind} of `{}`", rule.name.text)
}

/// `catch` and `finally` come after the rule's `;`.
pub(super) fn has_code_at(rule: &ast::Rule, span: Span) -> bool {
    rule.span.contains(span) || rule.actions.iter().any(|action| action.code.span == span)
}

fn only_prints(action: &str) -> bool {
    let code = action.strip_prefix('{').and_then(|code| code.strip_suffix('}')).unwrap_or(action);
    let mut statements = code.split([';', '\n']).map(str::trim).filter(|text| !text.is_empty());
    statements.all(|text| {
        PRINTERS.iter().any(|printer| text.starts_with(printer)) && !text.contains("++")
    })
}
