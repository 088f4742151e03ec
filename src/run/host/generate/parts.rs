//! Writes the `$code` method of a parser rule, which runs one part of the rule's code at a call.
//!
//! All parts lie in one method so that they share variables. Nested `switch` statements give the
//! variables the scopes that they have in ANTLR's method, where each alternative is a block.

use std::ops::Range;

use super::names::{context_class, escaped};
use super::output::{Part, RuleCode};
use super::plan::Plan;
use super::text::JavaText;
use super::uses::Tokens;
use crate::read::grammar::{ExprKind, ParserRuleId};
use crate::read::host_code::{code_in, tokenize_inner};
use crate::read::syntax::ast::{self, Alt, Atom, Text};
use crate::source::Span;

enum Step {
    Part { number: i32, text: JavaText },
    Block { numbers: Range<i32>, steps: Vec<Step> },
}

struct Collector<'a> {
    plan: &'a Plan<'a>,
    code: &'a mut RuleCode,
    /// The actions' parts, which still need their ids.
    actions: Vec<Part>,
    count: i32,
}

/// Fills the parts of `code`.
pub(super) fn write(plan: &Plan, id: ParserRuleId, code: &mut RuleCode, out: &mut JavaText) {
    let rule = &plan.model.parser_rules[id];
    let written = &rule.definitions()[0];
    let mut collector = Collector { plan, code, actions: Vec::new(), count: 0 };
    let steps = collector.rule(id, written);
    if steps.is_empty() {
        return;
    }
    let mut actions = collector.actions.into_iter().peekable();
    rule.walk(&mut |expr| {
        if let ExprKind::Action(action) = expr.kind
            && let Some(part) = actions.next_if(|part| part.span == expr.span)
        {
            code.actions.insert(action, part);
        }
    });
    writeln!(out, "void $code{}({}, int $part) {{", id.index(), code.context.parameter());
    write_switch(&steps, out);
    out.push("}\n");
}

impl Collector<'_> {
    fn rule(&mut self, id: ParserRuleId, rule: &ast::Rule) -> Vec<Step> {
        let mut steps = Vec::new();
        let parameters = self.parameters(id, rule);
        self.code.init = self.named_action(rule, "init", parameters, &mut steps);
        for alt in &rule.alts {
            self.block(alt, &mut steps);
        }
        self.code.after = self.named_action(rule, "after", JavaText::default(), &mut steps);
        self.code.finally = self.named_action(rule, "finally", JavaText::default(), &mut steps);
        steps
    }

    /// Declares the arguments that code uses without a `$`.
    fn parameters(&self, id: ParserRuleId, rule: &ast::Rule) -> JavaText {
        let mut text = JavaText::default();
        for argument in &self.plan.rules.variables[id].arguments {
            let name = escaped(&argument.name);
            if is_used_bare(&name, rule) {
                text.substitute(&format!("{} = _localctx.{name};\n", argument.head), argument.span);
            }
        }
        text
    }

    /// `text` goes before the action, and makes a part even without one.
    fn named_action(
        &mut self,
        rule: &ast::Rule,
        name: &str,
        mut text: JavaText,
        steps: &mut Vec<Step>,
    ) -> Option<Part> {
        let mut span = rule.name.span;
        for action in rule.actions.iter().filter(|action| action.name.text == name) {
            if let Some(java) = self.plan.pieces.java.get(&action.code.span) {
                text.append(java);
                span = action.code.span;
            }
        }
        if text.text.is_empty() { None } else { Some(self.add(text, span, steps)) }
    }

    fn block(&mut self, alt: &Alt, outer: &mut Vec<Step>) {
        let first = self.count;
        let mut steps = Vec::new();
        for element in &alt.elements {
            match &element.atom {
                Atom::Action(action) => self.action(action, &mut steps),
                Atom::Rule(callee, Some(arguments)) => {
                    self.call(callee, arguments, element.atom_span, &mut steps);
                }
                Atom::Group(group) => {
                    for inner in &group.alts {
                        self.block(inner, &mut steps);
                    }
                }
                _ => {}
            }
        }
        if steps.iter().all(|step| matches!(step, Step::Block { .. })) {
            outer.append(&mut steps);
        } else {
            outer.push(Step::Block { numbers: first..self.count, steps });
        }
    }

    fn action(&mut self, action: &Text, steps: &mut Vec<Step>) {
        if let Some(java) = self.plan.pieces.java.get(&action.span) {
            let part = self.add(java.clone(), action.span, steps);
            self.actions.push(part);
        }
    }

    fn call(&mut self, callee: &Text, arguments: &Text, span: Span, steps: &mut Vec<Step>) {
        let Some(java) = self.plan.pieces.java.get(&arguments.span) else { return };
        let mut text = JavaText::default();
        let class = context_class(&callee.text);
        text.substitute(&format!("$callee = new {class}(_localctx, 0, "), span);
        text.append(java);
        text.push("\n);");
        let part = self.add(text, arguments.span, steps);
        self.code.calls.insert(span, part);
    }

    fn add(&mut self, text: JavaText, span: Span, steps: &mut Vec<Step>) -> Part {
        let number = self.count;
        self.count += 1;
        steps.push(Step::Part { number, text });
        Part { number, span }
    }
}

fn is_used_bare(name: &str, rule: &ast::Rule) -> bool {
    let is_in = |code| Tokens(&tokenize_inner(code)).uses().any(|used| used.name.text == name);
    rule.actions.iter().map(|action| &action.code).chain(code_in(&rule.alts)).any(is_in)
}

fn write_switch(steps: &[Step], out: &mut JavaText) {
    out.push("switch ($part) {\n");
    for step in steps {
        match step {
            Step::Part { number, text } => {
                write!(out, "case {number}: ");
                out.append(text);
            }
            Step::Block { numbers, steps } => {
                for number in numbers.clone() {
                    write!(out, "case {number}: ");
                }
                write_switch(steps, out);
            }
        }
        out.push("return;\n");
    }
    out.push("}\n");
}
