//! The one way to the disk. It only reads, and only inside `Sandbox::readable`.
//!
//! To Java code, what lies outside does not exist, and no answer depends on it: a path is followed
//! one name at a time, and is given up as soon as it strays from the readable folders and the
//! folders above them.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::charsets::{byte_array, decode_bytes};
use super::support::{Natives, boolean, spend, text};
use crate::java::abort::{Abort, Outcome};
use crate::java::value::Value;
use crate::java::vm::Vm;

/// The first argument of each is a path.
pub(super) const DISK: Natives = &[
    ("isFile", |vm, _, arguments| boolean(resolved(vm, arguments)?.is_some_and(|at| at.is_file()))),
    ("isFolder", |vm, _, arguments| {
        boolean(resolved(vm, arguments)?.is_some_and(|path| path.is_dir()))
    }),
    ("size", |vm, _, arguments| {
        let metadata = resolved(vm, arguments)?.and_then(|path| path.metadata().ok());
        Ok(Value::Long(metadata.map_or(0, |metadata| metadata.len() as i64)))
    }),
    ("real", |vm, _, arguments| match resolved(vm, arguments)? {
        Some(path) => vm.string(&with_slashes(&path)),
        None => Ok(Value::Null),
    }),
    ("absolute", |vm, _, arguments| {
        let path = text(vm, arguments[0])?;
        let absolute = std::path::absolute(if path.is_empty() { "." } else { &path });
        vm.string(&absolute.map_or(path, |absolute| with_slashes(&absolute)))
    }),
    ("names", names),
    ("bytes", |vm, _, arguments| {
        let path = text(vm, arguments[0])?;
        let bytes = read_file(vm, &path)?;
        byte_array(vm, &bytes)
    }),
    ("text", |vm, _, arguments| {
        let path = text(vm, arguments[0])?;
        let bytes = read_file(vm, &path)?;
        decode_bytes(vm, &bytes, arguments[1], arguments[2])
    }),
];

/// No system takes a longer path.
const MAX_PATH_BYTES: usize = 4096;
/// What a call to the system counts as, in steps of the interpreter.
const STEPS_PER_LOOKUP: usize = 1024;

/// Reads a regular file inside the sandbox. For any other path it throws `NoSuchFileException`.
pub(crate) fn read_file(vm: &mut Vm, path: &str) -> Outcome<Vec<u8>> {
    let file = resolve(vm, path)?.filter(|real| real.is_file());
    let Some(file) = file.and_then(|real| File::open(real).ok()) else {
        return Err(vm.throw("java.nio.file.NoSuchFileException", path));
    };
    let failed = |vm: &mut Vm, error| -> Abort {
        vm.throw("java.io.IOException", &format!("{path}: {error}"))
    };
    let length = file.metadata().map_err(|error| failed(vm, error))?.len();
    vm.charge(usize::try_from(length).unwrap_or(usize::MAX))?;
    let mut bytes = Vec::new();
    file.take(length).read_to_end(&mut bytes).map_err(|error| failed(vm, error))?;
    Ok(bytes)
}

fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

fn resolved(vm: &mut Vm, arguments: &[Value]) -> Outcome<Option<PathBuf>> {
    let path = text(vm, arguments[0])?;
    resolve(vm, &path)
}

fn resolve(vm: &mut Vm, path: &str) -> Outcome<Option<PathBuf>> {
    if path.len() > MAX_PATH_BYTES {
        return Ok(None);
    }
    spend(vm, STEPS_PER_LOOKUP * Path::new(path).components().count())?;
    Ok(real_path_inside(&vm.sandbox().readable, Path::new(path)))
}

/// The path without links, if it is a regular file or a folder within one of `readable`.
fn real_path_inside(readable: &[PathBuf], path: &Path) -> Option<PathBuf> {
    let roots: Vec<PathBuf> = readable.iter().filter_map(|root| root.canonicalize().ok()).collect();
    let is_inside = |real: &Path| roots.iter().any(|root| real.starts_with(root));
    // The user's own names for the folders may lead through links, or up from where msll runs.
    let mut known: Vec<PathBuf> = roots.clone();
    known.extend(readable.iter().filter_map(|root| std::path::absolute(root).ok()));
    known.extend(std::env::current_dir());
    let is_known = |folder: &Path| known.iter().any(|other| other.starts_with(folder));

    let mut written = PathBuf::new();
    let mut real = PathBuf::new();
    for component in std::path::absolute(path).ok()?.components() {
        written.push(component);
        if !written.has_root() {
            continue;
        }
        real = written.canonicalize().ok()?;
        if !is_inside(&real) && !is_known(&real) && !is_known(&written) {
            return None;
        }
    }
    (is_inside(&real) && (real.is_file() || real.is_dir())).then_some(real)
}

/// The names in a folder, sorted so that every run sees one order. Null if it is no folder.
fn names(vm: &mut Vm, _: Value, arguments: &[Value]) -> Outcome {
    let Some(folder) = resolved(vm, arguments)? else { return Ok(Value::Null) };
    let Ok(entries) = fs::read_dir(folder) else { return Ok(Value::Null) };
    let mut names = Vec::new();
    for entry in entries.flatten() {
        let Ok(name) = entry.file_name().into_string() else { continue };
        vm.charge(name.len() + size_of::<String>())?;
        if resolve(vm, &entry.path().to_string_lossy())?.is_some() {
            names.push(name);
        }
    }
    names.sort();
    let names = names.iter().map(|name| vm.string(name)).collect::<Outcome<_>>()?;
    Ok(vm.new_object_array(names)?.into())
}
