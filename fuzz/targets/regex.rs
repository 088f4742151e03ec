//! The first line is a regex body, and the rest an input.

#![no_main]

#[path = "../../tests/suite/support/chain.rs"]
mod chain;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (regex, input) = text.split_once('\n').unwrap_or((text, ""));
    chain::run("T.gm", &format!("s : A* ;\nA : /\"{regex}\"/ ;"), input);
});
