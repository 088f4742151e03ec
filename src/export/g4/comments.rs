//! Which alternative a comment describes, so that it can move with it.

use crate::read::syntax::ast::{Alt, Rule};
use crate::source::{Sources, Span};

#[derive(Default)]
pub(super) struct Comments<'a> {
    pub above: Vec<&'a str>,
    /// Between its elements.
    pub within: Vec<&'a str>,
    /// On the line where it ends.
    pub after: Vec<&'a str>,
}

impl<'a> Comments<'a> {
    pub fn is_empty(&self) -> bool {
        self.above.is_empty() && self.within.is_empty() && self.after.is_empty()
    }

    pub fn append(&mut self, other: &Comments<'a>) {
        self.above.extend(&other.above);
        self.within.extend(&other.within);
        // A line has room for only one `//` comment.
        let place = if self.after.is_empty() { &mut self.after } else { &mut self.above };
        place.extend(&other.after);
    }
}

struct Comment<'a> {
    start: usize,
    text: &'a str,
}

impl Comment<'_> {
    fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// The comments from `start` on, as far as only space and the given marks lie between them.
fn scan<'a>(text: &'a str, mut start: usize, marks: &str) -> Vec<Comment<'a>> {
    let mut found = Vec::new();
    loop {
        let rest =
            text[start..].trim_start_matches(|c: char| c.is_whitespace() || marks.contains(c));
        let length = if rest.starts_with("//") {
            rest.find(['\r', '\n']).unwrap_or(rest.len())
        } else if let Some(body) = rest.strip_prefix("/*") {
            body.find("*/").map_or(rest.len(), |end| end + 4)
        } else {
            return found;
        };
        let comment = Comment { start: text.len() - rest.len(), text: &rest[..length] };
        start = comment.end();
        found.push(comment);
    }
}

fn is_one_line(text: &str) -> bool {
    !text.contains(['\r', '\n'])
}

/// An alternative with its options and its label.
pub(super) fn whole(alt: &Alt) -> Span {
    let start = alt.options.as_ref().map_or(alt.span, |options| options.span);
    start.to(alt.label.as_ref().map_or(alt.span, |label| label.span))
}

/// Where the `;` ends, or the `//` comment behind it.
pub(super) fn end_of_body(sources: &Sources, rule: &Rule) -> u32 {
    let text = &sources[rule.span.file].text;
    let last = rule.alts.last().map_or(rule.colon, whole).end as usize;
    let from = scan(text, last, "").last().map_or(last, Comment::end);
    let end = text[from..].find(';').map_or(from, |at| from + at + 1);
    let ends_line = |comment: &&Comment| {
        let rest = text[comment.end()..].trim_start_matches([' ', '\t']);
        is_one_line(&text[end..comment.start])
            && (rest.is_empty() || rest.starts_with(['\r', '\n']))
    };
    scan(text, end, "").first().filter(ends_line).map_or(end, Comment::end) as u32
}

/// The comments of each of the rule's alternatives.
pub(super) fn of_alternatives<'a>(sources: &'a Sources, rule: &Rule) -> Vec<Comments<'a>> {
    let text = &sources[rule.span.file].text[..end_of_body(sources, rule) as usize];
    let mut all: Vec<Comments> = rule.alts.iter().map(|_| Comments::default()).collect();
    let mut from = rule.colon.end as usize;
    for at in 0..=rule.alts.len() {
        let next = rule.alts.get(at);
        let until = next.map_or(text.len(), |alt| whole(alt).start as usize).max(from);
        for comment in scan(&text[..until], from, "|;") {
            let gap = &text[from..comment.start];
            let opens_next = gap.contains('|') && is_one_line(&text[comment.end()..until]);
            if at > 0 && is_one_line(gap) && !opens_next {
                all[at - 1].after.push(comment.text);
            } else {
                all[at.min(rule.alts.len() - 1)].above.push(comment.text);
            }
        }
        let Some(alt) = next else { break };
        from = whole(alt).end as usize;
        for element in &alt.elements {
            let inside = scan(&text[..from], (element.span.end as usize).min(from), "");
            all[at].within.extend(inside.iter().map(|comment| comment.text));
        }
    }
    all
}

/// The comments on the lines right above a rule.
fn above<'a>(sources: &'a Sources, rule: &Rule) -> Vec<Comment<'a>> {
    let text = &sources[rule.span.file].text[..rule.span.start as usize];
    let line_start = |before: &str| before.rfind(['\r', '\n']).map_or(0, |at| at + 1);
    let mut start = text.len();
    loop {
        let before = text[..start].trim_end();
        if text[before.len()..start].matches('\n').count() > 1 {
            break;
        }
        let opening = if before.ends_with("*/") { before.rfind("/*") } else { None };
        let line = line_start(&before[..opening.unwrap_or(before.len())]);
        if scan(before, line, "").last().is_none_or(|last| last.end() < before.len()) {
            break;
        }
        start = line;
    }
    scan(text, start, "")
}

/// A rule with the comments that describe it.
pub(super) fn with_comments(sources: &Sources, rule: &Rule) -> Span {
    let start = above(sources, rule).first().map_or(rule.span.start, |first| first.start as u32);
    Span { start, end: rule.span.end.max(end_of_body(sources, rule)), ..rule.span }
}

/// The comments by the span of their alternative. Those on the rule itself go to the first.
pub(super) fn of_dropped_rule<'a>(sources: &'a Sources, rule: &Rule) -> Vec<(Span, Comments<'a>)> {
    let mut all = of_alternatives(sources, rule);
    let head = &sources[rule.span.file].text[..rule.colon.start as usize];
    let after_name = scan(head, (rule.name.span.end as usize).min(head.len()), "");
    if let Some(first) = all.first_mut() {
        let own = above(sources, rule).into_iter().chain(after_name);
        first.above.splice(0..0, own.map(|comment| comment.text));
    }
    rule.alts.iter().map(|alt| alt.span).zip(all).collect()
}

/// A comment whose later lines are indented like its first.
pub(super) fn indented(comment: &str, indent: &str) -> String {
    comment.replace('\n', &format!("\n{indent}"))
}
