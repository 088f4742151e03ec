//! Makes `notLineTerminator()` and `n("x")` working predicates of the target language.

use super::Draft;
use crate::read::grammar::predicate::PredicateExpr;

/// The language that ANTLR will generate from an export.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// ANTLR's default.
    #[default]
    Java,
    /// `-Dlanguage=Python3`
    Python3,
    /// `-Dlanguage=JavaScript`
    JavaScript,
}

impl Language {
    pub(crate) const ALL: [Language; 3] = [Language::Java, Language::Python3, Language::JavaScript];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Language::Java => "Java",
            Language::Python3 => "Python3",
            Language::JavaScript => "JavaScript",
        }
    }

    pub(super) fn receiver(self) -> &'static str {
        if self == Language::Python3 { "self" } else { "this" }
    }

    pub(super) fn not(self) -> &'static str {
        if self == Language::Python3 { "not " } else { "!" }
    }

    fn call(self, test: &PredicateExpr) -> String {
        let receiver = self.receiver();
        match test {
            PredicateExpr::Not(inner) => format!("{}{}", self.not(), self.call(inner)),
            PredicateExpr::NextText(text) => {
                format!("{receiver}.n({})", serde_json::Value::from(text.as_str()))
            }
            _ => format!("{receiver}.notLineTerminator()"),
        }
    }

    fn definition(self, helper: &str) -> &'static str {
        match (self, helper) {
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
}

pub(super) fn rewrite(draft: &mut Draft) {
    let (model, language) = (draft.model, draft.language);
    let mut helpers = Vec::new();
    for predicate in &model.predicates {
        let Some((test, helper)) =
            predicate.test.as_ref().and_then(|test| Some((test, test.helper_name()?)))
        else {
            continue;
        };
        helpers.push(helper);
        let text = format!("{{{}}}?", language.call(test));
        if text != model.sources.text(predicate.span) {
            draft.patch.replace(
                predicate.span,
                text,
                format!("a predicate that ANTLR tests, in {}", language.name()),
            );
        }
    }
    helpers.sort_unstable();
    helpers.dedup();
    let document = model.units[0].root();
    let is_parser_members = |action: &&crate::read::syntax::ast::NamedAction| {
        action.name.text == "members"
            && action.scope.as_ref().is_none_or(|scope| scope.text == "parser")
    };
    let members = document.actions.iter().find(is_parser_members);
    helpers.retain(|helper| {
        members.is_none_or(|members| !members.code.text.contains(&format!(" {helper}(")))
    });
    if helpers.is_empty() {
        return;
    }
    let code =
        helpers.iter().map(|helper| language.definition(helper)).collect::<Vec<_>>().join("\n");
    let reason = format!("the {} code behind the dialect's predicates", language.name());
    match members.map(|members| &members.code) {
        Some(old) => draft.patch.replace(
            old.span.part(old.text.len() - 1..old.text.len() - 1),
            format!("\n{code}"),
            reason,
        ),
        None => draft.add_section(document, &format!("@parser::members {{\n{code}}}"), &reason),
    }
}
