//! What an editor does to an input when saving it: a byte-order mark, CR line ends, no final
//! newline.

use super::compiled::Compiled;
use crate::read::grammar::{ExprKind, LexerRuleId, ModeId, Model, SymbolSet};
use crate::source::{FileId, Finding, Remark, SourceFile, Span, code};

pub(super) const BYTE_ORDER_MARK: &str = "\u{FEFF}";

pub(super) const FINAL_NEWLINE_ADVICE: &str =
    "the input would be accepted if it ended in a line break, which this grammar needs";

/// Puts the byte-order mark back if the grammar has a token for just that.
pub(super) fn restore_mark(compiled: &Compiled, input: &mut SourceFile) {
    let takes = |rule: LexerRuleId, text: &str| {
        let matches = compiled.lexer.nfa.matches(&[rule], text);
        matches.first().is_some_and(|found| found.length == text.len())
    };
    let is_for_mark = |&rule: &LexerRuleId| {
        takes(rule, BYTE_ORDER_MARK) && !takes(rule, "\u{FEFE}") && !takes(rule, "a")
    };
    if input.remark == Some(Remark::ByteOrderMark)
        && compiled.model.modes[ModeId::DEFAULT].rules.iter().any(is_for_mark)
    {
        input.text.insert_str(0, BYTE_ORDER_MARK);
        input.remark = None;
    }
}

/// The offset of the first CR, unless the grammar has a rule for CR.
pub(super) fn unexpected_carriage_return(model: &Model, text: &str) -> Option<usize> {
    let first = text.find('\r')?;
    if names_carriage_return(model) { None } else { Some(first) }
}

/// Whether some set tells CR from its neighbours, as no wildcard does.
fn names_carriage_return(model: &Model) -> bool {
    const CR: u32 = '\r' as u32;
    let singles_it_out = |set: &SymbolSet| {
        set.contains(CR) != set.contains(CR - 1) || set.contains(CR) != set.contains(CR + 1)
    };
    model.lexer_rules.iter().any(|rule| {
        rule.has(|expr| matches!(&expr.kind, ExprKind::Symbols(set) if singles_it_out(set)))
    })
}

/// The same input with LF for each CR or CRLF.
pub(super) fn with_line_feeds(input: &SourceFile) -> SourceFile {
    let text = input.text.replace("\r\n", "\n").replace('\r', "\n");
    let mut converted = SourceFile::new(&input.path, text);
    converted.remark = input.remark;
    if let Some(Remark::Invalid { at, .. }) = &mut converted.remark {
        *at -= input.text[..*at].matches("\r\n").count();
    }
    converted
}

pub(super) fn carriage_return_finding(file: FileId, offset: usize) -> Finding {
    let message = "lines end in CR or CRLF, and the grammar has no rule for CR";
    Finding::new(&code::LINE_ENDS, Span::new(file, offset..offset), message)
        .note("msll reads them as LF, but ANTLR would reject this input")
        .help("add `\\r` wherever the grammar has `\\n`")
}

/// Whether the offset is on a last line that no line break ends.
pub(super) fn is_on_unended_line(text: &str, offset: usize) -> bool {
    !text.ends_with('\n') && text.get(offset..).is_some_and(|rest| !rest.contains('\n'))
}
