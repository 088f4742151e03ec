//! ANTLR wants all of a rule's alternatives labelled or none, each with a name of its own.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use crate::read::grammar::{ParserRuleId, Rule};
use crate::read::syntax::ast::Alt;
use crate::read::syntax::{self, KEYWORDS, SECTION_WORDS};
use crate::source::words::capitalized;

/// What ANTLR generates a context class for.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Rule,
    LabelIn(ParserRuleId),
}

/// By the name of the class, which starts with a capital.
type Owners = FxHashMap<String, Owner>;

pub(super) fn rewrite(draft: &mut Draft) {
    let rules = &draft.model.parser_rules;
    let mut owners: Owners =
        rules.iter().map(|rule| (capitalized(draft.name(&rule.name)), Owner::Rule)).collect();
    for (id, rule) in rules.iter_enumerated() {
        for label in rule.alts.iter().filter_map(|alt| alt.label.as_deref()) {
            owners.entry(capitalized(label)).or_insert(Owner::LabelIn(id));
        }
    }
    for (id, rule) in rules.iter_enumerated() {
        comment_out_inner_labels(draft, rule);
        if rule.alts.iter().any(|alt| alt.label.is_some()) {
            label_all(draft, &mut owners, id);
        }
    }
}

fn comment_out_inner_labels(draft: &mut Draft, rule: &Rule) {
    for definition in rule.definitions() {
        definition.walk_group_alts(&mut |alt| {
            if let Some(label) = &alt.label {
                let comment = format!("/* {} */", label.text);
                draft.patch.replace(label.span, comment, "ANTLR allows no label inside a group");
            }
        });
    }
}

fn label_all(draft: &mut Draft, owners: &mut Owners, id: ParserRuleId) {
    let rule = &draft.model.parser_rules[id];
    let alts: Vec<&Alt> =
        rule.definitions().iter().flat_map(|definition| &definition.alts).collect();
    // New labels line up with one that stands at the end of a line.
    let column = alts
        .iter()
        .filter_map(|alt| alt.label.as_ref())
        .map(|label| draft.patch.line_before(label.span).chars().count())
        .min();
    // `# call` and `# Call` would make the same class twice.
    let mut spellings: FxHashMap<String, String> = FxHashMap::default();
    for (number, alt) in (1..).zip(alts) {
        let mut name = match &alt.label {
            Some(label) => identifier(&label.text),
            None => format!("{}_{number}", draft.name(&rule.name).trim_end_matches('_')),
        };
        let may_share = |&owner: &Owner| owner == Owner::LabelIn(id) && alt.label.is_some();
        let is_free = |name: &str| {
            let class = capitalized(name);
            owners.get(&class).is_none_or(may_share)
                && spellings.get(&class).is_none_or(|first| first == name)
        };
        while !is_free(&name) {
            name.push('_');
        }
        owners.insert(capitalized(&name), Owner::LabelIn(id));
        spellings.insert(capitalized(&name), name.clone());
        match &alt.label {
            Some(label) if label.text == name => {}
            Some(label) => draft.patch.replace(
                label.span,
                format!("# {name}"),
                "a label must be one name, which no rule and no other rule's label has",
            ),
            None => add_label(draft, rule, alt, &name, column),
        }
    }
}

fn add_label(draft: &mut Draft, rule: &Rule, alt: &Alt, name: &str, column: Option<usize>) {
    let text = draft.patch.text(alt.span);
    let width = draft.patch.line_before(alt.span).chars().count() + text.chars().count();
    let can_align = draft.patch.ends_line(alt.span) && !text.contains('\n');
    let gap = match column {
        Some(column) if can_align => column.saturating_sub(width).max(1),
        _ => 1,
    };
    let end = if alt.elements.is_empty() { " " } else { "" };
    let reason = format!("ANTLR wants all alternatives of `{}` labelled, or none", rule.name);
    draft.patch.replace(alt.span, format!("{text}{}# {name}{end}", " ".repeat(gap)), reason);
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
