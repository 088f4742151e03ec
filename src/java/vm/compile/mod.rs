//! Compiles a method: gives expressions their static types, binds names and folds constants.
//!
//! Compiling never fails. What cannot be resolved becomes a node that aborts if it runs.

mod assign;
mod calls;
mod compiler;
mod conditions;
mod creation;
mod expr;
mod functions;
mod methods;
mod names;
mod operators;
mod statement;
mod switch;
