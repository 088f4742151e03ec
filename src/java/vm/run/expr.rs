//! Evaluates expressions.

use smallvec::SmallVec;

use super::frame::Frame;
use crate::java::abort::Outcome;
use crate::java::syntax::ast::{BinaryOp, UnaryOp};
use crate::java::value::{FieldId, Value};
use crate::java::vm::arithmetic::{self, Fault};
use crate::java::vm::code::{Binary, Expr, Offset, Slot, Yields};
use crate::java::vm::limits::NULL_POINTER;
use crate::java::vm::state::{FUNCTION, Vm};
use crate::java::vm::types::Type;

/// The operands that are common enough for a fast path.
#[inline(always)]
pub(super) fn small_number(value: Value) -> Option<i32> {
    match value {
        Value::Int(number) => Some(number),
        Value::Char(unit) => Some(unit.into()),
        _ => None,
    }
}

impl Vm {
    /// Most operands are leaves, which need no call.
    #[inline(always)]
    pub(super) fn eval(&mut self, expr: &Expr, frame: Frame) -> Outcome {
        match *expr {
            Expr::Constant(value) => Ok(value),
            Expr::Local(slot) => Ok(self.stack[frame.position(slot)]),
            Expr::OwnField(field) => Ok(self.own_field(field, frame)),
            Expr::Call(ref call) => self.eval_call(call, frame),
            _ => self.eval_node(expr, frame),
        }
    }

    #[inline(always)]
    fn own_field(&self, field: FieldId, frame: Frame) -> Value {
        match self.stack[frame.base] {
            Value::Object(this) => self.get(this, field),
            _ => Value::Null,
        }
    }

    /// Only dispatches, so that each arm is a jump.
    #[inline(never)]
    fn eval_node(&mut self, expr: &Expr, frame: Frame) -> Outcome {
        match expr {
            Expr::DynamicCall(call) => self.eval_dynamic_call(call, frame),
            Expr::Binary(binary) => self.eval_binary(binary, frame),
            Expr::Get(target) => self.eval_get(target, frame),
            Expr::Assign(assign) => self.eval_assign(assign, frame),
            Expr::Update(update) => self.eval_update(update, frame),
            Expr::Field { object, field, at } => self.eval_field(object, *field, *at, frame),
            Expr::SetLocal(slot, value) => self.set_local(*slot, value, frame),
            Expr::SetOwnField(field, value) => self.set_own_field(*field, value, frame),
            Expr::Increment { slot, by, yields } => {
                let variable = &mut self.stack[frame.position(*slot)];
                let old = small_number(*variable).unwrap_or(0);
                let new = old.wrapping_add(*by);
                *variable = Value::Int(new);
                Ok(Value::Int(if *yields == Yields::OldValue { old } else { new }))
            }
            _ => self.eval_simple(expr, frame),
        }
    }

    #[inline(never)]
    fn eval_field(&mut self, object: &Expr, field: FieldId, at: Offset, frame: Frame) -> Outcome {
        match self.eval(object, frame)? {
            Value::Object(object) => Ok(self.get(object, field)),
            other => Err(self.no_object(frame, at, other, "read a field")),
        }
    }

    #[inline(never)]
    fn set_local(&mut self, slot: Slot, value: &Expr, frame: Frame) -> Outcome {
        let value = self.eval(value, frame)?;
        self.stack[frame.position(slot)] = value;
        Ok(value)
    }

    #[inline(never)]
    fn set_own_field(&mut self, field: FieldId, value: &Expr, frame: Frame) -> Outcome {
        let value = self.eval(value, frame)?;
        if let Value::Object(this) = self.stack[frame.base] {
            self.set(this, field, value);
        }
        Ok(value)
    }

