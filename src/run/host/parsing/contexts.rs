//! Builds the tree of context objects that host code sees, as the generated parser would.

use crate::java::{ClassId, FieldId, ObjectId, Outcome, Value, Vm, jdk};
use crate::run::host::hooks::{ContextClassId, Hooks, RuleHook, StoreLabel};
use crate::run::host::parsing_state::Members;

/// The runtime's fields that msll sets itself.
#[derive(Clone, Copy)]
pub(super) struct TreeFields {
    pub parent: FieldId,
    invoking_state: FieldId,
    children: FieldId,
    pub start: FieldId,
    pub stop: FieldId,
    terminal: ClassId,
    symbol: FieldId,
    terminal_parent: FieldId,
}

pub(super) fn runtime_field(vm: &mut Vm, class: &str, name: &str) -> Outcome<FieldId> {
    let id = vm.class(&format!("org.antlr.v4.runtime.{class}"))?;
    vm.field(id, name).ok_or_else(|| vm.unsupported(format!("`{class}` has no field `{name}`")))
}

impl TreeFields {
    pub fn find(vm: &mut Vm) -> Outcome<TreeFields> {
        Ok(TreeFields {
            parent: runtime_field(vm, "RuleContext", "parent")?,
            invoking_state: runtime_field(vm, "RuleContext", "invokingState")?,
            children: runtime_field(vm, "ParserRuleContext", "children")?,
            start: runtime_field(vm, "ParserRuleContext", "start")?,
            stop: runtime_field(vm, "ParserRuleContext", "stop")?,
            terminal: vm.class("org.antlr.v4.runtime.tree.TerminalNodeImpl")?,
            symbol: runtime_field(vm, "tree.TerminalNodeImpl", "symbol")?,
            terminal_parent: runtime_field(vm, "tree.TerminalNodeImpl", "parent")?,
        })
    }
}

pub(super) struct Contexts<'a> {
    pub vm: &'a mut Vm,
    pub hooks: &'a Hooks,
    pub members: Members,
    pub fields: TreeFields,
}

impl Contexts<'_> {
    fn class(&mut self, id: ContextClassId) -> Outcome<ClassId> {
        if let Some(&Some(known)) = self.members.classes.get(id) {
            return Ok(known);
        }
        let class = self.vm.class(&self.hooks.classes[id].name)?;
        self.members.classes.resize(self.hooks.classes.len(), None);
        self.members.classes[id] = Some(class);
        Ok(class)
    }

    /// `parent` is null for the rule that a parse starts with.
    pub fn create(&mut self, id: ContextClassId, parent: Value) -> Outcome<ObjectId> {
        let class = self.class(id)?;
        let invoking_state = Value::Int(if parent.is_null() { -1 } else { 0 });
        if !self.hooks.classes[id].is_plain {
            return self.vm.construct(class, &[parent, invoking_state]);
        }
        let context = self.vm.allocate(class)?;
        self.vm.set(context, self.fields.parent, parent);
        self.vm.set(context, self.fields.invoking_state, invoking_state);
        Ok(context)
    }

    /// The context of a labelled alternative, to stand in for the rule's general one.
    pub fn specialize(
        &mut self,
        rule: &RuleHook,
        id: ContextClassId,
        general: ObjectId,
    ) -> Outcome<ObjectId> {
        let is_plain = self.hooks.classes[id].is_plain && self.hooks.classes[rule.class].is_plain;
        if !is_plain || !rule.has_no_attributes {
            let class = self.class(id)?;
            return self.vm.construct(class, &[Value::Object(general)]);
        }
        let context = self.create(id, self.vm.get(general, self.fields.parent))?;
        self.vm.set(context, self.fields.start, self.vm.get(general, self.fields.start));
        Ok(context)
    }

    pub fn add_child(&mut self, context: ObjectId, child: ObjectId) -> Outcome<()> {
        self.append(context, self.fields.children, child)
    }

    pub fn replace_last_child(&mut self, context: ObjectId, child: ObjectId) -> Outcome<()> {
        let Some(children) = self.vm.get(context, self.fields.children).as_object() else {
            return Ok(());
        };
        let last = Value::Int(jdk::list_items(self.vm, children).len() as i32 - 1);
        self.vm.call_named(Value::Object(children), "set", &[last, Value::Object(child)])?;
        Ok(())
    }

    pub fn add_token(&mut self, context: ObjectId, token: ObjectId) -> Outcome<()> {
        let leaf = self.vm.allocate(self.fields.terminal)?;
        self.vm.set(leaf, self.fields.symbol, Value::Object(token));
        self.vm.set(leaf, self.fields.terminal_parent, Value::Object(context));
        self.add_child(context, leaf)
    }

    pub fn store_labels(
        &mut self,
        context: ObjectId,
        labels: &[StoreLabel],
        element: ObjectId,
    ) -> Outcome<()> {
        for label in labels {
            let class = self.vm.class_of(context);
            let name = &self.hooks.label_names[label.name];
            let field = self.members.labels.entry((class, label.name));
            match *field.or_insert_with(|| self.vm.field(class, name)) {
                Some(field) if label.is_list => self.append(context, field, element)?,
                Some(field) => self.vm.set(context, field, Value::Object(element)),
                None => {
                    return Err(self.vm.unsupported(format!("the label `{name}` has no field")));
                }
            }
        }
        Ok(())
    }

    /// Adds to the list in a field, which may still be null.
    fn append(&mut self, owner: ObjectId, field: FieldId, item: ObjectId) -> Outcome<()> {
        let item = Value::Object(item);
        match self.vm.get(owner, field).as_object() {
            Some(list) => jdk::list_push(self.vm, list, item),
            None => {
                let list = jdk::new_list(self.vm, vec![item])?;
                self.vm.set(owner, field, Value::Object(list));
                Ok(())
            }
        }
    }
}
