//! Any text, read as a grammar in both formats, gives findings that can be shown.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    for name in ["T.g4", "T.gm"] {
        // Unlike a check, this stops before the lints and the export.
        let made = msll::Grammar::from_text(name, text).and_then(|grammar| grammar.parser());
        if let Err(msll::Error::Grammar(found)) = made {
            found.iter().for_each(|diagnostic| drop(diagnostic.render()));
        }
    }
});
