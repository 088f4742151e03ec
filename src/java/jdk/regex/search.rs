//! Runs a translated pattern on a string, with offsets in UTF-16.

use std::cell::OnceCell;
use std::ops::Range;

use regex_automata::{Anchored, Input, meta};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};

use super::classes;
use super::translate::{LineStart, Mode, Translation};
use crate::java::jdk::strings::find;

/// A search cannot be interrupted, so the size of the pattern times that of the input is bounded.
const MAX_STEPS: usize = 1 << 29;
const MAX_PROGRAM_BYTES: usize = 2 << 20;

/// On failure, it says what we have no equal for.
type Searched<T> = Result<T, &'static str>;

pub(super) struct Program {
    pub translation: Translation,
    /// The number of atoms, with counted loops written out.
    pub weight: usize,
    mode: Mode,
    shortcut: Option<Shortcut>,
    regex: OnceCell<Option<meta::Regex>>,
}

/// A pattern that is found without compiling it.
enum Shortcut {
    Literal(Vec<u16>),
    One(ClassUnicode),
    Run(ClassUnicode),
}

pub(super) struct Match {
    pub whole: Range<usize>,
    /// From group 1.
    pub groups: Vec<Option<Range<usize>>>,
}

/// A string in the form that the regex crate searches. It is made when first needed.
#[derive(Default)]
pub(super) struct Subject(Option<Utf8>);

struct Utf8 {
    text: String,
    /// For each unit, and the end, the offset in `text`. Empty for ASCII.
    offsets: Vec<usize>,
    has_other_letters: bool,
    has_other_line_ends: bool,
}

const OTHER_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

impl Utf8 {
    fn of(units: &[u16]) -> Searched<Utf8> {
        let text = String::from_utf16(units).map_err(|_| "half a surrogate pair in the input")?;
        let mut offsets = Vec::new();
        if !text.is_ascii() {
            for (offset, character) in text.char_indices() {
                offsets.extend(offset..offset + character.len_utf16());
            }
            offsets.push(text.len());
        }
        let is_word = |character| regex_syntax::try_is_word_character(character).unwrap_or(true);
        let has_other_letters = text.chars().any(|next| !next.is_ascii() && is_word(next));
        let has_other_line_ends = text.contains(OTHER_LINE_ENDS);
        Ok(Utf8 { text, offsets, has_other_letters, has_other_line_ends })
    }

    fn to_units(&self, offset: usize) -> usize {
        if self.offsets.is_empty() {
            offset
        } else {
            self.offsets.partition_point(|&at| at < offset)
        }
    }

    fn ends_with_line_end(&self) -> bool {
        self.text.ends_with(['\n', '\r']) || self.text.ends_with(OTHER_LINE_ENDS)
    }
}

impl Subject {
    pub(super) fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |utf8| utf8.text.len() + size_of_val(utf8.offsets.as_slice()))
    }
}

impl Program {
    pub(super) fn new(translation: Translation, mode: Mode) -> Program {
        let is_plain = mode == Mode::Find && !translation.caveats.needs_ascii_letters;
        let shortcut = if is_plain { Shortcut::of(&translation.hir) } else { None };
        let weight = weight(&translation.hir);
        Program { translation, weight, mode, shortcut, regex: OnceCell::new() }
    }

    pub(super) fn search(
        &self,
        units: &[u16],
        subject: &mut Subject,
        from: usize,
    ) -> Searched<Option<Match>> {
        let Some(rest) = units.get(from..) else { return Ok(None) };
        if let Some(Ok(found)) = self.shortcut.as_ref().map(|shortcut| shortcut.find(rest)) {
            let whole = found.map(|found| from + found.start..from + found.end);
            return Ok(whole.map(|whole| Match { whole, groups: Vec::new() }));
        }
        if self.weight.saturating_mul(rest.len()) > MAX_STEPS {
            return Err("so long an input");
        }
        let utf8 = match &mut subject.0 {
            Some(utf8) => utf8,
            empty => empty.insert(Utf8::of(units)?),
        };
        self.check_input(utf8)?;
        self.search_utf8(utf8, utf8.offsets.get(from).copied().unwrap_or(from))
    }

