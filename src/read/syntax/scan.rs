//! Cuts grammar text into tokens. Text that cannot be a token becomes a
//! [`Lexeme::Broken`] one, which the parser reports where it meets it.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while};
use nom::character::complete::{anychar, char, digit1, multispace0, none_of, one_of, satisfy};
use nom::combinator::{opt, recognize, rest, value};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::{Format, MAX_NESTING, is_token_name};
use crate::source::{FileId, Span};

/// Words that ANTLR does not allow as names.
pub(crate) const KEYWORDS: [&str; 11] = [
    "catch", "finally", "fragment", "grammar", "import", "lexer", "locals", "mode", "parser",
    "returns", "throws",
];
/// Words that open a section. ANTLR takes one for a name only if no white space follows it.
pub(crate) const SECTION_WORDS: [&str; 3] = ["channels", "options", "tokens"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lexeme {
    Name,
    Number,
    Literal,
    /// `[…]` in a lexer rule
    Set,
    /// `[…]` anywhere else
    Arguments,
    Action,
    Predicate,
    Regex,
    Class,
    /// The dialect's `# any words`
    FreeLabel,
    /// `options {`, `tokens {` or `channels {`
    SectionStart,
    Mark,
    Broken(Flaw),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    StrayCharacter,
    DoubleQuotes,
    SectionWord,
    OpenLiteral,
    OpenBracket,
    OpenBrace,
    OpenRegex,
    TooDeep,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub lexeme: Lexeme,
    pub text: &'a str,
    pub span: Span,
    pub starts_line: bool,
}

pub(super) struct Scanned<'a> {
    /// Ends with [`Lexeme::End`].
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Span>,
}

type Scan<'a, T> = IResult<&'a str, T, ()>;

pub(super) fn scan(text: &str, file: FileId, format: Format) -> Scanned<'_> {
    let mut scanned = Scanned { tokens: Vec::with_capacity(text.len() / 6), comments: Vec::new() };
    let mut scanner = Scanner { dialect: format == Format::Dialect, ..Scanner::default() };
    let span =
        |from: &str, to: &str| Span::new(file, text.len() - from.len()..text.len() - to.len());
    let mut input = text;
    let mut starts_line = true;
    loop {
        let start = input.trim_start_matches([' ', '\t', '\r', '\n', '\x0c', '\u{FEFF}']);
        starts_line |= input[..input.len() - start.len()].contains(['\n', '\r']);
        if let Ok((after, _)) = comment(start) {
            scanned.comments.push(span(start, after));
            input = after;
            continue;
        }
        let (after, lexeme) = scanner.token(start).unwrap_or((start, Lexeme::End));
        let text = &start[..start.len() - after.len()];
        let mut token = Token { lexeme, text, span: span(start, after), starts_line };
        scanner.track(&mut token, scanned.tokens.last());
        scanned.tokens.push(token);
        if lexeme == Lexeme::End {
            return scanned;
        }
        input = after;
        starts_line = false;
    }
}

#[derive(Default)]
struct Scanner {
    dialect: bool,
    /// Decides what `[` opens.
    in_lexer_rule: bool,
    in_section: bool,
    /// Between a rule's `:` and its `;`.
    in_body: bool,
    depth: usize,
}

