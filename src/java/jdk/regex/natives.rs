//! The natives of `Pattern` and `Matcher`, and those of `String` that take a pattern.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::search::{Match, Program, Subject};
use super::translate::{Mode, Refusal, translate};
use crate::java::abort::{Abort, Outcome};
use crate::java::jdk::strings::slice;
use crate::java::jdk::support::{
    Natives, VALUE_BYTES, as_string, boolean, int, non_null, position, spend, state, text, units,
};
use crate::java::value::{Primitive, Value};
use crate::java::vm::Vm;

pub(crate) const STRING: Natives = &[
    ("matches", |vm, this, arguments| {
        let pattern = Pattern::new(vm, arguments[0], 0, Mode::Whole)?;
        boolean(pattern.search(vm, this, &mut Subject::default(), 0)?.is_some())
    }),
    ("split", |vm, this, arguments| {
        let pattern = Pattern::new(vm, arguments[0], 0, Mode::Find)?;
        split(vm, &pattern, this, arguments.get(1).map_or(0, |limit| limit.as_int()))
    }),
    ("replaceAll", replace_all),
];

/// The first two arguments of each are the pattern and its flags.
pub(crate) const PATTERN: Natives = &[
    ("$groupCount", |vm, _, arguments| group_count(vm, arguments)),
    ("$groupCountIfRunnable", |vm, _, arguments| match group_count(vm, arguments) {
        Err(Abort::Unsupported(_)) => Ok(Value::Int(-1)),
        other => other,
    }),
    ("$groupNamed", |vm, _, arguments| {
        let program = Pattern::of(vm, arguments, Mode::Find)?.program;
        let name = Some(text(vm, arguments[2])?);
        position(program.translation.groups.iter().position(|group| group.name == name))
    }),
    ("$split", |vm, _, arguments| {
        let pattern = Pattern::of(vm, arguments, Mode::Find)?;
        let input = as_string(vm, arguments[2])?;
        split(vm, &pattern, input, arguments[3].as_int())
    }),
];

pub(crate) const MATCHER: Natives = &[("$search", search)];

const MAX_PATTERN_UNITS: usize = 1 << 14;
const MAX_CACHED_PATTERNS: usize = 128;
/// Enough for a look at the clock.
const MAX_SPENT_STEPS: usize = 1 << 16;

struct Cached {
    flags: i32,
    mode: Mode,
    program: Rc<Program>,
}

thread_local! {
    /// Outlives the heap, since each input compiles the same patterns.
    static CACHE: RefCell<FxHashMap<Vec<u16>, Vec<Cached>>> = RefCell::default();
}

struct Pattern {
    source: Value,
    program: Rc<Program>,
}

impl Pattern {
    fn of(vm: &mut Vm, arguments: &[Value], mode: Mode) -> Outcome<Pattern> {
        Pattern::new(vm, arguments[0], arguments[1].as_int(), mode)
    }

    fn new(vm: &mut Vm, source: Value, flags: i32, mode: Mode) -> Outcome<Pattern> {
        let source = as_string(vm, source)?;
        let cached = CACHE.with_borrow(|cache| {
            let mut entries = cache.get(units(vm, source))?.iter();
            let entry = entries.find(|entry| entry.flags == flags && entry.mode == mode)?;
            Some(Rc::clone(&entry.program))
        });
        if let Some(program) = cached {
            return Ok(Pattern { source, program });
        }
        spend(vm, MAX_SPENT_STEPS)?;
        let program = Rc::new(compile(vm, source, flags, mode)?);
        CACHE.with_borrow_mut(|cache| {
            if cache.values().map(Vec::len).sum::<usize>() >= MAX_CACHED_PATTERNS {
                cache.clear();
            }
            let entry = Cached { flags, mode, program: Rc::clone(&program) };
            cache.entry(units(vm, source).to_vec()).or_default().push(entry);
        });
        Ok(Pattern { source, program })
    }

    fn search(
        &self,
        vm: &mut Vm,
        input: Value,
        subject: &mut Subject,
        from: usize,
    ) -> Outcome<Option<Match>> {
        let rest = units(vm, input).len().saturating_sub(from);
        spend(vm, rest.saturating_mul(self.program.weight).min(MAX_SPENT_STEPS))?;
        let found = self.program.search(units(vm, input), subject, from);
        found.map_err(|what| unsupported(vm, self.source, what))
    }
}

fn group_count(vm: &mut Vm, arguments: &[Value]) -> Outcome {
    int(Pattern::of(vm, arguments, Mode::Find)?.program.translation.groups.len() - 1)
}

