//! Follows a `superClass` through the user's sources, up to ANTLR's own class.

use super::names::simple_name;
use super::own_names::OwnNames;
use crate::java::syntax::ast::{BaseType, Class, Import, Type};
use crate::java::{self, Source};
use crate::source::SourceFile;

pub(super) const RUNTIME_PACKAGE: &str = "org.antlr.v4.runtime";
/// Bounds the walk through classes that extend each other.
const MAX_CLASSES: usize = 64;

/// The user's classes between a generated class and ANTLR's.
#[derive(Debug, Default)]
pub(super) struct BaseClass<'s> {
    /// That of the first of them.
    pub package: String,
    pub names: OwnNames,
    pub texts: Vec<&'s str>,
}

struct Found<'s> {
    class: Class,
    package: String,
    imports: Vec<Import>,
    text: &'s str,
}

/// Whether `name` stands for one of these classes of ANTLR's runtime.
pub(super) fn is_runtime_class(name: &str, classes: &[&str]) -> bool {
    let in_runtime = name.strip_prefix(RUNTIME_PACKAGE).and_then(|rest| rest.strip_prefix('.'));
    classes.contains(&in_runtime.unwrap_or(name))
}

/// Follows the class `name` up to one of the runtime's `roots`, or says why that fails.
pub(super) fn follow<'s>(
    name: &str,
    roots: &[&str],
    sources: &'s [Source],
) -> Result<BaseClass<'s>, String> {
    let mut base = BaseClass::default();
    let mut interfaces = Vec::new();
    let mut next = name.to_owned();
    while !is_runtime_class(&next, roots) {
        let found = find(&next, sources)?;
        if base.texts.is_empty() {
            base.package = found.package.clone();
        }
        base.add(&found, &mut interfaces);
        match found.class.superclass.as_ref().and_then(|ty| found.resolve(ty)) {
            Some(superclass) if base.texts.len() < MAX_CLASSES => next = superclass,
            _ => return Err(format!("`{name}` does not extend ANTLR's `{}`", roots[0])),
        }
    }
    while let Some(interface) = interfaces.pop() {
        match find(&interface, sources) {
            Ok(found) if base.texts.len() < MAX_CLASSES => base.add(&found, &mut interfaces),
            _ => base.names.is_open = true,
        }
    }
    Ok(base)
}

impl<'s> BaseClass<'s> {
    fn add(&mut self, found: &Found<'s>, interfaces: &mut Vec<String>) {
        self.names.add_members(&found.class);
        self.texts.push(found.text);
        interfaces.extend(found.class.interfaces.iter().filter_map(|ty| found.resolve(ty)));
    }
}

impl Found<'_> {
    /// The name of a class, with its package if an import gives that.
    fn resolve(&self, ty: &Type) -> Option<String> {
        let BaseType::Named(name) = &ty.base else { return None };
        let mut imports = self.imports.iter().filter(|import| !import.is_wildcard);
        let import = imports.find(|import| simple_name(&import.name) == name);
        Some(import.map_or(name, |import| &import.name).clone())
    }
}

/// Like the classpath, this prefers the package that is named, and else takes the first source.
fn find<'s>(name: &str, sources: &'s [Source]) -> Result<Found<'s>, String> {
    let (package, simple) = name.rsplit_once('.').unwrap_or(("", name));
    let mut declaring = Vec::new();
    for source in sources.iter().filter(|source| source.text.contains(simple)) {
        let outline = java::syntax::outline(&source.text);
        if outline.classes.iter().any(|class| class == simple) {
            let is_elsewhere = !package.is_empty() && outline.package != package;
            declaring.push((is_elsewhere, source));
        }
    }
    let missing = || format!("msll found no Java source of `{name}`");
    let (_, source) = declaring.into_iter().min_by_key(|found| found.0).ok_or_else(missing)?;
    let unit = java::parse_unit(&source.text).map_err(|error| {
        let (line, column) = SourceFile::new("", &*source.text).position(error.offset);
        format!("msll cannot read {}:{line}:{column}: {}", source.name, error.message)
    })?;
    let class = unit.classes.into_iter().find(|class| class.name == simple).ok_or_else(missing)?;
    Ok(Found { class, package: unit.package, imports: unit.imports, text: &source.text })
}
