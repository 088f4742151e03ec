//! Writes the Java of a grammar's lexer and parser classes, as far as host code can see them.
//!
//! A [`Plan`] decides which pieces of code run, and translates them. The writers then put them into
//! classes that have ANTLR's constants, contexts and accessors, but none of its matching.

mod accessors;
mod attributes;
mod base_class;
mod class_plan;
mod classes;
mod contexts;
mod judge;
mod labels;
mod mentions;
mod names;
mod output;
mod own_names;
mod parts;
mod plan;
mod tables;
mod target;
#[cfg(test)]
mod tests;
mod text;
mod uses;
mod variables;

pub(crate) use judge::UnknownCall;
pub(crate) use output::{ContextClass, GeneratedCode, Label, Part, Recognizer, RuleCode};
pub(crate) use plan::Plan;

use crate::java;
use crate::read::grammar::{Model, Rule, Side};
use mentions::Mentions;

pub(crate) fn generate(model: &Model, sources: &[java::Source]) -> GeneratedCode {
    let plan = Plan::new(model, sources);
    let recognizer = |side| Recognizer {
        class: plan.class(side).qualified_name(),
        has_code: plan.has_code(side),
        ..Recognizer::default()
    };
    let mut code = GeneratedCode {
        lexer: recognizer(Side::Lexer),
        parser: (!model.parser_rules.is_empty()).then(|| recognizer(Side::Parser)),
        ..GeneratedCode::default()
    };
    // Code on one side can name the other side's class.
    if code.has_code() {
        let mentions = Mentions::of(&plan, sources);
        code.lexer.set_text(classes::write_lexer(&plan, &mentions));
        if let Some(mut parser) = code.parser.take() {
            code.uses_contexts = uses_contexts(&plan, &mentions);
            parser.set_text(classes::write_parser(&plan, &mentions, &mut code));
            code.parser = Some(parser);
        }
    }
    code.skipped = plan.pieces.skipped;
    code.running_actions = plan.pieces.running_actions;
    code.running_predicates = plan.pieces.running_predicates;
    code
}

/// A rule's method hands out a context too.
fn uses_contexts(plan: &Plan, mentions: &Mentions) -> bool {
    let is_called = |rule: &Rule| mentions.has_method(&names::escaped(&rule.name));
    mentions.has_contexts()
        || plan.has_rule_state()
        || plan.model.parser_rules.iter().any(is_called)
}
