//! Notation from regular expressions, which ANTLR accepts with another meaning.

use super::set_habit::check_set;
use crate::check::Context;
use crate::read::syntax::ast::{Alt, Atom, Element, Text};
use crate::read::syntax::{Format, shorthand_class};
use crate::source::{Finding, code, words};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let members = context.model.units.iter().flat_map(|unit| &unit.rules);
    for member in members.filter(|member| member.format == Format::Antlr) {
        member.rule.walk(&mut |element| match &element.atom {
            Atom::Set(set) => found.extend(check_set(&member.rule, element, set)),
            Atom::Literal(literal) => {
                if let Some(meant) = pattern_meant_by(literal) {
                    found.push(quoted_pattern(literal, &meant));
                }
            }
            _ => {}
        });
        member.rule.walk_alts(&mut |alt| check_counts(context, alt, found));
    }
}

/// ANTLR's notation for a literal such as `'[a-z]+'`, `'a-z'` or `'\\d+'`.
fn pattern_meant_by(literal: &Text) -> Option<String> {
    let inner = literal.inner();
    let atom = inner.trim_end_matches(['+', '*', '?']);
    let suffix = &inner[atom.len()..];
    let has_range = ["a-z", "A-Z", "0-9", "1-9", "a-f", "A-F"].iter().any(|own| atom.contains(own));
    if has_range && atom.starts_with('[') && atom.ends_with(']') {
        Some(inner.replace("[^", "~["))
    } else if has_range && inner.len() == 3 {
        Some(format!("[{inner}]"))
    } else if !suffix.is_empty() {
        let class = shorthand_class(atom.strip_prefix("\\\\")?)?;
        Some(format!("{class}{suffix}"))
    } else {
        None
    }
}

fn quoted_pattern(literal: &Text, meant: &str) -> Finding {
    let message = format!("the literal {} is no pattern: it matches just that text", literal.text);
    Finding::new(&code::REGEX_HABIT, literal.span, message)
        .help(format!("write `{meant}` without quotes, in a lexer rule"))
}

/// `x{2}`, `x{2,}` or `x{2,3}`
struct Count {
    least: usize,
    most: Option<usize>,
}

impl Count {
    fn read(code: &str) -> Option<Count> {
        let number = |text: &str| text.trim().parse::<usize>().ok();
        Some(match code.split_once(',') {
            None => Count { least: number(code)?, most: number(code) },
            Some((least, most)) if most.trim().is_empty() => {
                Count { least: number(least)?, most: None }
            }
            Some(("", most)) => Count { least: 0, most: Some(number(most)?) },
            Some((least, most)) => Count { least: number(least)?, most: Some(number(most)?) },
        })
    }

    /// The same count in ANTLR's notation, if that is short.
    fn spelt_out(&self, atom: &str) -> Option<String> {
        let length = self.most.unwrap_or(self.least);
        if !(1..=8).contains(&length) || length < self.least {
            return None;
        }
        let mut parts = vec![atom.to_owned(); self.least];
        parts.resize(length, format!("{atom}?"));
        Some(parts.join(" ") + if self.most.is_none() { "+" } else { "" })
    }
}

fn check_counts(context: &Context, alt: &Alt, found: &mut Vec<Finding>) {
    for pair in alt.elements.windows(2) {
        if let Atom::Action(action) = &pair[1].atom
            && let Some(count) = Count::read(action.inner())
        {
            found.push(counted_repeat(context, &pair[0], action, &count));
        }
    }
}

fn counted_repeat(context: &Context, repeated: &Element, action: &Text, count: &Count) -> Finding {
    let message = format!("`{}` is an action, not a count of repetitions", action.text);
    let finding = Finding::new(&code::REGEX_HABIT, action.span, message)
        .label("ANTLR copies this into the generated code");
    let atom = context.model.sources.text(repeated.atom_span);
    match count.spelt_out(atom) {
        Some(meant) if repeated.span == repeated.atom_span => finding
            .help(format!("write `{}`", words::one_line(&meant)))
            .fix("Write the repetitions out", [(repeated.span.to(action.span), meant)]),
        _ => finding.help("repeat the element, or use `+` and check the length afterwards"),
    }
}
