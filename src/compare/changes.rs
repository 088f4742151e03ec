//! The rules and tokens that were added, removed or changed, whatever their layout.

use indexmap::IndexMap;

use super::names::Names;
use super::shape::Shaper;
use crate::grammar::{Model, Origin, Rule, Side};

pub(crate) struct Change {
    /// `rule`, `token` or `fragment`.
    pub kind: &'static str,
    pub name: String,
    /// `added`, `removed`, `changed`, `renamed` or `moved`.
    pub how: &'static str,
    /// `file:line:column`, in the new grammar unless it was removed.
    pub place: String,
}

pub(crate) fn changes(models: [&Model; 2]) -> Vec<Change> {
    let (names, mut changes) = (Names::new(models, [usize::MAX; 2], None), Vec::new());
    for side in [Side::Parser, Side::Lexer] {
        let shapers = Shaper::both(&names, side);
        let [old, new] = [0, 1].map(|which| {
            let key = |id: usize, rule: &Rule| match (side, rule.token) {
                (Side::Parser, _) => names.rule(which, id).to_string(),
                (Side::Lexer, Some(token)) => names.token(which, token).to_string(),
                (Side::Lexer, None) => rule.title(models[which]),
            };
            let rules = models[which]
                .rules(side)
                .iter()
                .enumerate()
                .filter(|(_, rule)| !matches!(rule.origin, Origin::WhiteSpace));
            rules.map(|(id, rule)| (key(id, rule), rule)).collect::<IndexMap<_, _>>()
        });
        let summary = |which: usize, rule: &Rule| {
            let written = || rule.definitions().iter().flat_map(|definition| &definition.alts);
            let commands = written().flat_map(|alt| &alt.commands).map(|command| {
                models[which].sources.text(command.span).split_whitespace().collect::<String>()
            });
            let mut labels: Vec<_> = written()
                .map(|alt| alt.assoc().map(|side| side.text.clone()).filter(|side| side == "right"))
                .collect();
            labels.resize(rule.alts.len(), None);
            rule.definitions().iter().for_each(|own| {
                own.walk(&mut |element| {
                    labels.extend(element.label.as_ref().map(|label| Some(label.name.text.clone())))
                })
            });
            let alts: Vec<_> = rule
                .alts
                .iter()
                .map(|alt| (shapers[which].of(&alt.body), alt.label.clone()))
                .collect();
            (alts, labels, commands.collect::<Vec<_>>(), rule.is_fragment())
        };
        let mut note = |which: usize, rule: &Rule, how| {
            let kind = match side {
                Side::Parser => "rule",
                Side::Lexer if rule.is_fragment() => "fragment",
                Side::Lexer => "token",
            };
            changes.push(Change {
                kind,
                name: rule.title(models[which]).trim_matches('`').to_owned(),
                how,
                place: models[which].sources.place(rule.span),
            });
        };
        old.iter()
            .filter(|(key, _)| !new.contains_key(*key))
            .for_each(|(_, rule)| note(0, rule, "removed"));
        // The order of tokens breaks ties, but that of rules and of literals in them means nothing.
        let [before, after] = [&old, &new].map(|rules| {
            rules
                .iter()
                .filter(|(_, rule)| {
                    side == Side::Lexer && !rule.is_fragment() && !rule.definitions().is_empty()
                })
                .map(|rule| rule.0)
                .collect::<Vec<_>>()
        });
        let steps = similar::capture_diff_slices(similar::Algorithm::Myers, &before, &after);
        let moved: Vec<&String> = steps
            .iter()
            .filter(|step| step.tag() != similar::DiffTag::Equal)
            .flat_map(|step| &after[step.new_range()])
            .copied()
            .collect();
        for (key, rule) in &new {
            match old.get(key) {
                None => note(1, rule, "added"),
                Some(before) if summary(0, before) != summary(1, rule) => note(1, rule, "changed"),
                Some(before)
                    if side == Side::Lexer
                        && before.name != rule.name
                        && [before, rule].iter().all(|own| !own.definitions().is_empty()) =>
                {
                    note(1, rule, "renamed")
                }
                Some(_) if moved.contains(&key) => note(1, rule, "moved"),
                Some(_) => {}
            }
        }
    }
    changes
}
