//! The examples of `docs/checks.md`, as files.

pub struct Section {
    pub code: &'static str,
    pub text: &'static str,
    /// The name and the text of each file; the grammar to check comes first.
    pub files: Vec<(String, &'static str)>,
}

pub fn sections() -> impl Iterator<Item = Section> {
    include_str!("../../../docs/checks.md").split("\n### ").skip(1).map(|section| {
        let (code, text) = section.split_once('\n').unwrap();
        let parts: Vec<&str> = text.split("```").collect();
        let file = |pair: &[&'static str]| {
            let (kind, body) = pair[1].split_once('\n').unwrap();
            let name = match kind {
                "antlr" if pair[0] == parts[0] => "T.g4".to_owned(),
                "antlr" => {
                    format!("{}.g4", body.split(';').next().unwrap().rsplit(' ').next().unwrap())
                }
                _ => pair[0].rsplit('`').nth(1).unwrap().to_owned(),
            };
            (name, body.trim_end())
        };
        Section { code, text, files: parts.chunks_exact(2).map(file).collect() }
    })
}

impl Section {
    pub fn folder(&self) -> tempfile::TempDir {
        super::folder(
            &self.files.iter().map(|(name, text)| (name.as_str(), *text)).collect::<Vec<_>>(),
        )
    }
}
