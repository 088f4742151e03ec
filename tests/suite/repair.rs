//! What a repair of left recursion keeps: precedence, levels and comments.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Range;

use fastrand::Rng;
use msll::{Grammar, Node, Parser};

use crate::support::{folder, msll_in, outcome, parser, seeds};

const CALCULATOR: &str = "
s : expr EOF ;
expr : expr '*' expr | expr '+' expr | '-' expr | primary ;
primary : ID | '(' expr ')' | member | call ;
member : expr '.' ID ;
call : expr '(' expr? ')' ;";

const LADDER: &str = "
s : expr EOF ;
expr : cmp | expr 'or' cmp ;
cmp : sum | sum '<' sum ;
sum : term ('+' term)* ;
term : factor | term '*' factor ;
factor : primary | '-' factor ;
primary : ID | '(' expr ')' | field ;
field : expr '.' ID ;";

fn text_of(rules: &str) -> String {
    format!("grammar T;\n{rules}\nID : [a-z]+ ;\nWS : ' ' -> skip ;\n")
}

fn load(text: &str) -> Grammar {
    Grammar::from_text("T.g4", text).unwrap()
}

fn export(text: &str) -> String {
    let export = load(text).export().unwrap_or_else(|error| panic!("{text}\n{error}"));
    export.files()[0].text().to_owned()
}

/// The text with braces around each node that has several children.
fn braced(node: Node) -> String {
    let children: Vec<String> = node.children().map(braced).collect();
    match &children[..] {
        [] => node.text().to_owned(),
        [only] => only.clone(),
        several => format!("{{{}}}", several.concat()),
    }
}

/// Each case is an input with braces around its groups, which original and export must both make.
fn assert_groups(rules: &str, cases: &[&str]) {
    let original = text_of(rules);
    for text in [export(&original), original] {
        let mut parser = load(&text).parser().unwrap();
        for case in cases {
            let parse = parser.parse(&case.replace(['{', '}'], ""));
            let root = parse.tree().unwrap_or_else(|| panic!("`{case}` is rejected by\n{text}"));
            assert_eq!(braced(root.children().next().unwrap()), case.replace(' ', ""), "{text}");
        }
    }
}

#[test]
fn suffixes_of_an_operand_rule_bind_tightest() {
    let cases = ["{a+{f(x)}}", "{-{a.b}}", "{{a*{{b.c}()}}+d}"];
    assert_groups(CALCULATOR, &cases);
    assert!(export(&text_of(CALCULATOR)).contains(
        "| primary ;\nprimary : ID | '(' expr ')' | primary '.' ID | primary '(' expr? ')' ;\nID"
    ));
    // With a second user, `primary` must keep its language.
    assert_groups(&format!("{CALCULATOR} target : primary '=' ;"), &cases);
}

#[test]
fn a_ladder_keeps_its_levels_and_its_language() {
    assert_groups(LADDER, &["{{a*b}+c}", "{a+{b.x}+c}", "{a or {{b.x}<{-{{c.y}.z}}}}"]);
    let text = export(&text_of(LADDER));
    assert!(text.contains("sum : term ('+' term)* ;\nterm : factor | term '*' factor ;\n"));
    assert!(text.lines().all(|line| line.len() <= 100), "{text}");
    let mut parser = load(&text).parser().unwrap();
    assert!(parser.parse("a<b.x<c").tree().is_some());
    assert!(parser.parse("a<b<c").tree().is_none());
}

#[test]
fn a_labelled_ladder_keeps_its_labels() {
    let rules = "
        s : expr EOF ;
        expr : cmp # Plain | l=expr op=('or' | 'xor') r=cmp # Or ;
        cmp : primary # Single | l=primary '<' r=primary # Less ;
        primary : ID # Name | field # Access ;
        field : object=expr '.' name=ID ;";
    assert_groups(rules, &["{a or {{b.x}<{c.y}}}"]);
    let text = export(&text_of(rules));
    assert!(text.contains("object=primary '.' name=ID # Access"), "{text}");
    assert!(text.contains("l=primary '<' r=primary # Less"), "{text}");
}

