//! An interpreter for Java source, which knows nothing of grammars.

mod abort;
mod classpath;
pub(crate) mod jdk;
mod sandbox;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod vm;

pub(crate) use abort::{Abort, Exceeded, Outcome, Place, Resource};
pub(crate) use classpath::{Classpath, Source, SourceId};
pub(crate) use sandbox::Sandbox;
pub(crate) use syntax::{
    SyntaxError, check_expression, check_members, check_statements, parse_unit,
};
pub(crate) use value::{ClassId, FieldId, MethodId, ObjectId, Primitive, Value};
pub(crate) use vm::Vm;

impl Classpath {
    /// A classpath that holds the JDK.
    pub(crate) fn new() -> Classpath {
        let mut classpath = Classpath::default();
        for classes in jdk::SOURCES {
            classpath.add_library(classes);
        }
        classpath
    }
}
