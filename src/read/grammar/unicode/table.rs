//! Reads `properties.txt`, whose head gives its format and its source.
//!
//! Nothing is read until a grammar names a property, and then only the sets that it names.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use crate::read::grammar::SymbolSet;

pub(super) static TABLE: LazyLock<Table> = LazyLock::new(Table::read);

pub(super) struct Table {
    pub rows: Vec<Row>,
    row_of_name: FxHashMap<&'static str, usize>,
}

/// One set, and all its names.
pub(super) struct Row {
    names: &'static str,
    base: &'static str,
    ranges: &'static str,
    set: OnceLock<SymbolSet>,
}

impl Table {
    fn read() -> Table {
        let lines = include_str!("properties.txt").lines().filter(|line| !line.starts_with('#'));
        let rows: Vec<Row> = lines.filter_map(Row::read).collect();
        let mut row_of_name = FxHashMap::default();
        for (index, row) in rows.iter().enumerate() {
            row_of_name.extend(row.names().map(|name| (name, index)));
        }
        Table { rows, row_of_name }
    }

    /// `name` must be in lower case, with `_` for `-`.
    pub fn get(&self, name: &str) -> Option<&SymbolSet> {
        let row = &self.rows[*self.row_of_name.get(name)?];
        Some(row.set.get_or_init(|| {
            let listed = read_ranges(row.ranges);
            match self.get(row.base) {
                Some(base) => base.minus(&listed).union(&listed.minus(base)),
                None => listed,
            }
        }))
    }
}

impl Row {
    fn read(line: &'static str) -> Option<Row> {
        let (names, rest) = line.split_once(';')?;
        let (base, ranges) = rest.split_once(';')?;
        Some(Row { names, base, ranges, set: OnceLock::new() })
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split(' ')
    }
}

fn read_ranges(text: &str) -> SymbolSet {
    let code_point = |digits| u32::from_str_radix(digits, 16).expect("the table holds hex numbers");
    let range = |word| {
        let (first, last) = str::split_once(word, '-').unwrap_or((word, word));
        (code_point(first), code_point(last))
    };
    text.split_ascii_whitespace().map(range).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_reads_and_follows_its_base() {
        for (index, row) in TABLE.rows.iter().enumerate() {
            assert!(row.base.is_empty() || TABLE.row_of_name[row.base] < index, "{}", row.names);
            assert!(row.names().all(|name| TABLE.get(name).is_some()), "{}", row.names);
        }
    }

    #[test]
    #[ignore = "needs Java and ANTLR_JAR"]
    fn every_name_and_set_is_that_of_the_jar() {
        let jar = std::env::var_os("ANTLR_JAR").expect("ANTLR_JAR is set");
        let program = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/antlr/UnicodeTable.java");
        let mut java = std::process::Command::new("java");
        let output = java.arg("-cp").arg(jar).args([program, "plain"]).output().unwrap();
        let listing = String::from_utf8(output.stdout).unwrap();
        assert_eq!(listing.lines().count(), TABLE.row_of_name.len());
        for line in listing.lines() {
            let (name, ranges) = line.split_once(';').unwrap();
            assert_eq!(TABLE.get(name), Some(&read_ranges(ranges)), "{name}");
        }
    }
}
