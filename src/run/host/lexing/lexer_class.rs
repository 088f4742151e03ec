//! Finds out, once for each class of lexer, which of its methods the natives must call.

use std::sync::Arc;

use super::access::layout;
use crate::java::{ClassId, ObjectId, Outcome, Vm};
use crate::run::host::lexing_state::{LexerClass, Overrides};
use crate::run::host::state::HostState;

#[inline]
pub(super) fn class_of(vm: &mut Vm, lexer: ObjectId) -> Outcome<Arc<LexerClass>> {
    let id = vm.class_of(lexer);
    if let Some(known) = HostState::of(vm).lexing.classes.iter().find(|class| class.id == id) {
        return Ok(known.clone());
    }
    let class = Arc::new(examine(vm, lexer)?);
    HostState::of(vm).lexing.classes.push(class.clone());
    Ok(class)
}

#[cold]
fn examine(vm: &mut Vm, lexer: ObjectId) -> Outcome<LexerClass> {
    let id = vm.class_of(lexer);
    let state = HostState::of(vm);
    let model = state.model.clone();
    let automaton = state.lexer.clone();
    let code = state.code.clone();
    let generated = vm.class(&code.lexer.class)?;
    if !vm.is_instance(lexer.into(), generated) {
        let reason = format!("`{}` is not the lexer of this grammar", vm.class_name(id));
        return Err(vm.unsupported(reason));
    }
    let layout = layout(vm)?;
    let actions = model.actions.indices().map(|action| {
        let method = vm.method(id, &format!("$action{}", action.index()), 0)?;
        code.runs_action(action).then_some(method)
    });
    let actions = actions.collect();
    let predicates = model.predicates.indices().map(|predicate| {
        let method = vm.method(id, &format!("$predicate{}", predicate.index()), 0)?;
        code.runs_predicate(predicate).then_some(method)
    });
    let predicates = predicates.collect();
    let mut has_own = |name, arity| overrides(vm, id, layout.lexer.class, name, arity);
    let overrides = Overrides {
        emit: has_own("emit", 0),
        emit_token: has_own("emit", 1),
        char_index: has_own("getCharIndex", 0),
        skip: has_own("skip", 0),
        more: has_own("more", 0),
        set_type: has_own("setType", 1),
        set_channel: has_own("setChannel", 1),
        mode: has_own("mode", 1),
    };
    Ok(LexerClass { id, model, automaton, layout, actions, predicates, overrides })
}

/// Also true if `class` only overloads the method of `base`.
pub(super) fn overrides(
    vm: &mut Vm,
    class: ClassId,
    base: ClassId,
    name: &str,
    arity: usize,
) -> bool {
    vm.method(class, name, arity).is_some_and(|method| vm.declaring_class(method) != base)
}
