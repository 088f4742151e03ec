//! Where the names of rules, tokens, modes and channels are defined and used.

use crate::read::grammar::Model;
use crate::read::syntax::ast::{Atom, Rule, Text};
use crate::read::syntax::is_name_part;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Rule,
    Token,
    Fragment,
    Mode,
    Channel,
}

#[derive(Clone, Copy)]
pub(crate) struct Definition {
    pub kind: Kind,
    /// All of its text.
    pub span: Span,
}

#[derive(Clone)]
pub(crate) struct Occurrence {
    pub name: String,
    pub span: Span,
    /// None for a use.
    pub defines: Option<Definition>,
    /// A literal that stands for the token, which a rename leaves alone.
    pub is_literal: bool,
}

impl Occurrence {
    fn reference(name: &Text) -> Occurrence {
        Occurrence { name: name.text.clone(), span: name.span, defines: None, is_literal: false }
    }

    fn definition(name: &Text, kind: Kind, span: Span) -> Occurrence {
        Occurrence { defines: Some(Definition { kind, span }), ..Occurrence::reference(name) }
    }
}

/// In all files of a grammar, in the order of their text.
pub(crate) fn occurrences(model: &Model) -> Vec<Occurrence> {
    let mut found = Vec::new();
    for document in model.units.iter().flat_map(|unit| &unit.documents) {
        for name in document.tokens.iter().flat_map(|section| &section.items) {
            found.push(Occurrence::definition(name, Kind::Token, name.span));
        }
        for name in document.channels.iter().flat_map(|section| &section.items) {
            found.push(Occurrence::definition(name, Kind::Channel, name.span));
        }
        for mode in &document.modes {
            found.push(Occurrence::definition(&mode.name, Kind::Mode, mode.span));
        }
        for rule in &document.rules {
            found.extend(in_rule(model, rule));
        }
    }
    found.sort_by_key(|occurrence| occurrence.span);
    found
}

fn in_rule(model: &Model, rule: &Rule) -> Vec<Occurrence> {
    let kind = if rule.fragment {
        Kind::Fragment
    } else if rule.is_lexer() {
        Kind::Token
    } else {
        Kind::Rule
    };
    let mut found = vec![Occurrence::definition(&rule.name, kind, rule.span)];
    rule.walk_alts(&mut |alt| {
        let arguments = alt.commands.iter().filter_map(|command| command.argument.as_ref());
        found.extend(arguments.map(Occurrence::reference));
    });
    rule.walk(&mut |element| match &element.atom {
        Atom::Token(name) | Atom::Rule(name, _) => found.push(Occurrence::reference(name)),
        Atom::Literal(literal) if !rule.is_lexer() => {
            found.extend(token_of_literal(model, literal))
        }
        _ => {}
    });
    // Any other `$name` is a label, an argument or a local.
    for name in attributes(rule) {
        if found.iter().any(|own| own.name == name.text) {
            found.push(Occurrence::reference(&name));
        }
    }
    found
}

fn token_of_literal(model: &Model, literal: &Text) -> Option<Occurrence> {
    let token = model.vocabulary.get(&literal.text)?;
    let name = model.vocabulary[token].name.clone()?;
    Some(Occurrence { name, span: literal.span, defines: None, is_literal: true })
}

/// Each `$name` in a rule's code.
fn attributes(rule: &Rule) -> Vec<Text> {
    let mut codes: Vec<&Text> = rule.actions.iter().map(|action| &action.code).collect();
    rule.walk(&mut |element| match &element.atom {
        Atom::Action(code) | Atom::Predicate(code) => codes.push(code),
        Atom::Rule(_, Some(arguments)) => codes.push(arguments),
        _ => {}
    });
    let mut names = Vec::new();
    for code in codes {
        for (dollar, _) in code.text.match_indices('$') {
            if code.text[..dollar].ends_with('\\') {
                continue;
            }
            let start = dollar + 1;
            let name = code.text[start..].split(|c| !is_name_part(c)).next().unwrap_or_default();
            names.push(Text {
                text: name.to_owned(),
                span: code.span.part(start..start + name.len()),
            });
        }
    }
    names
}
