//! Tests of the interpreter as a whole, with programs that javac and java can judge.

mod harness;
mod interpreter;
mod language;
mod random;
mod sandbox;
