//! Data flows one way: no modules of a folder depend on each other in a circle, and the top-level
//! ones keep the order of `docs/architecture.md`. An import counts for the file that defines the
//! item, whatever re-exports it passes through.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::Visit;
use syn::{Item, ItemMod, ItemUse, UseTree, Visibility};

/// The names from the crate's root down, such as `["run", "lexer"]`.
type ModulePath = Vec<String>;

#[derive(Default)]
struct Module {
    /// Each name that a `use` brings in, with its path as written.
    imports: BTreeMap<String, Vec<String>>,
    /// The paths that its own code depends on. A mere re-export is none.
    mentions: Vec<Vec<String>>,
}

impl Module {
    fn add_imports(&mut self, mut path: Vec<String>, tree: &UseTree, is_reexport: bool) {
        let (name, item) = match tree {
            UseTree::Path(inner) => {
                path.push(inner.ident.to_string());
                return self.add_imports(path, &inner.tree, is_reexport);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.add_imports(path.clone(), tree, is_reexport);
                }
                return;
            }
            UseTree::Name(own) => (own.ident.to_string(), own.ident.to_string()),
            UseTree::Rename(own) => (own.rename.to_string(), own.ident.to_string()),
            UseTree::Glob(_) => ("*".to_owned(), "*".to_owned()),
        };
        path.push(item);
        if !is_reexport {
            self.mentions.push(path.clone());
        }
        self.imports.insert(name, path);
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_imports(Vec::new(), &item.tree, !matches!(item.vis, Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.mentions.push(path.segments.iter().map(|part| part.ident.to_string()).collect());
        }
        syn::visit::visit_path(self, path);
    }

    /// An inline module holds unit tests, which may use anything.
    fn visit_item_mod(&mut self, _: &ItemMod) {}
}

struct Crate(BTreeMap<ModulePath, Module>);

impl Crate {
    /// `files` holds each file's path under `src`, and its text.
    fn read<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Crate {
        let mut modules = BTreeMap::new();
        for (name, text) in files {
            let parts = name.trim_end_matches(".rs").split(['/', '\\']);
            let path = parts.filter(|part| !["mod", "lib"].contains(part)).map(str::to_owned);
            let mut module = Module::default();
            module.visit_file(&syn::parse_file(text).unwrap());
            modules.insert(path.collect(), module);
        }
        Crate(modules)
    }

    /// The module that defines what `path` means in the module `from`.
    fn resolve(&self, from: &ModulePath, path: &[String]) -> ModulePath {
        let mut at = from.clone();
        for name in path {
            let child = [&at[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => at.clear(),
                "super" => at.truncate(at.len() - 1),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => {
                    let target = self.0[&at].imports.get(name).filter(|target| target.len() > 1);
                    let Some(target) = target else { break };
                    if target[0] == *name {
                        break;
                    }
                    at = self.resolve(&at, target);
                }
            }
        }
        at
    }

    /// For each module, the siblings that it or a module within it depends on.
    fn sibling_dependencies(&self) -> BTreeMap<ModulePath, BTreeSet<ModulePath>> {
        let mut edges: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (from, module) in &self.0 {
            for mention in &module.mentions {
                let to = self.resolve(from, mention);
                if let Some(depth) = from.iter().zip(&to).position(|(a, b)| a != b) {
                    edges.entry(from[..=depth].to_vec()).or_default().insert(to[..=depth].to_vec());
                }
            }
        }
        edges
    }

    /// The dependencies that lie on a cycle.
    fn cycles(&self) -> Vec<String> {
        let edges = self.sibling_dependencies();
        let reaches = |from: &ModulePath, goal: &ModulePath| {
            let mut seen = BTreeSet::new();
            let mut work = vec![from];
            while let Some(module) = work.pop() {
                if seen.insert(module) {
                    work.extend(edges.get(module).into_iter().flatten());
                }
            }
            seen.contains(goal)
        };
        let mut found = Vec::new();
        for (from, targets) in &edges {
            for to in targets.iter().filter(|to| reaches(to, from)) {
                found.push(format!("{} -> {}", from.join("/"), to.join("/")));
            }
        }
        found
    }
}

fn sources() -> BTreeMap<String, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let paths = walkdir::WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path());
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
        .map(|path| {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap().to_owned();
            (name, std::fs::read_to_string(path).unwrap())
        })
        .collect()
}

fn this_crate() -> Crate {
    Crate::read(sources().iter().map(|(name, text)| (name.as_str(), text.as_str())))
}

#[test]
fn a_cycle_is_seen_through_reexports() {
    let sample = Crate::read([
        ("lib.rs", "mod high; mod low; pub use high::Thing;"),
        ("high/mod.rs", "mod thing; pub use thing::Thing;"),
        ("high/thing.rs", "pub struct Thing(crate::low::Part);"),
        ("low.rs", "use crate::Thing; pub struct Part;"),
    ]);
    assert_eq!(sample.cycles(), ["high -> low", "low -> high"]);
}

#[test]
fn no_modules_depend_on_each_other_in_a_circle() {
    let cycles = this_crate().cycles();
    assert!(cycles.is_empty(), "{}", cycles.join("\n"));
}

#[test]
fn top_level_modules_use_only_those_above_them_on_the_map() {
    let rows = include_str!("../../docs/architecture.md").lines();
    let names = rows.filter_map(|row| row.strip_prefix("| `")?.split('`').next());
    let order: Vec<&str> = names.filter(|name| !name.contains('/')).collect();
    let library = syn::parse_file(&sources()["lib.rs"]).unwrap();
    let declared = library.items.iter().filter_map(|item| match item {
        Item::Mod(module) => Some(module.ident.to_string()),
        _ => None,
    });
    assert_eq!(declared.collect::<Vec<_>>(), order);

    let rank = |module: &ModulePath| order.iter().position(|name| *name == module[0]);
    let dependencies = this_crate().sibling_dependencies();
    for (from, targets) in dependencies.iter().filter(|(from, _)| from.len() == 1) {
        for to in targets {
            assert!(rank(to) < rank(from), "{from:?} uses {to:?}");
        }
    }
}

#[test]
fn only_the_command_line_knows_clap() {
    for (path, module) in &this_crate().0 {
        let uses_clap = module.mentions.iter().any(|mention| mention[0].starts_with("clap"));
        assert!(!uses_clap || path[0] == "cli", "{path:?} uses clap");
    }
}
