//! Renames what ANTLR would refuse: primes, reserved words, and names that clash.

use super::draft::Draft;
use crate::read::grammar::predicate::PredicateExpr;
use crate::read::grammar::{CommandKind, RESERVED_NAMES};
use crate::read::syntax::ast::{Atom, Rule, Text};
use crate::read::syntax::{KEYWORDS, SECTION_WORDS};

pub(super) fn rewrite(draft: &mut Draft) {
    choose_names(draft);
    for rule in draft.documents().flat_map(|document| &document.rules) {
        match rule.pin {
            Some(pin) => {
                let name = draft.name(&rule.name.text).to_owned();
                draft.patch.replace(pin, name, "ANTLR keeps every node, so a rule needs no `<…>`");
            }
            None => rename(draft, &rule.name),
        }
        rename_uses(draft, rule);
    }
}

fn choose_names(draft: &mut Draft) {
    let model = draft.model;
    let helpers: Vec<&str> = model
        .predicates
        .iter()
        .filter_map(|predicate| predicate.meaning.as_ref().and_then(PredicateExpr::helper_name))
        .collect();
    for rule in model.parser_rules.iter().chain(&model.lexer_rules) {
        let stem = rule.name.trim_end_matches('\'');
        let primes = rule.name.len() - stem.len();
        let is_reserved = KEYWORDS.contains(&stem)
            || SECTION_WORDS.contains(&stem)
            || RESERVED_NAMES.contains(&stem)
            || helpers.contains(&stem);
        if (primes > 0 || is_reserved) && !draft.is_superseded(rule) {
            let name = draft.fresh_name(&format!("{stem}{}", "_".repeat(primes.max(1))));
            let why =
                if primes > 0 { "ANTLR's names take no prime" } else { "the name is reserved" };
            draft.patch.explain(rule.span, format!("`{}` becomes `{name}`: {why}", rule.name));
            draft.renamed.insert(rule.name.clone(), name);
        }
    }
}

fn rename_uses(draft: &mut Draft, rule: &Rule) {
    let mut uses = Vec::new();
    rule.walk(&mut |element| {
        if let Atom::Token(name) | Atom::Rule(name, _) = &element.atom {
            uses.push(name);
        }
    });
    let commands = rule.alts.iter().flat_map(|alt| &alt.commands);
    let types = commands
        .filter(|command| CommandKind::named(&command.name.text) == Some(CommandKind::Type));
    for name in uses.into_iter().chain(types.filter_map(|command| command.argument.as_ref())) {
        let vocabulary = &draft.model.vocabulary;
        match vocabulary.get(&name.text).and_then(|token| vocabulary[token].name.as_deref()) {
            Some(shown) if shown != name.text => {
                let new = draft.name(shown).to_owned();
                draft.patch.replace(
                    name.span,
                    &new,
                    format!("`{}` is the same token as `{new}`", name.text),
                );
            }
            _ => rename(draft, name),
        }
    }
}

fn rename(draft: &mut Draft, name: &Text) {
    if let Some(new) = draft.renamed.get(&name.text) {
        draft.patch.set(name.span, new.clone());
    }
}
