// Whether a word starts or ends here. A mark belongs to the letter or digit that it follows.
this.regexWordBoundary = () => {
    const input = this._input;
    const length = input.index - this._tokenStartCharIndex;
    const isIn = (set, at) => -at <= length && input.LA(at) > 0 && set.test(String.fromCodePoint(input.LA(at)));
    let base = -1;
    while (isIn(/\p{Mn}/u, base)) base--;
    const afterLetter = isIn(/[\p{L}\p{Nd}]/u, base);
    const beforeWord = isIn(/[_\p{L}\p{Nd}]/u, 1) || (afterLetter && isIn(/\p{Mn}/u, 1));
    return (afterLetter || isIn(/_/, -1)) !== beforeWord;
};
