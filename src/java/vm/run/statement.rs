//! Runs statements.

use super::frame::Frame;
use crate::java::abort::{Abort, Outcome};
use crate::java::value::Value;
use crate::java::vm::class::Shape;
use crate::java::vm::code::{ForEach, Label, Loop, Statement, Switch, Try, Using};
use crate::java::vm::state::Vm;

/// How a statement has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    Next,
    Break(Label),
    Continue(Label),
    /// With the value in `Vm::returned`.
    Return,
}

impl Flow {
    /// How the statement with this label ends, if its body has ended so.
    #[inline(always)]
    fn leaving(self, label: Label) -> Flow {
        if matches!(self, Flow::Break(left) if left == label) { Flow::Next } else { self }
    }

    #[inline(always)]
    fn ends_loop(self, label: Label) -> bool {
        match self {
            Flow::Next => false,
            Flow::Continue(repeated) => repeated != label,
            Flow::Break(_) | Flow::Return => true,
        }
    }
}

impl Vm {
    pub(super) fn run_block(&mut self, block: &[Statement], frame: Frame) -> Outcome<Flow> {
        for statement in block {
            let flow = match statement {
                Statement::Expr(expr) => {
                    self.eval(expr, frame)?;
                    continue;
                }
                Statement::If { branches, otherwise } => {
                    let mut chosen = otherwise;
                    for branch in branches {
                        if self.test(&branch.condition, frame)? {
                            chosen = &branch.body;
                            break;
                        }
                    }
                    if chosen.is_empty() {
                        continue;
                    }
                    self.run_block(chosen, frame)?
                }
                Statement::Return(value) => {
                    self.returned = self.eval(value, frame)?;
                    Flow::Return
                }
                Statement::Break(label) => Flow::Break(*label),
                Statement::Continue(label) => Flow::Continue(*label),
                Statement::Loop(repeated) => self.run_loop(repeated, frame)?,
                Statement::Switch(switch) => self.run_switch(switch, frame)?,
                _ => self.run_rare(statement, frame)?,
            };
            if !matches!(flow, Flow::Next) {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    #[inline(never)]
    fn run_rare(&mut self, statement: &Statement, frame: Frame) -> Outcome<Flow> {
        match statement {
            Statement::ForEach(each) => self.run_for_each(each, frame),
            Statement::Labeled(label, body) => Ok(self.run_block(body, frame)?.leaving(*label)),
            Statement::Throw(thrown, at) => match self.eval(thrown, frame)? {
                Value::Object(thrown) => Err(Abort::Thrown(thrown)),
                other => Err(self.no_object(frame, *at, other, "throw an exception")),
            },
            Statement::Try(attempt) => self.run_try(attempt, frame),
            Statement::Using(using) => self.run_using(using, frame),
            Statement::Deep(body) => self.nested(|vm| vm.run_block(body, frame)),
            _ => unreachable!("`run_block` handles the other statements"),
        }
    }

    #[inline(never)]
    fn run_loop(&mut self, repeated: &Loop, frame: Frame) -> Outcome<Flow> {
        let mut goes_on = !repeated.tests_first || self.test(&repeated.condition, frame)?;
        while goes_on {
            let flow = self.run_block(&repeated.body, frame)?;
            if flow.ends_loop(repeated.label) {
                return Ok(flow.leaving(repeated.label));
            }
            self.step_at(frame, repeated.at)?;
            for update in &repeated.update {
                self.eval(update, frame)?;
            }
            goes_on = self.test(&repeated.condition, frame)?;
        }
        Ok(Flow::Next)
    }

    fn run_for_each(&mut self, each: &ForEach, frame: Frame) -> Outcome<Flow> {
        let items = self.eval(&each.items, frame)?;
        let array = items.as_object().filter(|&object| self.is_array(object));
        if array.is_none() {
            self.stack[frame.position(each.cursor)] = items;
            self.stack[frame.position(each.cursor)] = self.eval(&each.iterator, frame)?;
        }
        for index in 0.. {
            let item = match array {
                Some(array) => self.elements(array).get(index).copied(),
                None if self.test(&each.has_next, frame)? => Some(self.eval(&each.next, frame)?),
                None => None,
            };
            let Some(item) = item else { break };
            self.stack[frame.position(each.variable)] =
                self.cast_at(item, each.ty, frame, each.at)?;
            let flow = self.run_block(&each.body, frame)?;
            if flow.ends_loop(each.label) {
                return Ok(flow.leaving(each.label));
            }
            self.step_at(frame, each.at)?;
        }
        Ok(Flow::Next)
    }

    #[inline(never)]
    pub(super) fn run_switch(&mut self, switch: &Switch, frame: Frame) -> Outcome<Flow> {
        let cases = &switch.cases;
        let subject = self.eval(&switch.subject, frame)?;
        let mut unresolved = cases.unresolved.as_ref();
        let start = match self.unboxed(subject) {
            Value::Null => return Err(self.no_object(frame, switch.at, subject, "switch")),
            Value::Object(object) if self.shape_of(object) == Shape::Enum => {
                unresolved = None;
                let name = self.enum_name(subject);
                self.utf16(name).and_then(|name| cases.names.get(name))
            }
            Value::Object(_) => self.utf16(subject).and_then(|text| cases.strings.get(text)),
            number => cases.numbers.get(&number.as_int()),
        };
        if let (None, Some(reason)) = (start, unresolved) {
            return Err(self.unsupported_at(frame, switch.at, reason));
        }
        match start.copied().or(cases.default) {
            Some(start) => Ok(self.run_block(&switch.body[start..], frame)?.leaving(switch.label)),
            None => Ok(Flow::Next),
        }
    }

    fn run_try(&mut self, attempt: &Try, frame: Frame) -> Outcome<Flow> {
        let height = self.stack.len();
        let mut result = self.run_block(&attempt.body, frame);
        if let Err(Abort::Thrown(thrown)) = result {
            self.stack.truncate(height);
            let handler = attempt.catches.iter().find(|catch| {
                catch.classes.iter().any(|&class| self.is_instance(thrown.into(), class))
            });
            if let Some(catch) = handler {
                self.stack[frame.position(catch.variable)] = thrown.into();
                result = self.run_block(&catch.body, frame);
            }
        }
        if is_final(&result) {
            return result;
        }
        self.stack.truncate(height);
        let returned = self.returned;
        let flow = self.run_block(&attempt.finally, frame)?;
        if flow != Flow::Next {
            return Ok(flow);
        }
        self.returned = returned;
        result
    }

    fn run_using(&mut self, using: &Using, frame: Frame) -> Outcome<Flow> {
        let result = self.run_block(&using.body, frame);
        if is_final(&result) || self.stack[frame.position(using.resource)].is_null() {
            return result;
        }
        let returned = self.returned;
        match (&result, self.eval(&using.close, frame)) {
            (_, Ok(_)) => self.returned = returned,
            (&Err(Abort::Thrown(first)), Err(Abort::Thrown(second))) => {
                self.call_named(first.into(), "addSuppressed", &[second.into()])?;
            }
            (_, Err(abort)) => return Err(abort),
        }
        result
    }
}

/// No Java code runs after such an abort, not even a `finally`.
fn is_final(result: &Outcome<Flow>) -> bool {
    matches!(result, Err(Abort::Unsupported(_) | Abort::Limit(_)))
}
