//! A grammar, then `%%` and an input. One without a header is in the dialect.

#![no_main]

#[path = "../../tests/suite/support/chain.rs"]
mod chain;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (grammar, input) = text.split_once("%%").unwrap_or((text, ""));
    chain::run(if grammar.contains("grammar") { "T.g4" } else { "T.gm" }, grammar, input);
});
