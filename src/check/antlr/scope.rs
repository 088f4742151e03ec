//! Resolves a `$attribute` reference in a parser rule, as ANTLR does.

use crate::check::Context;
use crate::read::host_code::{Declarations, Form, RULE_ATTRIBUTES, Reference, Target, binding_of};
use crate::read::syntax::ast::{Alt, Rule};

pub(super) const TOKEN_ATTRIBUTES: [&str; 7] =
    ["text", "type", "line", "pos", "index", "channel", "int"];

/// The names that a piece of code can see.
pub(super) struct Scope<'a, 'm> {
    pub context: &'a Context<'m>,
    pub rule: &'a Rule,
    /// Where elements can be named without a label; None in `@init` and the like, which see only
    /// labels.
    pub alts: Option<&'a [Alt]>,
}

/// Why a reference `$x` does not resolve.
pub(super) enum Unresolved<'a> {
    /// `$x::member`, where there is no rule `x`
    UnknownCaller {
        member: &'a str,
    },
    /// `$x::member`, where rule `x` has no such attribute
    UnknownCallerAttribute {
        member: &'a str,
    },
    /// `$x = …;`, where `x` is a list
    AssignedList,
    /// `$x = …;`, where `x` is a token or a rule
    AssignedElement,
    /// `$x.y`, where `x` is a list
    ListAttribute,
    /// `$x.member`, where `x` is a token
    TokenAttribute {
        member: &'a str,
    },
    /// `$x.member`, where `x` is a rule
    RuleAttribute(RuleAttribute<'a>),
    /// `$x` alone, where `x` is a rule
    BareRule,
    UnknownName,
}

/// An attribute that cannot be read from a rule.
pub(super) struct RuleAttribute<'a> {
    pub rule: &'a str,
    pub member: &'a str,
    pub declarations: Declarations,
    /// The rule mentions its own name, through which nothing can be read.
    pub is_own_name: bool,
}

impl<'a> Scope<'a, '_> {
    pub fn resolve(&self, used: &Reference<'a>) -> Result<(), Unresolved<'a>> {
        if let Form::OfCaller(member) = used.form {
            return self.resolve_in_caller(used.name, member);
        }
        if Declarations::of(self.rule).has(used.name) || RULE_ATTRIBUTES.contains(&used.name) {
            return Ok(());
        }
        let Some(binding) = binding_of(used.name, self.rule, self.alts) else {
            return self.resolve_unbound(used);
        };
        if binding.is_list {
            return match used.form {
                Form::Bare => Ok(()),
                Form::Assigned => Err(Unresolved::AssignedList),
                _ => Err(Unresolved::ListAttribute),
            };
        }
        match (binding.target, used.form) {
            (Target::Token, Form::Bare) => Ok(()),
            (Target::Token, Form::Member(member)) if TOKEN_ATTRIBUTES.contains(&member) => Ok(()),
            (Target::Token, Form::Member(member)) => Err(Unresolved::TokenAttribute { member }),
            (Target::Rule(_), Form::Bare) => Err(Unresolved::BareRule),
            (Target::Rule(rule), Form::Member(member)) => self.resolve_in_callee(rule, member),
            _ => Err(Unresolved::AssignedElement),
        }
    }

    fn resolve_in_caller(&self, rule: &str, member: &'a str) -> Result<(), Unresolved<'a>> {
        match self.declarations(rule) {
            None => Err(Unresolved::UnknownCaller { member }),
            Some(theirs) if theirs.has(member) || RULE_ATTRIBUTES.contains(&member) => Ok(()),
            Some(_) => Err(Unresolved::UnknownCallerAttribute { member }),
        }
    }

    fn resolve_in_callee(&self, rule: &'a str, member: &'a str) -> Result<(), Unresolved<'a>> {
        // An undefined rule is reported where it is called.
        let Some(declarations) = self.declarations(rule) else { return Ok(()) };
        if declarations.returns.has(member) || RULE_ATTRIBUTES.contains(&member) {
            return Ok(());
        }
        let attribute = RuleAttribute { rule, member, declarations, is_own_name: false };
        Err(Unresolved::RuleAttribute(attribute))
    }

    /// For a name that is neither an element nor a label.
    fn resolve_unbound(&self, used: &Reference<'a>) -> Result<(), Unresolved<'a>> {
        let rule = used.name;
        if rule != self.rule.name.text {
            return Err(Unresolved::UnknownName);
        }
        match used.form {
            Form::Bare => Err(Unresolved::BareRule),
            Form::Member(member) => {
                let Some(declarations) = self.declarations(rule) else { return Ok(()) };
                let attribute = RuleAttribute { rule, member, declarations, is_own_name: true };
                Err(Unresolved::RuleAttribute(attribute))
            }
            _ => Err(Unresolved::UnknownName),
        }
    }

    fn declarations(&self, rule: &str) -> Option<Declarations> {
        Some(Declarations::of(self.context.rule_named(rule)?.definitions().first()?))
    }
}
