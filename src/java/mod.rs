//! An interpreter for Java source, which knows nothing of grammars.

mod classpath;
pub(crate) mod syntax;

pub(crate) use classpath::{Classpath, Source, SourceId};
pub(crate) use syntax::{
    SyntaxError, check_expression, check_members, check_statements, parse_unit,
};

impl Classpath {
    /// A classpath that holds the JDK.
    pub(crate) fn new() -> Classpath {
        Classpath::default()
    }
}
