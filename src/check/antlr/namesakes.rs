//! What a declaration or a label of a parser rule may not be called.

use crate::check::Context;
use crate::read::host_code::Declarations;

/// Something else that has the name of a declaration or a label.
#[derive(Clone, Copy)]
pub(super) enum Namesake {
    Rule,
    Token,
    Argument,
    ReturnValue,
    Local,
}

impl Namesake {
    /// The first that ANTLR would report, in the order of the variants.
    pub fn find(context: &Context, declarations: &Declarations, name: &str) -> Option<Namesake> {
        if context.rule_named(name).is_some() {
            Some(Namesake::Rule)
        } else if context.is_named_token(name) {
            Some(Namesake::Token)
        } else if declarations.arguments.has(name) {
            Some(Namesake::Argument)
        } else if declarations.returns.has(name) {
            Some(Namesake::ReturnValue)
        } else if declarations.locals.has(name) {
            Some(Namesake::Local)
        } else {
            None
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Namesake::Rule => "a rule",
            Namesake::Token => "a token",
            Namesake::Argument => "an argument",
            Namesake::ReturnValue => "a return value",
            Namesake::Local => "a local",
        }
    }
}
