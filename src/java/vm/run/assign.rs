//! Reads and writes variables, fields and elements.

use super::expr::small_number;
use super::frame::Frame;
use crate::java::abort::{Abort, Outcome};
use crate::java::value::{ObjectId, Value};
use crate::java::vm::arithmetic;
use crate::java::vm::class::{Constant, Shape, Storage};
use crate::java::vm::code::{Assign, StaticId, Symbol, Target, TargetKind, Update, Yields};
use crate::java::vm::state::Vm;
use crate::java::vm::types::{Type, cast};

/// What a target's own expressions gave. They run before the assigned value does, and are checked
/// after it.
#[derive(Clone, Copy)]
struct Operands {
    object: Value,
    index: i32,
}

#[derive(Clone, Copy)]
enum Location {
    Stack(usize),
    Heap(usize),
    Static(StaticId),
    /// An array's length, or a constant.
    Fixed(Value),
}

#[derive(Clone, Copy)]
struct Located {
    location: Location,
    /// `Unknown` unless the type has only now been found, so that a value still needs converting.
    ty: Type,
}

impl Vm {
    #[inline(never)]
    pub(super) fn eval_get(&mut self, target: &Target, frame: Frame) -> Outcome {
        let operands = self.eval_operands(target, frame)?;
        let found = self.locate(target, operands, frame)?;
        Ok(self.load(found.location))
    }

    #[inline(never)]
    pub(super) fn eval_assign(&mut self, assign: &Assign, frame: Frame) -> Outcome {
        let target = &assign.target;
        let operands = self.eval_operands(target, frame)?;
        let value = self.eval(&assign.value, frame)?;
        let found = self.locate(target, operands, frame)?;
        if let (TargetKind::Element { .. }, Value::Object(object), Type::Class(element)) =
            (&target.kind, value, found.ty)
            && self.shape_of(object) != Shape::Function
            && !self.is_instance(value, element)
        {
            let class = self.class_name(self.class_of(object)).to_owned();
            return Err(
                self.at(frame, target.at, |vm| vm.throw("java.lang.ArrayStoreException", &class))
            );
        }
        let value = self.cast_at(value, found.ty, frame, target.at)?;
        self.store(found.location, value);
        Ok(value)
    }

    #[inline(never)]
    pub(super) fn eval_update(&mut self, update: &Update, frame: Frame) -> Outcome {
        let target = &update.target;
        let operands = self.eval_operands(target, frame)?;
        let location = self.locate(target, operands, frame)?.location;
        let old = self.load(location);
        let operand = self.eval(&update.value, frame)?;
        let new = if let (Value::Int(old), Some(operand)) = (old, small_number(operand))
            && let Ok(new) = arithmetic::on_ints(update.op, old, operand)
        {
            new
        } else {
            self.at(frame, target.at, |vm| vm.combine(update, old, operand))?
        };
        self.store(location, new);
        Ok(if update.yields == Yields::OldValue { old } else { new })
    }

    /// The result has the type of the old value, boxed if that was.
    fn combine(&mut self, update: &Update, old: Value, operand: Value) -> Outcome {
        if update.is_concat {
            return self.concat(&[old, operand]);
        }
        let result = self.apply(update.op, old, operand)?;
        let (Some(primitive), Some(_)) = (self.unboxed(old).primitive(), result.primitive()) else {
            return Ok(result);
        };
        let result = cast(result, primitive);
        if old.as_object().is_some() { self.boxed(result) } else { Ok(result) }
    }

    #[inline(always)]
    fn eval_operands(&mut self, target: &Target, frame: Frame) -> Outcome<Operands> {
        Ok(match &target.kind {
            TargetKind::Local(_) | TargetKind::Static { .. } => {
                Operands { object: Value::Null, index: 0 }
            }
            TargetKind::Field { object, .. } | TargetKind::Named { object, .. } => {
                Operands { object: self.eval(object, frame)?, index: 0 }
            }
            TargetKind::Element { array, index } => Operands {
                object: self.eval(array, frame)?,
                index: self.eval(index, frame)?.as_int(),
            },
        })
    }

