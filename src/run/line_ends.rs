//! What an editor does to an input when saving it: a byte-order mark, CR line ends, no final
//! newline.

use super::context::ParseContext;
use super::{Compiled, Parse, Parser, Verdict};
use crate::read::grammar::{ExprKind, Model};
use crate::source::{Finding, Remark, SourceFile, Span, code};

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

impl Parser {
    /// Parses a file's text. It gives the result of a clean file unless the grammar has a use for
    /// the difference.
    pub(crate) fn parse_saved(&mut self, mut input: SourceFile) -> Parse {
        restore_mark(&self.compiled, &mut input);
        let mut parse = self.parse_source(input);
        if parse.verdict != Verdict::Reject {
            return parse;
        }
        let text = &parse.input.text;
        if let Some(first) =
            text.find('\r').filter(|_| !names_carriage_return(&parse.compiled.model))
        {
            let mut clean =
                SourceFile::new(&parse.input.path, text.replace("\r\n", "\n").replace('\r', "\n"));
            clean.remark = parse.input.remark.map(|remark| match remark {
                Remark::Invalid { at, byte, expected, read_as } => Remark::Invalid {
                    at: at - text[..at].matches("\r\n").count(),
                    byte,
                    expected,
                    read_as,
                },
                other => other,
            });
            parse = self.parse_source(clean);
            let context =
                ParseContext::new(&self.compiled, self.start, &parse.input, &parse.tokens);
            let finding = Finding::new(
                &code::LINE_ENDS,
                Span::new(context.file, first..first),
                "lines end in CR or CRLF, and the grammar has no rule for CR",
            )
            .note("msll reads them as LF, but ANTLR would reject this input")
            .help("add `\\r` wherever the grammar has `\\n`");
            parse.diagnostics.splice(..0, context.sources.attach([finding]));
        }
        let text = &parse.input.text;
        let is_on_last_line = |offset: u32| {
            !text.ends_with('\n')
                && text.get(offset as usize..).is_some_and(|rest| !rest.contains('\n'))
        };
        if let Some(error) = parse
            .diagnostics
            .iter_mut()
            .find(|found| found.is_error())
            .filter(|error| is_on_last_line(error.finding.span.start))
            && self.parse_quietly(&format!("{text}\n")).verdict == Verdict::Accept
        {
            error.finding = error.finding.clone().help(
                "the input would be accepted if it ended in a line break, which this grammar needs",
            );
        }
        parse
    }
}

/// Puts the mark back if the grammar has a token for just that.
pub(super) fn restore_mark(compiled: &Compiled, input: &mut SourceFile) {
    let takes = |rule: usize, text: &str| {
        compiled.lexer.nfa.matches(&[rule], text).first().is_some_and(|found| found.1 == text.len())
    };
    let is_for_mark = |&rule: &usize| {
        takes(rule, BYTE_ORDER_MARK) && !takes(rule, "\u{FEFE}") && !takes(rule, "a")
    };
    if input.remark == Some(Remark::ByteOrderMark)
        && compiled.model.modes[0].rules.iter().any(is_for_mark)
    {
        input.text.insert_str(0, BYTE_ORDER_MARK);
        input.remark = None;
    }
}

/// Whether some set tells CR from its neighbours, as no wildcard does.
fn names_carriage_return(model: &Model) -> bool {
    model.lexer_rules.iter().any(|rule| {
        rule.has(|expr| {
            let ExprKind::Symbols(set) = &expr.kind else { return false };
            [0x0C, 0x0E].iter().any(|&other| set.contains(other) != set.contains(0x0D))
        })
    })
}
