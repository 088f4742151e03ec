//! What ANTLR 4.13.2 itself reports, beyond the errors that loading finds.

mod actions;
mod characters;
mod commands;
mod declarations;
mod labels;
mod literals;
pub(super) mod loops;
mod modes;
mod namesakes;
mod options;
pub(super) mod recursion;
mod scope;
mod structure;
mod tokens;
mod upstream;

use super::{Check, Context};
use crate::source::Finding;

const CHECKS: &[Check] = &[
    structure::check,
    options::check,
    tokens::check,
    literals::check,
    characters::check,
    modes::check,
    commands::check,
    labels::check,
    declarations::check,
    actions::check,
    recursion::check,
    loops::check,
    upstream::check,
];

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for check in CHECKS {
        check(context, found);
    }
}
