//! What a generated class takes from outside the rules: its name, header, members and base class.

use std::collections::BTreeMap;

use super::attributes;
use super::base_class::{self, is_runtime_class};
use super::names::simple_name;
use super::own_names::{OwnNames, runtime_methods};
use super::target::{Target, not_java, skip};
use super::text::JavaText;
use crate::java::syntax::ast::{ExprKind, Member};
use crate::java::{self, Source};
use crate::read::grammar::{Command, Model, Side, Unit};
use crate::read::host_code::{lexer_calls, tokenize_inner};
use crate::read::syntax::ast::{Kind, NamedAction, Text};
use crate::run::host::report::{Piece, Skip};

#[derive(Debug)]
pub(super) struct ClassPlan<'a> {
    pub side: Side,
    pub unit: &'a Unit,
    pub name: String,
    /// The header's, or else the base class's.
    pub package: String,
    /// Without its `package` line.
    pub header: JavaText,
    pub members: JavaText,
    /// None if the class extends ANTLR's directly.
    pub base: Option<&'a Text>,
    base_texts: Vec<&'a str>,
    pub own: OwnNames,
    /// The first reason for which `own` lacks names that the grammar expects.
    pub gap: Option<String>,
    /// Whether the members or the base class can take effect without being called from a rule.
    pub acts_by_itself: bool,
}

impl<'a> ClassPlan<'a> {
    /// A class with no code in it.
    pub fn empty(model: &'a Model, side: Side) -> Self {
        let unit = match side {
            Side::Lexer => model.lexer_unit(),
            Side::Parser => &model.units[0],
        };
        ClassPlan {
            side,
            unit,
            name: class_name(unit, side),
            package: String::new(),
            header: JavaText::default(),
            members: JavaText::default(),
            base: None,
            base_texts: Vec::new(),
            own: OwnNames::default(),
            gap: None,
            acts_by_itself: false,
        }
    }

    pub fn fill(
        &mut self,
        target: &Target,
        sources: &'a [Source],
        skipped: &mut BTreeMap<Piece, Skip>,
    ) {
        let mut outcomes = Vec::new();
        if let Some(base) = self.base_option() {
            let outcome = target.admit().and_then(|()| self.add_base(base, sources));
            outcomes.push((Piece::BaseClass(self.side), outcome));
        }
        for action in named_actions(self.unit, self.side) {
            let add = match action.name.text.as_str() {
                "header" => Self::add_header,
                "members" => Self::add_members,
                _ => continue,
            };
            if !tokenize_inner(&action.code).is_empty() {
                let outcome = target.admit().and_then(|()| add(self, &action.code));
                outcomes.push((Piece::Members(action.code.span), outcome));
            }
        }
        for (piece, outcome) in outcomes {
            if let Err(reason) = outcome {
                self.gap.get_or_insert_with(|| match piece {
                    Piece::BaseClass(_) => reason.clone(),
                    _ => "the header or the members are not Java".to_owned(),
                });
                skipped.insert(piece, skip(reason));
            }
        }
    }

    pub fn qualified_name(&self) -> String {
        if self.package.is_empty() {
            self.name.clone()
        } else {
            format!("{}.{}", self.package, self.name)
        }
    }

