//! Unicode properties, as `\p{…}` names them.

mod spelling;
mod table;

use regex_syntax::hir::{Class, HirKind, Literal};

use super::symbols::SymbolSet;
pub(super) use spelling::meant;
use table::TABLE;

/// The set that ANTLR 4.13.2 gives a name. It refuses one that has no characters.
pub(crate) fn property(name: &str) -> Option<SymbolSet> {
    TABLE.get(&normalize(name)).filter(|set| !set.is_empty()).cloned()
}

/// Whether Unicode defines the name, but gives it no character.
pub(super) fn is_empty_property(name: &str) -> bool {
    TABLE.get(&normalize(name)).is_some_and(SymbolSet::is_empty)
}

/// ANTLR ignores case and takes `-` for `_`, and allows nothing else.
fn normalize(name: &str) -> String {
    name.to_lowercase().replace('-', "_")
}

/// A class in the syntax of the regex crate.
pub(super) fn class(pattern: &str) -> Option<SymbolSet> {
    match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(
            class.ranges().iter().map(|range| (range.start().into(), range.end().into())).collect(),
        ),
        HirKind::Literal(Literal(bytes)) => Some(SymbolSet::of(std::str::from_utf8(&bytes).ok()?)),
        _ => None,
    }
}

pub(super) fn block(name: &str) -> Option<SymbolSet> {
    let squeeze = |name: &str| name.to_ascii_lowercase().replace([' ', '_', '-'], "");
    let wanted = match squeeze(name).as_str() {
        "ascii" => "basiclatin".to_owned(),
        "greek" => "greekandcoptic".to_owned(),
        "latin1sup" | "latin1" => "latin1supplement".to_owned(),
        "cjk" => "cjkunifiedideographs".to_owned(),
        other => other.to_owned(),
    };
    // Blocks start at multiples of 16.
    let mut starts = (0..=SymbolSet::LAST_CHAR).step_by(16).filter_map(char::from_u32);
    starts.find_map(|start| {
        let block = unicode_blocks::find_unicode_block(start)
            .filter(|block| block.start() == u32::from(start))?;
        (squeeze(block.name()) == wanted).then(|| SymbolSet::range(block.start(), block.end()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn categories_scripts_and_blocks_resolve() {
        let has = |name, character: char| property(name).unwrap().contains(character.into());
        assert!(has("Lu", 'É') && !has("Lu", 'é'));
        assert!(has("Script=Greek", 'λ') && has("InCyrillic", 'ж') && !has("InCyrillic", 'z'));
        assert!(!has("L", '\u{2EBF0}'), "a letter since Unicode 15.1");
        assert_eq!(property("Any"), None);
    }
}
