//! What host code cannot do to the machine.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use super::{check, evaluate};
use crate::java::Sandbox;

/// A folder with `secret.txt`, and with `open/`, which is to be readable.
fn folder_with_secret() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for inner in ["open/sub", "open-not"] {
        fs::create_dir_all(folder.path().join(inner)).unwrap();
    }
    for (name, text) in [("open/a.txt", "é\nb"), ("secret.txt", "s"), ("open-not/b.txt", "s")] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// `ROOT` in the table stands for the folder.
fn check_in(root: &Path, table: &str) {
    let table = table.replace("ROOT", &root.to_str().unwrap().replace('\\', "/"));
    let readable = vec![root.join("open")];
    check(&table, || Sandbox {
        readable: readable.clone(),
        max_bytes: 1 << 20,
        ..Sandbox::default()
    });
}

#[test]
fn reads_and_lists_only_inside() {
    let folder = folder_with_secret();
    let table = r#"
        Files.readAllLines(Path.of("ROOT/open/sub/../a.txt"))
        => [é, b]
        new FileInputStream("ROOT/open/a.txt").readAllBytes().length
        => 4
        Arrays.toString(new File("ROOT/open").list()) + Files.walk(Path.of("ROOT/open")).count()
        => [a.txt, sub]3
        Files.readString(Path.of("ROOT/secret.txt"))
        => throws NoSuchFileException
        new FileReader("ROOT/open/../secret.txt")
        => throws FileNotFoundException
        new File("ROOT/open-not/b.txt").exists() + " " + new File("ROOT/secret.txt").length()
        => false 0
        new File("ROOT").list()
        => null
        # Otherwise this would tell whether a folder outside exists.
        new File("ROOT/open-not/../open/a.txt").exists()
        => false
        Files.readString(Path.of("ROOT/open/sub"))
        => throws NoSuchFileException
        new File("ROOT/open/a\0").exists()
        => false
    "#;
    check_in(folder.path(), table);
}

#[test]
#[cfg(unix)]
fn follows_no_link_out_and_opens_only_regular_files() {
    use std::os::unix::{fs::symlink, net::UnixListener};
    let folder = folder_with_secret();
    let open = folder.path().join("open");
    symlink("../secret.txt", open.join("out.txt")).unwrap();
    symlink("..", open.join("up")).unwrap();
    symlink("a.txt", open.join("in.txt")).unwrap();
    symlink(".", open.join("loop")).unwrap();
    let _special_file = UnixListener::bind(open.join("special")).unwrap();
    let table = r#"
        Files.readString(Path.of("ROOT/open/out.txt"))
        => throws NoSuchFileException
        Files.readString(Path.of("ROOT/open/up/secret.txt"))
        => throws NoSuchFileException
        new File("ROOT/open/out.txt").getCanonicalFile().getName()
        => out.txt
        Files.readString(Path.of("ROOT/open/special"))
        => throws NoSuchFileException
        Files.size(Path.of("ROOT/open/in.txt"))
        => 4
        Arrays.toString(new File("ROOT/open").list()) + Files.walk(Path.of("ROOT/open")).count()
        => [a.txt, in.txt, loop, sub]5
    "#;
    check_in(folder.path(), table);
}

#[test]
fn a_file_counts_against_the_memory_limit() {
    let folder = folder_with_secret();
    fs::write(folder.path().join("open/big"), vec![b'a'; 2 << 20]).unwrap();
    check_in(folder.path(), "Files.readString(Path.of(\"ROOT/open/big\"))\n=> limit: Memory");
}

#[test]
fn writes_nothing_and_starts_nothing() {
    let folder = folder_with_secret();
    let table = r#"
        Files.writeString(Path.of("ROOT/open/new"), "a", StandardOpenOption.CREATE)
        => unsupported: host code may not write files
        new PrintWriter("ROOT/open/new")
        => unsupported: host code may not write files
        { try { return new FileOutputStream("ROOT/open/new"); } catch (Throwable e) { return e; } }
        => unsupported: host code may not write files
        new File("ROOT/open/a.txt").delete()
        => unsupported: host code may not write files
        new ProcessBuilder("ROOT/open/a.txt").start()
        => unsupported: host code may not start a program
        Runtime.getRuntime().exec("ROOT/open/a.txt")
        => unsupported: host code may not start a program
        new java.net.Socket()
        => unsupported: host code may not open a socket
        System.getenv("PATH") + System.getenv() + System.getProperty("user.home")
        => null{}null
        { System.err.println("a"); System.exit(0); return 0; }
        => throws SystemExit
    "#;
    check_in(folder.path(), table);
    assert!(!folder.path().join("open/new").exists());
    assert!(folder.path().join("open/a.txt").exists());
}

#[test]
fn properties_are_those_of_the_sandbox_and_do_not_last() {
    let table = r#"
        System.setProperty("dialect", "b") + System.getProperty("dialect")
        => ab
        System.getProperty("dialect") + System.getProperty("file.separator") + System.currentTimeMillis()
        => a/1
    "#;
    let properties = [("dialect".to_owned(), "a".to_owned())];
    check(table, || Sandbox { properties: properties.clone().into(), ..Sandbox::default() });
}

#[test]
fn natives_ask_before_they_allocate() {
    let codes = [
        r#""ab".repeat(Integer.MAX_VALUE)"#,
        r#""a".repeat(50000).replace("a", "b".repeat(50000))"#,
        r#""a".repeat(50000).replaceAll("", "b".repeat(50000))"#,
        r#"String.format("%2000000000d", 1)"#,
        r#"String.format("%.2000000000f", 1.0)"#,
        "Arrays.copyOf(new long[1], Integer.MAX_VALUE)",
        "new HashMap<Object, Object>(Integer.MAX_VALUE).put(1, 1)",
        "{ Set<Integer> s = new HashSet<>(1, 1e-30f); for (int i = 0; ; i++) s.add(i); }",
        "{ new StringBuilder().setLength(Integer.MAX_VALUE); return 0; }",
        r#"{ StringBuilder b = new StringBuilder("a"); while (true) b.append(b); }"#,
        "{ List<Object> l = new ArrayList<>(List.of(1)); while (true) l.addAll(l); }",
        "{ Deque<Object> d = new ArrayDeque<>(); while (true) d.push(d); }",
    ];
    let results = evaluate(&codes, || Sandbox { max_bytes: 1 << 20, ..Sandbox::default() });
    assert_eq!(results, ["limit: Memory"; 12]);
}

#[test]
fn long_searches_see_the_deadline() {
    let codes = [
        r#""a".repeat(4000000).lastIndexOf("a".repeat(2000000) + "b")"#,
        r#""a".repeat(4000000).replaceAll("a.*b|a", "")"#,
    ];
    let deadline = || Some(Instant::now() + Duration::from_millis(100));
    let results = evaluate(&codes, || Sandbox { deadline: deadline(), ..Sandbox::default() });
    assert_eq!(results, ["limit: Time"; 2]);
}

#[test]
fn a_key_that_changes_its_own_table_only_throws() {
    let table = "
        { Set<Object> s = new HashSet<>(); class K { public int hashCode() { return 1; } \
          public boolean equals(Object o) { s.clear(); return true; } } \
          s.add(new K()); return s.remove(new K()); }
        => throws ConcurrentModificationException
    ";
    check(table, Sandbox::default);
}