    #[inline(never)]
    fn eval_simple(&mut self, expr: &Expr, frame: Frame) -> Outcome {
        match expr {
            Expr::Text(literal) => self.literal_string(*literal),
            Expr::Compare(_) | Expr::Not(_) | Expr::And(_) | Expr::Or(_) => {
                self.test(expr, frame).map(Value::Bool)
            }
            Expr::Conditional(choice) => {
                let holds = self.test(&choice.condition, frame)?;
                self.eval(if holds { &choice.then } else { &choice.otherwise }, frame)
            }
            Expr::Cast { operand, to, at } => {
                let value = self.eval(operand, frame)?;
                self.cast_at(value, *to, frame, *at)
            }
            Expr::InstanceOf { operand, class } => {
                let value = self.eval(operand, frame)?;
                Ok(Value::Bool(self.is_instance(value, *class)))
            }
            _ => self.eval_rare(expr, frame),
        }
    }

    #[inline(never)]
    fn eval_rare(&mut self, expr: &Expr, frame: Frame) -> Outcome {
        match expr {
            Expr::Unary { op, operand, at } => {
                let operand = self.eval(operand, frame)?;
                self.at(frame, *at, |vm| vm.apply_unary(*op, operand))
            }
            Expr::Concat { parts, at } => {
                // Each part becomes text before the next one runs, which may change it.
                let mut units = Vec::with_capacity(64);
                for part in parts {
                    let value = self.eval(part, frame)?;
                    self.at(frame, *at, |vm| vm.append_text(&mut units, value))?;
                }
                self.at(frame, *at, |vm| vm.string_of(&units)).map(Value::Object)
            }
            Expr::Allocate { class, at } => {
                self.at(frame, *at, |vm| vm.allocate(*class)).map(Value::Object)
            }
            Expr::NewArray { class, lengths, at } => {
                let lengths = self.eval_all(lengths, frame)?;
                let lengths: SmallVec<[i32; 4]> = lengths.iter().map(|it| it.as_int()).collect();
                self.at(frame, *at, |vm| vm.new_default_array(*class, &lengths))
            }
            Expr::ArrayOf { class, elements, at } => {
                let elements = self.eval_all(elements, frame)?;
                self.at(frame, *at, |vm| vm.object_of(*class, &elements)).map(Value::Object)
            }
            Expr::Function { function, captured, at } => {
                let captured = self.eval_all(captured, frame)?;
                let object = self.at(frame, *at, |vm| vm.object_of(FUNCTION, &captured))?;
                self.heap.objects[object].extra = function.raw();
                Ok(object.into())
            }
            Expr::NotNull { operand, at } => match self.eval(operand, frame)? {
                Value::Null => Err(self.no_object(frame, *at, Value::Null, "use an object")),
                object => Ok(object),
            },
            Expr::ClassObject(class) => self.class_object(*class).map(Value::Object),
            Expr::Sequence(steps) => {
                steps.iter().try_fold(Value::Null, |_, step| self.eval(step, frame))
            }
            Expr::Switch { switch, result } => {
                self.run_switch(switch, frame)?;
                Ok(self.stack[frame.position(*result)])
            }
            Expr::Deep(inner) => self.nested(|vm| vm.eval(inner, frame)),
            Expr::Unsupported { reason, at } => Err(self.unsupported_at(frame, *at, reason)),
            _ => unreachable!("`eval` handles the other expressions"),
        }
    }

