//! The shapes that ANTLR recognises in a directly left-recursive rule.

use crate::read::syntax::ast::{Alt, Atom, Element};

/// The part that an alternative plays in its rule. Earlier operators bind tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Any alternative of an ordinary rule, or an operand such as `NUMBER`.
    Plain,
    /// `'-' e`; `operand` is the index of the last `e` among the elements.
    Prefix { operand: usize },
    /// `e '+' e`, and also `e '?' e ':' e`
    Binary { operand: usize, right_associative: bool },
    /// `e '!'`
    Suffix,
}

impl Role {
    pub fn has_left_operand(self) -> bool {
        matches!(self, Role::Binary { .. } | Role::Suffix)
    }
}

pub(super) fn roles(rule: &str, alts: &[&Alt]) -> Vec<Role> {
    let roles: Vec<Role> = alts.iter().map(|alt| role(rule, alt)).collect();
    if roles.iter().any(|role| role.has_left_operand()) {
        roles
    } else {
        vec![Role::Plain; alts.len()]
    }
}

fn role(rule: &str, alt: &Alt) -> Role {
    let recurses = |element: &Element| {
        matches!(&element.atom, Atom::Rule(name, None) if name.text == rule)
            && element.suffix.is_none()
            && element.options.is_none()
    };
    let elements = &alt.elements;
    let last = elements.iter().rposition(|element| !element.atom.is_code());
    let operand = last.filter(|&last| last > 0 && recurses(&elements[last]));
    match (elements.len() > 1 && recurses(&elements[0]), operand) {
        (true, Some(operand)) => {
            Role::Binary { operand, right_associative: alt.is_right_associative() }
        }
        (true, None) => Role::Suffix,
        (false, Some(operand)) => Role::Prefix { operand },
        (false, None) => Role::Plain,
    }
}
