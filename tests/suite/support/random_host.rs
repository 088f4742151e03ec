//! Random grammars whose Java keeps state, and inputs for them.
//!
//! Actions write what they see to a log, which ends up as the text of the last token and so in
//! the tree. Predicates only read, since how often they are asked is no part of their meaning.
//!
//! Neither `@init` nor an argument changes what a predicate reads. Java also asks a predicate in a
//! caller's choice that the tokens have settled, where msll asks it in its own rule only.

use fastrand::Rng;

const RULES: usize = 4;

const STATE: &str = r#"
    StringBuilder log = new StringBuilder();
    int n;
    void note(Object seen) { log.append(seen).append(';'); n = (n * 5 + log.length()) % 7; }"#;

const TOKENS: [[&str; 2]; 4] = [["A", "a"], ["B", "b"], ["C", "cd"], ["NUM", "12"]];

const LEXER_ACTIONS: [&str; 7] = [
    "",
    "{n++;}",
    "{note(getText());}",
    "{note(getCharPositionInLine() + \"/\" + _input.index() + \"/\" + _input.LA(1));}",
    "{note(_tokenStartCharIndex + \"/\" + getLine());}",
    "{setText(getText() + n);}",
    "{if (n == 6) { n = 0; setType(A); }}",
];

const LEXER_PREDICATES: [&str; 5] =
    ["", "{n % 2 == 0}?", "{getText().length() < 2}?", "{_input.LA(1) == ' '}?", "{n < 5}?"];

const TRIVIA: [&str; 5] =
    ["-> skip", "-> channel(HIDDEN)", "{skip();}", "{n++; setChannel(HIDDEN);}", "{n++;} -> skip"];

/// What any code of a rule may read.
const FACTS: [&str; 7] =
    ["n", "$value", "$count", "$depth", "_input.index()", "_input.LA(1)", "$start.getTokenIndex()"];

/// What only an action may read.
const SIGHTS: [&str; 11] = [
    "_ctx.depth()",
    "$ctx.toStringTree(this)",
    "$text",
    "$ctx.getText()",
    "$ctx.getChildCount()",
    "$ctx.stop",
    "_input.LT(-1)",
    "_input.LT(2).getText()",
    "getRuleInvocationStack()",
    "$ctx.getParent().getChildCount()",
    "local++",
];

/// The part of a grammar that decides its sentences.
enum Shape {
    Text(&'static str),
    Call(usize),
    Sequence(Vec<Shape>),
    Choice { alts: Vec<Shape>, times: std::ops::Range<usize> },
}

pub struct HostGrammar {
    pub text: String,
    rules: Vec<Shape>,
}

struct Writer<'a> {
    random: &'a mut Rng,
    text: String,
    rule: usize,
    labels: usize,
}

impl HostGrammar {
    pub fn new(random: &mut Rng) -> HostGrammar {
        let text = format!(
            "grammar T;\n@parser::members {{{STATE} }}\n@lexer::members {{{STATE} }}\n\
             s : (r0[n] {{note($r0.value);}})+ END \
             {{((CommonToken) $END).setText($END.text + log);}} EOF ;\n"
        );
        let mut writer = Writer { random, text, rule: 0, labels: 0 };
        let rules = (0..RULES).map(|rule| writer.rule(rule)).collect();
        writer.fixed_rules();
        writer.lexer();
        HostGrammar { text: writer.text, rules }
    }

    /// A sentence, unless a predicate or a lexer action objects.
    pub fn input(&self, random: &mut Rng) -> String {
        let mut input = String::new();
        for _ in 0..random.usize(1..3) {
            self.spell(&self.rules[0], random, &mut input);
        }
        input + "."
    }

    fn spell(&self, shape: &Shape, random: &mut Rng, input: &mut String) {
        match shape {
            Shape::Text(text) => {
                input.push_str(text);
                input.push(if random.u8(..6) == 0 { '\n' } else { ' ' });
            }
            Shape::Call(rule) => self.spell(&self.rules[*rule], random, input),
            Shape::Sequence(items) => items.iter().for_each(|item| self.spell(item, random, input)),
            Shape::Choice { alts, times } => {
                for _ in 0..random.usize(times.clone()) {
                    self.spell(&alts[random.usize(..alts.len())], random, input);
                }
            }
        }
    }
}

