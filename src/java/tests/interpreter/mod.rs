//! The Java files here check their own results, and a JVM can run them too.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::java::{Abort, Classpath, Outcome, Resource, Sandbox, Source, Value, Vm, jdk};

const CHECK: &str = include_str!("Check.java");

fn vm_of(texts: &[&str]) -> Vm {
    let mut classpath = Classpath::new();
    for text in texts {
        let text = (*text).to_owned().into();
        classpath.add_source(Source { name: "Test.java".to_owned(), text, is_library: false });
    }
    let mut vm = Vm::new(Arc::new(classpath));
    jdk::install(&mut vm);
    vm
}

/// The result as text, or the abort with the lines of its trace that are not in a library.
fn describe(vm: &mut Vm, outcome: Outcome) -> String {
    let (what, trace) = match outcome {
        Ok(value) => return vm.to_text(value).unwrap(),
        Err(Abort::Thrown(thrown)) => {
            (vm.to_text(thrown.into()).unwrap(), vm.trace_of(thrown).to_vec())
        }
        Err(Abort::Unsupported(unsupported)) => (unsupported.reason, unsupported.trace),
        Err(Abort::Limit(exceeded)) => (format!("{:?}", exceeded.resource), exceeded.trace),
    };
    let lines = trace.iter().filter_map(|place| {
        let source = vm.classpath().source(place.source);
        (!source.is_library).then(|| source.text[..place.offset].split('\n').count())
    });
    format!("{what} at {:?}", lines.collect::<Vec<_>>())
}

fn call(vm: &mut Vm, class: &str, method: &str, arguments: &[Value]) -> Outcome {
    let class = vm.class(class)?;
    vm.call_static(class, method, arguments)
}

/// Runs `T.run()`, where `T` has these members.
fn run(members: &str) -> String {
    let mut vm = vm_of(&[&format!("import java.util.*; class T {{ {members} }}")]);
    let outcome = call(&mut vm, "T", "run", &[]);
    describe(&mut vm, outcome)
}

/// Twice, since compiled code and caches outlive a reset, and nothing else may.
fn check_program(class: &str, text: &str) {
    let mut vm = vm_of(&[CHECK, text]);
    for _ in 0..2 {
        let outcome = call(&mut vm, class, "main", &[Value::Null]);
        assert_eq!(describe(&mut vm, outcome), "null");
        vm.reset(Sandbox::default());
    }
}

#[test]
fn computes_as_java_does() {
    check_program("Arithmetic", include_str!("Arithmetic.java"));
}

#[test]
fn jumps_as_java_does() {
    check_program("Control", include_str!("Control.java"));
}

#[test]
fn has_the_classes_of_java() {
    check_program("Classes", include_str!("Classes.java"));
}

#[test]
fn has_the_lambdas_of_java() {
    check_program("Lambdas", include_str!("Lambdas.java"));
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn a_jvm_agrees_with_the_programs() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/java/tests/interpreter");
    let programs = ["Arithmetic", "Control", "Classes", "Lambdas"];
    let classes = tempfile::tempdir().unwrap();
    let mut javac = std::process::Command::new("javac");
    javac.current_dir(folder).arg("-d").arg(classes.path());
    assert!(javac.args(programs.map(|name| format!("{name}.java"))).status().unwrap().success());
    for program in programs {
        let mut java = std::process::Command::new("java");
        assert!(java.arg("-cp").arg(classes.path()).arg(program).status().unwrap().success());
    }
}

#[test]
fn what_is_missing_matters_only_if_it_runs() {
    let members = "static a.Missing field;
        static Missing pass(Missing it) { return it; }
        static Object run() {
            try { if (pass(field) != null) new Missing().go(Other.X); } catch (Missing e) {}
            return 1;
        }";
    assert_eq!(run(members), "1");
}

#[test]
fn what_is_missing_is_named_and_cannot_be_caught() {
    let run_statement = |statement: &str| {
        run(&format!(
            "static class Orphan extends Lost {{}}
             static Object run() {{ try {{ go(); }} catch (Throwable e) {{}} finally {{ return 1; }} }}
             static void go() {{ {statement} }}"
        ))
    };
    assert_eq!(run_statement("new Lost();"), "the class `Lost` is not available at [3, 2]");
    assert_eq!(run_statement("new Orphan();"), "the class `Lost` is not available at [1, 3, 2]");
    assert_eq!(run_statement("a.b.Lost.X.go();"), "`a.b.Lost` is not available at [3, 2]");
    assert_eq!(
        run_statement("\"\".fly(1);"),
        "the method `String.fly(int)` is not available at [3, 2]"
    );
    assert_eq!(
        run_statement("\"\".wings++;"),
        "the field `String.wings` is not available at [3, 2]"
    );
}

