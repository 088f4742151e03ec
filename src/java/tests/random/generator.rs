//! Expands the forms of `forms.txt` into programs.

use rustc_hash::FxHashMap;

#[derive(Default)]
struct Forms {
    all: Vec<&'static str>,
    /// How many of the first ones are shallow, if not all.
    shallow: Option<usize>,
}

/// What the code at some place may use.
#[derive(Clone, Default)]
struct Scope {
    depth: usize,
    jumps: Vec<String>,
    counters: Vec<String>,
    /// There the locals, which are not final, are out of reach.
    is_in_closure: bool,
    is_in_arm: bool,
}

pub(super) struct Generator {
    forms: FxHashMap<&'static str, Forms>,
    random: fastrand::Rng,
    names: usize,
}

const LOCALS: [[&str; 3]; 15] = [
    ["byte", "lByte", "9"],
    ["short", "lShort", "-300"],
    ["char", "lChar", "'l'"],
    ["int", "lInt", "6"],
    ["long", "lLong", "-9"],
    ["float", "lFloat", "2.5f"],
    ["double", "lDouble", "0.3"],
    ["boolean", "lBoolean", "true"],
    ["String", "lText", "WORD"],
    ["Byte", "lByteBox", "5"],
    ["Character", "lCharBox", "127"],
    ["Integer", "lIntBox", "1000"],
    ["Long", "lLongBox", "-5L"],
    ["Double", "lDoubleBox", "2.0"],
    ["Boolean", "lBooleanBox", "false"],
];

/// The random parts of a subclass of `State`.
pub(super) struct Program {
    /// The parameter types of the overloads of `pick`.
    pub overloads: Vec<&'static str>,
    pub statements: String,
}

impl Program {
    pub(super) fn class(&self, name: &str) -> String {
        let overload = |ty: &&str| format!("static String pick({ty} x) {{ return \"{ty}\"; }}\n");
        let overloads: String = self.overloads.iter().map(overload).collect();
        let locals = LOCALS.map(|[ty, name, value]| format!("{ty} {name} = {value};")).join(" ");
        let names = LOCALS.map(|[_, name, _]| name).join(", ");
        let statements = &self.statements;
        format!(
            "class {name} extends State {{\n{overloads}void run() {{ {locals}
             try {{\n{statements}\n}} finally {{ logAll({names}); }} }} }}\n"
        )
    }
}

impl Generator {
    pub(super) fn new() -> Generator {
        let mut forms: FxHashMap<_, Forms> = FxHashMap::default();
        let mut name = "";
        for line in include_str!("forms.txt").lines() {
            if let Some(form) = line.strip_prefix("    ") {
                forms.entry(name).or_default().all.push(form);
            } else if line == "  deep:" {
                let own = forms.entry(name).or_default();
                own.shallow = Some(own.all.len());
            } else if let Some(heading) = line.strip_suffix(':') {
                name = heading;
            }
        }
        Generator { forms, random: fastrand::Rng::with_seed(0), names: 0 }
    }

    /// Programs come in all sizes, so that the smallest that fails is small.
    pub(super) fn program(&mut self, seed: u64) -> Program {
        self.random.seed(seed);
        self.names = 0;
        let depth = self.random.usize(1..7);
        let scope = Scope { depth, jumps: vec!["return;".to_owned()], ..Scope::default() };
        Program { overloads: self.overloads(), statements: self.symbol("block", 0, &scope) }
    }

    /// For any number, exactly one of these is the most specific that applies.
    fn overloads(&mut self) -> Vec<&'static str> {
        let optional =
            ["byte", "short", "char", "int", "long", "float", "Integer", "Long", "Number"];
        let mut types: Vec<_> = optional.into_iter().filter(|_| self.random.u8(..3) == 0).collect();
        types.extend(self.random.choice(["Object", "double", "Object...", "double..."]));
        types
    }

    fn expand(&mut self, form: &str, scope: &Scope) -> String {
        self.names += 1;
        let number = self.names;
        let mut text = String::new();
        for (index, part) in form.split(['«', '»']).enumerate() {
            if index % 2 == 0 {
                text += &part.replace('#', &number.to_string());
            } else {
                text += &self.symbol(part, number, scope);
            }
        }
        text
    }

    /// `number` is the `#` of the form that holds the symbol.
    fn symbol(&mut self, name: &str, number: usize, scope: &Scope) -> String {
        let mut inner = scope.clone();
        let defined = match name {
            "at" => {
                let local = if scope.is_in_closure { "f" } else { "l" };
                return self.one_of(&[local, local, local, "f", "s", "self().f"], "");
            }
            "counter" => return self.one_of(&scope.counters, "1"),
            "jump" if self.random.u8(..4) == 0 => return THROW.to_owned(),
            "jump" => return self.one_of(&scope.jumps, THROW),
            "loopBlock" => {
                inner.counters.push(format!("n{number}"));
                for jump in ["break", "continue"] {
                    inner.jumps.extend([format!("{jump};"), format!("{jump} l{number};")]);
                }
                "block"
            }
            "switchBlock" => {
                inner.jumps.push("break;".to_owned());
                "block"
            }
            "lambdaBlock" | "lambdaInt" => {
                inner.is_in_closure = true;
                inner.jumps = vec!["return 9;".to_owned()];
                inner.counters.clear();
                if name == "lambdaInt" { "int" } else { "block" }
            }
            _ => {
                inner.is_in_arm |= name.starts_with("arm ");
                name.trim_start_matches("arm ")
            }
        };
        let forms = &self.forms[defined];
        let count = match forms.shallow {
            Some(shallow) if scope.depth == 0 => shallow,
            _ => forms.all.len(),
        };
        let choice = self.random.usize(..count);
        let form = forms.all[choice];
        if inner.is_in_arm && form.starts_with("erased ") {
            return self.symbol(name, number, scope);
        }
        if forms.shallow.is_some_and(|shallow| choice >= shallow) {
            inner.depth -= 1;
        }
        self.expand(form.trim_start_matches("erased "), &inner)
    }

    fn one_of(&mut self, texts: &[impl AsRef<str>], otherwise: &str) -> String {
        self.random.choice(texts).map_or(otherwise, AsRef::as_ref).to_owned()
    }
}

const THROW: &str = "throw new IllegalStateException();";
