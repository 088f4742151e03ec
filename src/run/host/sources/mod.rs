//! Finds the Java files that a grammar's code may use.
//!
//! A module can hold thousands of files. So the search starts from the names that the grammar
//! mentions, takes the files of those names, and goes on with the names that they mention.

mod folders;
mod mentions;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::options::HostOptions;
use crate::java::{Source, syntax};
use crate::read::grammar::Model;
use crate::read::syntax::ast::Kind;
use crate::source::{Encoding, SourceFile};
pub(crate) use folders::Folder;
use mentions::Mentions;

const MAX_FILE_BYTES: u64 = 4 << 20;
const MAX_TOTAL_BYTES: usize = 32 << 20;
/// A folder with no more files is also searched for classes in files of another name.
const SMALL_FOLDER: usize = 64;

/// The sources that the grammar's code reaches, those fewest steps away first.
pub(crate) fn find(model: &Model, options: &HostOptions) -> Vec<Source> {
    let mentions = Mentions::in_grammar(model);
    if mentions.names.is_empty() {
        return Vec::new();
    }
    let mut search = Search::new(model, &mentions.package);
    for folder in folders(model, options) {
        search.index(folder);
    }
    search.follow(&mentions, Origin::Grammar);
    while let Some(mentions) = search.pending.pop_front() {
        search.follow(&mentions, Origin::Java);
    }
    search.found
}

/// The folders in which a change can alter what [`find`] gives.
pub(crate) fn folders_in_use(model: &Model, options: &HostOptions) -> Vec<Folder> {
    if Mentions::in_grammar(model).names.is_empty() {
        return Vec::new();
    }
    let mut folders = folders(model, options);
    for source in find(model, options) {
        let folder = Path::new(&source.name).parent().map(Path::to_owned);
        folders.extend(folder.map(Folder::flat));
    }
    folders.into_iter().collect()
}

/// Where to look, the first that has a class counting. Some may not exist.
fn folders(model: &Model, options: &HostOptions) -> IndexSet<Folder> {
    let mut folders: IndexSet<_> = options.folders.iter().cloned().map(Folder::tree).collect();
    for home in homes(model) {
        folders.extend(folders::around(&home));
    }
    folders
}

/// The folders of the grammar's files. A text that stands for no file has none.
fn homes(model: &Model) -> IndexSet<PathBuf> {
    let files = model.sources.iter().filter(|(_, file)| file.path.is_file());
    files.filter_map(|(_, file)| file.path.parent().map(Path::to_owned)).collect()
}

/// The classes that ANTLR would generate from the grammar.
fn generated_classes(model: &Model) -> FxHashSet<String> {
    let mut classes = FxHashSet::default();
    for root in model.units.iter().map(|unit| unit.root()) {
        let Some(header) = &root.header else { continue };
        let name = &header.name.text;
        if header.kind == Kind::Combined {
            classes.extend([format!("{name}Lexer"), format!("{name}Parser")]);
        } else {
            classes.insert(name.clone());
        }
    }
    classes
}

/// Whose names are being followed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// Its package may be left to the build.
    Grammar,
    Java,
}

struct JavaFile {
    text: String,
    package: String,
    classes: Vec<String>,
}

#[derive(Default)]
struct Search {
    generated: FxHashSet<String>,
    homes: IndexSet<PathBuf>,
    /// Folders below which a package may have a folder of its name.
    package_roots: IndexSet<PathBuf>,
    indexed: FxHashSet<Folder>,
    /// The files that may declare a class of each simple name, the preferred one first.
    candidates: FxHashMap<String, IndexSet<PathBuf>>,
    /// None for a file that cannot be read.
    files: FxHashMap<PathBuf, Option<JavaFile>>,
    bytes_read: usize,
    /// By qualified name.
    taken_classes: FxHashSet<String>,
    pending: VecDeque<Mentions>,
    found: Vec<Source>,
}

impl Search {
    fn new(model: &Model, package: &str) -> Search {
        let homes = homes(model);
        let mut package_roots = homes.clone();
        package_roots.extend(homes.iter().filter_map(|home| folders::package_root(home, package)));
        Search { generated: generated_classes(model), homes, package_roots, ..Search::default() }
    }

