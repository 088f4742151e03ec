//! Declares exactly the channels that ANTLR wants declared, and renames channels and modes that
//! clash.

use indexmap::IndexMap;

use super::draft::Draft;
use crate::read::grammar::{CommandKind, RESERVED_NAMES};
use crate::read::syntax::ast::{Kind, Text};

const PREDEFINED: [&str; 2] = ["DEFAULT_TOKEN_CHANNEL", "HIDDEN"];

pub(super) fn rewrite(draft: &mut Draft) {
    rename_modes(draft);
    let unit = draft.model.lexer_unit();
    let used = arguments(draft, &[CommandKind::Channel]);
    let channels = new_channel_names(draft, &used);
    for name in used {
        if let Some(new) = channels.get(name.text.as_str()).filter(|new| **new != name.text) {
            draft.patch.replace(
                name.span,
                new,
                "ANTLR names channels only in a lexer grammar, and not like a token or mode",
            );
        }
    }
    let wanted: Vec<&str> = match unit.kind() {
        Kind::Lexer => channels.values().map(String::as_str).collect(),
        Kind::Parser | Kind::Combined => Vec::new(),
    };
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

/// Each channel's name or number in the export, by its old name. The order gives each the number
/// that it has in the dialect.
fn new_channel_names<'a>(draft: &mut Draft<'a>, used: &[&'a Text]) -> IndexMap<&'a str, String> {
    let model = draft.model;
    let unit = model.lexer_unit();
    let mut channels = IndexMap::new();
    for name in unit.channels().chain(used.iter().copied()).map(|name| name.text.as_str()) {
        let is_number = name.parse::<u32>().is_ok();
        if is_number || PREDEFINED.contains(&name) || channels.contains_key(name) {
            continue;
        }
        let clashes = model.vocabulary.get(name).is_some()
            || model.modes.iter().any(|mode| mode.name == name)
            || RESERVED_NAMES.contains(&name);
        let new = match unit.kind() {
            Kind::Lexer if clashes => draft.fresh_name(&format!("{name}_CHANNEL")),
            Kind::Lexer => name.to_owned(),
            Kind::Parser | Kind::Combined => (channels.len() + PREDEFINED.len()).to_string(),
        };
        channels.insert(name, new);
    }
    channels
}

/// Leaves one `channels` section, in the lexer's own file, or none if there are no names.
fn declare(draft: &mut Draft, names: &[&str]) {
    let reason = "ANTLR wants the lexer to declare each channel once, but not `HIDDEN`";
    let root = draft.model.lexer_unit().root();
    let declaration = format!("channels {{ {} }}", names.join(", "));
    let mut is_pending = !names.is_empty();
    for document in draft.documents() {
        for section in &document.channels {
            if is_pending && document.span.file == root.span.file {
                let comments =
                    document.comments.iter().filter(|comment| section.span.contains(**comment));
                let comments: String = comments
                    .map(|comment| format!("{}\n", draft.model.sources.text(*comment)))
                    .collect();
                draft.patch.replace(section.span, comments + &declaration, reason);
                is_pending = false;
            } else {
                draft.patch.remove(section.span, reason);
            }
        }
    }
    if is_pending {
        draft.add_section(root, &declaration, reason);
    }
}

fn rename_modes(draft: &mut Draft) {
    let reason = "a mode cannot share its name with a token or a constant";
    let model = draft.model;
    let uses = arguments(draft, &[CommandKind::Mode, CommandKind::PushMode]);
    // The default mode comes first, and keeps its name.
    for mode in model.modes.iter().skip(1) {
        let clashes = model.vocabulary.get(&mode.name).is_some()
            || RESERVED_NAMES.contains(&mode.name.as_str());
        if !clashes {
            continue;
        }
        let new = draft.fresh_name(&format!("{}_MODE", mode.name));
        let mentions = model.lexer_unit().mode_names().chain(uses.iter().copied());
        for name in mentions.filter(|name| name.text == mode.name) {
            draft.patch.replace(name.span, &new, reason);
        }
    }
}

/// The arguments of all lexer commands of the given kinds.
fn arguments<'a>(draft: &Draft<'a>, kinds: &[CommandKind]) -> Vec<&'a Text> {
    let definitions = draft.model.lexer_rules.iter().flat_map(|rule| rule.definitions());
    let alts = definitions.flat_map(|rule| &rule.alts);
    let commands = alts.flat_map(|alt| &alt.commands);
    let is_wanted = |name: &str| CommandKind::named(name).is_some_and(|kind| kinds.contains(&kind));
    commands
        .filter(|command| is_wanted(&command.name.text))
        .filter_map(|command| command.argument.as_ref())
        .collect()
}
