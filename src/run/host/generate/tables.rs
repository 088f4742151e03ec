//! Writes a class's constants and its tables of names.
//!
//! Static fields start afresh for each input. So a field exists only if some code names it, and
//! otherwise a table is made at the first call of its getter.

use super::class_plan::ClassPlan;
use super::mentions::Mentions;
use super::names::string_literal;
use super::text::JavaText;
use crate::read::grammar::{Declared, Entry, Model, Side, TokenType};
use crate::read::syntax::ast::Kind;
use crate::run::lexer::generated_literal_name;

/// ANTLR's name for a token that only a literal declares starts with this.
const IMPLICIT_PREFIX: &str = "T__";

pub(super) struct Tables<'a> {
    pub model: &'a Model,
    pub class: &'a ClassPlan<'a>,
    pub mentions: &'a Mentions<'a>,
}

struct Table {
    ty: &'static str,
    field: &'static str,
    getter: &'static str,
    value: String,
}

impl Tables<'_> {
    pub fn write(&self, out: &mut JavaText) {
        self.write_constants(out);
        for table in self.tables() {
            let Table { ty, field, getter, value } = table;
            writeln!(out, "private static {ty} ${field};");
            writeln!(out, "private static {ty} ${getter}() {{");
            writeln!(out, "if (${field} == null) ${field} = {value};\nreturn ${field};\n}}");
            if !self.class.own.methods.contains(getter) {
                writeln!(out, "public {ty} {getter}() {{ return ${getter}(); }}");
            }
            if self.mentions.has(field) {
                writeln!(out, "public static final {ty} {field} = ${getter}();");
            }
        }
        let file = &self.model.sources[self.class.unit.root().span.file].path;
        let file = string_literal(&file.file_name().unwrap_or_default().to_string_lossy());
        writeln!(out, "public String getGrammarFileName() {{ return {file}; }}");
    }

    fn write_constants(&self, out: &mut JavaText) {
        let mut constant = |name: &str, number: i64| {
            if self.mentions.has(name) {
                writeln!(out, "public static final int {name} = {number};");
            }
        };
        for (token, entry) in self.tokens() {
            if let Some(name) = &entry.name {
                constant(name, self.model.vocabulary.number_of(token).into());
            }
        }
        if self.class.side == Side::Parser {
            for (id, rule) in self.model.parser_rules.iter_enumerated() {
                constant(&format!("RULE_{}", rule.name), id.raw().into());
            }
            return;
        }
        // ANTLR's `Lexer` has the first two channels and the first mode.
        for (number, name) in (0..).zip(self.class.unit.channel_names()).skip(2) {
            constant(name, number);
        }
        for (id, mode) in self.model.modes.iter_enumerated().skip(1) {
            constant(&mode.name, id.raw().into());
        }
    }

    /// A lexer knows nothing of the tokens that only the parser's half declares.
    fn tokens(&self) -> impl Iterator<Item = (TokenType, &Entry)> {
        let unit = self.class.unit;
        let is_known = move |entry: &Entry| match entry.declared {
            _ if self.class.side == Side::Parser => true,
            Declared::Rule => true,
            Declared::List => unit.kind() == Kind::Lexer,
            Declared::Use => false,
        };
        self.model.vocabulary.iter().skip(1).filter(move |(_, entry)| is_known(entry))
    }

    fn tables(&self) -> Vec<Table> {
        let names = |field, getter, names: Vec<&str>| {
            let value = string_array(names.into_iter().map(Some));
            Table { ty: "String[]", field, getter, value }
        };
        let rules = self.model.rules(self.class.side).iter().map(|rule| rule.name.as_str());
        let mut tables =
            vec![self.vocabulary(), names("ruleNames", "getRuleNames", rules.collect())];
        if self.mentions.has("tokenNames") || self.mentions.has("getTokenNames") {
            let shown = self.by_type(|entry| entry.literal.as_deref().or(symbolic_name(entry)));
            let shown = shown.into_iter().map(|name| name.unwrap_or("<INVALID>"));
            tables.push(names("tokenNames", "getTokenNames", shown.collect()));
        }
        if self.class.side == Side::Lexer {
            let modes = self.model.modes.iter().map(|mode| mode.name.as_str());
            tables.push(names("modeNames", "getModeNames", modes.collect()));
            tables.push(names("channelNames", "getChannelNames", self.class.unit.channel_names()));
        }
        tables
    }

    fn vocabulary(&self) -> Table {
        let literals = self.by_type(|entry| entry.literal.as_deref()).into_iter();
        let literals: Vec<_> = literals.map(|name| name.map(generated_literal_name)).collect();
        let literals = string_array(literals.iter().map(Option::as_deref));
        let symbols = string_array(self.by_type(symbolic_name));
        let value = format!("new VocabularyImpl({literals}, {symbols})");
        Table { ty: "Vocabulary", field: "VOCABULARY", getter: "getVocabulary", value }
    }

    /// Up to the last token that has such a name.
    fn by_type(&self, name_of: impl Fn(&Entry) -> Option<&str>) -> Vec<Option<&str>> {
        let mut names = Vec::new();
        for (token, entry) in self.tokens() {
            if let Some(name) = name_of(entry) {
                names.resize(token.index(), None);
                names.push(Some(name));
            }
        }
        names
    }
}

fn symbolic_name(entry: &Entry) -> Option<&str> {
    entry.name.as_deref().filter(|name| !name.starts_with(IMPLICIT_PREFIX))
}

fn string_array<'a>(items: impl IntoIterator<Item = Option<&'a str>>) -> String {
    let items = items.into_iter().map(|item| item.map_or("null".to_owned(), string_literal));
    format!("new String[] {{{}}}", items.collect::<Vec<_>>().join(", "))
}
