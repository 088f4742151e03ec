//! The native methods of the runtime's `Parser`.

use super::parse_nested;
use crate::java::{Outcome, Value, Vm};
use crate::read::grammar::ParserRuleId;
use crate::run::host::report::{HostError, HostErrorKind};
use crate::run::host::state::HostState;

pub(in crate::run::host) fn install(vm: &mut Vm) {
    vm.register("org.antlr.v4.runtime.Parser", &[("$parse", parse), ("$reject", reject)]);
}

fn parse(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let rule_count = HostState::of(vm).model.parser_rules.len();
    let rule = usize::try_from(arguments[0].as_int()).ok().filter(|&rule| rule < rule_count);
    let (Some(parser), Some(rule), Some(context)) =
        (this.as_object(), rule, arguments[1].as_object())
    else {
        return Err(vm.unsupported("only generated code may call `$parse`"));
    };
    parse_nested(vm, parser, ParserRuleId::new(rule), context).map(Value::Object)
}

fn reject(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let message = vm.text(arguments[0]).unwrap_or_default();
    let trace = vm.trace();
    let state = HostState::of(vm);
    if let Some(main) = &state.parsing.main
        && this.as_object() == Some(main.parser)
    {
        let offset = main.offset_of(arguments[1]);
        state.report.errors.push(HostError {
            kind: HostErrorKind::Reported,
            message,
            offset,
            trace,
        });
    }
    Ok(Value::Null)
}
