//! Names of tokens and rules: undefined, redeclared or reserved.

use rustc_hash::FxHashSet;

use crate::check::Context;
use crate::read::grammar::{Declared, Entry, RESERVED_NAMES};
use crate::read::syntax::ast::Kind;
use crate::read::syntax::is_token_name;
use crate::source::{Finding, code, words};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let model = context.model;
    let invented = model.vocabulary.iter().filter(|(_, entry)| entry.declared == Declared::Use);
    found.extend(invented.map(|(_, entry)| undefined(context, entry)));
    for (index, unit) in model.units.iter().enumerate() {
        // A grammar that lends its tokens is judged by its own vocabulary, in `upstream`.
        let may_redeclare = unit.kind() != Kind::Lexer && (index == 0 || model.is_dialect);
        let mut listed = FxHashSet::default();
        for name in unit.listed_tokens() {
            let entry = model.vocabulary.get(&name.text).map(|token| &model.vocabulary[token]);
            if !is_token_name(&name.text) {
                let finding = Finding::new(
                    &code::LOWERCASE_TOKEN,
                    name.span,
                    format!("the token name `{}` starts with a small letter", name.text),
                );
                found.push(finding.help(format!("write `{}`", words::capitalized(&name.text))));
            } else if let Some(entry) = entry.filter(|entry| {
                may_redeclare && (entry.span != name.span || !listed.insert(&name.text))
            }) {
                let finding = Finding::new(
                    &code::REDECLARED_TOKEN,
                    name.span,
                    format!("token `{}` is already defined", name.text),
                );
                found.push(
                    if entry.span.range().is_empty() {
                        finding
                    } else {
                        finding.related(entry.span, "here")
                    }
                    .help("remove it from `tokens {…}`"),
                );
            }
        }
    }
    for rule in model.lexer_rules.iter().filter(|rule| RESERVED_NAMES.contains(&rule.name.as_str()))
    {
        let message =
            format!("`{}` is one of ANTLR's constants, so no rule can have that name", rule.name);
        found.push(
            Finding::new(&code::RESERVED_RULE_NAME, rule.span, message)
                .help(format!("rename it, say to `{}_`", rule.name)),
        );
    }
}

fn undefined(context: &Context, entry: &Entry) -> Finding {
    let (model, name) = (context.model, entry.name.as_deref().unwrap_or_default());
    let finding = |message| Finding::new(&code::UNDEFINED_TOKEN, entry.span, message);
    let finding = match model.lexer_rules.iter().find(|rule| rule.name == name) {
        Some(rule) if rule.is_fragment() => {
            finding(format!("`{name}` is a fragment, which never becomes a token"))
                .related(rule.span, "declared here")
                .help("drop `fragment`, or use a token that is made from it")
        }
        Some(rule) => finding(format!("the lexer rule `{name}` never makes a token of its own"))
            .related(rule.span, "its `type` or `more` command hands the text on"),
        None => {
            let defined = model
                .vocabulary
                .iter()
                .filter(|(_, other)| other.declared != Declared::Use)
                .filter_map(|(_, other)| other.name.as_deref());
            finding(format!("token `{name}` is not defined")).suggest(
                name,
                defined.chain(model.parser_rules.iter().map(|rule| rule.name.as_str())),
            )
        }
    };
    finding.note("ANTLR invents a token of that name, which no input can produce")
}
