//! Declares exactly the channels that ANTLR wants declared, and renames channels and modes that
//! clash.

use indexmap::IndexMap;

use super::Draft;
use crate::read::grammar::{CommandKind, RESERVED_NAMES};
use crate::read::syntax::ast::{Kind, Text};

const PREDEFINED: [&str; 2] = ["DEFAULT_TOKEN_CHANNEL", "HIDDEN"];

pub(super) fn rewrite(draft: &mut Draft) {
    let modes = rename_modes(draft);
    let (unit, model) = (draft.model.lexer_unit(), draft.model);
    let used = arguments(draft, &[CommandKind::Channel]);
    // In the order that gives each channel the number that it has in the dialect.
    let mut channels: IndexMap<&str, String> = IndexMap::new();
    for name in unit.channels().chain(used.iter().copied()).map(|name| name.text.as_str()) {
        if PREDEFINED.contains(&name) || name.parse::<u32>().is_ok() || channels.contains_key(name)
        {
            continue;
        }
        let clashes = model.vocabulary.get(name).is_some()
            || modes.contains(&name)
            || RESERVED_NAMES.contains(&name);
        let new = match unit.kind() {
            Kind::Lexer if clashes => draft.fresh_name(&format!("{name}_CHANNEL")),
            Kind::Lexer => name.to_owned(),
            _ => (channels.len() + PREDEFINED.len()).to_string(),
        };
        channels.insert(name, new);
    }
    for name in used {
        if let Some(new) = channels.get(name.text.as_str()).filter(|new| **new != name.text) {
            draft.patch.replace(
                name.span,
                new,
                "ANTLR names channels only in a lexer grammar, and not like a token or mode",
            );
        }
    }
    let wanted: Vec<&str> =
        channels.values().map(String::as_str).filter(|_| unit.kind() == Kind::Lexer).collect();
    let declared: Vec<&Text> = draft
        .documents()
        .flat_map(|document| &document.channels)
        .flat_map(|section| &section.items)
        .collect();
    let is_in_place =
        |name: &&Text| unit.documents.iter().any(|document| document.span.file == name.span.file);
    if !declared.iter().all(is_in_place) || !declared.iter().map(|name| &name.text).eq(&wanted) {
        declare(draft, &wanted);
    }
}

fn declare(draft: &mut Draft, names: &[&str]) {
    let reason = "ANTLR wants the lexer to declare each channel once, but not `HIDDEN`";
    let root = draft.model.lexer_unit().root();
    let mut text = (!names.is_empty()).then(|| format!("channels {{ {} }}", names.join(", ")));
    for document in draft.documents() {
        for section in &document.channels {
            match text.take_if(|_| document.span.file == root.span.file) {
                Some(text) => {
                    let comments =
                        document.comments.iter().filter(|comment| section.span.contains(**comment));
                    let comments: String = comments
                        .map(|comment| format!("{}\n", draft.model.sources.text(*comment)))
                        .collect();
                    draft.patch.replace(section.span, comments + &text, reason);
                }
                None => draft.patch.remove(section.span, reason),
            }
        }
    }
    if let Some(text) = text {
        draft.add_section(root, &text, reason);
    }
}

/// Gives the old names of all modes.
fn rename_modes<'a>(draft: &mut Draft<'a>) -> Vec<&'a str> {
    let model = draft.model;
    let uses = arguments(draft, &[CommandKind::Mode, CommandKind::PushMode]);
    for mode in &model.modes[1..] {
        if model.vocabulary.get(&mode.name).is_some()
            || RESERVED_NAMES.contains(&mode.name.as_str())
        {
            let new = draft.fresh_name(&format!("{}_MODE", mode.name));
            for name in model
                .lexer_unit()
                .mode_names()
                .chain(uses.iter().copied())
                .filter(|name| name.text == mode.name)
            {
                draft.patch.replace(
                    name.span,
                    &new,
                    "a mode cannot share its name with a token or a constant",
                );
            }
        }
    }
    model.modes.iter().map(|mode| mode.name.as_str()).collect()
}

fn arguments<'a>(draft: &Draft<'a>, kinds: &[CommandKind]) -> Vec<&'a Text> {
    let alts = draft
        .model
        .lexer_rules
        .iter()
        .flat_map(|rule| rule.definitions())
        .flat_map(|rule| &rule.alts);
    let commands = alts.flat_map(|alt| &alt.commands);
    let is_wanted = |name: &str| CommandKind::named(name).is_some_and(|kind| kinds.contains(&kind));
    commands
        .filter(|command| is_wanted(&command.name.text))
        .filter_map(|command| command.argument.as_ref())
        .collect()
}