#[test]
fn casts_assignments_and_right_associative_levels_group_as_in_c() {
    let rules = "
        s : expr EOF ;
        expr : cond | unary '=' expr ;
        cond : add ('?' expr ':' cond)? ;
        add : power | add '+' power ;
        power : cast | cast '^' power ;
        cast : unary | '(' 'int' ')' cast ;
        unary : postfix | '-' cast ;
        postfix : ID | call | index | postfix '!' ;
        call : expr '(' ')' ;
        index : expr '[' expr ']' ;";
    let cases =
        ["{{a[i]}={b={c+{f()}}}}", "{(int){-{{f()}!}}}", "{{a^{b^{c[i]}}}+d}", "{a?b:{c?d:{f()}}}"];
    assert_groups(rules, &cases);
}

#[test]
fn operators_with_rules_of_their_own_keep_their_places() {
    let rules = "
        s : e EOF ;
        e : cast # C | add # A | test # T | assign # S | call # K | ID # V ;
        cast : '(' 'int' ')' e ;
        add : e '+' e ;
        test : e 'is' 'null' ;
        assign : <assoc=right> e '=' e ;
        call : e '(' ')' ;";
    assert_groups(rules, &["{{(int){f()}}+b}", "{{a+b} is null}", "{a={b={c+{f()}}}}"]);
}

#[test]
fn the_tree_of_the_original_has_the_written_rules() {
    assert_eq!(
        outcome(&mut parser(CALCULATOR), "-a.b"),
        "(s (expr - (expr (primary (member (expr (primary a)) . b)))) <EOF>)"
    );
}

#[test]
fn comments_move_with_their_alternatives() {
    let rules = "s : e EOF ;
e
  : e '+' e # Sum // loosest
  // a name
  | ID # Name
  | tail # Suffix
  ;
/** What can follow. */
tail
  : e '.' ID // member
  /* call */
  | e '(' ')'
  ; // of anything";
    let wanted = "s : e EOF ;
e
  /** What can follow. */
  : e '.' ID # Suffix // member
  /* call */
  // of anything
  | e '(' ')' # Suffix
  | e '+' e # Sum // loosest
  // a name
  | ID # Name
  ;";
    assert_eq!(export(&text_of(rules)), text_of(wanted));
}

#[test]
fn a_chosen_reading_is_shown_by_check_export_and_parse() {
    let lua = "s : prefix EOF ; prefix : var | call ; var : ID | prefix '.' ID ;
        call : prefix '(' ')' ;";
    let folder = folder(&[
        ("calc/T.g4", &text_of(CALCULATOR)),
        ("ladder/T.g4", &text_of(LADDER)),
        ("lua/T.g4", &text_of(lua)),
    ]);
    let run = |line: &str, input| msll_in(&folder, line, input).to_string();
    for command in ["check", "export"] {
        let shown = run(&format!("{command} calc/T.g4"), "");
        assert!(shown.contains("`a * a . a` as `a * (a . a)`, not as `(a * a) . a`"), "{shown}");
        assert!(!run(&format!("{command} lua/T.g4"), "").contains("two readings"));
    }
    let shown = run("parse calc/T.g4 - --ambiguities", "a + f(x)");
    assert!(shown.contains("read a + (f(x))") && shown.contains("is (a + f)(x)"), "{shown}");
    assert!(run("parse ladder/T.g4 - --ambiguities", "a+b.x+c").contains("is (a+b).x"));
    assert!(!run("parse calc/T.g4 - --ambiguities", "f(x) + a * b").contains("two readings"));
}

/// Rules named by capitals, `A` first. Any other character is a token.
struct Rules(BTreeMap<char, Vec<String>>);

/// The stretches of several tokens that are nodes.
type Groups = BTreeSet<(usize, usize)>;

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let element = |c: char| if c.is_uppercase() { format!("r{c} ") } else { format!("'{c}' ") };
        writeln!(f, "grammar T;\ns : rA EOF ;")?;
        for (name, alts) in &self.0 {
            let alts: Vec<String> =
                alts.iter().map(|alt| alt.chars().map(element).collect()).collect();
            writeln!(f, "r{name} : {};", alts.join("| "))?;
        }
        Ok(())
    }
}

