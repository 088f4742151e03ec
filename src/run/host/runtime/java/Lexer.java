package org.antlr.v4.runtime;

import java.util.ArrayList;
import java.util.EmptyStackException;
import java.util.List;
import org.antlr.v4.runtime.atn.LexerATNSimulator;
import org.antlr.v4.runtime.misc.IntegerStack;
import org.antlr.v4.runtime.misc.Interval;
import org.antlr.v4.runtime.misc.Pair;

/** The fields are ANTLR's, since host code reads and sets them. So do the natives. */
public abstract class Lexer extends Recognizer<Integer, LexerATNSimulator> implements TokenSource {
    public static final int DEFAULT_MODE = 0;
    public static final int MORE = -2;
    public static final int SKIP = -3;
    public static final int DEFAULT_TOKEN_CHANNEL = 0;
    public static final int HIDDEN = 1;
    public static final int MIN_CHAR_VALUE = 0;
    public static final int MAX_CHAR_VALUE = 0x10FFFF;

    public CharStream _input;
    protected Pair<TokenSource, CharStream> _tokenFactorySourcePair;
    protected TokenFactory<?> _factory = CommonTokenFactory.DEFAULT;
    public Token _token;
    public int _tokenStartCharIndex = -1;
    public int _tokenStartLine;
    public int _tokenStartCharPositionInLine;
    public boolean _hitEOF;
    public int _channel;
    public int _type;
    public final IntegerStack _modeStack = new IntegerStack();
    public int _mode;
    public String _text;
    /** How many matches in a row have not moved the input on. */
    int $idleMatches;
    /** A stream of a class that msll does not know, and a copy of its characters. */
    Object $copiedStream;
    Object $copy;

    public Lexer() {
        _interp = new LexerATNSimulator(this, null, null, null);
    }

    public Lexer(CharStream input) {
        this();
        $readFrom(input);
    }

    private void $readFrom(CharStream input) {
        _input = input;
        _tokenFactorySourcePair = new Pair<TokenSource, CharStream>(this, input);
    }

    public native Token nextToken();
    public native Token emit();

    public void emit(Token token) { _token = token; }

    public Token emitEOF() {
        int index = _input.index();
        Token eof = _factory.create(_tokenFactorySourcePair, Token.EOF, null, Token.DEFAULT_CHANNEL,
            index, index - 1, getLine(), getCharPositionInLine());
        emit(eof);
        return eof;
    }

    public void reset() {
        if (_input != null) _input.seek(0);
        getInterpreter().reset();
        _modeStack.clear();
        _mode = DEFAULT_MODE;
        _hitEOF = false;
        _token = null;
        _text = null;
        _type = Token.INVALID_TYPE;
        _channel = Token.DEFAULT_CHANNEL;
        _tokenStartCharIndex = _tokenStartLine = _tokenStartCharPositionInLine = -1;
    }

    public void setInputStream(IntStream input) {
        $readFrom(null);
        reset();
        $readFrom((CharStream) input);
    }

    public void skip() { _type = SKIP; }
    public void more() { _type = MORE; }
    public void mode(int mode) { _mode = mode; }

    public void pushMode(int mode) {
        _modeStack.push(_mode);
        mode(mode);
    }

    public int popMode() {
        if (_modeStack.isEmpty()) throw new EmptyStackException();
        mode(_modeStack.pop());
        return _mode;
    }

    public LexerATNSimulator getInterpreter() { return _interp; }
    public CharStream getInputStream() { return _input; }
    public String getSourceName() { return _input.getSourceName(); }
    public TokenFactory<? extends Token> getTokenFactory() { return _factory; }
    public void setTokenFactory(TokenFactory<?> factory) { _factory = factory; }
    public int getLine() { return getInterpreter().getLine(); }
    public void setLine(int line) { getInterpreter().setLine(line); }
    public int getCharPositionInLine() { return getInterpreter().getCharPositionInLine(); }
    public void setCharPositionInLine(int column) { getInterpreter().setCharPositionInLine(column); }
    public int getCharIndex() { return _input.index(); }
    public String getText() { return _text != null ? _text : getInterpreter().getText(_input); }
    public void setText(String text) { _text = text; }
    public Token getToken() { return _token; }
    public void setToken(Token token) { _token = token; }
    public int getType() { return _type; }
    public void setType(int type) { _type = type; }
    public int getChannel() { return _channel; }
    public void setChannel(int channel) { _channel = channel; }
    public String[] getChannelNames() { return null; }
    public String[] getModeNames() { return null; }

    /** Without end of input. */
    public List<? extends Token> getAllTokens() {
        List<Token> all = new ArrayList<>();
        for (Token token = nextToken(); token.getType() != Token.EOF; token = nextToken()) all.add(token);
        return all;
    }

    final void $recoverFrom(LexerNoViableAltException error) {
        notifyListeners(error);
        recover(error);
    }

    public void notifyListeners(LexerNoViableAltException error) {
        String text = getErrorDisplay(_input.getText(Interval.of(_tokenStartCharIndex, _input.index())));
        getErrorListenerDispatch().syntaxError(this, null, _tokenStartLine, _tokenStartCharPositionInLine,
            "token recognition error at: '" + text + "'", error);
    }

    public void recover(LexerNoViableAltException error) {
        if (_input.LA(1) != IntStream.EOF) getInterpreter().consume(_input);
    }

    public void recover(RecognitionException error) { _input.consume(); }

    public String getErrorDisplay(String text) { return $escape(text); }
    public String getErrorDisplay(int character) { return character == EOF ? "<EOF>" : $escape("" + (char) character); }
    public String getCharErrorDisplay(int character) { return "'" + getErrorDisplay(character) + "'"; }
}
