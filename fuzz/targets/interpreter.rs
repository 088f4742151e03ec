//! The language tests' programs, with the edits that the bytes choose. Most of them still parse,
//! so the interpreter meets code that javac would refuse.

#![no_main]

#[path = "../../tests/suite/support/damaged_java.rs"]
mod damaged_java;
#[path = "../../tests/suite/support/java_chain.rs"]
mod java_chain;

libfuzzer_sys::fuzz_target!(|choices: Vec<u16>| {
    java_chain::run(&damaged_java::members(&choices));
});
