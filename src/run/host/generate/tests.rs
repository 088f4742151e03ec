use std::path::Path;

use super::{GeneratedCode, Recognizer, generate};
use crate::java::{self, Source};
use crate::read::grammar::{Lookup, Model, Side};
use crate::run::host::report::Piece;

struct Generated {
    model: Model,
    code: GeneratedCode,
}

/// The first file is the grammar.
fn from_files(files: &[(&str, &str)]) -> Generated {
    let mut lookup = Lookup::default();
    let mut sources = Vec::new();
    for &(name, text) in files {
        if name.ends_with(".java") {
            let text = text.to_owned().into();
            sources.push(Source { name: name.to_owned(), text, is_library: false });
        } else {
            lookup.texts.insert(name.into(), text.to_owned());
        }
    }
    let model = Model::load(Path::new(files[0].0), &lookup).unwrap();
    assert!(!model.has_errors(), "{:?}", model.findings);
    let code = generate(&model, &sources);
    for class in std::iter::once(&code.lexer).chain(&code.parser) {
        assert_eq!(java::parse_unit(&class.text).err(), None, "{}", class.text);
    }
    Generated { model, code }
}

fn combined(rules: &str) -> Generated {
    from_files(&[("T.g4", &format!("grammar T; {rules}"))])
}

impl Generated {
    fn parser(&self) -> &Recognizer {
        self.code.parser.as_ref().unwrap()
    }

    /// What becomes of each action, then of each predicate.
    fn verdicts(&self) -> Vec<&str> {
        let verdict = |runs, piece| match self.code.skipped.get(&piece) {
            Some(skip) => skip.reason.as_str(),
            None if runs => "runs",
            None => "needless",
        };
        let actions = self.model.actions.indices();
        let predicates = self.model.predicates.indices();
        let actions = actions.map(|id| verdict(self.code.runs_action(id), Piece::Action(id)));
        let predicates =
            predicates.map(|id| verdict(self.code.runs_predicate(id), Piece::Predicate(id)));
        actions.chain(predicates).collect()
    }

    /// The first rule's elements that fill labels, in the order of the text.
    fn labels(&self) -> String {
        let mut labels: Vec<_> = self.code.rules.raw[0].labels.iter().collect();
        labels.sort_by_key(|(span, _)| **span);
        let described = labels.into_iter().map(|(span, labels)| {
            let fields: Vec<_> = labels.iter().map(|label| label.field.as_str()).collect();
            format!("{}:{}", self.model.sources.text(*span), fields.join(","))
        });
        described.collect::<Vec<_>>().join(" ")
    }
}

#[test]
fn nothing_is_written_where_nothing_would_run() {
    for rules in [
        "s : 'a' ;",
        "s : {_input.LA(2) == A}? A { /* later */ } ; A : 'a' ;",
        "@members { int depth; void enter() { depth++; } } s : 'a' ;",
        "s : t[1] ; t[int n] : 'a' ;",
        "options { superClass = Missing; } s : {isType()}? 'a' {this.enter();} ;",
        "s : A ; A : F ; fragment F : 'a' {setText(\"b\");} ;",
    ] {
        let generated = combined(rules);
        assert!(!generated.code.has_code() && generated.parser().text.is_empty(), "{rules}");
    }
}

#[test]
fn members_count_as_code_if_they_override_or_initialize() {
    for members in ["public Token emit() { return super.emit(); }", "{ pushMode(0); }"] {
        let generated = combined(&format!("@lexer::members {{ {members} }} s : 'a' ;"));
        assert!(generated.code.lexer.has_code && !generated.parser().has_code, "{members}");
    }
}

#[test]
fn calls_of_the_lexers_own_methods_run_in_any_spelling() {
    for (action, java) in [
        ("self.skip()", "skip();"),
        ("PushMode(TAG);", "pushMode(1);"),
        ("l.SetChannel(antlr.TokenHiddenChannel)", "setChannel(1);"),
        ("l.SetType(LB)", "setType(2);"),
        ("this->popMode();", "popMode();"),
        ("\\$this->setChannel(self::NOTES);", "setChannel(2);"),
        ("self.mode(L.TAG); self.more()", "mode(1);more();"),
    ] {
        let grammar = format!(
            "lexer grammar L; options {{ language = Go; }} channels {{ NOTES }}
             A : 'a' {{{action}}} ; mode TAG; B : 'b' ;"
        );
        let text = from_files(&[("L.g4", &grammar)]).code.lexer.text;
        assert!(text.contains(&format!("void $action0() {{{java}}}")), "{action}: {text}");
    }
}

