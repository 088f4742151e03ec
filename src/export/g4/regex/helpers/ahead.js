// Whether the regex matches from here on. It can look behind as far as the start of the token.
this.regexAhead = regex => {
    const input = this._input;
    const start = this._tokenStartCharIndex;
    const isByUnit = input.size === input.strdata.length;
    const text = isByUnit ? input.strdata.slice(start) : input.getText(start, input.size - 1);
    const pattern = new RegExp(regex, "uy");
    pattern.lastIndex = isByUnit ? input.index - start : input.getText(start, input.index - 1).length;
    return pattern.test(text);
};