    fn eval_all(&mut self, exprs: &[Expr], frame: Frame) -> Outcome<SmallVec<[Value; 8]>> {
        let mut values = SmallVec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.eval(expr, frame)?);
        }
        Ok(values)
    }

    #[inline(always)]
    pub(super) fn cast_at(&mut self, value: Value, to: Type, frame: Frame, at: Offset) -> Outcome {
        let needs_nothing = match (value, to) {
            (Value::Object(object), Type::Class(class)) => {
                self.is_subclass(self.class_of(object), class)
            }
            (Value::Object(_), Type::Erased) | (_, Type::Unknown) => true,
            (_, Type::Primitive(primitive)) => value.primitive() == Some(primitive),
            _ => false,
        };
        if needs_nothing { Ok(value) } else { self.at(frame, at, |vm| vm.cast(value, to)) }
    }

    /// Evaluates an expression of type `boolean`.
    #[inline(always)]
    pub(super) fn test(&mut self, expr: &Expr, frame: Frame) -> Outcome<bool> {
        match expr {
            Expr::Compare(binary) => self.test_comparison(binary, frame),
            _ => self.test_logic(expr, frame),
        }
    }

    #[inline(never)]
    fn test_comparison(&mut self, binary: &Binary, frame: Frame) -> Outcome<bool> {
        let left = self.eval(&binary.left, frame)?;
        let right = self.eval(&binary.right, frame)?;
        if let (Some(left), Some(right)) = (small_number(left), small_number(right)) {
            return Ok(arithmetic::compare(binary.op, left, right) == Some(true));
        }
        if let Some(answer) = compare_references(binary.op, left, right) {
            return Ok(answer);
        }
        self.apply_at(binary, left, right, frame).map(Value::as_bool)
    }

    #[inline(never)]
    fn test_logic(&mut self, expr: &Expr, frame: Frame) -> Outcome<bool> {
        match expr {
            Expr::Not(operand) => Ok(!self.test(operand, frame)?),
            Expr::And(operands) => {
                for operand in operands {
                    if !self.test(operand, frame)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            Expr::Or(operands) => {
                for operand in operands {
                    if self.test(operand, frame)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            _ => Ok(self.eval(expr, frame)?.as_bool()),
        }
    }

    #[inline(never)]
    fn eval_binary(&mut self, binary: &Binary, frame: Frame) -> Outcome {
        let left = self.eval(&binary.left, frame)?;
        let right = self.eval(&binary.right, frame)?;
        if let (Some(left), Some(right)) = (small_number(left), small_number(right))
            && let Ok(result) = arithmetic::on_ints(binary.op, left, right)
        {
            return Ok(result);
        }
        self.apply_at(binary, left, right, frame)
    }

    #[inline(never)]
    fn apply_at(&mut self, binary: &Binary, left: Value, right: Value, frame: Frame) -> Outcome {
        self.at(frame, binary.at, |vm| vm.apply(binary.op, left, right))
    }

    /// Applies an operator to values of any types, which may be boxes or strings.
    pub(super) fn apply(&mut self, op: BinaryOp, left: Value, right: Value) -> Outcome {
        let left = self.unboxed(left);
        let right = self.unboxed(right);
        match arithmetic::binary(op, left, right) {
            Ok(result) => Ok(result),
            Err(Fault::DivisionByZero) => {
                Err(self.throw("java.lang.ArithmeticException", "/ by zero"))
            }
            Err(Fault::WrongTypes) => {
                let has_string = self.utf16(left).is_some() || self.utf16(right).is_some();
                if op == BinaryOp::Add && has_string {
                    self.concat(&[left, right])
                } else {
                    self.refuse_operands(&[left, right])
                }
            }
        }
    }

    fn apply_unary(&mut self, op: UnaryOp, operand: Value) -> Outcome {
        let result = arithmetic::unary(op, self.unboxed(operand));
        result.map_or_else(|| self.refuse_operands(&[operand]), Ok)
    }

    #[cold]
    fn refuse_operands(&mut self, operands: &[Value]) -> Outcome {
        if operands.contains(&Value::Null) {
            return Err(self.throw(NULL_POINTER, "Cannot unbox a null value"));
        }
        let types: Vec<&str> =
            operands.iter().map(|&it| self.type_name(self.type_of(it))).collect();
        Err(self.unsupported(format!("the operator does not take `{}`", types.join("` and `"))))
    }

    pub(super) fn concat(&mut self, parts: &[Value]) -> Outcome {
        let mut units = Vec::with_capacity(64);
        for &part in parts {
            self.append_text(&mut units, part)?;
        }
        self.string_of(&units).map(Value::Object)
    }
}

#[inline(always)]
fn compare_references(op: BinaryOp, left: Value, right: Value) -> Option<bool> {
    let is_same = match (left, right) {
        (Value::Object(left), Value::Object(right)) => left == right,
        (Value::Null, Value::Null) => true,
        (Value::Null, Value::Object(_)) | (Value::Object(_), Value::Null) => false,
        _ => return None,
    };
    match op {
        BinaryOp::Equal => Some(is_same),
        BinaryOp::NotEqual => Some(!is_same),
        _ => None,
    }
}
