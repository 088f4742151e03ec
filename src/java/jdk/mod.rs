//! The part of Java's library that grammars use.
//!
//! The classes are Java files under `classes/`. The modules here hold their `native` methods, for
//! what needs Rust or is hot. A name that starts with `$` is ours and not Java's.
//!
//! Host code is not trusted. So no native panics, whatever its arguments, and one that allocates
//! or loops in proportion to them tells the limits first, with `Vm::charge` or `support::spend`.

mod arrays;
mod builders;
mod characters;
mod charsets;
mod deques;
mod disk;
mod exceptions;
mod lists;
mod maps;
mod numbers;
mod objects;
mod regex;
mod sources;
mod strings;
mod support;
mod system;
mod table;
#[cfg(test)]
mod tests;
mod unicode;

use super::vm::Vm;
pub(crate) use disk::read_file;
pub(crate) use lists::{list_items, list_push, new_list};
use support::Natives;

/// The qualified name and the text of each class.
pub(super) const SOURCES: [&[(&str, &str)]; 2] = [sources::FILES, exceptions::EXCEPTIONS];

const NATIVES: &[(&str, &[Natives])] = &[
    ("java.io.Disk", &[disk::DISK]),
    ("java.lang.Character", &[characters::CHARACTER]),
    ("java.lang.Class", &[objects::CLASS]),
    ("java.lang.Double", &[numbers::DOUBLE]),
    ("java.lang.Float", &[numbers::FLOAT]),
    ("java.lang.Long", &[numbers::LONG]),
    ("java.lang.Math", &[numbers::MATH]),
    ("java.lang.Object", &[objects::OBJECT]),
    ("java.lang.Record", &[objects::RECORD]),
    ("java.lang.String", &[strings::STRING, regex::STRING]),
    ("java.lang.StringBuilder", &[builders::STRING_BUILDER]),
    ("java.lang.System", &[system::SYSTEM, arrays::SYSTEM]),
    ("java.lang.reflect.Method", &[objects::METHOD]),
    ("java.nio.charset.Charset", &[charsets::CHARSET]),
    ("java.util.ArrayDeque", &[deques::BOTH, deques::ARRAY_DEQUE]),
    ("java.util.ArrayList", &[lists::ARRAY_LIST]),
    ("java.util.Arrays", &[arrays::ARRAYS]),
    ("java.util.FixedList", &[arrays::FIXED_LIST]),
    ("java.util.HashMap", &[maps::BOTH, maps::HASH_MAP]),
    ("java.util.HashSet", &[maps::BOTH, maps::HASH_SET]),
    ("java.util.LinkedList", &[deques::BOTH, deques::LINKED_LIST]),
    ("java.util.Objects", &[objects::OBJECTS]),
    ("java.util.Slots", &[maps::SLOTS]),
    ("java.util.Stack", &[lists::STACK]),
    ("java.util.regex.Matcher", &[regex::MATCHER]),
    ("java.util.regex.Pattern", &[regex::PATTERN]),
];

/// Gives the library's `native` methods their bodies.
pub(crate) fn install(vm: &mut Vm) {
    for (class, tables) in NATIVES {
        vm.register(class, &tables.concat());
    }
}
