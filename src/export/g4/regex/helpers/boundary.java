// Whether a word starts or ends here. A mark belongs to the letter or digit that it follows.
private boolean regexWordBoundary() {
    int length = _input.index() - _tokenStartCharIndex;
    int back = 1;
    while (back <= length && Character.getType(_input.LA(-back)) == Character.NON_SPACING_MARK) back++;
    boolean afterLetter = back <= length && Character.isLetterOrDigit(_input.LA(-back));
    boolean afterWord = afterLetter || length > 0 && _input.LA(-1) == '_';
    int next = _input.LA(1);
    boolean beforeMark = Character.getType(next) == Character.NON_SPACING_MARK;
    return afterWord != (next == '_' || Character.isLetterOrDigit(next) || afterLetter && beforeMark);
}
