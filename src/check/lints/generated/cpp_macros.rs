//! Names that the C library defines as macros, in a grammar for the C++ target.

use rustc_hash::FxHashSet;

use super::field_names::fields;
use super::target::{name_clash, named_target};
use crate::check::Context;
use crate::source::{Finding, Span};

/// What `g++ -std=c++17 -dM -E` lists for the standard headers under glibc, less `NULL`, which
/// ANTLR escapes. A `(` marks a macro that applies only where an argument list follows.
const MACROS: &str = include_str!("cpp_macros.txt");

pub(in crate::check) fn check(context: &Context, found: &mut Vec<Finding>) {
    if named_target(context) != Some("Cpp") {
        return;
    }
    let macros: FxHashSet<&str> = MACROS.split_whitespace().collect();
    let is_constant = |name: &str| macros.contains(name);
    let is_function = |name: &str| macros.contains(format!("{name}(").as_str());
    let mut report = |span: Span, name: &str| {
        let reason = "the C library has a macro of that name, and ANTLR does not escape it";
        found.push(name_clash(span, name, &["Cpp"], reason));
    };
    let model = context.model;
    for rule in context.parser.rules {
        if is_constant(&rule.name) || is_function(&rule.name) {
            report(rule.span, &rule.name);
        }
        for field in rule.definitions().iter().flat_map(|definition| fields(definition)) {
            if is_constant(&field.name.text) {
                report(field.name.span, &field.name.text);
            }
        }
    }
    for rule in context.lexer.rules.iter().filter(|rule| rule.token.is_some()) {
        // A token that the parser names gets an accessor too.
        if is_constant(&rule.name)
            || (is_function(&rule.name) && context.is_named_token(&rule.name))
        {
            report(rule.span, &rule.name);
        }
    }
    for document in model.units.iter().flat_map(|unit| &unit.documents) {
        let listed = document.tokens.iter().chain(&document.channels).flat_map(|list| &list.items);
        let modes = document.modes.iter().map(|mode| &mode.name);
        for name in listed.chain(modes).filter(|name| is_constant(&name.text)) {
            report(name.span, &name.text);
        }
    }
}
