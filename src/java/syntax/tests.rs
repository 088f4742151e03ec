use super::ast::*;
use super::outline::Outline;
use super::*;

fn class(text: &str) -> Class {
    parse_unit(text).unwrap().classes.remove(0)
}

fn expression(text: &str) -> Expr {
    match class(&format!("class A {{ Object a = {text}; }}")).members.remove(0) {
        Member::Field { variable, .. } => variable.value.unwrap(),
        other => panic!("{other:?}"),
    }
}

/// With parentheses around each operator, and the bare kind of what has none.
fn shape(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Name(name) => name.clone(),
        ExprKind::Literal(Literal::String(units)) => String::from_utf16_lossy(units),
        ExprKind::Literal(Literal::Int(value)) => value.to_string(),
        ExprKind::Binary { op, left, right } => {
            format!("({} {op:?} {})", shape(left), shape(right))
        }
        ExprKind::Assign { op, target, value } => {
            format!("({} ={op:?} {})", shape(target), shape(value))
        }
        ExprKind::Conditional { condition, then, otherwise } => {
            format!("({} ? {} : {})", shape(condition), shape(then), shape(otherwise))
        }
        ExprKind::Unary { op, operand } => format!("({op:?} {})", shape(operand)),
        ExprKind::Cast { operand, .. } => format!("(Cast {})", shape(operand)),
        ExprKind::InstanceOf { operand, .. } => format!("(InstanceOf {})", shape(operand)),
        ExprKind::Call { name, arguments, .. } => {
            format!("{name}[{}]", arguments.iter().map(shape).collect::<Vec<_>>().join(", "))
        }
        other => format!("{other:?}").split(['(', ' ']).next().unwrap().to_owned(),
    }
}

