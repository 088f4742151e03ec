//! Literals in a parser grammar that ANTLR links to no token of its lexer.
//!
//! One that a single lexer rule spells stands for that rule's token. One that none does becomes
//! a token ahead of the others, as it would in a combined grammar.

use rustc_hash::FxHashMap;

use super::lexer_plan::{PlannedRule, Priority, Source, passes_text_on, sole_literal};
use super::unit::Unit;
use super::vocabulary::{NamedToken, Vocabulary};
use super::{chars, tokens_file};
use crate::read::syntax::ast::{Kind, Rule, Text};
use crate::read::syntax::{Format, is_token_name};
use crate::source::{Finding, code};

/// Links the literals that have one clear meaning, and returns ANTLR's error for each use of one.
pub(super) fn supply<'a>(
    parser: &'a Unit,
    lexer: &'a Unit,
    vocabulary: &mut Vocabulary,
    planned: &mut Vec<PlannedRule<'a>>,
) -> Vec<Finding> {
    let mut unlinked = Vec::new();
    if parser.kind() == Kind::Parser && lexer.kind() == Kind::Lexer {
        parser.each_token_use(|text, format| {
            let is_missing = !is_token_name(&text.text) && vocabulary.get(&text.text).is_none();
            if is_missing && chars::literal(text, format).is_ok() {
                unlinked.push(text);
            }
        });
    }
    let mut found = Vec::new();
    let mut made = FxHashMap::default();
    for literal in unlinked {
        let text = chars::literal_text(literal, Format::Antlr);
        let rivals = claimants(lexer, literal);
        let token = match rivals[..] {
            [only] if !passes_text_on(only) => vocabulary.get(&only.name.text),
            [] => Some(*made.entry(text.clone()).or_insert_with(|| {
                let NamedToken { name, token } =
                    vocabulary.define_for_literal(&text, literal.span, |name| {
                        planned.iter().any(|rule| rule.name == name)
                    });
                planned.push(PlannedRule {
                    name,
                    token: Some(token),
                    source: Source::Literal(literal, Format::Antlr),
                    priority: Priority::Literal,
                });
                token
            })),
            _ => None,
        };
        if let Some(token) = token {
            found.push(
                explain(undefined(literal), &rivals, &literal.text, vocabulary)
                    .note("`msll export` mends this"),
            );
            vocabulary.bind(&literal.text, token);
        }
    }
    found
}

pub(super) fn undefined(literal: &Text) -> Finding {
    Finding::new(
        &code::UNDEFINED_LITERAL,
        literal.span,
        format!("no token stands for {}", literal.text),
    )
}

/// The lexer rules whose whole body is the same text.
pub(super) fn claimants<'a>(lexer: &'a Unit, literal: &Text) -> Vec<&'a Rule> {
    let text = chars::literal_text(literal, Format::Antlr);
    let is_same = |rule: &&Rule| {
        sole_literal(rule).map(|own| chars::literal_text(own, Format::Antlr)).is_some_and(|own| {
            own == text || (lexer.ignores_case(Some(rule)) && own.eq_ignore_ascii_case(&text))
        })
    };
    lexer.lexer_rules().map(|member| &*member.rule).filter(is_same).collect()
}

pub(super) fn explain(
    finding: Finding,
    claimants: &[&Rule],
    literal: &str,
    vocabulary: &Vocabulary,
) -> Finding {
    let finding = claimants
        .iter()
        .fold(finding, |finding, rule| finding.related(rule.name.span, "this rule matches it"));
    let owner = vocabulary.iter().find(|(_, entry)| entry.literal.as_deref() == Some(literal));
    if tokens_file::is_misread(literal)
        && let Some(name) = owner.and_then(|(_, entry)| entry.name.as_ref())
    {
        let edit = [(finding.span, name.clone())];
        return finding
            .note("in the lexer's `.tokens` file, ANTLR misreads a literal with `=` before a digit")
            .help(format!("use the token's name, `{name}`"))
            .fix(format!("Change to `{name}`"), edit);
    }
    match claimants.len() {
        0 => finding
            .note("only a combined grammar makes tokens from the literals in its parser rules")
            .help(format!("add a rule to the lexer, such as `NAME : {literal} ;`")),
        1 => finding
            .note(
                "ANTLR links a literal only to a rule with the same spelling and few options, \
                 commands or actions",
            )
            .help("use the token's name"),
        _ => finding
            .note("a literal that several lexer rules match stands for none of them")
            .help("use the token's name"),
    }
}
