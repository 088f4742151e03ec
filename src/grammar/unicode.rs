//! Unicode properties, as `\p{…}` names them.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, HirKind};

use super::SymbolSet;

/// ANTLR 4.13.2 carries this version's tables; later characters are unassigned for it.
static ASSIGNED: LazyLock<SymbolSet> = LazyLock::new(|| {
    let noncharacters = class(r"\p{Noncharacter_Code_Point}").unwrap_or_default();
    class(r"\p{Age=15.0}").unwrap_or_default().minus(&noncharacters)
});

/// Names that regex-syntax knows and ANTLR does not.
const UNKNOWN_TO_ANTLR: [&str; 7] =
    ["any", "ascii", "assigned", "lc", "cased_letter", "punct", "combining_mark"];

pub(crate) fn property(name: &str) -> Option<SymbolSet> {
    let name = name.to_ascii_lowercase().replace('-', "_");
    if !name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '=')) {
        return None;
    }
    let (key, value) = name.split_once('=').unwrap_or(("", &name));
    let unassigned = || ASSIGNED.other_chars();
    let pattern = match (key, value) {
        ("", "cn" | "unassigned") | ("gc" | "general_category", "cn" | "unassigned") => {
            return Some(unassigned());
        }
        ("" | "gc" | "general_category", "cs" | "surrogate") => {
            return Some(SymbolSet::range(0xD800_u32, 0xDFFF_u32));
        }
        ("", "c" | "other") => return Some(class(r"\p{C}")?.union(&unassigned())),
        ("", "extended_pictographic" | "ep") => return class(r"\p{Extended_Pictographic}"),
        ("blk" | "block", block_name) => return block(block_name),
        ("", "alnum") => r"[\p{Alphabetic}\p{Nd}]".to_owned(),
        ("", "blank") => r"[\p{Zs}\t]".to_owned(),
        ("", "graph") => r"[^\p{White_Space}\p{Cc}]".to_owned(),
        ("", "print") => r"[[^\p{White_Space}\p{Cc}]\p{Zs}]".to_owned(),
        ("", "xdigit") => r"[\p{Hex_Digit}\p{Nd}]".to_owned(),
        ("", "emojirk") => r"[\p{Regional_Indicator}*#0-9©®™〰〽]".to_owned(),
        ("emojipresentation", "emojidefault") => r"[\p{Emoji}&&\p{Emoji_Presentation}]".to_owned(),
        ("emojipresentation", "textdefault") => r"[\p{Emoji}--\p{Emoji_Presentation}]".to_owned(),
        ("emojipresentation", "text") => r"\P{Emoji}".to_owned(),
        ("scx" | "script_extensions" | "age", _) => return None,
        ("gc" | "general_category", group) if is_category_group(group) => return None,
        ("", _) if UNKNOWN_TO_ANTLR.contains(&value) || value.starts_with("is") => return None,
        ("", _) if value.starts_with("other_") && !is_other_category(value) => return None,
        _ => format!(r"\p{{{name}}}"),
    };
    let known = class(&pattern).map(|set| set.intersect(&ASSIGNED));
    known.or_else(|| block(name.strip_prefix("in")?))
}

fn is_category_group(name: &str) -> bool {
    name.len() == 1
        || ["letter", "mark", "number", "punctuation", "symbol", "separator", "other"]
            .contains(&name)
}

fn is_other_category(name: &str) -> bool {
    ["other_letter", "other_number", "other_punctuation", "other_symbol"].contains(&name)
}

/// A class in the syntax of the regex crate.
pub(super) fn class(pattern: &str) -> Option<SymbolSet> {
    match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(
            class.ranges().iter().map(|range| (range.start().into(), range.end().into())).collect(),
        ),
        HirKind::Literal(only) => Some(SymbolSet::of(std::str::from_utf8(&only.0).ok()?)),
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
