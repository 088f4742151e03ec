//! Follows the engine through one parse, and does on the Java side what the generated parser would.

use super::contexts::{Contexts, TreeFields, runtime_field};
use crate::java::{Abort, FieldId, MethodId, ObjectId, Outcome, Value, Vm};
use crate::read::grammar::{ParserRuleId, PredicateId, TokenType};
use crate::run::engine::{Interpreter, Op, StateId};
use crate::run::host::generate::{GeneratedCode, Part};
use crate::run::host::hooks::{Event, Hooks, has_code};
use crate::run::host::parsing_state::JavaStream;
use crate::run::host::report::{Piece, Skip};
use crate::run::host::state::HostState;

/// One call of a rule that host code can notice.
struct Activation {
    rule: ParserRuleId,
    /// None if no code reads contexts.
    context: Option<ObjectId>,
    /// The number of the engine's frames while it is the innermost call.
    depth: usize,
    /// None for the rule that the parse starts with.
    call: Option<StateId>,
    /// Whether the context is that of the alternative which is being matched.
    is_in_alternative: bool,
    /// The variables of the rule's method.
    locals: Vec<Value>,
}

#[derive(Clone, Copy)]
struct ParserFields {
    context: FieldId,
    callee: FieldId,
    consumed: FieldId,
    matched_eof: FieldId,
    stream_index: FieldId,
}

pub(super) struct Driver<'a> {
    tree: Contexts<'a>,
    code: &'a GeneratedCode,
    parser: ObjectId,
    fields: ParserFields,
    stream: &'a JavaStream,
    activations: Vec<Activation>,
    /// The index of the next token. An action can move it on.
    pub position: usize,
    has_matched_eof: bool,
    /// What `_ctx` was when the parse began.
    outer_context: Value,
    /// The context of the first rule, once that has ended.
    pub root: Option<ObjectId>,
}

