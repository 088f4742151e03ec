//! Writes a parser rule's context classes, and the method that parses the rule.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::accessors::Accessors;
use super::base_class::RUNTIME_PACKAGE;
use super::labels::{self, Field};
use super::mentions::Mentions;
use super::names::{context_class, escaped};
use super::output::{AltCode, ContextClass, RuleCode};
use super::plan::Plan;
use super::text::JavaText;
use super::variables::{Variable, Variables};
use crate::read::grammar::{ParserRuleId, Rule};
use crate::read::host_code::Target;
use crate::read::syntax::ast::Alt;

const ROOT_CLASS: &str = "ParserRuleContext";
const PARENT_PARAMETERS: &str = "ParserRuleContext $parent, int $state";

pub(super) struct ContextWriter<'a> {
    plan: &'a Plan<'a>,
    accessors: Accessors<'a>,
    parser_class: String,
}

/// What the alternatives that share a class put into it.
#[derive(Default)]
struct Contents<'a> {
    alts: Vec<&'a Alt>,
    fields: Vec<Field<'a>>,
}

impl Contents<'_> {
    fn has_lists(&self) -> bool {
        self.fields.iter().any(|field| field.label.is_list)
    }
}

impl<'a> ContextWriter<'a> {
    pub fn new(plan: &'a Plan<'a>, mentions: &'a Mentions<'a>) -> Self {
        let accessors = Accessors { vocabulary: &plan.model.vocabulary, mentions };
        ContextWriter { plan, accessors, parser_class: plan.parser.qualified_name() }
    }

    /// Fills the contexts and the labels of the result.
    pub fn write(&self, id: ParserRuleId, out: &mut JavaText) -> RuleCode {
        let rule = &self.plan.model.parser_rules[id];
        let written = &rule.definitions()[0];
        let variables = &self.plan.rules.variables[id];
        let mut code = RuleCode::default();
        let mut own = Contents::default();
        let mut labelled: IndexMap<&str, Contents> = IndexMap::new();
        for (alt, labels) in
            written.alts.iter().zip(labels::of_rule(rule, written, &mut code.labels))
        {
            let contents = match &alt.label {
                Some(label) => labelled.entry(&label.text).or_default(),
                None => &mut own,
            };
            contents.alts.push(alt);
            contents.fields.extend(labels.fields);
            code.alts.push(AltCode { context: None, left_operand: labels.left_operand });
        }

        let class = context_class(&rule.name);
        let base = self.plan.context_base.unwrap_or(ROOT_CLASS);
        self.open_class(&class, base, &own, out);
        write_rule_members(id, &class, variables, out);
        if !labelled.is_empty() {
            write_copying(&class, variables, out);
        }
        out.push("}\n");
        for (label, contents) in &labelled {
            let subclass = context_class(label);
            self.open_class(&subclass, &class, contents, out);
            writeln!(out, "public {subclass}({class} ctx) {{ copyFrom(ctx); }}\n}}");
        }
        let method = escaped(&rule.name);
        if self.accessors.mentions.has_method(&method) {
            write_rule_method(id, &method, &class, &variables.arguments, out);
        }

        let is_plain = self.plan.context_base.is_none() && !own.has_lists();
        let has_initializer = variables.iter().any(|variable| variable.initializer.is_some());
        code.context = self.describe(&class, is_plain && !has_initializer);
        // The constructor of a subclass copies the variables.
        let is_plain = is_plain && variables.iter().next().is_none();
        for (alt, alt_code) in written.alts.iter().zip(&mut code.alts) {
            alt_code.context = alt.label.as_ref().map(|label| {
                let has_lists = labelled[label.text.as_str()].has_lists();
                self.describe(&context_class(&label.text), is_plain && !has_lists)
            });
        }
        code
    }

    fn describe(&self, class: &str, is_plain: bool) -> ContextClass {
        ContextClass { name: format!("{}.{class}", self.parser_class), is_plain }
    }

    fn open_class(&self, class: &str, base: &str, contents: &Contents, out: &mut JavaText) {
        writeln!(out, "public static class {class} extends {base} {{");
        let mut declared = FxHashSet::default();
        for field in &contents.fields {
            if declared.insert(&field.label.field) {
                self.write_field(field, out);
            }
        }
        self.accessors.write(&contents.alts, out);
        writeln!(out, "public {class}({PARENT_PARAMETERS}) {{ super($parent, $state); }}");
    }

    fn write_field(&self, field: &Field, out: &mut JavaText) {
        let name = &field.label.field;
        let ty = match field.target {
            Target::Token => self.plan.token_class().to_owned(),
            Target::Rule(rule) => context_class(rule),
        };
        if field.label.is_list {
            writeln!(out, "public List<{ty}> {name} = new ArrayList<{ty}>();");
        } else {
            writeln!(out, "public {ty} {name};");
        }
    }
}

/// For a rule whose context no code can see, and which therefore needs no class of its own.
pub(super) fn unseen(rule: &Rule) -> RuleCode {
    RuleCode {
        context: ContextClass { name: format!("{RUNTIME_PACKAGE}.{ROOT_CLASS}"), is_plain: true },
        alts: rule.alts.iter().map(|_| AltCode::default()).collect(),
        ..RuleCode::default()
    }
}

fn write_rule_members(id: ParserRuleId, class: &str, variables: &Variables, out: &mut JavaText) {
    for variable in variables.iter() {
        variable.write_field(out);
    }
    if !variables.arguments.is_empty() {
        let parameters = parameters(&variables.arguments);
        write!(out, "public {class}({PARENT_PARAMETERS}, {parameters}) {{ super($parent, $state);");
        for argument in &variables.arguments {
            write!(out, " this.{0} = {0};", escaped(&argument.name));
        }
        out.push(" }\n");
    }
    writeln!(out, "public int getRuleIndex() {{ return {}; }}", id.index());
}

/// What the classes of labelled alternatives need from their rule's.
fn write_copying(class: &str, variables: &Variables, out: &mut JavaText) {
    writeln!(out, "public {class}() {{}}");
    write!(out, "public void copyFrom({class} ctx) {{ super.copyFrom(ctx);");
    for variable in variables.iter() {
        write!(out, " this.{0} = ctx.{0};", escaped(&variable.name));
    }
    out.push(" }\n");
}

fn write_rule_method(
    id: ParserRuleId,
    name: &str,
    class: &str,
    arguments: &[Variable],
    out: &mut JavaText,
) {
    write!(out, "public {class} {name}({}) {{ ", parameters(arguments));
    write!(out, "return ({class}) $parse({}, new {class}(_ctx, -1", id.index());
    for argument in arguments {
        write!(out, ", {}", escaped(&argument.name));
    }
    out.push(")); }\n");
}

fn parameters(arguments: &[Variable]) -> String {
    arguments.iter().map(|argument| argument.head.as_str()).collect::<Vec<_>>().join(", ")
}
