//! Gives calls, indexing and member access the tightest precedence once they are inline.

use super::Mender;
use super::ladder::last_call;
use super::variant::Variant;
use crate::read::grammar::{Expr, ExprKind, RuleId};

/// Where a suffix stands relative to the operators that have a right operand.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    AmongOperators,
    AfterOperators,
}

/// Whether the parts can end with a call of one of the rules.
pub(super) fn ends_in(parts: &[Expr], rules: &[RuleId]) -> bool {
    let Some(last) = parts.iter().rfind(|part| !part.is_inert()) else { return false };
    match &last.kind {
        ExprKind::Call(rule) => rules.contains(rule),
        ExprKind::Choice(alts) => alts.iter().any(|alt| ends_in(std::slice::from_ref(alt), rules)),
        _ => ends_in(last.children(), rules),
    }
}

impl Mender<'_> {
    /// Moves the host's inlined suffixes ahead of its first operator that has a right operand.
    pub(super) fn with_suffixes_first(&self, alts: Vec<Variant>, cycle: &[RuleId]) -> Vec<Variant> {
        let has_right_operand =
            |alt: &Variant| alt.parts.len() > 1 && last_call(&alt.parts) == Some(self.host);
        let (Some(first), Some(last)) =
            (alts.iter().position(has_right_operand), alts.iter().rposition(has_right_operand))
        else {
            return alts;
        };
        let mut ranked: Vec<(usize, Variant)> = alts.into_iter().enumerate().collect();
        // A stable sort that puts `true` last: what comes before the first operator, and the
        // suffixes that move, go ahead of the rest.
        ranked.sort_by_key(|(at, alt)| {
            let place = if *at < last { Place::AmongOperators } else { Place::AfterOperators };
            *at >= first && !self.is_movable_suffix(alt, place, cycle)
        });
        ranked.into_iter().map(|(_, alt)| alt).collect()
    }

    fn is_movable_suffix(&self, alt: &Variant, place: Place, cycle: &[RuleId]) -> bool {
        let is_suffix = alt.starts_with(self.host) && !ends_in(&alt.parts, cycle);
        if !is_suffix || inlined_rules(alt).next().is_none() {
            return false;
        }
        // A place among the operators, or a keyword as in `is null`, shows that the author meant a
        // precedence. For a suffix that comes from an operand rule it takes both.
        let is_placed = place == Place::AmongOperators;
        let is_keyword = self.first_literal(&alt.parts[1..]).is_some_and(is_word);
        if inlined_rules(alt).any(|rule| self.is_operand_rule(rule, cycle)) {
            !(is_placed && is_keyword)
        } else {
            !(is_placed || is_keyword)
        }
    }

    fn is_operand_rule(&self, rule: RuleId, cycle: &[RuleId]) -> bool {
        self.alts[rule].iter().any(|alt| !self.leads_into(&alt.parts, cycle))
    }

    /// The literal, with its quotes, of the first token that the parts name.
    pub(super) fn first_literal(&self, parts: &[Expr]) -> Option<&str> {
        let part = parts.iter().find(|part| !part.is_inert())?;
        match &part.kind {
            ExprKind::Symbols(set) => self.vocabulary[set.tokens().next()?].literal.as_deref(),
            _ => self.first_literal(part.children()),
        }
    }
}

fn is_word(literal: &str) -> bool {
    literal.trim_start_matches('\'').starts_with(char::is_alphabetic)
}

fn inlined_rules(alt: &Variant) -> impl Iterator<Item = RuleId> {
    alt.parts.iter().filter_map(|part| match &part.kind {
        ExprKind::Close(node) => Some(node.rule),
        _ => None,
    })
}
