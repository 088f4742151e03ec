//! A running ANTLR 4.13.2, shared by the differential tests and the benchmark.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use tempfile::TempDir;

/// ANTLR's complete jar, which `.ci/antlr-jar` fetches.
pub fn jar() -> PathBuf {
    let jar = std::env::var_os("ANTLR_JAR").expect("set ANTLR_JAR to what `.ci/antlr-jar` prints");
    PathBuf::from(jar)
}

/// Writes an export into `folder`, and gives the files to name to ANTLR: the grammar and its lexer.
pub fn write_export(export: &msll::Export, folder: &Path) -> Vec<PathBuf> {
    export.write_to(folder, true).expect("the folder is writable");
    let root = export.files()[0].text();
    let vocabulary = root.split("tokenVocab").nth(1).and_then(|rest| rest.split(';').next());
    let lexer = vocabulary.map(|name| format!("{}.g4", name.trim_matches(['=', ' '])));
    [export.files()[0].name().to_owned()]
        .into_iter()
        .chain(lexer)
        .map(|name| folder.join(name))
        .collect()
}

/// Copies the files of the `Java` folder beside a grammar, if it has one, to where they are compiled.
pub fn copy_java(grammar: &Path, folder: &Path) {
    for entry in std::fs::read_dir(grammar.with_file_name("Java")).into_iter().flatten().flatten() {
        if entry.path().extension().is_some_and(|extension| extension == "java") {
            std::fs::copy(entry.path(), folder.join(entry.file_name()))
                .expect("the folder is writable");
        }
    }
}

pub struct Antlr {
    process: Child,
    answers: BufReader<ChildStdout>,
    scratch: TempDir,
    loads: usize,
}

impl Antlr {
    pub fn start() -> Antlr {
        let scratch = tempfile::tempdir().expect("a scratch folder");
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/antlr/Driver.java");
        let mut javac = Command::new("javac");
        javac.arg("-cp").arg(jar()).arg("-d").arg(scratch.path()).arg(source);
        assert!(javac.status().expect("a JDK is installed").success());
        let class_path = std::env::join_paths([&jar(), scratch.path()]).expect("plain paths");
        let mut java = Command::new("java");
        java.args(["-Xmx8g", "-XX:+UseSerialGC", "-cp"]).arg(class_path).arg("Driver");
        let mut process = java
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("java starts");
        let answers = BufReader::new(process.stdout.take().expect("it is piped"));
        Antlr { process, answers, scratch, loads: 0 }
    }

    /// Sends one of the requests that `Driver.java` lists.
    pub fn ask(&mut self, words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Vec<String> {
        let words: Vec<String> =
            words.into_iter().map(|word| word.as_ref().to_string_lossy().into_owned()).collect();
        writeln!(self.process.stdin.as_mut().expect("it is piped"), "{}", words.join("\t"))
            .expect("ANTLR is running");
        let mut answer = String::new();
        self.answers.read_line(&mut answer).expect("ANTLR answers");
        answer.trim_end_matches('\n').split('\t').map(str::to_owned).collect()
    }

    /// A new, empty folder that lasts as long as this process.
    pub fn new_folder(&mut self) -> PathBuf {
        self.loads += 1;
        let folder = self.scratch.path().join(self.loads.to_string());
        std::fs::create_dir(&folder).expect("the scratch folder is writable");
        folder
    }

    /// Runs the tool on the files, generating code beside the first.
    pub fn load(&mut self, files: &[PathBuf]) -> Vec<String> {
        let folder = files[0].parent().expect("the path is absolute");
        self.ask([Path::new("load"), folder].into_iter().chain(files.iter().map(PathBuf::as_path)))
    }
}

impl Drop for Antlr {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
