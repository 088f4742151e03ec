//! Translates the `$` attributes in a piece of code into Java.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::names::{context_class, escaped};
use super::text::JavaText;
use super::variables::Variables;
use crate::read::grammar::ParserRuleId;
use crate::read::host_code::{Binding, Form, Reference, Target, binding_of, references};
use crate::read::syntax::ast::{self, Alt, Text};

/// What one rule's code can know about the others.
#[derive(Debug, Default)]
pub(super) struct RuleTable<'a> {
    pub ids: FxHashMap<&'a str, ParserRuleId>,
    pub variables: IndexVec<ParserRuleId, Variables>,
}

/// The place of a piece of code in a parser rule.
pub(super) struct Scope<'a> {
    pub rules: &'a RuleTable<'a>,
    pub id: ParserRuleId,
    pub rule: &'a ast::Rule,
    /// Where elements can be named without a label. `@init` and its like have none.
    pub alts: Option<&'a [Alt]>,
    /// The label of the alternative, or else the name of the rule.
    pub context: &'a str,
}

/// The code between the brackets, for a place that has no attributes.
pub(super) fn unescape(code: &Text) -> JavaText {
    let mut out = JavaText::default();
    copy_unescaped(code, 1, 1 + code.inner().len(), &mut out);
    out
}

/// The code between the brackets, or the reason why it has no translation. A lexer rule has no
/// scope.
pub(super) fn translate(code: &Text, scope: Option<&Scope>) -> Result<JavaText, String> {
    let mut out = JavaText::default();
    let mut done = 1;
    for used in references(code) {
        let start = (used.span.start - code.span.start) as usize;
        let end = (used.span.end - code.span.start) as usize;
        let Some(java) = scope.and_then(|scope| scope.expression(&used)) else {
            return Err(format!("`{}` has no meaning in Java here", &code.text[start..end]));
        };
        copy_unescaped(code, done, start, &mut out);
        out.substitute(&java, used.span);
        done = end;
    }
    copy_unescaped(code, done, 1 + code.inner().len(), &mut out);
    Ok(out)
}

/// Drops the backslash of `\$`. Two backslashes stay, and escape nothing.
fn copy_unescaped(code: &Text, mut start: usize, end: usize, out: &mut JavaText) {
    let bytes = code.text.as_bytes();
    let mut at = start;
    while at + 1 < end {
        match (bytes[at], bytes[at + 1]) {
            (b'\\', b'$') => {
                out.copy(&code.text[start..at], code.span.part(start..at));
                start = at + 1;
                at += 2;
            }
            (b'\\', b'\\') => at += 2,
            _ => at += 1,
        }
    }
    out.copy(&code.text[start..end], code.span.part(start..end));
}

impl Scope<'_> {
    fn expression(&self, used: &Reference) -> Option<String> {
        let member = match used.form {
            Form::OfCaller(member) => return self.of_caller(used.name, member),
            Form::Member(member) => Some(member),
            Form::Bare | Form::Assigned => None,
        };
        if let Some(own) = self.own_attribute(used.name) {
            return Some(member.map_or_else(|| own.clone(), |member| format!("{own}.{member}")));
        }
        let Binding { target, is_list } = binding_of(used.name, self.rule, self.alts)?;
        let field = format!("(({}) _localctx).{}", context_class(self.context), escaped(used.name));
        match (member, target) {
            (None, _) => Some(field),
            (Some(_), _) if is_list => None,
            (Some(member), Target::Token) => token_attribute(&field, member),
            (Some(member), Target::Rule(callee)) => self.callee_attribute(&field, callee, member),
        }
    }

    fn own_attribute(&self, name: &str) -> Option<String> {
        if self.rules.variables[self.id].has(name) {
            return Some(format!("_localctx.{}", escaped(name)));
        }
        let java = match name {
            "ctx" => "_localctx",
            "parser" => "this",
            "start" => "_localctx.start",
            "stop" => "_localctx.stop",
            "text" => "_input.getText(_localctx.start, _input.LT(-1))",
            _ => return None,
        };
        // A label outranks what every rule has.
        let is_hidden = binding_of(name, self.rule, self.alts).is_some();
        (!is_hidden).then(|| java.to_owned())
    }

    fn of_caller(&self, rule: &str, member: &str) -> Option<String> {
        let id = *self.rules.ids.get(rule)?;
        if !self.rules.variables[id].has(member) && !matches!(member, "start" | "stop") {
            return None;
        }
        let class = context_class(rule);
        Some(format!("(({class}) getInvokingContext({})).{}", id.index(), escaped(member)))
    }

    fn callee_attribute(&self, field: &str, callee: &str, member: &str) -> Option<String> {
        if self.rules.variables[*self.rules.ids.get(callee)?].has(member) {
            return Some(format!("{field}.{}", escaped(member)));
        }
        Some(match member {
            "ctx" => field.to_owned(),
            "parser" => "this".to_owned(),
            "start" | "stop" => format!("({field} != null ? {field}.{member} : null)"),
            "text" => {
                format!("({field} != null ? _input.getText({field}.start, {field}.stop) : null)")
            }
            _ => return None,
        })
    }
}

fn token_attribute(token: &str, member: &str) -> Option<String> {
    let getter = match member {
        "text" => return Some(format!("({token} != null ? {token}.getText() : null)")),
        "int" => {
            return Some(format!("({token} != null ? Integer.valueOf({token}.getText()) : 0)"));
        }
        "type" => "getType",
        "line" => "getLine",
        "pos" => "getCharPositionInLine",
        "index" => "getTokenIndex",
        "channel" => "getChannel",
        _ => return None,
    };
    Some(format!("({token} != null ? {token}.{getter}() : 0)"))
}
