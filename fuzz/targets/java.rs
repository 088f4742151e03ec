//! The members of a Java class, whose `void run()` is called. Most texts stop in the front end.

#![no_main]

#[path = "../../tests/suite/support/java_chain.rs"]
mod java_chain;

libfuzzer_sys::fuzz_target!(|members: &str| {
    java_chain::run(members);
});
