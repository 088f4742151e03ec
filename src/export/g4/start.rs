//! The dialect implies end of input after its first rule; ANTLR must be told.

use super::draft::Draft;
use crate::read::analysis::Graph;
use crate::read::grammar::{Alternative, ExprKind, ParserRuleId};

const REASON: &str = "without `EOF` ANTLR accepts a prefix of the input";

pub(super) fn rewrite(draft: &mut Draft) {
    let rules = &draft.model.parser_rules;
    let Some(start) = rules.first() else { return };
    let open: Vec<&Alternative> = start.alts.iter().filter(|alt| !ends_in_eof(alt)).collect();
    if open.is_empty() {
        return;
    }
    if Graph::of_calls(rules).edges.iter().any(|callees| callees.contains(&ParserRuleId::FIRST)) {
        add_wrapper(draft, &start.name);
        return;
    }
    for alt in open {
        let span = alt.body.span;
        // The body is replaced, not added to, so that the text moves with its alternative.
        let is_empty = alt.body.children().is_empty();
        let text = if is_empty { "EOF ".to_owned() } else { draft.patch.text(span) + " EOF" };
        draft.patch.replace(span, text, REASON);
    }
}

fn add_wrapper(draft: &mut Draft, start: &str) {
    let wrapper = draft.fresh_name("start");
    let name = draft.name(start).to_owned();
    let spot = draft.before_rules(draft.model.units[0].root());
    let reason = format!("{REASON}, and `{name}` itself is also used within the input");
    draft.patch.replace(spot, format!("{wrapper} : {name} EOF ;\n\n"), reason);
    draft.wrapper = Some(wrapper);
}

fn ends_in_eof(alt: &Alternative) -> bool {
    let last = alt
        .body
        .children()
        .iter()
        .rfind(|part| !matches!(part.kind, ExprKind::Action(_) | ExprKind::Predicate(_)));
    last.is_some_and(|last| matches!(last.kind, ExprKind::Eof))
}
