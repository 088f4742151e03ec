//! The folders in which a grammar's Java sources may lie.

use std::path::{Component, Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

const BUILD_FILES: [&str; 3] = ["pom.xml", "build.gradle", "build.gradle.kts"];
const MAX_FOLDER_ENTRIES: usize = 200_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Folder {
    /// Empty for the current folder. A file stands for itself.
    pub path: PathBuf,
    pub is_recursive: bool,
}

impl Folder {
    pub(super) fn flat(path: PathBuf) -> Folder {
        Folder { path, is_recursive: false }
    }

    pub(super) fn tree(path: PathBuf) -> Folder {
        Folder { path, is_recursive: true }
    }

    /// In the order of their paths. Links to folders are not followed.
    pub(crate) fn java_files(&self) -> Vec<PathBuf> {
        let is_current = self.path.as_os_str().is_empty();
        let root = if is_current { Path::new(".") } else { &self.path };
        let depth = if self.is_recursive { usize::MAX } else { 1 };
        let walk = WalkDir::new(root).max_depth(depth).into_iter();
        let entries = walk.filter_entry(|entry| !holds_no_sources(entry));
        let mut files = Vec::new();
        for entry in entries.take(MAX_FOLDER_ENTRIES).flatten() {
            let path = entry.path();
            let is_java = path.extension().is_some_and(|extension| extension == "java");
            if is_java && (entry.file_type().is_file() || path.is_file()) {
                let shown = if is_current { path.strip_prefix(".").unwrap_or(path) } else { path };
                files.push(shown.to_owned());
            }
        }
        files.sort();
        files
    }
}

/// Example inputs, tests and hidden folders. Deeper down, `examples` may be a package.
fn holds_no_sources(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let is_examples = name == "examples"
        && entry.depth() == 1
        && !entry.path().ends_with("src/main/java/examples");
    entry.depth() > 0
        && (is_examples
            || name.starts_with('.')
            || name == "node_modules"
            || entry.path().ends_with("src/test"))
}

/// The folders that belong to a grammar in the folder `home`, the nearest first.
pub(super) fn around(home: &Path) -> Vec<Folder> {
    let mut folders = vec![Folder::tree(home.join("Java")), Folder::flat(home.to_owned())];
    folders.extend(module_sources(home).map(Folder::tree));
    folders
}

/// The `src/main/java` of the nearest module that has a build file, or has `home` in its `src`.
fn module_sources(home: &Path) -> Option<PathBuf> {
    let real_home = home.join(".").canonicalize().ok()?;
    let mut module = home.to_owned();
    for real_module in real_home.ancestors() {
        let has_build_file = BUILD_FILES.iter().any(|name| module.join(name).is_file());
        let is_module = has_build_file || real_home.starts_with(real_module.join("src"));
        let sources = module.join("src").join("main").join("java");
        if is_module && sources.is_dir() {
            return Some(sources);
        }
        if has_build_file || module.join(".git").exists() {
            break;
        }
        module = parent(&module, real_module);
    }
    None
}

/// The folder that holds all packages, if `home` is the folder of `package`.
pub(super) fn package_root(home: &Path, package: &str) -> Option<PathBuf> {
    let real_home = home.join(".").canonicalize().ok()?;
    if package.is_empty() || !real_home.ends_with(package.replace('.', "/")) {
        return None;
    }
    let levels = real_home.ancestors().take(package.split('.').count());
    Some(levels.fold(home.to_owned(), |folder, real_folder| parent(&folder, real_folder)))
}

/// Spelt from `folder`, so that a relative path stays one.
fn parent(folder: &Path, real_folder: &Path) -> PathBuf {
    let ends_in_name = matches!(folder.components().next_back(), Some(Component::Normal(_)));
    match folder.parent() {
        Some(parent)
            if ends_in_name
                && parent.join(".").canonicalize().ok().as_deref() == real_folder.parent() =>
        {
            parent.to_owned()
        }
        _ => folder.join(".."),
    }
}