impl<'a> Driver<'a> {
    pub fn new(
        vm: &'a mut Vm,
        code: &'a GeneratedCode,
        hooks: &'a Hooks,
        parser: ObjectId,
        stream: &'a JavaStream,
        position: usize,
    ) -> Outcome<Driver<'a>> {
        let fields = ParserFields {
            context: runtime_field(vm, "Parser", "_ctx")?,
            callee: runtime_field(vm, "Parser", "$callee")?,
            consumed: runtime_field(vm, "Parser", "$consumed")?,
            matched_eof: runtime_field(vm, "Parser", "matchedEOF")?,
            stream_index: runtime_field(vm, "BufferedTokenStream", "p")?,
        };
        let tree_fields = TreeFields::find(vm)?;
        let members = HostState::of(vm).parsing.members.take().unwrap_or_default();
        Ok(Driver {
            outer_context: vm.get(parser, fields.context),
            tree: Contexts { vm, hooks, members, fields: tree_fields },
            code,
            parser,
            fields,
            stream,
            activations: Vec::new(),
            position,
            has_matched_eof: false,
            root: None,
        })
    }

    /// Leaves the Java parser as a call of a rule's method leaves it.
    pub fn finish(mut self) {
        self.activations.clear();
        self.publish();
        HostState::of(self.tree.vm).parsing.members = Some(self.tree.members);
    }

    /// Enters the first rule. Without a `context` one is made, if any code needs it.
    pub fn start(&mut self, rule: ParserRuleId, context: Option<ObjectId>) -> Outcome<()> {
        let context = match context {
            None if self.code.uses_contexts => {
                Some(self.tree.create(self.tree.hooks.rules[rule].class, Value::Null)?)
            }
            given => given,
        };
        self.root = context;
        if self.code.uses_contexts || has_code(&self.code.rules[rule]) {
            self.enter(rule, context, 1, None)?;
        }
        Ok(())
    }

    /// Does what belongs before the engine's next instruction. For a predicate, gives its answer.
    pub fn before_instruction(&mut self, interpreter: &Interpreter) -> Outcome<Option<bool>> {
        let hook = &self.tree.hooks.states[interpreter.state];
        let depth = interpreter.frames.len();
        self.position = interpreter.position;
        if let Some(alternative) = hook.alternative
            && self
                .activations
                .last()
                .is_some_and(|top| !top.is_in_alternative && top.depth == depth)
        {
            self.enter_alternative(alternative)?;
        }
        match hook.event {
            Some(Event::Match) => self.match_token(interpreter)?,
            Some(Event::Call { rule, arguments }) => {
                let context = self.callee_context(rule, arguments)?;
                self.enter(rule, context, depth + 1, Some(interpreter.state))?;
            }
            Some(Event::Close) => {
                self.set_stop(self.previous_token());
                if let Some(top) = self.activations.last_mut() {
                    top.is_in_alternative = false;
                }
            }
            Some(Event::Return) if self.is_innermost(depth) => self.leave()?,
            Some(Event::Action(action, part)) => self.run_part(part, Piece::Action(action))?,
            Some(Event::Predicate(predicate)) => return self.ask(predicate),
            Some(Event::Return) | None => {}
        }
        Ok(None)
    }

    /// Runs a predicate at the current position. None if it needs something that msll lacks.
    pub fn ask(&mut self, predicate: PredicateId) -> Outcome<Option<bool>> {
        self.publish();
        let answer = self.predicate_method(predicate).and_then(|method| {
            let context = self.context().map_or(Value::Null, Value::Object);
            self.tree.vm.call(method, Value::Object(self.parser), &[context])
        });
        let answer = self.unless_unsupported(answer, Piece::Predicate(predicate))?;
        Ok(answer.map(Value::as_bool))
    }

    /// False within a call that host code cannot notice.
    fn is_innermost(&self, depth: usize) -> bool {
        self.activations.last().is_some_and(|top| top.depth == depth)
    }

    fn context(&self) -> Option<ObjectId> {
        self.activations.last()?.context
    }

    fn previous_token(&self) -> Value {
        let previous = self.position.checked_sub(1);
        previous.map_or(Value::Null, |index| Value::Object(self.stream.tokens[index].object))
    }

    fn next_token(&self) -> ObjectId {
        self.stream.tokens[self.position].object
    }

    fn set_stop(&mut self, token: Value) {
        if let Some(context) = self.context() {
            self.tree.vm.set(context, self.tree.fields.stop, token);
        }
    }

    /// Brings the Java objects up to date, before host code looks at them.
    fn publish(&mut self) {
        let context = self.context().map_or(self.outer_context, Value::Object);
        let vm = &mut *self.tree.vm;
        vm.set(self.parser, self.fields.context, context);
        let index = Value::Int(self.stream.tokens[self.position].index);
        vm.set(self.stream.object, self.fields.stream_index, index);
        if let Some(main) = &mut HostState::of(vm).parsing.main
            && main.stream.object == self.stream.object
        {
            main.position = self.position;
        }
    }

    fn match_token(&mut self, interpreter: &Interpreter) -> Outcome<()> {
        let op = interpreter.atn.op(interpreter.state);
        let kind = interpreter.tokens[self.position].kind;
        if matches!(op, Op::MatchEof { .. }) && kind == TokenType::EOF {
            self.has_matched_eof = true;
            self.tree.vm.set(self.parser, self.fields.matched_eof, Value::Bool(true));
        } else if interpreter.atn.matched(&op, kind).is_none() {
            return Ok(());
        }
        let Some(context) = self.context() else { return Ok(()) };
        let labels = &self.tree.hooks.states[interpreter.state].labels;
        self.tree.add_token(context, self.next_token())?;
        self.tree.store_labels(context, labels, self.next_token())
    }

    fn callee_context(
        &mut self,
        rule: ParserRuleId,
        arguments: Option<Part>,
    ) -> Outcome<Option<ObjectId>> {
        let Some(parent) = self.context().filter(|_| self.code.uses_contexts) else {
            return Ok(None);
        };
        if let Some(part) = arguments {
            self.tree.vm.set(self.parser, self.fields.callee, Value::Null);
            self.run_part(part, Piece::RuleCode(part.span))?;
            if let Some(context) = self.tree.vm.get(self.parser, self.fields.callee).as_object() {
                return Ok(Some(context));
            }
        }
        self.tree.create(self.tree.hooks.rules[rule].class, Value::Object(parent)).map(Some)
    }

    fn enter(
        &mut self,
        rule: ParserRuleId,
        context: Option<ObjectId>,
        depth: usize,
        call: Option<StateId>,
    ) -> Outcome<()> {
        if let Some(context) = context {
            let start = Value::Object(self.next_token());
            self.tree.vm.set(context, self.tree.fields.start, start);
            // A left-recursive rule joins the tree only when it ends.
            if let Some(parent) = self.context()
                && !self.tree.hooks.rules[rule].has_operators
            {
                self.tree.add_child(parent, context)?;
            }
        }
        let locals = Vec::new();
        self.activations.push(Activation {
            rule,
            context,
            depth,
            call,
            is_in_alternative: false,
            locals,
        });
        self.run_rule_part(self.code.rules[rule].init)
    }

    fn enter_alternative(&mut self, index: usize) -> Outcome<()> {
        let Some(top) = self.activations.last_mut() else { return Ok(()) };
        top.is_in_alternative = true;
        let Some(previous) = top.context else { return Ok(()) };
        let tree = &mut self.tree;
        let rule = &tree.hooks.rules[top.rule];
        let alternative = &rule.alternatives[index];
        let parent = tree.vm.get(previous, tree.fields.parent);
        let mut context = previous;
        if alternative.has_left_operand {
            context = tree.create(rule.class, parent)?;
        }
        if let Some(class) = alternative.class {
            context = tree.specialize(rule, class, context)?;
            if let (Some(parent), Some(_), false) =
                (parent.as_object(), top.call, rule.has_operators)
            {
                tree.replace_last_child(parent, context)?;
            }
        }
        if alternative.has_left_operand {
            tree.store_labels(context, &alternative.left_operand, previous)?;
            tree.vm.set(context, tree.fields.start, tree.vm.get(previous, tree.fields.start));
            tree.vm.set(previous, tree.fields.parent, Value::Object(context));
            tree.add_child(context, previous)?;
        }
        top.context = Some(context);
        Ok(())
    }

    fn leave(&mut self) -> Outcome<()> {
        let Some(rule) = self.activations.last().map(|top| top.rule) else { return Ok(()) };
        let code = &self.code.rules[rule];
        let has_operators = self.tree.hooks.rules[rule].has_operators;
        self.set_stop(self.previous_token());
        self.run_rule_part(code.after)?;
        self.run_rule_part(code.finally)?;
        if self.has_matched_eof && !has_operators {
            self.set_stop(Value::Object(self.next_token()));
        }
        let Some(Activation { context: Some(context), call, .. }) = self.activations.pop() else {
            return Ok(());
        };
        let (Some(call), Some(parent)) = (call, self.context()) else {
            self.root = Some(context);
            return Ok(());
        };
        if has_operators {
            self.tree.add_child(parent, context)?;
        }
        self.tree.store_labels(parent, &self.tree.hooks.states[call].labels, context)
    }

    fn run_rule_part(&mut self, part: Option<Part>) -> Outcome<()> {
        match part {
            Some(part) => self.run_part(part, Piece::RuleCode(part.span)),
            None => Ok(()),
        }
    }

    /// Runs a piece of the innermost rule's method.
    fn run_part(&mut self, part: Part, piece: Piece) -> Outcome<()> {
        self.publish();
        self.tree.vm.set(self.parser, self.fields.consumed, Value::Int(0));
        let Some(rule) = self.activations.last().map(|top| top.rule) else { return Ok(()) };
        let result = self.rule_method(rule).and_then(|method| {
            let arguments =
                [self.context().map_or(Value::Null, Value::Object), Value::Int(part.number)];
            let Some(top) = self.activations.last_mut() else { return Ok(Value::Null) };
            let this = Value::Object(self.parser);
            self.tree.vm.call_with_locals(method, this, &arguments, &mut top.locals)
        });
        self.unless_unsupported(result, piece)?;
        self.follow_stream(piece);
        Ok(())
    }

    /// The engine can follow an action that consumes tokens into the tree, and no other move.
    fn follow_stream(&mut self, piece: Piece) {
        let vm = &mut *self.tree.vm;
        let index = vm.get(self.stream.object, self.fields.stream_index).as_int();
        if index == self.stream.tokens[self.position].index {
            return;
        }
        let position = self.stream.position_of(index);
        let consumed = vm.get(self.parser, self.fields.consumed).as_int();
        let is_action = matches!(piece, Piece::Action(_));
        if !is_action || position != self.position + consumed as usize {
            let reason = "it moves the token stream, which msll's tree does not follow".to_owned();
            HostState::of(vm).report.skip(piece, Skip { reason, trace: Vec::new() });
        }
        if is_action {
            self.position = self.position.max(position);
        }
    }

    fn unless_unsupported(&mut self, result: Outcome, piece: Piece) -> Outcome<Option<Value>> {
        match result {
            Err(Abort::Unsupported(lack)) => {
                let skip = Skip { reason: lack.reason, trace: lack.trace };
                HostState::of(self.tree.vm).report.skip(piece, skip);
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    fn rule_method(&mut self, rule: ParserRuleId) -> Outcome<MethodId> {
        if let Some(&known) = self.tree.members.rule_code.get(&rule) {
            return Ok(known);
        }
        let method = self.generated_method(&format!("$code{}", rule.index()), 2)?;
        self.tree.members.rule_code.insert(rule, method);
        Ok(method)
    }

    fn predicate_method(&mut self, predicate: PredicateId) -> Outcome<MethodId> {
        if let Some(&known) = self.tree.members.predicates.get(&predicate) {
            return Ok(known);
        }
        let method = self.generated_method(&format!("$predicate{}", predicate.index()), 1)?;
        self.tree.members.predicates.insert(predicate, method);
        Ok(method)
    }

    fn generated_method(&mut self, name: &str, arity: usize) -> Outcome<MethodId> {
        let vm = &mut *self.tree.vm;
        let method = vm.method(vm.class_of(self.parser), name, arity);
        method.ok_or_else(|| vm.unsupported("its parser is not one of this grammar"))
    }
}
