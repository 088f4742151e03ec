//! What a folder's `desc.xml` and `pom.xml` say about testing it, as in grammars-v4.

use std::path::Path;

use roxmltree::Node;

use crate::source::{Encoding, Error, SourceFile};

/// The folder in which `desc.xml` expects the inputs unless it says otherwise.
pub(super) const EXAMPLES: &str = "examples";

/// One way to test a folder's grammar. What is missing is inferred.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct TestSettings {
    pub grammar_name: Option<String>,
    pub grammar_files: Vec<String>,
    pub imports: Vec<String>,
    pub start: Option<String>,
    pub prefers_eof: bool,
    /// Files, folders or globs, relative to the folder.
    pub inputs: Vec<String>,
    pub encoding: Option<String>,
}

impl TestSettings {
    /// Fills the gaps from `other`.
    fn or(self, other: &TestSettings) -> TestSettings {
        let list = |own: Vec<String>, other: &Vec<String>| {
            if own.is_empty() { other.clone() } else { own }
        };
        TestSettings {
            grammar_name: self.grammar_name.or_else(|| other.grammar_name.clone()),
            grammar_files: list(self.grammar_files, &other.grammar_files),
            imports: list(self.imports, &other.imports),
            prefers_eof: self.start.is_none() && other.prefers_eof,
            start: self.start.or_else(|| other.start.clone()),
            inputs: list(self.inputs, &other.inputs),
            encoding: self.encoding.or_else(|| other.encoding.clone()),
        }
    }
}

pub(super) fn exist_in(folder: &Path) -> bool {
    folder.join("desc.xml").is_file() || folder.join("pom.xml").is_file()
}

/// The folder's tests; none if it has neither file.
pub(super) fn read(folder: &Path) -> Result<Vec<TestSettings>, Error> {
    let from_desc = with_xml(&folder.join("desc.xml"), |root| {
        let shared = desc_test(root);
        let tests: Vec<TestSettings> = root
            .children()
            .filter(|node| node.has_tag_name("test"))
            .map(|test| desc_test(test).or(&shared))
            .collect();
        if tests.is_empty() { vec![shared] } else { tests }
    })?;
    let from_pom = with_xml(&folder.join("pom.xml"), |root| {
        root.descendants()
            .filter(|node| node.has_tag_name("configuration") || node.has_tag_name("scenario"))
            .filter_map(pom_test)
            .collect()
    })?;
    if from_desc.is_empty() {
        return Ok(from_pom);
    }
    let Some(first) = from_pom.first() else { return Ok(from_desc) };
    // `pom.xml` names the inputs only if the default folder of `desc.xml` is missing.
    let inputs = if folder.join(EXAMPLES).is_dir() { Vec::new() } else { first.inputs.clone() };
    let fallback = TestSettings { inputs, prefers_eof: true, ..first.clone() };
    Ok(from_desc.into_iter().map(|test| test.or(&fallback)).collect())
}

fn with_xml(
    path: &Path,
    read: impl FnOnce(Node) -> Vec<TestSettings>,
) -> Result<Vec<TestSettings>, Error> {
    if !path.is_file() {
        return Ok(Vec::new());
    }
    let file = SourceFile::read(path, Encoding::Detect)?;
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    match roxmltree::Document::parse_with_options(file.text.trim_start(), options) {
        Ok(document) => Ok(read(document.root_element())),
        Err(error) => {
            Err(Error::Read { path: path.to_owned(), source: std::io::Error::other(error) })
        }
    }
}

fn values<'a>(parent: Node<'a, '_>, tag: &'a str) -> impl Iterator<Item = &'a str> {
    let texts =
        parent.children().filter(move |node| node.has_tag_name(tag)).filter_map(|node| node.text());
    texts.map(str::trim).filter(|text| !text.is_empty())
}

fn value(parent: Node, tag: &str) -> Option<String> {
    values(parent, tag).next().map(str::to_owned)
}

fn desc_test(node: Node) -> TestSettings {
    let list = |tag| {
        values(node, tag)
            .flat_map(|text| text.split(';'))
            .map(|item| item.trim().to_owned())
            .filter(|item| !item.is_empty())
            .collect()
    };
    TestSettings {
        grammar_name: value(node, "grammar-name"),
        grammar_files: list("grammar-files"),
        imports: list("imports"),
        start: value(node, "entry-point"),
        prefers_eof: false,
        inputs: list("inputs"),
        encoding: value(node, "file-encoding"),
    }
}

/// An execution takes what it does not set from its plugin's own configuration.
fn pom_test(node: Node) -> Option<TestSettings> {
    let plugin = node.ancestors().find(|outer| outer.has_tag_name("plugin"));
    let shared = plugin
        .and_then(|plugin| plugin.children().find(|child| child.has_tag_name("configuration")));
    let is_test = value(node, "entryPoint").is_some() || value(node, "exampleFiles").is_some();
    if !is_test {
        return None;
    }
    let setting = |tag| value(node, tag).or_else(|| value(shared?, tag));
    let pattern = |folder: String| {
        let folder = folder.replace("${basedir}", ".").replace("${project.basedir}", ".");
        let folder = folder.trim_start_matches("./");
        match setting("testFileExtension") {
            Some(extension) => format!("{}/**/*{extension}", folder.trim_end_matches('/')),
            None => folder.to_owned(),
        }
    };
    Some(TestSettings {
        start: Some(setting("entryPoint")?),
        grammar_name: setting("grammarName"),
        inputs: setting("exampleFiles").map(pattern).into_iter().collect(),
        encoding: setting("fileEncoding"),
        ..TestSettings::default()
    })
}