impl Rules {
    /// Up to four levels above the operand rule `P`, whose suffix `Q` starts with `target`.
    fn ladder(random: &mut Rng, target: char) -> Rules {
        let names: Vec<char> = "ABCD".chars().take(random.usize(1..=4)).chain(['P']).collect();
        let mut rules = BTreeMap::new();
        for (at, mark) in "+*<^".chars().take(names.len() - 1).enumerate() {
            let (own, next) = (names[at], names[at + 1]);
            let operator = match random.u8(..12) {
                0..3 => format!("{own}{mark}{next}"),
                3 => format!("{next}{mark}{own}"),
                4 | 5 => format!("{next}{mark}{next}"),
                6 | 7 => format!("{mark}{own}"),
                8 => format!("{own}{mark}"),
                9 => format!("{}{mark}{own}", names[random.usize(at + 1..names.len())]),
                10 => format!("{next}{mark}{}", names[at.saturating_sub(1)]),
                _ => format!("{mark}{next}"),
            };
            let mut alts = vec![next.to_string(), operator];
            random.shuffle(&mut alts);
            rules.insert(own, alts);
        }
        let mut operands = vec!["a".to_owned(), "Q".to_owned()];
        if random.bool() {
            operands.push("P?".to_owned());
        }
        if random.u8(..4) == 0 {
            operands.push(format!("[{}]", names[random.usize(..names.len())]));
        }
        random.shuffle(&mut operands);
        rules.insert('P', operands);
        rules.insert('Q', vec![format!("{target}!")]);
        Rules(rules)
    }

    /// As specifications write `prefixexp` or `Primary`: each suffix has a rule, under one of two.
    fn suffix_family(random: &mut Rng) -> Rules {
        let mut rules = BTreeMap::from([
            ('A', vec![["A+B", "B+A"][random.usize(..2)].to_owned(), "B".to_owned()]),
            ('B', vec!["C".to_owned(), "n".to_owned()]),
            ('C', vec!["a".to_owned()]),
        ]);
        // Where the suffixes differ in both, one must follow another in a single alternative.
        let shared = ['B', 'C'][random.usize(..2)];
        let shares_operand = random.bool();
        for (name, tail) in [('D', "!"), ('E', "[A]"), ('F', ".a")] {
            let own = ['B', 'C'][random.usize(..2)];
            let (operand, user) = if shares_operand { (shared, own) } else { (own, shared) };
            rules.insert(name, vec![format!("{operand}{tail}")]);
            rules.get_mut(&user).unwrap().push(name.to_string());
        }
        rules.values_mut().for_each(|alts| random.shuffle(alts));
        Rules(rules)
    }

    /// Whether one operator's left operand skips a level and another's right operand is looser than
    /// itself. Choosing the first can then force a suffix to take in the second.
    fn has_crossing_operands(&self) -> bool {
        let depth = |symbol: Option<char>| self.0.keys().position(|&name| Some(name) == symbol);
        let alts = || {
            self.0.values().enumerate().flat_map(|(at, alts)| alts.iter().map(move |alt| (at, alt)))
        };
        alts().any(|(at, alt)| depth(alt.chars().next()) > Some(at + 1))
            && alts().any(|(at, alt)| depth(alt.chars().last()).is_some_and(|right| right < at))
    }

    /// A sentence of at most nine tokens, or one with a token missing.
    fn input(&self, random: &mut Rng) -> String {
        let mut text = "A".to_owned();
        while let Some(at) = text.find(char::is_uppercase) {
            let alts = &self.0[&char::from(text.as_bytes()[at])];
            text.replace_range(at..=at, &alts[random.usize(..alts.len())]);
            if text.len() > 9 {
                text = "A".to_owned();
            }
        }
        if text.len() > 1 && random.u8(..3) == 0 {
            text.remove(random.usize(..text.len()));
        }
        text
    }

    /// The groups of every derivation, by brute force.
    fn readings(&self, input: &str) -> BTreeSet<Groups> {
        self.derive("A", input.as_bytes(), 0..input.len(), &mut BTreeMap::new())
    }

