def regexWordBoundary(self):
    "Whether a word starts or ends here. A mark belongs to the letter or digit that it follows."
    from unicodedata import category
    text, start, here = self._input.strdata, self._tokenStartCharIndex, self._input.index
    base = here - 1
    while base >= start and category(text[base]) == "Mn":
        base -= 1
    after_letter = base >= start and category(text[base]).startswith(("L", "Nd"))
    after_word = after_letter or (here > start and text[here - 1] == "_")
    ahead = text[here:here + 1] or " "
    in_word = ("L", "Nd", "Mn") if after_letter else ("L", "Nd")
    return after_word != (ahead == "_" or category(ahead).startswith(in_word))
