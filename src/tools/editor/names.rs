//! Where the names of rules, tokens, modes and channels are defined and used.

use crate::read::grammar::{Model, RESERVED_NAMES};
use crate::read::syntax::ast::{Atom, Rule, Text};
use crate::read::syntax::{self, Format, KEYWORDS, SECTION_WORDS, is_token_name};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Rule,
    Token,
    Fragment,
    Mode,
    Channel,
}

#[derive(Clone)]
pub(crate) struct Occurrence {
    pub name: String,
    pub span: Span,
    /// For a definition: what it defines, and all its text.
    pub defines: Option<(Kind, Span)>,
    /// A literal that stands for the token, which a rename leaves alone.
    pub is_literal: bool,
}

/// In all files of a grammar, in the order of their text.
pub(crate) fn occurrences(model: &Model) -> Vec<Occurrence> {
    let mut found = Vec::new();
    let occurrence = |name: &Text, defines| Occurrence {
        name: name.text.clone(),
        span: name.span,
        defines,
        is_literal: false,
    };
    for document in model.units.iter().flat_map(|unit| &unit.documents) {
        for (sections, kind) in
            [(&document.tokens, Kind::Token), (&document.channels, Kind::Channel)]
        {
            found.extend(
                sections
                    .iter()
                    .flat_map(|section| &section.items)
                    .map(|name| occurrence(name, Some((kind, name.span)))),
            );
        }
        found.extend(
            document.modes.iter().map(|mode| occurrence(&mode.name, Some((Kind::Mode, mode.span)))),
        );
        for rule in &document.rules {
            let kind = if rule.fragment {
                Kind::Fragment
            } else if rule.is_lexer() {
                Kind::Token
            } else {
                Kind::Rule
            };
            let first = found.len();
            found.push(occurrence(&rule.name, Some((kind, rule.span))));
            rule.walk_alts(&mut |alt, _| {
                found.extend(
                    alt.commands
                        .iter()
                        .filter_map(|command| Some(occurrence(command.argument.as_ref()?, None))),
                )
            });
            rule.walk(&mut |element| match &element.atom {
                Atom::Token(name) | Atom::Rule(name, _) => found.push(occurrence(name, None)),
                Atom::Literal(text) if !rule.is_lexer() => {
                    let name = model
                        .vocabulary
                        .get(&text.text)
                        .and_then(|token| model.vocabulary[token].name.clone());
                    found.extend(name.map(|name| Occurrence {
                        name,
                        is_literal: true,
                        ..occurrence(text, None)
                    }));
                }
                _ => {}
            });
            let attributes: Vec<_> = attributes(rule)
                .into_iter()
                .filter(|name| found[first..].iter().any(|own| own.name == name.text))
                .collect();
            found.extend(attributes.iter().map(|name| occurrence(name, None)));
        }
    }
    found.sort_by_key(|occurrence| occurrence.span);
    found
}

/// Each `$name` in a rule's code.
fn attributes(rule: &Rule) -> Vec<Text> {
    let mut codes: Vec<&Text> = rule.actions.iter().map(|action| &action.code).collect();
    rule.walk(&mut |element| match &element.atom {
        Atom::Action(code) | Atom::Predicate(code) => codes.push(code),
        Atom::Rule(_, Some(arguments)) => codes.push(arguments),
        _ => {}
    });
    let in_code = |code: &Text| {
        let starts = code
            .text
            .match_indices('$')
            .filter(|(at, _)| !code.text[..*at].ends_with('\\'))
            .map(|(at, _)| at + 1);
        let name = |start: usize| {
            let name =
                code.text[start..].split(|c| !syntax::is_name_part(c)).next().unwrap_or_default();
            Text { text: name.to_owned(), span: code.span.part(start..start + name.len()) }
        };
        starts.map(name).collect::<Vec<_>>()
    };
    codes.into_iter().flat_map(in_code).collect()
}

/// Why the thing at `old` cannot be called `new`, if it cannot. `all` are the grammar's
/// occurrences.
pub(crate) fn refuse_name(
    model: &Model,
    all: &[Occurrence],
    old: &Occurrence,
    new: &str,
) -> Option<String> {
    let kind = all
        .iter()
        .filter(|other| other.name == old.name)
        .find_map(|other| other.defines)
        .map(|defines| defines.0);
    let takes_primes = Format::of(&model.sources[old.span.file].path) == Format::Dialect
        && kind == Some(Kind::Rule);
    let stem = if takes_primes { new.trim_end_matches('\'') } else { new };
    Some(match kind {
        None => format!("`{}` is not defined in this grammar", old.name),
        _ if !stem.starts_with(syntax::is_name_start)
            || !stem.chars().all(syntax::is_name_part) =>
        {
            format!("`{new}` is not a name")
        }
        _ if [&KEYWORDS[..], &SECTION_WORDS[..], &RESERVED_NAMES[..]].concat().contains(&new) => {
            format!("`{new}` is reserved")
        }
        _ if new != old.name && all.iter().any(|other| other.name == new) => {
            format!("the name `{new}` is taken")
        }
        Some(Kind::Rule) if is_token_name(new) => {
            "a parser rule's name starts with a small letter".to_owned()
        }
        Some(Kind::Token | Kind::Fragment) if !is_token_name(new) => {
            "a lexer rule's name starts with a capital".to_owned()
        }
        _ => return None,
    })
}
