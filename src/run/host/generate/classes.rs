//! Puts together the text of the lexer's class and of the parser's.

use super::base_class::RUNTIME_PACKAGE;
use super::class_plan::{ClassPlan, option_value};
use super::contexts::{self, ContextWriter};
use super::mentions::Mentions;
use super::output::GeneratedCode;
use super::parts;
use super::plan::Plan;
use super::tables::Tables;
use super::text::JavaText;
use crate::read::grammar::{ExprKind, Rule, Side};

const RUNTIME_IMPORTS: [&str; 4] = ["*", "atn.*", "dfa.DFA", "misc.*"];
const LEXER_IMPORTS: [&str; 4] = ["Lexer", "CharStream", "Token", "TokenStream"];
const PARSER_IMPORTS: &str = "import org.antlr.v4.runtime.tree.*;\nimport java.util.List;\n\
                              import java.util.Iterator;\nimport java.util.ArrayList;\n";

pub(super) fn write_lexer(plan: &Plan, mentions: &Mentions) -> JavaText {
    let mut out = open_class(plan, &plan.lexer, mentions);
    for (id, action) in plan.model.actions.iter_enumerated() {
        if action.side == Side::Lexer && plan.runs_action(id) {
            write!(out, "void $action{}() {{", id.index());
            out.append(&plan.pieces.java[&action.span]);
            out.push("}\n");
        }
    }
    for rule in &plan.model.lexer_rules {
        write_predicates(plan, rule, "", &mut out);
    }
    out.push("}\n");
    out
}

/// Adds an entry for each rule to `code`.
pub(super) fn write_parser(plan: &Plan, mentions: &Mentions, code: &mut GeneratedCode) -> JavaText {
    let mut out = open_class(plan, &plan.parser, mentions);
    let writer = ContextWriter::new(plan, mentions);
    for (id, rule) in plan.model.parser_rules.iter_enumerated() {
        let mut rule_code =
            if code.uses_contexts { writer.write(id, &mut out) } else { contexts::unseen(rule) };
        parts::write(plan, id, &mut rule_code, &mut out);
        write_predicates(plan, rule, &rule_code.context.parameter(), &mut out);
        code.rules.push(rule_code);
    }
    out.push("}\n");
    out
}

/// All that comes before the code of the rules.
fn open_class(plan: &Plan, class: &ClassPlan, mentions: &Mentions) -> JavaText {
    let mut out = JavaText::default();
    if !class.package.is_empty() {
        writeln!(out, "package {};", class.package);
    }
    write_imports(class.side, &mut out);
    out.append(&class.header);
    write!(out, "public class {} extends ", class.name);
    match class.base {
        Some(base) => out.substitute(option_value(base), base.span),
        None => write!(out, "{RUNTIME_PACKAGE}.{}", class.root_class()),
    }
    out.push(" {\n");
    Tables { model: plan.model, class, mentions }.write(&mut out);
    out.append(&class.members);
    let stream = if class.side == Side::Lexer { "CharStream" } else { "TokenStream" };
    let constructor = format!("public {}({stream} input) {{ super(input); }}\n", class.name);
    out.substitute(&constructor, class.base.map_or(class.unit.head_span(), |base| base.span));
    out
}

fn write_imports(side: Side, out: &mut JavaText) {
    for name in RUNTIME_IMPORTS {
        writeln!(out, "import {RUNTIME_PACKAGE}.{name};");
    }
    if side == Side::Parser {
        return out.push(PARSER_IMPORTS);
    }
    for name in LEXER_IMPORTS {
        writeln!(out, "import {RUNTIME_PACKAGE}.{name};");
    }
}

fn write_predicates(plan: &Plan, rule: &Rule, parameters: &str, out: &mut JavaText) {
    rule.walk(&mut |expr| {
        if let ExprKind::Predicate(id) = expr.kind
            && plan.runs_predicate(id)
        {
            let span = plan.model.predicates[id].span;
            write!(out, "boolean $predicate{}({parameters}) {{ ", id.index());
            out.substitute("return ", span);
            out.append(&plan.pieces.java[&span]);
            out.push("\n; }\n");
        }
    });
}
