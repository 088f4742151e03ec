//! All that the interpreter knows and holds.

use std::any::Any;
use std::sync::Arc;

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::class::{Class, FieldDecl, FieldDeclId, Method, NativeId, Overload, OverloadKey, Shape};
use super::code::{Function, FunctionId, LiteralId, StaticId, Symbol};
use super::heap::Heap;
use super::types::{PRIMITIVES, Type, box_name};
use crate::java::abort::{Outcome, Place};
use crate::java::classpath::{Classpath, SourceId};
use crate::java::sandbox::Sandbox;
use crate::java::value::{ClassId, MethodId, Value};

/// The body of a `native` method. Its arguments have the declared types, and its result is
/// converted to the declared type.
pub(crate) type Native = fn(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome;

pub(super) struct Registration {
    pub class: &'static str,
    pub key: &'static str,
    pub native: Native,
}

/// `Vm::new` declares these first, in this order, and then the boxes.
pub(super) const OBJECT: ClassId = ClassId::from_raw_unchecked(0);
pub(super) const STRING: ClassId = ClassId::from_raw_unchecked(1);
pub(super) const ENUM: ClassId = ClassId::from_raw_unchecked(2);
pub(super) const RECORD: ClassId = ClassId::from_raw_unchecked(3);
pub(super) const CLASS: ClassId = ClassId::from_raw_unchecked(4);
/// Of a lambda or a method reference that has not been converted to an interface.
pub(super) const FUNCTION: ClassId = ClassId::from_raw_unchecked(5);
pub(super) const FIRST_BOX: ClassId = ClassId::from_raw_unchecked(6);

/// The name of every constructor.
pub(super) const CONSTRUCTOR: Symbol = Symbol::from_raw_unchecked(0);

pub(crate) struct Vm {
    /// State for the embedder's natives.
    pub embedder: Box<dyn Any + Send + Sync>,

    // The program, which only grows.
    pub(super) classpath: Arc<Classpath>,
    pub(super) natives: IndexVec<NativeId, Registration>,
    pub(super) classes: IndexVec<ClassId, Class>,
    pub(super) fields: IndexVec<FieldDeclId, FieldDecl>,
    pub(super) methods: IndexVec<MethodId, Method>,
    pub(super) functions: IndexVec<FunctionId, Arc<Function>>,
    pub(super) symbols: IndexSet<Box<str>, FxBuildHasher>,
    pub(super) literals: IndexSet<Box<[u16]>, FxBuildHasher>,
    pub(super) static_defaults: IndexVec<StaticId, Value>,
    pub(super) top_level_classes: FxHashMap<(SourceId, String), ClassId>,
    pub(super) array_classes: FxHashMap<Type, ClassId>,

    // Answers to lookups.
    pub(super) classes_by_name: FxHashMap<String, ClassId>,
    pub(super) overloads: FxHashMap<OverloadKey, Option<Overload>>,
    pub(super) overrides: FxHashMap<(ClassId, MethodId), MethodId>,
    pub(super) fields_by_name: FxHashMap<(ClassId, Symbol), Option<FieldDeclId>>,

    // The run, which `reset` ends.
    pub(super) sandbox: Sandbox,
    pub(super) heap: Heap,
    pub(super) statics: IndexVec<StaticId, Value>,
    pub(super) initialized: Vec<ClassId>,
    /// The frames of the running methods.
    pub(super) stack: Vec<Value>,
    /// Where each running method has made its call, outermost first.
    pub(super) places: Vec<Place>,
    /// The value of the `return` that is on its way out.
    pub(super) returned: Value,
    pub(super) depth: usize,
    /// The extra native stacks in use.
    pub(super) segments: usize,
    pub(super) used_bytes: usize,
    /// The steps left until the next look at the clock.
    pub(super) fuel: isize,
}

impl Vm {
    pub(crate) fn new(classpath: Arc<Classpath>) -> Vm {
        let mut vm = Vm {
            embedder: Box::new(()),
            classpath,
            natives: IndexVec::new(),
            classes: IndexVec::new(),
            fields: IndexVec::new(),
            methods: IndexVec::new(),
            functions: IndexVec::new(),
            symbols: IndexSet::default(),
            literals: IndexSet::default(),
            static_defaults: IndexVec::new(),
            top_level_classes: FxHashMap::default(),
            array_classes: FxHashMap::default(),
            classes_by_name: FxHashMap::default(),
            overloads: FxHashMap::default(),
            overrides: FxHashMap::default(),
            fields_by_name: FxHashMap::default(),
            sandbox: Sandbox::default(),
            heap: Heap::default(),
            statics: IndexVec::new(),
            initialized: Vec::new(),
            stack: Vec::new(),
            places: Vec::new(),
            returned: Value::Null,
            depth: 0,
            segments: 0,
            used_bytes: 0,
            fuel: 0,
        };
        vm.symbol("<init>");
        vm.declare_built_in("java.lang.Object", Shape::Plain);
        vm.declare_built_in("java.lang.String", Shape::Plain);
        vm.declare_built_in("java.lang.Enum", Shape::Enum);
        vm.declare_built_in("java.lang.Record", Shape::Plain);
        vm.declare_built_in("java.lang.Class", Shape::Plain);
        vm.declare_built_in("$Lambda", Shape::Function);
        for primitive in PRIMITIVES {
            vm.declare_built_in(box_name(primitive), Shape::Box(primitive));
        }
        vm.declare_built_in("java.lang.Throwable", Shape::Throwable);
        vm
    }

    /// Empties the heap and the static fields. Classes, members and compiled code stay.
    pub(crate) fn reset(&mut self, sandbox: Sandbox) {
        self.sandbox = sandbox;
        self.heap.clear();
        self.statics.raw.copy_from_slice(&self.static_defaults.raw);
        for class in self.initialized.drain(..) {
            self.classes[class].is_initialized = false;
            self.classes[class].failed_initialization = None;
        }
        self.stack.clear();
        self.places.clear();
        self.depth = 0;
        self.used_bytes = 0;
        self.fuel = 0;
    }

    /// Gives the bodies of a class's `native` methods, by `name`, `name/arity` or `name(int,T[])`.
    pub(crate) fn register(&mut self, class: &'static str, natives: &[(&'static str, Native)]) {
        let registrations =
            natives.iter().map(|&(key, native)| Registration { class, key, native });
        self.natives.extend(registrations);
    }

    pub(crate) fn sandbox(&self) -> &Sandbox {
        &self.sandbox
    }

    pub(crate) fn sandbox_mut(&mut self) -> &mut Sandbox {
        &mut self.sandbox
    }

    #[cfg(test)]
    pub(crate) fn classpath(&self) -> &Arc<Classpath> {
        &self.classpath
    }

    pub(super) fn symbol(&mut self, name: &str) -> Symbol {
        let known = self.symbols.get_index_of(name);
        Symbol::new(known.unwrap_or_else(|| self.symbols.insert_full(name.into()).0))
    }

    pub(super) fn symbol_text(&self, symbol: Symbol) -> &str {
        &self.symbols[symbol.index()]
    }

    pub(super) fn literal(&mut self, units: &[u16]) -> LiteralId {
        let known = self.literals.get_index_of(units);
        LiteralId::new(known.unwrap_or_else(|| self.literals.insert_full(units.into()).0))
    }
}