#[test]
fn a_name_of_the_users_own_is_not_taken_for_the_runtimes() {
    let generated = combined(
        "@lexer::members { void Skip() {} } s : A ; A : 'a' {Skip();} {setChannel(My.HIDDEN);} ;",
    );
    let text = &generated.code.lexer.text;
    assert!(text.contains("{Skip();\n}") && text.contains("{setChannel(My.HIDDEN);\n}"), "{text}");
}

#[test]
fn each_piece_is_judged_by_itself() {
    let generated = combined(
        "@parser::members { int n; }
         s : {n++} {self.n += 1} {n := 1} {m++;} {if (n > 9) rare();} {return _localctx;}
             {$nothing = 1;} {java.util.List.of();} {n > 0}? {this->ok()}? {n > 0 or ok()}? 'a' ;",
    );
    let verdicts: Vec<_> =
        generated.verdicts().iter().map(|reason| reason.split(" (").next().unwrap()).collect();
    let expected = [
        "runs",
        "it is not Java",
        "it is not Java",
        "it needs `m`, which no Java of the grammar declares",
        "runs",
        "it returns from the rule's method, which msll cannot do",
        "`$nothing` has no meaning in Java here",
        "runs",
        "runs",
        "it is not Java",
        "it is not Java",
    ];
    assert_eq!(verdicts, expected);
}

#[test]
fn another_target_and_the_dialect_run_no_java() {
    let python = combined("options { language = Python3; } s : 'a' {consume();} ;");
    assert_eq!(python.verdicts(), ["the target is Python3, and msll runs only Java"]);
    let dialect = from_files(&[("T.gm", "s : A ; A : 'a' {skip();} ;")]);
    assert_eq!(dialect.verdicts(), ["a `.gm` grammar runs no host code"]);
}

#[test]
fn a_plain_predicate_runs_only_where_java_could_differ() {
    for (members, predicate, expected) in [
        ("", "_input.LT(1).getText().equals(\"==\")", "needless"),
        ("", "_input.LT(1).getText() != null", "needless"),
        ("", "_input.LT(1).getText() == \"a\"", "runs"),
        ("", "self._input.LT(1).text == \"a\"", "needless"),
        ("", "_input->LT(1)->getText() == \"a\"", "needless"),
        ("", "n(\"a\")", "needless"),
        ("boolean n(String s) { return false; }", "n(\"a\")", "runs"),
        ("void swap(TokenStream other) { setTokenStream(other); }", "_input.LA(1) == 1", "runs"),
    ] {
        let rules = format!("@parser::members {{ {members} }} s : {{{predicate}}}? 'a' ;");
        assert_eq!(combined(&rules).verdicts(), [expected], "{rules}");
    }
}

#[test]
fn a_base_class_must_lead_to_antlrs() {
    let grammar = ("T.g4", "grammar T; options { superClass = Base; } s : {ok()}? 'a' ;");
    let base = ("Base.java", "package a.b; abstract class Base extends Root {}");
    let root =
        ("Root.java", "abstract class Root extends Parser { boolean ok() { return true; } }");
    let whole = from_files(&[grammar, base, root]);
    assert_eq!(whole.verdicts(), ["runs"]);
    assert_eq!((&*whole.parser().class, whole.code.lexer.has_code), ("a.b.TParser", false));

    for (root, reason) in [
        ("", "msll found no Java source of `Root`"),
        ("class Root {}", "`Base` does not extend ANTLR's `Parser`"),
        ("class Root extends Base {}", "`Base` does not extend ANTLR's `Parser`"),
        ("class Root {\n int = ; }", "msll cannot read Root.java:2:"),
    ] {
        let broken = from_files(&[grammar, base, ("Root.java", root)]);
        let given = &broken.code.skipped[&Piece::BaseClass(Side::Parser)].reason;
        assert!(given.starts_with(reason) && !broken.code.has_code(), "{given}");
    }
}

