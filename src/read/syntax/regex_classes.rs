//! The character classes of regular expressions, as ANTLR spells them.

/// The set for the letter of `\d`, `\w`, `\s` or one of their capitals.
pub(crate) fn shorthand_class(letter: &str) -> Option<&'static str> {
    Some(match letter {
        "d" => "[0-9]",
        "D" => "~[0-9]",
        "w" => "[a-zA-Z0-9_]",
        "W" => "~[a-zA-Z0-9_]",
        "s" => "[ \\t\\r\\n]",
        "S" => "~[ \\t\\r\\n]",
        _ => return None,
    })
}

/// The members of the class, if the text ends in one such as `[:alpha:]`.
pub(crate) fn posix_class(text: &str) -> Option<&'static str> {
    let (_, name) = text.strip_suffix(":]")?.rsplit_once("[:")?;
    Some(match name {
        "alpha" => "a-zA-Z",
        "digit" => "0-9",
        "alnum" => "a-zA-Z0-9",
        "word" => "a-zA-Z0-9_",
        "upper" => "A-Z",
        "lower" => "a-z",
        "xdigit" => "0-9a-fA-F",
        "space" => " \\t\\r\\n\\f\\u000B",
        "blank" => " \\t",
        "punct" => "!-/:-@[-`{-~",
        "print" => " -~",
        "graph" => "!-~",
        "cntrl" => "\\u0000-\\u001F\\u007F",
        _ => return None,
    })
}