fn one_of(texts: &[&'static str], times: std::ops::Range<usize>) -> Shape {
    Shape::Choice { alts: texts.iter().map(|text| Shape::Text(text)).collect(), times }
}

impl Writer<'_> {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    fn write(&mut self, text: impl AsRef<str>) {
        self.text.push_str(text.as_ref());
        self.text.push(' ');
    }

    fn rule(&mut self, rule: usize) -> Shape {
        self.rule = rule;
        self.write(format!("r{rule}[int depth] returns [int value] locals [int count = 1]"));
        let init = self.pick(&["", "log.append($depth);", "$value = n;", "log.append($start);"]);
        self.write(format!("@init {{int local = depth; {init}}}"));
        let after = self.pick(&["", "note($text);", "note($stop);", "$value += local;"]);
        if !after.is_empty() {
            self.write(format!("@after {{{after}}}"));
        }
        let is_labelled = self.random.u8(..3) == 0;
        let mut alts = Vec::new();
        for alt in 0..self.random.usize(1..4) {
            self.write(if alt == 0 { "\n  :" } else { "\n  |" });
            alts.push(self.sequence(2, Vec::new()));
            if is_labelled {
                self.write(format!("# R{rule}Alt{alt}"));
            }
        }
        self.write(";");
        if self.random.u8(..5) == 0 {
            self.write("finally {note($count);}");
        }
        self.text.push('\n');
        Shape::Choice { alts, times: 1..2 }
    }

    /// Never matches the empty text. `sights` holds the attributes of the labels that are set.
    fn sequence(&mut self, depth: usize, mut sights: Vec<String>) -> Shape {
        let mut items = Vec::new();
        for index in 0..self.random.usize(1..4) {
            if self.random.u8(..6) == 0 {
                self.action(&sights);
            }
            if self.random.u8(..if index == 0 { 3 } else { 20 }) == 0 {
                self.predicate();
            }
            items.push(match self.random.u8(..8) {
                0 | 1 if index > 0 && depth > 0 => self.block(depth - 1, &sights),
                2 if index > 0 => self.fixed_call("maybe[n]", one_of(&["a"], 0..2), &mut sights),
                3 => {
                    let rest = one_of(&["+ 1", "* 2", "+ - 3", "^ 2", "!"], 0..4);
                    self.fixed_call(
                        "sum",
                        Shape::Sequence(vec![Shape::Text("4"), rest]),
                        &mut sights,
                    )
                }
                4 | 5 if self.rule + 1 < RULES => self.call(&mut sights),
                _ => self.token(&mut sights),
            });
            if self.random.bool() {
                self.action(&sights);
            }
        }
        Shape::Sequence(items)
    }

    fn block(&mut self, depth: usize, sights: &[String]) -> Shape {
        let mut alts = Vec::new();
        for alt in 0..self.random.usize(1..3) {
            self.write(if alt == 0 { "(" } else { "|" });
            alts.push(self.sequence(depth, sights.to_vec()));
        }
        let close = self.pick(&[")", ")?", ")*", ")+", ")*?", ")??"]);
        self.write(close);
        let times = match close {
            ")" => 1..2,
            ")?" | ")??" => 0..2,
            ")+" => 1..3,
            _ => 0..3,
        };
        Shape::Choice { alts, times }
    }

    /// Writes an element with a label or without, and adds the `attributes` that it then has.
    fn element(&mut self, element: &str, attributes: &[&str], sights: &mut Vec<String>) {
        self.labels += 1;
        let label = format!("x{}", self.labels);
        let name = element.split('[').next().unwrap();
        let holder = match self.random.u8(..3) {
            0 => {
                self.write(format!("{label}+={element}"));
                return sights.push(format!("${label}.size()"));
            }
            1 if !name.starts_with('(') => {
                self.write(element);
                name
            }
            _ => {
                self.write(format!("{label}={element}"));
                &label
            }
        };
        sights.extend(attributes.iter().map(|attribute| format!("${holder}.{attribute}")));
    }

    fn token(&mut self, sights: &mut Vec<String>) -> Shape {
        let [name, text] = self.pick(&TOKENS);
        let element = if self.random.u8(..4) == 0 { &format!("({name} | '!')") } else { name };
        self.element(element, &["text", "type", "line", "pos", "index"], sights);
        Shape::Text(text)
    }

    fn call(&mut self, sights: &mut Vec<String>) -> Shape {
        let callee = self.random.usize(self.rule + 1..RULES);
        let argument = self.pick(&["$depth + 1", "local++", "$count", "local", "_input.index()"]);
        self.fixed_call(&format!("r{callee}[{argument}]"), Shape::Call(callee), sights)
    }

    fn fixed_call(&mut self, call: &str, shape: Shape, sights: &mut Vec<String>) -> Shape {
        self.element(call, &["value", "text", "start", "stop", "ctx.getChildCount()"], sights);
        shape
    }

    fn action(&mut self, sights: &[String]) {
        let fact = self.pick(&FACTS);
        let code = match self.random.u8(..6) {
            0 => format!("$value += {fact};"),
            1 => format!("$count = {fact} + local;"),
            2 => format!("note({fact});"),
            3..5 if !sights.is_empty() => {
                format!("note({});", sights[self.random.usize(..sights.len())])
            }
            _ => format!("note({});", self.pick(&SIGHTS)),
        };
        self.write(format!("{{{code}}}"));
    }

    fn predicate(&mut self) {
        let fact = self.pick(&FACTS);
        let test = self.pick(&["% 2 == 0", "% 3 != 0", "!= 2", "% 4 != 1"]);
        self.write(format!("{{{fact} {test}}}?"));
    }

    /// A rule that can be empty, and a left-recursive one.
    fn fixed_rules(&mut self) {
        let guard = self.pick(&["", "{$depth > 1}?", "{n != 3}?"]);
        self.write(format!(
            "maybe[int depth] returns [int value] @after {{note($stop);}} \
             : {guard} A {{$value = $depth;}} | {{note($text);}} ;\n"
        ));
        self.write("sum returns [int value]");
        let code = self.pick(&["", "@init {log.append(_input.index());}", "@after {note($text);}"]);
        self.write(code);
        let guard = self.pick(&["", "", "{n != 1}?"]);
        let mut alts = [
            "<assoc=right> sum '^' right=sum {$value = $right.value + n; note($ctx.getChildCount());}",
            "'-' sum {$value = -$sum.value; note($sum.text);}",
            "left=sum '*' right=sum {$value = $left.value * $right.value; note($left.text);}",
            &format!(
                "left=sum {guard} op='+' sum {{$value = $left.value + $op.pos; note($text);}}"
            ),
            "operand=sum '!' {$value = $operand.value + 1; note($operand.stop);}",
            "NUM {$value = $NUM.int; note(_ctx.depth());}",
        ];
        self.random.shuffle(&mut alts);
        let is_labelled = self.random.bool();
        for (index, alt) in alts.iter().enumerate() {
            self.write(if index == 0 { "\n  :" } else { "\n  |" });
            self.write(alt);
            if is_labelled {
                self.write(format!("# Sum{index}"));
            }
        }
        self.write(";\n");
    }

    fn lexer(&mut self) {
        for rule in
            ["A : 'a' @", "B : 'b' ? @ | 'b' @", "C : 'c' @ 'd' ? @ | 'cd'", "NUM : [0-9]+ @"]
        {
            for word in rule.split(' ') {
                let text = match word {
                    "@" => self.pick(&LEXER_ACTIONS),
                    "?" => self.pick(&LEXER_PREDICATES),
                    _ => word,
                };
                self.write(text);
            }
            self.write(";\n");
        }
        let trivia = self.pick(&TRIVIA);
        self.write(format!("END : '.' {{setText(log + \"|\");}} ;\nSPACE : [ \\n] {trivia} ;\n"));
    }
}
