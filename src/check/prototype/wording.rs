//! The two kinds of finding about the prototype.

use crate::source::{Finding, Span, code};

pub(super) fn refuses(span: Span, what: &str) -> Finding {
    Finding::new(&code::PROTOTYPE_REFUSES, span, format!("the prototype refuses {what}"))
}

pub(super) fn differs(span: Span, how: &str) -> Finding {
    Finding::new(&code::PROTOTYPE_DIFFERS, span, format!("the prototype {how}"))
}
