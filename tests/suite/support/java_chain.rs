//! Any text as a parser's `@members`, with what must hold whatever it is. A fuzz target shares this.

use std::time::Duration;

use msll::{Grammar, Parse, ParseOptions, Severity, Verdict};

/// Checks the grammar and calls the members' `void run()`. Gives the parse, if there is a parser.
pub fn run(members: &str) -> Option<Parse> {
    let text = format!(
        "grammar T;
         @parser::header {{ import java.util.*; import java.util.function.*; }}
         @parser::members {{ {members} }}
         s : A {{run();}} EOF ;
         A : 'a' ;"
    );
    let grammar = Grammar::from_text("T.g4", text).unwrap();
    grammar.check().iter().for_each(|diagnostic| drop(diagnostic.render()));
    let options = ParseOptions::new().memory_limit(1 << 24).time_limit(Duration::from_millis(500));
    let mut parser = grammar.parser_with(&options).ok()?;
    let [first, second] = [parser.parse("a"), parser.parse("a")];
    for parse in [&first, &second] {
        parse.diagnostics().iter().for_each(|diagnostic| drop(diagnostic.render()));
        let has_error = parse.diagnostics().iter().any(|found| found.severity() == Severity::Error);
        assert_eq!(parse.verdict() != Verdict::Accept, has_error);
    }
    if first.verdict() != Verdict::Limit && second.verdict() != Verdict::Limit {
        assert_eq!(first.verdict(), second.verdict(), "the first input left state behind");
    }
    Some(first)
}