#[test]
fn an_exception_has_the_trace_of_its_making() {
    let members = "static int get(int[] a) {\n return a[2]; }\n static int run() {\n return get(new int[2]); }";
    let message = "Index 2 out of bounds for length 2";
    assert_eq!(
        run(members),
        format!("java.lang.ArrayIndexOutOfBoundsException: {message} at [2, 4]")
    );
}

#[test]
fn a_class_that_inherits_from_itself_is_refused() {
    let members = "static class A extends B {} static class B extends A {} static Object run() { return new A(); }";
    assert!(run(members).contains("inherits from itself"));
}

fn exceeded_by(members: &str, sandbox: Sandbox) -> Resource {
    let mut vm = vm_of(&[&format!("import java.util.*; class T {{ {members} }}")]);
    vm.reset(sandbox);
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    match thread.spawn(move || call(&mut vm, "T", "run", &[])).unwrap().join().unwrap() {
        Err(Abort::Limit(exceeded)) => exceeded.resource,
        other => panic!("{members}: {other:?}"),
    }
}

#[test]
fn endless_loops_end() {
    for members in [
        "static void run() { for (;;) try { continue; } finally {} }",
        "static void f(int n) { if (n > 0) { f(n - 1); f(n - 1); } } static void run() { f(99); }",
    ] {
        let deadline = Some(Instant::now() + Duration::from_millis(20));
        assert_eq!(
            exceeded_by(members, Sandbox { deadline, ..Sandbox::default() }),
            Resource::Time
        );
    }
}

#[test]
fn endless_recursion_ends() {
    let nested =
        format!("static int run() {{ return {}run(){}; }}", "-(1 + ".repeat(20), ")".repeat(20));
    for members in [
        &nested,
        "T next = new T(); static void run() { new T(); }",
        "public String toString() { return \"\" + this; } static void run() { new T().toString(); }",
        "static Runnable r; static void run() { r = () -> r.run(); r.run(); }",
    ] {
        assert_eq!(exceeded_by(members, Sandbox::default()), Resource::Depth);
    }
}

#[test]
fn endless_allocation_ends() {
    for members in [
        "static void run() { for (String s = \"a\"; ; s += s); }",
        "static void run() { for (;;) new Object(); }",
        "static Object run() { return new long[2000000000]; }",
        "static Object run() { return new int[1000][1000][1000]; }",
    ] {
        let sandbox = Sandbox { max_bytes: 1 << 20, ..Sandbox::default() };
        assert_eq!(exceeded_by(members, sandbox), Resource::Memory);
    }
}

#[test]
fn locals_last_from_one_part_of_a_method_to_the_next() {
    let mut vm = vm_of(&["class T { String code(int part) { switch (part) {
        case 0: int n = 1; String s = \"first\"; return s;
        case 1: n++; return s + n;
        case 2: String s = \"second\"; return s + n;
    } } }"]);
    let class = vm.class("T").unwrap();
    let this = vm.construct(class, &[]).unwrap();
    let code = vm.method(class, "code", 1).unwrap();
    let mut locals = Vec::new();
    let results = [0, 1, 2, 1].map(|part| {
        let outcome = vm.call_with_locals(code, this.into(), &[Value::Int(part)], &mut locals);
        describe(&mut vm, outcome)
    });
    assert_eq!(results, ["first", "first2", "second2", "first3"]);
}

#[test]
fn natives_are_found_by_the_most_exact_key_and_get_converted_values() {
    let mut vm = vm_of(&["class T {
        static native Object f(long n); static native Object f(String s, int... rest);
        static String run() { return f('a') + \" \" + f(\"\", 1, 2); }
    }"]);
    vm.register(
        "T",
        &[
            ("f(String,int...)", |vm, _, arguments| {
                Ok(vm.elements(arguments[1].as_object().unwrap())[1])
            }),
            ("f", |_, _, arguments| Ok(Value::Bool(arguments == [Value::Long(97)]))),
        ],
    );
    let outcome = call(&mut vm, "T", "run", &[]);
    assert_eq!(describe(&mut vm, outcome), "true 2");
}
