//! Code that goes too far stops with its cause, which it cannot catch, and the `Vm` lives on.

use std::time::{Duration, Instant};

use super::harness::{interpreted, run, vm_with};
use crate::java::{Abort, Resource, Sandbox};

fn program(members: &str, statements: &str) -> String {
    format!(
        r#"class A extends Case {{ {members}
               void run() {{ try {{ {statements} }} catch (Throwable caught) {{ }} }} }}
           class After extends Case {{ void run() {{ line("alive"); }} }}"#
    )
}

fn abort_of(members: &str, statements: &str, sandbox: Sandbox) -> Abort {
    let mut vm = vm_with(&program(members, statements));
    vm.reset(sandbox);
    let abort = run(&mut vm, "A").expect_err(statements);
    assert_eq!(interpreted(&mut vm, "After"), "alive\t");
    abort
}

fn assert_exceeds(resource: Resource, members: &str, statements: &str) {
    let seconds = if resource == Resource::Time { 0.05 } else { 30.0 };
    let deadline = Some(Instant::now() + Duration::from_secs_f64(seconds));
    let sandbox = Sandbox { deadline, max_bytes: 4 << 20, ..Sandbox::default() };
    match abort_of(members, statements, sandbox) {
        Abort::Limit(exceeded) => assert_eq!(exceeded.resource, resource, "{statements}"),
        other => panic!("{statements}: {other:?}"),
    }
}

#[test]
fn endless_code_runs_out_of_time() {
    let tree = "void f(int n) { if (n > 0) { f(n - 1); f(n - 1); } }";
    for statements in [
        "for (;;);",
        "do { } while (true);",
        "while (true) try { continue; } finally { }",
        "f(60);",
    ] {
        assert_exceeds(Resource::Time, tree, statements);
    }
}

#[test]
fn greedy_code_runs_out_of_memory() {
    for statements in [
        "long[] all = new long[Integer.MAX_VALUE];",
        "Object all = new int[60000][60000][60000];",
        r#"for (String text = "a"; ; ) text += text;"#,
        r#""abc".repeat(700_000_000);"#,
        "new StringBuilder().setLength(Integer.MAX_VALUE - 9);",
        "java.util.Arrays.copyOf(new int[1], Integer.MAX_VALUE - 9);",
        "for (Object[] list = null; ; ) list = new Object[] {list};",
    ] {
        assert_exceeds(Resource::Memory, "", statements);
    }
}

#[test]
fn endless_recursion_runs_out_of_depth() {
    let deep_expression = format!("int f() {{ return {}f(); }}", "~".repeat(180));
    for (members, statements) in [
        ("void f() { f(); }", "f();"),
        ("class B { B b = new B(); }", "new B();"),
        ("Runnable r = () -> this.r.run();", "r.run();"),
        (r#"public String toString() { return "" + this; }"#, "toString();"),
        ("java.util.List<Object> l = new java.util.ArrayList<>();", "l.add(l); l.hashCode();"),
        (
            "record R(Object[] o) { public int hashCode() { return new S(this).hashCode(); } } record S(R r) { }",
            "new R(null).hashCode();",
        ),
        (&deep_expression, "f();"),
    ] {
        assert_exceeds(Resource::Depth, members, statements);
    }
}

#[test]
fn what_is_missing_matters_only_where_it_runs() {
    for statements in [
        "new Missing();",
        "Missing.f();",
        "missing++;",
        r#""a".missing();"#,
        "new ProcessBuilder().start();",
    ] {
        let abort = abort_of("Missing field;", statements, Sandbox::default());
        assert!(matches!(abort, Abort::Unsupported(_)), "{statements}: {abort:?}");
        let guarded = format!(r#"if (field != null) {{ {statements} }} line("ran");"#);
        assert_eq!(interpreted(&mut vm_with(&program("Missing field;", &guarded)), "A"), "ran\t");
    }
}

/// javac would refuse these, but nothing promises that it has seen the code.
#[test]
fn circular_declarations_stop() {
    for members in [
        "static class B extends B { }",
        "static class B extends C { } static class C extends B { }",
        "static class B extends B.C { }",
        "interface I extends I { } static class B implements I { int n = missing; }",
        "static class B { B() { this(); } }",
        "static class B<T extends T> { T t; int n = t.missing; }",
        "static class B { static final int X = B.Y, Y = B.X; int n = X + missing; }",
    ] {
        let mut vm = vm_with(&program(members, r#"new B(); line("made");"#));
        interpreted(&mut vm, "A");
        assert_eq!(interpreted(&mut vm, "After"), "alive\t", "{members}");
    }
}
