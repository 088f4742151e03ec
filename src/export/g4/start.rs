//! The dialect implies end of input after its first rule; ANTLR must be told.

use super::Draft;
use crate::read::analysis::Graph;
use crate::read::grammar::{Alternative, ExprKind};

const REASON: &str = "without `EOF` ANTLR accepts a prefix of the input";

pub(super) fn rewrite(draft: &mut Draft) {
    let rules = &draft.model.parser_rules;
    let Some(start) = rules.first() else { return };
    let open: Vec<&Alternative> = start.alts.iter().filter(|alt| !ends_in_eof(alt)).collect();
    if open.is_empty() {
        return;
    }
    if Graph::of_calls(rules).0.iter().any(|callees| callees.contains(&0)) {
        let (wrapper, name) = (draft.fresh_name("start"), draft.name(&start.name).to_owned());
        let spot = draft.before_rules(draft.model.units[0].root());
        let reason = format!("{REASON}, and `{name}` itself is also used within the input");
        draft.wrapper = Some(wrapper.clone());
        return draft.patch.replace(spot, format!("{wrapper} : {name} EOF ;\n\n"), reason);
    }
    for alt in open {
        // The last element is replaced, not added to, so that the text moves with its alternative.
        match alt.body.children().last() {
            Some(_) => {
                draft.patch.replace(alt.body.span, draft.patch.text(alt.body.span) + " EOF", REASON)
            }
            None => draft.patch.replace(alt.body.span, "EOF ", REASON),
        }
    }
}

fn ends_in_eof(alt: &Alternative) -> bool {
    let last = alt
        .body
        .children()
        .iter()
        .rfind(|part| !matches!(part.kind, ExprKind::Action | ExprKind::Predicate(_)));
    last.is_some_and(|last| matches!(last.kind, ExprKind::Eof))
}