    #[inline(always)]
    fn locate(&mut self, target: &Target, operands: Operands, frame: Frame) -> Outcome<Located> {
        let typed_before = |location| Ok(Located { location, ty: Type::Unknown });
        match (&target.kind, operands.object) {
            (TargetKind::Local(slot), _) => {
                // A `var` of unknown type keeps the primitive type of its first value.
                let position = frame.position(*slot);
                let ty = self.stack[position].primitive().map_or(Type::Unknown, Type::Primitive);
                Ok(Located { location: Location::Stack(position), ty })
            }
            (TargetKind::Static { class, id }, _) => {
                if !self.classes[*class].is_initialized {
                    self.at(frame, target.at, |vm| vm.initialize(*class))?;
                }
                typed_before(Location::Static(*id))
            }
            (TargetKind::Field { field, .. }, Value::Object(object)) => {
                typed_before(Location::Heap(self.heap.position(object, *field)))
            }
            (TargetKind::Element { .. }, Value::Object(array)) => {
                let header = self.heap.objects[array];
                match self.classes[header.class].shape {
                    Shape::Array(ty) if (operands.index as u32) < header.len => {
                        let position = header.start as usize + operands.index as usize;
                        Ok(Located { location: Location::Heap(position), ty })
                    }
                    _ => Err(self.at(frame, target.at, |vm| vm.no_element(array, operands.index))),
                }
            }
            (TargetKind::Named { name, .. }, Value::Object(object)) => {
                self.at(frame, target.at, |vm| vm.locate_named(object, *name))
            }
            (TargetKind::Element { .. }, other) => {
                Err(self.no_object(frame, target.at, other, "use an array's element"))
            }
            (_, other) => Err(self.no_object(frame, target.at, other, "use a field")),
        }
    }

    #[cold]
    fn no_element(&mut self, array: ObjectId, index: i32) -> Abort {
        if !self.is_array(array) {
            let class = self.simple_name(self.class_of(array));
            return self.unsupported(format!("`{class}` is no array"));
        }
        let message =
            format!("Index {index} out of bounds for length {}", self.elements(array).len());
        self.throw("java.lang.ArrayIndexOutOfBoundsException", &message)
    }

    #[inline(never)]
    fn locate_named(&mut self, object: ObjectId, name: Symbol) -> Outcome<Located> {
        let class = self.class_of(object);
        if self.is_array(object) && self.symbol_text(name) == "length" {
            let length = Value::Int(self.elements(object).len() as i32);
            return Ok(Located { location: Location::Fixed(length), ty: Type::INT });
        }
        let Some(field) = self.find_field(class, name) else {
            return Err(self.unsupported(self.missing_field(class, name)));
        };
        let location = match self.fields[field].storage {
            Storage::Instance(field) => Location::Heap(self.heap.position(object, field)),
            Storage::Static(id) => match self.constant_of(field) {
                Some(Constant::Primitive(value)) => Location::Fixed(value),
                Some(Constant::Text(literal)) => Location::Fixed(self.literal_string(literal)?),
                None => {
                    self.initialize(self.fields[field].class)?;
                    Location::Static(id)
                }
            },
        };
        Ok(Located { location, ty: self.field_type(field) })
    }

    #[inline(always)]
    fn load(&self, location: Location) -> Value {
        match location {
            Location::Stack(position) => self.stack[position],
            Location::Heap(position) => self.heap.load(position),
            Location::Static(id) => self.statics[id],
            Location::Fixed(value) => value,
        }
    }

    #[inline(always)]
    fn store(&mut self, location: Location, value: Value) {
        match location {
            Location::Stack(position) => self.stack[position] = value,
            Location::Heap(position) => self.heap.store(position, value),
            Location::Static(id) => self.statics[id] = value,
            Location::Fixed(_) => {}
        }
    }
}