impl Scanner {
    fn token<'a>(&self, input: &'a str) -> Scan<'a, Lexeme> {
        let stray = value(Lexeme::Broken(Flaw::StrayCharacter), anychar);
        let (_, first) = anychar(input)?;
        match first {
            _ if is_name_start(first) => self.word(input),
            '0'..='9' => value(Lexeme::Number, digit1).parse(input),
            '\'' => or_open(Lexeme::Literal, one_line('\'', '\''), Flaw::OpenLiteral, input),
            '"' if self.dialect => {
                or_open(Lexeme::Literal, one_line('"', '"'), Flaw::OpenLiteral, input)
            }
            '"' => alt((value(Lexeme::Broken(Flaw::DoubleQuotes), one_line('"', '"')), stray))
                .parse(input),
            '[' if self.in_lexer_rule => {
                or_open(Lexeme::Set, one_line('[', ']'), Flaw::OpenBracket, input)
            }
            '[' => or_open(
                Lexeme::Arguments,
                |text| host_code(text, '[', ']'),
                Flaw::OpenBracket,
                input,
            ),
            '{' => match (|text| host_code(text, '{', '}'), opt(char('?'))).parse(input) {
                Ok((after, (_, Some(_)))) => Ok((after, Lexeme::Predicate)),
                Ok((after, _)) => Ok((after, Lexeme::Action)),
                // The search for its end read the whole file; going on would repeat that.
                Err(_) => value(Lexeme::Broken(Flaw::OpenBrace), rest).parse(input),
            },
            '/' if self.dialect && input.starts_with("/\"") => {
                or_open(Lexeme::Regex, regex_body, Flaw::OpenRegex, input)
            }
            '\\' if self.dialect => {
                alt((value(Lexeme::Class, (anychar, one_of("dwsDWSb"))), stray)).parse(input)
            }
            '#' if self.dialect => {
                let words = take_while(|c| is_name_part(c) || matches!(c, ',' | ' ' | '\t'));
                let (_, label) = recognize((anychar, words)).parse(input)?;
                let label = label.trim_end();
                Ok((
                    &input[label.len()..],
                    if label == "#" { Lexeme::Mark } else { Lexeme::FreeLabel },
                ))
            }
            _ => {
                let pair = alt((tag("::"), tag("->"), tag("+="), tag(".."), tag("=>")));
                let mark = alt((pair, recognize(one_of(":;,|()<>=?*+.~@#}"))));
                alt((value(Lexeme::Mark, mark), stray)).parse(input)
            }
        }
    }

    fn word<'a>(&self, input: &'a str) -> Scan<'a, Lexeme> {
        let (after, word) =
            recognize((satisfy(is_name_start), take_while(is_name_part))).parse(input)?;
        if SECTION_WORDS.contains(&word) {
            match (multispace0, opt(char('{'))).parse(after)? {
                (inside, (_, Some(_))) => return Ok((inside, Lexeme::SectionStart)),
                (_, (space, None)) if !space.is_empty() && !self.dialect => {
                    return Ok((after, Lexeme::Broken(Flaw::SectionWord)));
                }
                _ => {}
            }
        }
        let takes_primes = self.dialect && !self.in_lexer_rule && !is_token_name(word);
        Ok((if takes_primes { after.trim_start_matches('\'') } else { after }, Lexeme::Name))
    }

    /// Follows the structure just far enough to know the kind of the current rule.
    fn track(&mut self, token: &mut Token, previous: Option<&Token>) {
        match (token.lexeme, token.text) {
            (Lexeme::SectionStart, _) => self.in_section = true,
            (Lexeme::Mark, "}") => self.in_section = false,
            (Lexeme::Mark, ";") if !self.in_section => {
                *self = Scanner { dialect: self.dialect, ..Scanner::default() };
            }
            (Lexeme::Name, name) if !self.in_section && !self.in_body => {
                self.in_lexer_rule = is_token_name(name);
            }
            (Lexeme::Mark, ":") => {
                if let Some(name) = previous.filter(|name| name.lexeme == Lexeme::Name) {
                    self.in_lexer_rule = is_token_name(name.text);
                }
                self.in_body = true;
            }
            (Lexeme::Mark, "(") if self.depth == MAX_NESTING => {
                token.lexeme = Lexeme::Broken(Flaw::TooDeep)
            }
            (Lexeme::Mark, "(") => self.depth += 1,
            (Lexeme::Mark, ")") => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
    }
}

pub(crate) fn is_name_start(character: char) -> bool {
    character.is_ascii_alphabetic()
        || matches!(character, '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
            | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}'
            | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}'
            | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FEFE}' | '\u{FF00}'..='\u{FFFD}')
}

pub(crate) fn is_name_part(character: char) -> bool {
    is_name_start(character)
        || matches!(character, '0'..='9' | '_' | '\u{B7}')
        || matches!(character, '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

fn rest_of_line(input: &str) -> Scan<'_, &str> {
    take_till(|c| c == '\n' || c == '\r').parse(input)
}

/// As in ANTLR, a block comment that is never closed runs to the end of the file.
fn comment(input: &str) -> Scan<'_, &str> {
    let block = alt((preceded(take_until("*/"), tag("*/")), rest));
    alt((preceded(tag("//"), rest_of_line), preceded(tag("/*"), block))).parse(input)
}

