//! Runs the subclasses of `Case` in a text, on the interpreter or on a JVM.

use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::java::syntax::ast::BaseType;
use crate::java::{Abort, Classpath, Outcome, Sandbox, Source, Value, Vm, jdk, parse_unit};

const CASE: &str = include_str!("Case.java");

pub(super) fn vm_with(text: &str) -> Vm {
    let mut classpath = Classpath::new();
    for (name, text) in [("Case.java", CASE), ("Cases.java", text)] {
        let text = text.to_owned().into();
        classpath.add_source(Source { name: name.to_owned(), text, is_library: false });
    }
    let mut vm = Vm::new(Arc::new(classpath));
    jdk::install(&mut vm);
    vm
}

/// The top-level classes that extend `base` directly.
pub(super) fn cases_in(text: &str, base: &str) -> Vec<String> {
    let base = BaseType::Named(base.to_owned());
    let classes = parse_unit(text).unwrap().classes.into_iter();
    let cases = classes.filter(|class| class.superclass.as_ref().is_some_and(|ty| ty.base == base));
    cases.map(|class| class.name).collect()
}

pub(super) fn run(vm: &mut Vm, case: &str) -> Outcome<String> {
    let class = vm.class(case)?;
    let object = vm.construct(class, &[])?;
    let result = vm.call_named(Value::Object(object), "result", &[])?;
    vm.to_text(result)
}

/// What the case logs on a fresh heap, with a tab after each line, or else why it stopped.
pub(super) fn interpreted(vm: &mut Vm, case: &str) -> String {
    let deadline = Some(Instant::now() + Duration::from_secs(60));
    vm.reset(Sandbox { deadline, ..Sandbox::default() });
    run(vm, case).unwrap_or_else(|abort| describe(vm, &abort))
}

fn describe(vm: &Vm, abort: &Abort) -> String {
    let (cause, trace) = match abort {
        Abort::Thrown(thrown) => {
            (vm.class_name(vm.class_of(*thrown)).to_owned(), vm.trace_of(*thrown))
        }
        Abort::Unsupported(unsupported) => (unsupported.reason.clone(), &unsupported.trace[..]),
        Abort::Limit(exceeded) => (format!("{:?}", exceeded.resource), &exceeded.trace[..]),
    };
    let Some(place) = trace.first() else { return format!("stopped: {cause}") };
    let source = vm.classpath().source(place.source);
    let code: String = source.text[place.offset..].chars().take(60).collect();
    format!("stopped: {cause}, in {} at {code:?}", source.name)
}

/// What each case logs on a JVM.
pub(super) fn compiled(text: &str, cases: &[String]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("Case.java", CASE),
        ("Cases.java", text),
        ("Judge.java", include_str!("Judge.java")),
        ("names.txt", &cases.join("\n")),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut java = Command::new("java");
    java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "Judge.java", "."]);
    let output = java.current_dir(&folder).output().expect("java is on the PATH");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let results: Vec<_> = String::from_utf8_lossy(&output.stdout).lines().map(Into::into).collect();
    assert_eq!(results.len(), cases.len());
    results
}
