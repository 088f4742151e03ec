//! Makes `notLineTerminator()` and `n("x")` working predicates of the target language.

use std::collections::BTreeSet;

use super::draft::Draft;
use super::language::Language;
use crate::read::grammar::predicate::PredicateExpr;

pub(super) fn rewrite(draft: &mut Draft) {
    let model = draft.model;
    let language = draft.language;
    let mut helpers = BTreeSet::new();
    for predicate in &model.predicates {
        let Some(expr) = &predicate.meaning else { continue };
        let Some(helper) = expr.helper_name() else { continue };
        helpers.insert(helper);
        let text = format!("{{{}}}?", call(expr, language));
        if text != model.sources.text(predicate.span) {
            let reason = format!("a predicate that ANTLR tests, in {}", language.name());
            draft.patch.replace(predicate.span, text, reason);
        }
    }
    define_helpers(draft, helpers);
}

/// Adds to the parser's members those that the author has not defined there.
fn define_helpers(draft: &mut Draft, mut helpers: BTreeSet<&str>) {
    let language = draft.language;
    let document = draft.model.units[0].root();
    let members = document.actions.iter().find(|action| {
        action.name.text == "members"
            && action.scope.as_ref().is_none_or(|scope| scope.text == "parser")
    });
    if let Some(members) = members {
        helpers.retain(|helper| !members.code.text.contains(&format!(" {helper}(")));
    }
    if helpers.is_empty() {
        return;
    }
    let definitions: Vec<&str> =
        helpers.iter().map(|helper| definition(helper, language)).collect();
    let code = definitions.join("\n");
    let reason = format!("the {} code behind the dialect's predicates", language.name());
    match members {
        Some(members) => draft.append_code(members, &code, &reason),
        None => draft.add_section(document, &format!("@parser::members {{\n{code}}}"), &reason),
    }
}

fn call(expr: &PredicateExpr, language: Language) -> String {
    let receiver = language.receiver();
    match expr {
        PredicateExpr::Not(inner) => format!("{}{}", language.not(), call(inner, language)),
        PredicateExpr::NextText(text) => {
            format!("{receiver}.n({})", serde_json::Value::from(text.as_str()))
        }
        _ => format!("{receiver}.notLineTerminator()"),
    }
}

fn definition(helper: &str, language: Language) -> &'static str {
    match (language, helper) {
        (Language::Java, "n") => {
            "public boolean n(String text) {\n    return \
                 text.equals(_input.LT(1).getText());\n}\n"
        }
        (Language::Python3, "n") => {
            "def n(self, text):\n    return self._input.LT(1).text == text\n"
        }
        (Language::JavaScript, "n") => "this.n = text => this._input.LT(1).text === text;\n",
        (Language::Java, _) => concat!(
            "public boolean notLineTerminator() {\n",
            "    Token last = _input.LT(-1);\n",
            "    return last == null\n",
            "        || last.getLine() + last.getText().split(\"\\n\", -1).length - 1 == \
                 _input.LT(1).getLine();\n",
            "}\n",
        ),
        (Language::Python3, _) => concat!(
            "def notLineTerminator(self):\n",
            "    last = self._input.LT(-1)\n",
            "    return last is None or last.line + last.text.count(\"\\n\") == \
                 self._input.LT(1).line\n",
        ),
        (Language::JavaScript, _) => concat!(
            "this.notLineTerminator = () => {\n",
            "    const last = this._input.LT(-1);\n",
            "    return last === null || last.line + last.text.split(\"\\n\").length - 1 === \
                 this._input.LT(1).line;\n",
            "};\n",
        ),
    }
}