/// `lexeme` if `closed` finds its end, else a broken token up to the end of the line.
fn or_open<'a>(
    lexeme: Lexeme,
    closed: impl Parser<&'a str, Output = (), Error = ()>,
    flaw: Flaw,
    input: &'a str,
) -> Scan<'a, Lexeme> {
    alt((value(lexeme, closed), value(Lexeme::Broken(flaw), rest_of_line))).parse(input)
}

fn one_line<'a>(open: char, close: char) -> impl Parser<&'a str, Output = (), Error = ()> {
    let plain = satisfy(move |c| c != close && !matches!(c, '\\' | '\r' | '\n'));
    let escaped = preceded(char('\\'), none_of("\r\n"));
    value((), (char(open), many0_count(alt((plain, escaped))), char(close)))
}

/// Target-language code between balanced delimiters. Strings and comments hide theirs.
fn host_code(input: &str, open: char, close: char) -> Scan<'_, ()> {
    let string = |quote: char| {
        let escaped = preceded(char('\\'), anychar);
        value(
            (),
            (char(quote), many0_count(alt((escaped, satisfy(move |c| c != quote)))), char(quote)),
        )
    };
    let mut input = input;
    let mut depth = 0_usize;
    loop {
        let (after, next) = anychar(input)?;
        (input, ()) = match next {
            '\'' | '"' => string(next).parse(input)?,
            '\\' => value((), anychar).parse(after)?,
            '/' if open == '{' => value((), comment).parse(input).unwrap_or((after, ())),
            _ => (after, ()),
        };
        if next == open {
            depth += 1;
        } else if next == close {
            depth -= 1;
        }
        if depth == 0 {
            return Ok((input, ()));
        }
    }
}

/// A regex may hold `"/` itself, so a body ends at the last one on its line,
/// unless another body or the end of the rule comes between.
fn regex_body(input: &str) -> Scan<'_, ()> {
    let (_, line) = preceded(tag("/\""), rest_of_line).parse(input)?;
    let mut ends = line.match_indices("\"/").map(|(at, _)| at + 2).peekable();
    while let Some(end) = ends.next() {
        let is_last = ends.peek().is_none_or(|&next| {
            let between = &line[end..next - 2];
            let ends_rule =
                ["->", ";", "//"].iter().any(|mark| between.trim_start().starts_with(mark));
            (ends_rule || between.contains("/\"")) && is_balanced(&line[..end - 2])
        });
        if is_last {
            return Ok((&input[2 + end..], ()));
        }
    }
    Err(nom::Err::Error(()))
}

/// Whether a regex stops outside every escape, class and group.
fn is_balanced(regex: &str) -> bool {
    let mut classes = 0_usize;
    let mut groups = 0_usize;
    let mut escaped = false;
    for character in regex.chars() {
        match character {
            _ if escaped => {}
            '[' => classes += 1,
            ']' => classes = classes.saturating_sub(1),
            '(' if classes == 0 => groups += 1,
            ')' if classes == 0 => groups = groups.saturating_sub(1),
            _ => {}
        }
        escaped = !escaped && character == '\\';
    }
    classes == 0 && groups == 0 && !escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(text: &str, format: Format) -> String {
        let scanned = scan(text, FileId::default(), format);
        scanned.tokens.iter().map(|token| token.text).collect::<Vec<_>>().join("·")
    }

    #[test]
    fn brackets_are_sets_in_lexer_rules_and_arguments_elsewhere() {
        assert_eq!(
            texts("a[int[] x]: b[']']; A: ['[];", Format::Antlr),
            "a·[int[] x]·:·b·[']']·;·A·:·['[]·;·"
        );
    }

    #[test]
    fn actions_end_at_their_own_brace() {
        assert_eq!(
            texts("{ \"}\" '}' /* } */ {} }? x", Format::Antlr),
            "{ \"}\" '}' /* } */ {} }?·x·"
        );
    }

    #[test]
    fn each_regex_body_is_closed_on_its_own() {
        assert_eq!(
            texts(r#"A: /"a"/ | /"[^"/]+"/;"#, Format::Dialect),
            r#"A·:·/"a"/·|·/"[^"/]+"/·;·"#
        );
        assert_eq!(texts(r#"A: /"a="/x""/; // "/"#, Format::Dialect), r#"A·:·/"a="/x""/·;·"#);
    }
}