    fn check_input(&self, utf8: &Utf8) -> Searched<()> {
        let caveats = &self.translation.caveats;
        if caveats.needs_ascii_letters && utf8.has_other_letters {
            Err(r"`\b` or UNICODE_CASE among letters beyond ASCII")
        } else if caveats.has_inner_dollar && utf8.ends_with_line_end() {
            Err("an inner `$` on input that ends with a line end")
        } else if caveats.has_line_anchor && utf8.has_other_line_ends {
            Err("MULTILINE on line ends other than CR and LF")
        } else {
            Ok(())
        }
    }

    fn search_utf8(&self, utf8: &Utf8, from: usize) -> Searched<Option<Match>> {
        let text = &utf8.text;
        if !text.is_char_boundary(from) {
            return Err("a search from within a surrogate pair");
        }
        let regex = self.regex.get_or_init(|| {
            let config = meta::Config::new().nfa_size_limit(Some(MAX_PROGRAM_BYTES));
            meta::Builder::new().configure(config).build_from_hir(&self.translation.hir).ok()
        });
        let regex = regex.as_ref().ok_or("so large a pattern")?;
        let anchored = if self.mode == Mode::Find { Anchored::No } else { Anchored::Yes };
        let mut captures = regex.create_captures();
        regex.search_captures(&Input::new(text).range(from..).anchored(anchored), &mut captures);
        let Some(mut whole) = captures.get_group(0) else { return Ok(None) };

        if let Some(mark) = self.translation.end_marks.iter().find_map(|&at| captures.get_group(at))
        {
            whole.end = mark.start;
            if text[..whole.end].ends_with('\r') && text[whole.end..].starts_with('\n') {
                return Err("a `$` within a final CRLF");
            }
        }
        if whole.end == text.len() && (text.is_empty() || utf8.ends_with_line_end()) {
            match self.translation.caveats.line_start {
                Some(LineStart::BeforeAll) if whole.is_empty() => return Ok(None),
                Some(LineStart::Elsewhere) => return Err("an inner `^` at the end of the input"),
                _ => {}
            }
        }
        let in_units =
            |span: regex_automata::Span| utf8.to_units(span.start)..utf8.to_units(span.end);
        let groups = self.translation.groups[1..].iter();
        let groups = groups.map(|group| captures.get_group(group.capture).map(in_units)).collect();
        Ok(Some(Match { whole: in_units(whole), groups }))
    }
}

fn weight(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            weight(sub).saturating_mul(max.unwrap_or(*min).max(1) as usize)
        }
        kind => kind.subs().iter().map(weight).fold(1, usize::saturating_add),
    }
}

/// A shortcut leaves input with these to the full search.
struct HasSurrogate;

impl Shortcut {
    fn of(hir: &Hir) -> Option<Shortcut> {
        match hir.kind() {
            HirKind::Literal(literal) => {
                let text = std::str::from_utf8(&literal.0).ok()?;
                Some(Shortcut::Literal(text.encode_utf16().collect()))
            }
            HirKind::Class(Class::Unicode(class)) => Some(Shortcut::One(class.clone())),
            HirKind::Repetition(Repetition { min: 1, max: None, greedy: true, sub }) => {
                let HirKind::Class(Class::Unicode(class)) = sub.kind() else { return None };
                Some(Shortcut::Run(class.clone()))
            }
            _ => None,
        }
    }

    fn find(&self, units: &[u16]) -> Result<Option<Range<usize>>, HasSurrogate> {
        let class = match self {
            Shortcut::Literal(text) => return Ok(find(units, text).map(|at| at..at + text.len())),
            Shortcut::One(class) | Shortcut::Run(class) => class,
        };
        let mut found: Option<Range<usize>> = None;
        for (index, &unit) in units.iter().enumerate() {
            let character = char::from_u32(unit.into()).ok_or(HasSurrogate)?;
            let is_member = classes::contains(class, character);
            match &mut found {
                Some(run) if is_member && matches!(self, Shortcut::Run(_)) => run.end += 1,
                Some(_) => break,
                None if is_member => found = Some(index..index + 1),
                None => {}
            }
        }
        Ok(found)
    }
}