    /// The class of ANTLR's from which this one descends.
    pub fn root_class(&self) -> &'static str {
        match self.side {
            Side::Lexer => "Lexer",
            Side::Parser => "Parser",
        }
    }

    /// The commands that do all that a lexer action does.
    pub fn commands_equal_to(&self, model: &Model, action: &Text) -> Option<Vec<Command>> {
        // The user's own `Skip` or `HIDDEN` may mean anything, but a command calls an override.
        let is_own = |name: &str| {
            self.own.has(name) && runtime_methods(Side::Lexer).all(|known| known != name)
        };
        let has_own_name = tokenize_inner(action).iter().any(|token| is_own(token.text));
        if has_own_name { None } else { lexer_calls(model, action) }
    }

    /// The members, and the sources of the base class and its ancestors.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.base_texts.iter().copied().chain([self.members.text.as_str()])
    }

    /// In a combined grammar the option is the parser's alone.
    fn base_option(&self) -> Option<&'a Text> {
        if (self.side == Side::Lexer) != (self.unit.kind() == Kind::Lexer) {
            return None;
        }
        let base = self.unit.root().option("superClass")?;
        if is_runtime_class(option_value(base), &[self.root_class()]) { None } else { Some(base) }
    }

    fn add_base(&mut self, option: &'a Text, sources: &'a [Source]) -> Result<(), String> {
        let base = base_class::follow(option_value(option), &[self.root_class()], sources)?;
        self.base = Some(option);
        self.base_texts = base.texts;
        self.package = base.package;
        self.own.extend(base.names);
        self.acts_by_itself = true;
        Ok(())
    }

    fn add_header(&mut self, code: &Text) -> Result<(), String> {
        let text = attributes::unescape(code);
        let unit = java::parse_unit(&text.text).map_err(not_java)?;
        for import in unit.imports.iter().filter(|import| import.is_static) {
            self.own.is_open |= import.is_wildcard;
            self.own.methods.insert(simple_name(&import.name).to_owned());
            self.own.variables.insert(simple_name(&import.name).to_owned());
        }
        if unit.package.is_empty() {
            self.header.append(&text);
        } else {
            self.package = unit.package;
            self.header.append(&attributes::unescape(&after_first_statement(code)));
        }
        self.header.push("\n");
        Ok(())
    }

    fn add_members(&mut self, code: &Text) -> Result<(), String> {
        let text = attributes::unescape(code);
        let unit = java::parse_unit(&format!("class {} {{{}\n}}", self.name, text.text));
        for class in &unit.map_err(not_java)?.classes {
            self.own.add_members(class);
            self.acts_by_itself |= class.members.iter().any(|member| is_active(member, self.side));
        }
        self.members.append(&text);
        self.members.push("\n");
        Ok(())
    }
}

/// A name, which may stand in quotes.
pub(super) fn option_value(option: &Text) -> &str {
    option.text.trim_matches('\'')
}

fn class_name(unit: &Unit, side: Side) -> String {
    let grammar = match &unit.root().header {
        Some(header) => header.name.text.as_str(),
        None => "Grammar",
    };
    match (side, unit.kind()) {
        (Side::Lexer, Kind::Lexer) | (Side::Parser, Kind::Parser) => grammar.to_owned(),
        (Side::Lexer, _) => format!("{grammar}Lexer"),
        (Side::Parser, _) => format!("{grammar}Parser"),
    }
}

/// The named actions that go into the class of `side`.
///
/// One without a scope goes into both classes of a combined grammar. An imported one joins the
/// first of its name and scope, and goes wherever that one goes.
fn named_actions(unit: &Unit, side: Side) -> Vec<&NamedAction> {
    let (wanted, other_kind) = match side {
        Side::Lexer => ("lexer", Kind::Parser),
        Side::Parser => ("parser", Kind::Lexer),
    };
    if unit.kind() == other_kind {
        return Vec::new();
    }
    let mut first_of_name = BTreeMap::new();
    let mut chosen = Vec::new();
    for (index, document) in unit.documents.iter().enumerate() {
        let default_scope = if document.kind() == Kind::Lexer { "lexer" } else { "parser" };
        for action in &document.actions {
            let scope = action.scope.as_ref().map_or(default_scope, |scope| &scope.text);
            let first = *first_of_name.entry((scope, &action.name.text)).or_insert(action);
            let leader = if index == 0 { action } else { first };
            if leader.scope.as_ref().is_none_or(|scope| scope.text == wanted) {
                chosen.push(action);
            }
        }
    }
    chosen
}

/// The same code without its first statement. The `;` of that takes the place of the brace.
fn after_first_statement(code: &Text) -> Text {
    let tokens = tokenize_inner(code);
    let end = tokens.iter().find(|token| token.text == ";").map_or(code.span, |token| token.span);
    let start = (end.start - code.span.start) as usize;
    Text { text: code.text[start..].to_owned(), span: code.span.part(start..code.text.len()) }
}

/// Whether the runtime calls a member, or it runs as the class is made and may call the runtime.
fn is_active(member: &Member, side: Side) -> bool {
    match member {
        Member::Method(method) => runtime_methods(side).any(|name| name == method.name),
        Member::Initializer { is_static, .. } => !is_static,
        Member::Field { modifiers, variable } => {
            let value = variable.value.as_ref().map(|value| &value.kind);
            !modifiers.is_static && matches!(value, Some(ExprKind::Call { target: None, .. }))
        }
        Member::Class(_) => false,
    }
}