#[test]
fn a_lexer_grammars_base_class_is_not_the_parsers() {
    let generated = from_files(&[
        ("L.g4", "lexer grammar L; options { superClass = Base; } A : 'a' ;"),
        ("Base.java", "import org.antlr.v4.runtime.Lexer; class Base extends Lexer {}"),
    ]);
    assert!(generated.code.lexer.has_code && generated.code.skipped.is_empty());
}

#[test]
fn named_actions_go_where_antlr_puts_them() {
    let generated = from_files(&[
        (
            "T.g4",
            "grammar T; import I; @header { package p; import q.R; }
             @parser::members { int own; } s : i {own++;} ;",
        ),
        ("I.g4", "grammar I; @members { int joined; } @lexer::members { int lexing; } i : 'i' ;"),
    ]);
    let words = |class: &Recognizer| {
        ["import q.R;", "int own", "int joined", "int lexing"].map(|it| class.text.contains(it))
    };
    assert_eq!(words(generated.parser()), [true, true, true, false]);
    assert_eq!(words(&generated.code.lexer), [true, false, false, true]);
    assert_eq!(generated.code.lexer.class, "p.TLexer");
}

#[test]
fn implicit_labels_are_filled_as_in_antlr() {
    let generated = combined(
        "s : x=ID ys+=ID ID (ID | N) z=(ID | N) w=t t {Object o = $ID, p = $t.ctx;} | ID t ;
         t : N ; ID : 'a' ; N : '1' ;",
    );
    assert_eq!(generated.labels(), "ID:x ID:ID,ys ID:ID ID:z N:z t:t,w t:t");
}

#[test]
fn a_left_operand_gets_only_its_written_label() {
    let generated = combined("e : l=e '+' e {Object o = $e.ctx;} # Add | '-' e # Neg | 'a' # A ;");
    let add = &generated.code.rules.raw[0].alts[0];
    assert_eq!(add.left_operand.iter().map(|label| &label.field).collect::<Vec<_>>(), ["l"]);
    assert_eq!(add.context.as_ref().unwrap().name, "TParser.AddContext");
    assert_eq!(generated.labels(), "e:e e:e");
}

#[test]
fn contexts_are_needed_only_if_code_can_see_them() {
    for (rules, expected) in [
        ("s : x='a' {consume();} ;", false),
        ("s : x='a' {Object o = $x;} ;", true),
        ("s locals [int n] : 'a' {consume();} ;", true),
        ("s : 'a' {getContext();} ;", true),
        ("s : 'a' {t().getText();} ; t : 'b' ;", true),
        ("s : 'a' {consume(); /* t() needs no Context */} ; t : 'b' ;", false),
    ] {
        assert_eq!(combined(rules).code.uses_contexts, expected, "{rules}");
    }
}

#[test]
fn the_text_leads_back_to_the_grammar() {
    let generated = combined("s : x='a' {String é = \"\\$\" + $x.text + tail;} ;");
    let parser = generated.parser();
    let source_of = |java: &str| {
        let span = parser.span_at(parser.text.find(java).unwrap())?;
        Some(generated.model.sources.text(span))
    };
    assert_eq!(source_of("tail"), Some("tail"));
    assert_eq!(source_of("getText"), Some("$x.text"));
    assert_eq!(source_of("switch"), None);
}

#[test]
fn a_parser_class() {
    let generated = combined(
        "s[int n] returns [int v = 3] locals [if: String]
           @init { int seen = n; } @after { $ctx.class_().get(0).ID(); }
           : (class[$n + 1] { int k = $class.ctx.depth(); })+ {$v > 0}? { $s::v = seen; }
           | names+=ID* ID { $if = $text + $ID.int; } ;
         class[int m] : ID # One | ID ID # Two | '\\\\' # Two ;
         ID : 'a' ;",
    );
    insta::with_settings!({ snapshot_path => "../../../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("generated_parser", generated.parser().text);
    });
}