#[test]
fn operators_casts_and_generics_are_told_apart() {
    for (text, expected) in [
        ("a - b - c * d", "((a Subtract b) Subtract (c Multiply d))"),
        ("a | b ^ c & d == e", "(a BitOr (b BitXor (c BitAnd (d Equal e))))"),
        ("a || b && c || d || e", "((a Or (b And c)) Or (d Or e))"),
        ("a = b >>>= c <= d", "(a =None (b =Some(UnsignedShiftRight) (c LessOrEqual d)))"),
        ("a ? b : c ? d : x -> y", "(a ? b : (c ? d : Lambda))"),
        ("a + b instanceof List<?> l == c", "((InstanceOf (a Add b)) Equal c)"),
        ("(a) - b", "(a Subtract b)"),
        ("(int) - b * c", "((Cast (Negate b)) Multiply c)"),
        ("(Map<A, List<B>>[]) (c)", "(Cast c)"),
        ("(A & B) () -> c", "(Cast Lambda)"),
        ("(a & b) + c", "((a BitAnd b) Add c)"),
        ("(a) instanceof B", "(InstanceOf a)"),
        ("f(a < b, c > d)", "f[(a Less b), (c Greater d)]"),
        ("f(A<B, C>::new, int[]::new, A.super::f)", "f[MethodRef, MethodRef, MethodRef]"),
        ("a < b >> c", "(a Less (b ShiftRight c))"),
        ("A.<B<C>>f(a[b], A[].class, A.this)", "f[Index, ClassLiteral, This]"),
        ("a-1 - -1", "((a Subtract 1) Subtract -1)"),
        (r#"a + "b" + "c" + 1 + "d""#, "(((a Add bc) Add 1) Add d)"),
    ] {
        assert_eq!(shape(&expression(text)), expected, "{text}");
    }
}

#[test]
fn literals_have_the_values_that_javac_gives_them() {
    let string = |text: &str| Literal::String(text.encode_utf16().collect());
    for (text, expected) in [
        ("-2147483648", Literal::Int(i32::MIN)),
        ("0xFFFF_FFFF", Literal::Int(-1)),
        ("0_17", Literal::Int(15)),
        ("0B101", Literal::Int(5)),
        ("0x1el", Literal::Long(30)),
        ("-9223372036854775808L", Literal::Long(i64::MIN)),
        ("09.", Literal::Double(9.0)),
        (".5e+1F", Literal::Float(5.0)),
        ("1d", Literal::Double(1.0)),
        ("0x1.8p-1", Literal::Double(0.75)),
        ("0x1.fffffffffffffP+1023", Literal::Double(f64::MAX)),
        ("0x0.0000000000001P-1022", Literal::Double(f64::from_bits(1))),
        ("0x1.000001p0f", Literal::Float(1.0)),
        ("0x1.000001000000000000000000000000001p0f", Literal::Float(1.0 + f32::EPSILON)),
        (r"'\377'", Literal::Char(255)),
        (r"'\uD800'", Literal::Char(0xd800)),
        (r"'\u005c''", Literal::Char(39)),
        (r"\u0027a\uuu0027", Literal::Char(97)),
        (r#""\477\0\s\\u0041\ud83d\ude00é""#, string("'7\0 \\u0041😀é")),
        ("\"\"\" \r\n    a  \n\n     \"b\\\n    c\\s\n   \"\"\"", string(" a\n\n  \"b c \n")),
        ("\"\"\"\n  a\\\"\"\"\"", string("a\"")),
    ] {
        assert_eq!(expression(text).kind, ExprKind::Literal(expected), "{text}");
    }
}

#[test]
fn rare_and_old_spellings_parse() {
    let members = r#"
        int a[] = {,}, b[][] = {{1,},}, $c, é, _;;
        int f(A<T> this, final int x[], String @B ... rest)[] throws E, F { return null; }
        public <T extends Comparable<? super T> & C, U extends D<E<T>>> @F A() { <T>this(1); }
        A(O o) { o.p.super(1); }
        @interface N { int value() default 1; String[] names() default {"a"}; }
        @N(value = (1), names = {"}"}) enum E { , }
        enum F implements G { @N X(1) { }, Y, ; F() { } }
        sealed interface S permits R, Q { default void f() { } int g(); }
        non-sealed class Q implements S { }
        record R<T>(int x, T... y) implements S { R { } static { } }
        native void g();
    "#;
    assert_eq!(check_members(members), Ok(()));
    let statements = r#"
        int record = 1, var = 2, yield = 3; record++; yield(var); var = yield;
        record P(int x) { } final class L { } final @N var v = new int @N [2][]; var.x y;
        outer: for (int i = 0, j[] = {}; ; i++, f()) for (final A<B>.C c : d) continue outer;
        try (a; var b = c;) { } catch (final A | B e) { } finally { }
        switch (a) { case 1, (2): default: } switch (a) { case A -> f(); default -> { } }
        x = switch (a) { case A: yield (1); case B: yield ++x; default: throw o.new E<>() { }; };
        do ; while (a); assert a : b; synchronized (a) { } // \u000a f();
        g((final int a, var b) -> { }, (a, b) -> c -> d, super::f);
    "#;
    assert_eq!(check_statements(statements), Ok(()));
    assert!(parse_unit("\u{feff}@A package a;; import static a.B.*;; class C { };\x1a").is_ok());
}

#[test]
fn a_fault_is_named_at_its_place() {
    // `§` marks the place.
    for (marked, message) in [
        ("f()§", "expected `;`, found the end of the code"),
        ("f(); §} g();", "expected the end of the code, found `}`"),
        ("§a + b;", "this expression is not a statement"),
        ("f() §= 1;", "`=` needs a variable"),
        (r"\u0061 = §;", "expected an expression, found `;`"),
        ("a = §2147483648;", "`2147483648` is out of the range of its type"),
        ("a = §1e-400;", "`1e-400` is out of the range of its type"),
        ("a = §08;", "`08` is not a number"),
        ("a = §'ab';", "a `char` literal holds exactly one character"),
        (r#"a = §"\d";"#, r"`\d` is not an escape of Java"),
        ("a = §\"b\n\";", "this literal is not closed"),
        ("§/*/", "this comment is not closed"),
        ("§# comment", "'#' is not part of Java"),
        ("int a = §{1};", "only an array takes its value from braces"),
        ("if (a) §int b;", "a declaration needs braces around it here"),
        ("if §self.a: pass", "expected `(`, found `self`"),
        ("class A { void §f(); }", "`f` has no body"),
    ] {
        let expected = SyntaxError::new(marked.find('§').unwrap(), message);
        assert_eq!(check_statements(&marked.replace('§', "")), Err(expected), "{marked}");
    }
}

#[test]
fn declarations_keep_what_matters_at_run_time() {
    let class =
        class("class A<T extends B<C<T>>, U> extends D<T> { static int[] a, b[] = {{1}}; }");
    let named = |name: &str| BaseType::Named(name.to_owned());
    let bounds = class.type_parameters.into_iter().map(|own| own.bound.map(|bound| bound.base));
    assert_eq!(bounds.collect::<Vec<_>>(), [Some(named("B")), None]);
    assert_eq!(class.superclass.unwrap().base, named("D"));
    let [Member::Field { variable: a, .. }, Member::Field { variable: b, modifiers }] =
        &class.members[..]
    else {
        panic!("{:?}", class.members);
    };
    assert!(modifiers.is_static);
    assert_eq!([a.ty.dimensions, b.ty.dimensions], [1, 2]);
}

#[test]
fn the_outline_names_only_top_level_classes() {
    let text = r#"/* class X */ package a . b; import c.record.D; @E(F.class) class G { class H { }
        String s = "}"; } record I(int i) { } @interface J { } enum K { }"#;
    let classes = ["G", "I", "J", "K"].map(str::to_owned).to_vec();
    assert_eq!(outline(text), Outline { package: "a.b".to_owned(), classes });
}

fn unit_with(statements: &str) -> Result<CompilationUnit, SyntaxError> {
    parse_unit(&format!("class A {{ void f() {{ {statements} }} }}"))
}

#[test]
fn deep_code_is_refused_before_the_stack_runs_out() {
    let forms = [
        ["x = ", "(", "a", ")", ";"],
        ["x = ", "f(", "a", ")", ";"],
        ["x = ", "new A(", "a", ")", ";"],
        ["x = ", "new int[", "a", "]", ";"],
        ["x = ", "a.b(1 + -", "a", ")", ";"],
        ["x = ", "!", "a", "", ";"],
        ["x = ", "(A) ", "a", "", ";"],
        ["x = ", "a -> ", "a", "", ";"],
        ["x = ", "a ? b : ", "a", "", ";"],
        ["x = ", "", "a", " + a", ";"],
        ["x = ", "", "a", ".f()", ";"],
        ["x = ", "", "a", "[0]", ";"],
        ["x = ", "new A() { A a = ", "a", "; }", ";"],
        ["x = ", "switch (", "a", ") { }", ";"],
        ["x = ", "switch (a) { default -> ", "a", "; }", ";"],
        ["", "{", "", "}", ""],
        ["", "a: ", ";", "", ""],
        ["", "for (A a : b) ", ";", "", ""],
        ["", "try { ", "", "} finally { }", ""],
        ["", "enum E { A { void f() {", "", "} } }", ""],
        ["", "class B { ", "", "}", ""],
    ];
    let check = move || {
        for [start, open, middle, close, end] in forms {
            let text = |n| [start, &open.repeat(n), middle, &close.repeat(n), end].concat();
            assert!(unit_with(&text(30)).is_ok(), "{}", text(1));
            let message = unit_with(&text(2000)).unwrap_err().message;
            assert_eq!(message, "the code is nested more than 200 levels deep", "{}", text(1));
        }
    };
    // Threads get 2 MB by default.
    std::thread::Builder::new().stack_size(3 << 19).spawn(check).unwrap().join().unwrap();
}

#[test]
fn long_flat_code_is_not_deep() {
    for [start, repeated, end] in [
        ["x = ", "a == 1 || ", "b;"],
        ["x = ", "\"a\" + ", "b;"],
        ["", "if (a) f(); else ", "g();"],
        ["f(", "a < b, ", "c);"],
        ["", "a.b().c(d + e);", ""],
    ] {
        assert!(unit_with(&[start, &repeated.repeat(1000), end].concat()).is_ok(), "{repeated}");
    }
}

/// The folders are this module's, or those in `JAVA_SOURCES`, separated as in `PATH`.
#[test]
fn every_file_in_the_given_folders_parses() {
    let own = concat!(env!("CARGO_MANIFEST_DIR"), "/src/java");
    let folders = std::env::var_os("JAVA_SOURCES").unwrap_or_else(|| own.into());
    let mut faults = Vec::new();
    let mut count = 0;
    for entry in std::env::split_paths(&folders).flat_map(walkdir::WalkDir::new) {
        let path = entry.unwrap().into_path();
        if path.extension().is_none_or(|extension| extension != "java") || !path.is_file() {
            continue;
        }
        count += 1;
        let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
        match parse_unit(&text) {
            Ok(unit) => {
                let classes = unit.classes.into_iter().map(|class| class.name).collect();
                let parsed = outline::Outline { package: unit.package, classes };
                assert_eq!(outline(&text), parsed, "{}", path.display());
            }
            Err(error) => {
                let line = text[..error.offset].matches('\n').count() + 1;
                faults.push(format!("{}:{line}: {}", path.display(), error.message));
            }
        }
    }
    assert!(count > 0 && faults.is_empty(), "of {count} files:\n{}", faults.join("\n"));
}