    fn derive<'a>(
        &'a self,
        symbols: &'a str,
        input: &[u8],
        range: Range<usize>,
        known: &mut BTreeMap<(&'a str, usize, usize), BTreeSet<Groups>>,
    ) -> BTreeSet<Groups> {
        let Range { start, end } = range;
        if let Some(found) = known.get(&(symbols, start, end)) {
            return found.clone();
        }
        let mut found = BTreeSet::new();
        if symbols.len() > 1 {
            for middle in start + 1..end {
                for first in self.derive(&symbols[..1], input, start..middle, known) {
                    let rests = self.derive(&symbols[1..], input, middle..end, known);
                    found.extend(rests.iter().map(|rest| &first | rest));
                }
            }
        } else if let Some(alts) = self.0.get(&char::from(symbols.as_bytes()[0])) {
            for alt in alts {
                for mut groups in self.derive(alt, input, start..end, known) {
                    groups.extend((end - start > 1).then_some((start, end)));
                    found.insert(groups);
                }
            }
        } else if &input[range] == symbols.as_bytes() {
            found.insert(Groups::new());
        }
        known.insert((symbols, start, end), found.clone());
        found
    }
}

fn groups(parser: &mut Parser, input: &str) -> Option<Groups> {
    let parse = parser.parse(input);
    let ranges = parse.tree()?.descendants().map(|node| node.range());
    Some(ranges.filter(|range| range.len() > 1).map(|range| (range.start, range.end)).collect())
}

fn parsers(rules: &Rules) -> [Parser; 2] {
    let text = rules.to_string();
    [load(&text), load(&export(&text))].map(|grammar| grammar.parser().unwrap())
}

#[test]
fn an_unambiguous_grammar_is_exported_with_its_own_groups() {
    let mut accepted = 0;
    for seed in seeds(20) {
        let mut random = Rng::with_seed(seed);
        let rules = Rules::suffix_family(&mut random);
        let mut parsers = parsers(&rules);
        for _ in 0..30 {
            let input = rules.input(&mut random);
            let readings = rules.readings(&input);
            assert!(readings.len() <= 1, "seed {seed}, `{input}`\n{rules}");
            accepted += readings.len();
            for parser in &mut parsers {
                let found = groups(parser, &input);
                assert_eq!(found.as_ref(), readings.first(), "seed {seed}, `{input}`\n{rules}");
            }
        }
    }
    assert!(accepted > 300, "only {accepted} inputs were accepted");
}

#[test]
fn random_ladders_keep_their_language_and_bind_suffixes_tightest() {
    let mut contested = 0;
    for seed in seeds(40) {
        let mut random = Rng::with_seed(seed);
        let meant = Rules::ladder(&mut random.clone(), 'P');
        let rules = Rules::ladder(&mut random, 'A');
        let [mut original, mut exported] = parsers(&rules);
        // Levels of suffixes alone are no ladder: they are spelt out, and their tree is flatter.
        let has_right_operand = rules
            .0
            .values()
            .flatten()
            .any(|alt| alt.len() > 1 && alt.ends_with(char::is_uppercase));
        for _ in 0..40 {
            let input = rules.input(&mut random);
            let context = format!("seed {seed}, `{input}`\n{rules}");
            let readings = rules.readings(&input);
            let found = groups(&mut original, &input);
            let in_export = groups(&mut exported, &input);
            assert_eq!(found.is_some(), !readings.is_empty(), "{context}");
            assert_eq!(in_export.is_some(), found.is_some(), "{context}");
            let (Some(found), Some(in_export)) = (found, in_export) else { continue };
            assert!(readings.contains(&found) && in_export.is_subset(&found), "{context}");
            let tight = meant.readings(&input);
            if has_right_operand && !rules.has_crossing_operands() && !tight.is_empty() {
                assert!(tight.contains(&in_export), "{in_export:?} {context}");
                contested += usize::from(readings.len() > 1);
            }
        }
    }
    assert!(contested > 100, "only {contested} inputs had several readings");
}
