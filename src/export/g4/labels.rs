//! ANTLR wants all of a rule's alternatives labelled or none, each with a name of its own.

use rustc_hash::FxHashMap;

use super::Draft;
use crate::read::grammar::{Rule, RuleId};
use crate::read::syntax::ast::Alt;
use crate::read::syntax::{self, KEYWORDS, SECTION_WORDS};
use crate::source::words::capitalized;

/// Who has a name, with its first letter a capital as in ANTLR's class names: a rule's labels, or
/// None for a rule itself.
type Owners = FxHashMap<String, Option<RuleId>>;

pub(super) fn rewrite(draft: &mut Draft) {
    let model = draft.model;
    let mut owners: Owners =
        model.parser_rules.iter().map(|rule| (capitalized(draft.name(&rule.name)), None)).collect();
    for (id, rule) in model.parser_rules.iter().enumerate() {
        for label in rule.alts.iter().filter_map(|alt| alt.label.as_deref()) {
            owners.entry(capitalized(label)).or_insert(Some(id));
        }
    }
    for (id, rule) in model.parser_rules.iter().enumerate() {
        for definition in rule.definitions() {
            definition.walk_alts(&mut |alt, is_outermost| {
                if let Some(label) = alt.label.as_ref().filter(|_| !is_outermost) {
                    draft.patch.replace(
                        label.span,
                        format!("/* {} */", label.text),
                        "ANTLR allows no label inside a group",
                    );
                }
            });
        }
        if rule.alts.iter().any(|alt| alt.label.is_some()) {
            complete(draft, &mut owners, id, rule);
        }
    }
}

fn complete(draft: &mut Draft, owners: &mut Owners, id: RuleId, rule: &Rule) {
    let alts: Vec<&Alt> =
        rule.definitions().iter().flat_map(|definition| &definition.alts).collect();
    // New labels line up with one that stands at the end of a line.
    let column = alts
        .iter()
        .filter_map(|alt| alt.label.as_ref())
        .map(|label| draft.patch.line_before(label.span).chars().count())
        .min();
    // `# call` and `# Call` would make the same class twice.
    let mut spellings = FxHashMap::default();
    for (number, alt) in (1..).zip(&alts) {
        let wanted = alt.label.as_ref().map_or_else(
            || format!("{}_{number}", draft.name(&rule.name).trim_end_matches('_')),
            |label| identifier(&label.text),
        );
        let is_free = |name: &String| {
            owners
                .get(&capitalized(name))
                .is_none_or(|&owner| owner == Some(id) && alt.label.is_some())
                && spellings.get(&capitalized(name)).is_none_or(|first| first == name)
        };
        let name = std::iter::successors(Some(wanted), |name| Some(format!("{name}_")))
            .find(is_free)
            .unwrap_or_default();
        owners.insert(capitalized(&name), Some(id));
        spellings.insert(capitalized(&name), name.clone());
        match &alt.label {
            Some(label) if label.text == name => {}
            Some(label) => draft.patch.replace(
                label.span,
                format!("# {name}"),
                "a label must be one name, which no rule and no other rule's label has",
            ),
            None => {
                let (text, is_alone) =
                    (draft.patch.text(alt.span), draft.patch.ends_line(alt.span));
                let width =
                    draft.patch.line_before(alt.span).chars().count() + text.chars().count();
                let gap = column
                    .filter(|_| is_alone && !text.contains('\n'))
                    .map_or(1, |column| column.saturating_sub(width).max(1));
                let end = if alt.elements.is_empty() { " " } else { "" };
                let reason =
                    format!("ANTLR wants all alternatives of `{}` labelled, or none", rule.name);
                draft.patch.replace(
                    alt.span,
                    format!("{text}{}# {name}{end}", " ".repeat(gap)),
                    reason,
                );
            }
        }
    }
}

fn identifier(words: &str) -> String {
    let name = words
        .split(|c| !syntax::is_name_part(c))
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_");
    match name.as_str() {
        word if KEYWORDS.contains(&word) || SECTION_WORDS.contains(&word) => format!("{word}_"),
        word if word.starts_with(syntax::is_name_start) => name,
        word => format!("label{word}"),
    }
}