fn compile(vm: &mut Vm, source: Value, flags: i32, mode: Mode) -> Outcome<Program> {
    if units(vm, source).len() > MAX_PATTERN_UNITS {
        return Err(unsupported(vm, source, "so large a pattern"));
    }
    let Ok(pattern) = String::from_utf16(units(vm, source)) else {
        return Err(unsupported(vm, source, "half a surrogate pair"));
    };
    match translate(&pattern, flags, mode) {
        Ok(translation) => Ok(Program::new(translation, mode)),
        Err(Refusal::Unsupported(what)) => Err(unsupported(vm, source, what)),
        Err(Refusal::Invalid(message)) => {
            let class = "java.util.regex.PatternSyntaxException";
            Err(vm.throw(class, &format!("{message}: {pattern}")))
        }
    }
}

fn unsupported(vm: &Vm, source: Value, what: &str) -> Abort {
    const SHOWN_UNITS: usize = 60;
    let source = units(vm, source);
    let shown = String::from_utf16_lossy(&source[..source.len().min(SHOWN_UNITS)]);
    let cut = if source.len() > SHOWN_UNITS { "…" } else { "" };
    let shown = shown.replace('\n', r"\n").replace('\r', r"\r");
    vm.unsupported(format!("the pattern `{shown}{cut}` cannot be run with {what}"))
}

/// Where `Matcher.find` goes on after a match.
fn resume_at(found: &Match) -> usize {
    found.whole.end + usize::from(found.whole.is_empty())
}

/// `$search(regex, flags, mode, input, from, isNewInput)` gives the bounds of every group, or null.
fn search(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let modes = [Mode::Prefix, Mode::Whole];
    let mode = modes.into_iter().find(|&mode| mode as i32 == arguments[2].as_int());
    let pattern = Pattern::of(vm, arguments, mode.unwrap_or(Mode::Find))?;
    let mut subject = std::mem::take(state::<Subject>(vm, this)?);
    if arguments[5].as_bool() {
        subject = Subject::default();
    }
    let paid = subject.bytes();
    let found = pattern.search(vm, arguments[3], &mut subject, arguments[4].as_int() as usize)?;
    vm.charge(subject.bytes() - paid)?;
    *state(vm, this)? = subject;
    let Some(found) = found else { return Ok(Value::Null) };
    let groups = std::iter::once(Some(found.whole)).chain(found.groups);
    let bounds =
        groups.flat_map(|group| group.map_or([-1; 2], |at| [at.start as i32, at.end as i32]));
    Ok(vm.new_array(Primitive::Int, bounds.map(Value::Int).collect())?.into())
}

fn split(vm: &mut Vm, pattern: &Pattern, input: Value, limit: i32) -> Outcome {
    let mut subject = Subject::default();
    let mut parts = Vec::new();
    let mut start = 0;
    let mut from = 0;
    while limit <= 0 || parts.len() + 1 < limit as usize {
        let Some(found) = pattern.search(vm, input, &mut subject, from)? else { break };
        from = resume_at(&found);
        // An empty match at the start makes no empty part.
        if found.whole.end > 0 {
            vm.charge(VALUE_BYTES)?;
            parts.push(slice(vm, input, start..found.whole.start)?);
            start = found.whole.end;
        }
    }
    parts.push(slice(vm, input, start..units(vm, input).len())?);
    if limit == 0 && parts.len() > 1 {
        let last = parts.iter().rposition(|&part| !units(vm, part).is_empty());
        parts.truncate(last.map_or(0, |last| last + 1));
    }
    let sample = vm.call_named(input, "$noStrings", &[])?;
    let sample = non_null(vm, sample)?;
    Ok(vm.new_array_of(vm.class_of(sample), parts)?.into())
}

fn replace_all(vm: &mut Vm, this: Value, arguments: &[Value]) -> Outcome {
    let replacement = arguments[1];
    non_null(vm, replacement)?;
    if units(vm, replacement).iter().any(|&unit| matches!(u8::try_from(unit), Ok(b'$' | b'\\'))) {
        return vm.call_named(this, "$replaceWithGroups", arguments);
    }
    let pattern = Pattern::new(vm, arguments[0], 0, Mode::Find)?;
    let mut subject = Subject::default();
    let mut result = Vec::new();
    let mut copied = 0;
    let mut from = 0;
    while let Some(found) = pattern.search(vm, this, &mut subject, from)? {
        vm.charge(2 * units(vm, replacement).len())?;
        result.extend(&units(vm, this)[copied..found.whole.start]);
        result.extend(units(vm, replacement));
        copied = found.whole.end;
        from = resume_at(&found);
    }
    if from == 0 {
        return Ok(this);
    }
    result.extend(&units(vm, this)[copied..]);
    if result.is_empty() { vm.intern("") } else { vm.string_from_utf16(result) }
}
