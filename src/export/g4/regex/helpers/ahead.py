regexes = dict()

def regexAhead(self, regex):
    "Whether the regex matches from here on. It can look behind as far as the start of the token."
    if regex not in self.regexes:
        import re, unicodedata
        def members(found):
            every = map(chr, range(0x110000))
            wanted = found[1] == "p"
            own = (c for c in every if unicodedata.category(c).startswith(found[2]) == wanted)
            return re.escape("".join(own))
        self.regexes[regex] = re.compile(re.sub(r"\\([pP]){(\w+)}", members, regex))
    start = self._tokenStartCharIndex if "(?<" in regex else 0
    return self.regexes[regex].match(self._input.strdata[start:], self._input.index - start) is not None