    fn index(&mut self, folder: Folder) {
        if !self.indexed.insert(folder.clone()) {
            return;
        }
        let paths = folder.java_files();
        for path in &paths {
            let class = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            self.candidates.entry(class).or_default().insert(path.clone());
        }
        if paths.len() > SMALL_FOLDER {
            return;
        }
        for path in paths {
            let classes = self.read(&path).map(|file| file.classes.clone());
            for class in classes.unwrap_or_default() {
                self.candidates.entry(class).or_default().insert(path.clone());
            }
        }
    }

    /// Indexes the folders of the packages that are named, as in `a.b.Table` and `a.b.*`.
    fn index_packages(&mut self, mentions: &Mentions) {
        let mut packages = IndexSet::from([mentions.package.as_str()]);
        for name in &mentions.names {
            let starts_class =
                |&dot: &usize| name[dot + 1..].starts_with(|c: char| c.is_uppercase() || c == '*');
            let mut dots = name.match_indices('.').map(|(dot, _)| dot);
            packages.extend(dots.find(starts_class).map(|dot| &name[..dot]));
        }
        for package in packages.into_iter().filter(|package| !package.is_empty()) {
            for root in self.package_roots.clone() {
                let folder = package.split('.').fold(root, |folder, part| folder.join(part));
                self.index(Folder::flat(folder));
            }
        }
    }

    fn follow(&mut self, mentions: &Mentions, origin: Origin) {
        self.index_packages(mentions);
        let words = mentions.names.iter().flat_map(|name| name.split('.'));
        for class in words.collect::<IndexSet<_>>() {
            for path in self.files_meant(class, mentions, origin) {
                self.take(&path, class);
            }
        }
    }

    /// The files that `class` can stand for in code with these mentions.
    fn files_meant(&mut self, class: &str, mentions: &Mentions, origin: Origin) -> Vec<PathBuf> {
        let Some(candidates) = self.candidates.get(class).cloned() else { return Vec::new() };
        if self.generated.contains(class) {
            return Vec::new();
        }
        let mut visible = Vec::new();
        let mut others = Vec::new();
        for path in candidates {
            let Some(file) = self.read(&path) else { continue };
            if mentions.can_see(&file.package, class) {
                visible.push(path);
            } else if origin == Origin::Grammar
                || file.package.is_empty()
                || mentions.package.is_empty()
            {
                others.push(path);
            }
        }
        if visible.is_empty() {
            visible.extend(others.into_iter().min_by_key(|path| self.remoteness(path)));
        }
        visible
    }

    /// Least for a file whose folder ends as a grammar's does: Maven takes a grammar's package
    /// from its folder.
    fn remoteness(&self, path: &Path) -> std::cmp::Reverse<usize> {
        let folder = path.parent().unwrap_or(path);
        let common_ending = |home: &PathBuf| {
            let home = std::path::absolute(home.join(".")).unwrap_or_default();
            let pairs = home.components().rev().zip(folder.components().rev());
            pairs.take_while(|(ours, theirs)| ours == theirs).count()
        };
        std::cmp::Reverse(self.homes.iter().map(common_ending).max().unwrap_or(0))
    }

    fn take(&mut self, path: &Path, class: &str) {
        let Some(Some(file)) = self.files.get(path) else { return };
        let qualified = |class: &str| format!("{}.{class}", file.package);
        if !self.taken_classes.insert(qualified(class)) || is_generated(&file.text) {
            return;
        }
        self.taken_classes.extend(file.classes.iter().map(|class| qualified(class)));
        self.pending.push_back(Mentions::in_java(&file.text));
        let name = path.display().to_string();
        self.found.push(Source { name, text: file.text.clone().into(), is_library: false });
    }

    fn read(&mut self, path: &Path) -> Option<&JavaFile> {
        if !self.files.contains_key(path) && self.bytes_read < MAX_TOTAL_BYTES {
            let source = SourceFile::read_within(path, Encoding::Detect, MAX_FILE_BYTES);
            let file = source.ok().map(|source| {
                self.bytes_read += source.text.len();
                let outline = syntax::outline(&source.text);
                JavaFile { text: source.text, package: outline.package, classes: outline.classes }
            });
            self.files.insert(path.to_owned(), file);
        }
        self.files.get(path)?.as_ref()
    }
}

/// ANTLR's output needs the parts of its runtime that msll stands in for.
fn is_generated(text: &str) -> bool {
    let first_line = text.lines().next().unwrap_or_default();
    first_line.starts_with("// Generated from ") && first_line.contains(" by ANTLR ")
}
