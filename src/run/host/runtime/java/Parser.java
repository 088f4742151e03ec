package org.antlr.v4.runtime;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.atn.ParserATNSimulator;
import org.antlr.v4.runtime.tree.TerminalNodeImpl;

/** What host code sees of a parser. msll's engine does the parsing, and keeps these fields current. */
public abstract class Parser extends Recognizer<Token, ParserATNSimulator> {
    protected TokenStream _input;
    protected ParserRuleContext _ctx;
    protected ANTLRErrorStrategy _errHandler = new DefaultErrorStrategy();
    protected boolean _buildParseTrees = true;
    protected boolean matchedEOF;
    protected int _syntaxErrors;
    /** Where generated code leaves the context of a rule that it calls with arguments. */
    ParserRuleContext $callee;
    /** How many tokens host code has put into the tree. */
    int $consumed;

    public Parser(TokenStream input) {
        _input = input;
        _interp = new ParserATNSimulator();
    }

    /** Parses one rule from the stream's current token, and leaves the stream behind its text. */
    native ParserRuleContext $parse(int rule, ParserRuleContext context);

    /** Rejects the input, if this is the parser that msll runs on it. */
    native void $reject(String message, Token at);

    /** Called when `$parse` meets a syntax error. */
    void $fail(ParserRuleContext context) {
        context.exception = new InputMismatchException(this);
        _errHandler.reportError(this, context.exception);
        _errHandler.recover(this, context.exception);
    }

    public void reset() {
        if (_input != null) _input.seek(0);
        _ctx = null;
        _syntaxErrors = 0;
        matchedEOF = false;
    }

    public Token consume() {
        Token token = getCurrentToken();
        if (token.getType() != Token.EOF) _input.consume();
        if (_ctx != null) _ctx.$addChild(new TerminalNodeImpl(token)).setParent(_ctx);
        $consumed++;
        return token;
    }

    public Token match(int type) {
        if (_input.LA(1) != type) throw new InputMismatchException(this);
        return consume();
    }

    public final void notifyErrorListeners(String message) {
        notifyErrorListeners(getCurrentToken(), message, null);
    }

    public void notifyErrorListeners(Token at, String message, RecognitionException cause) {
        _syntaxErrors++;
        $reject(message, at);
        getErrorListenerDispatch().syntaxError(this, at, at.getLine(), at.getCharPositionInLine(), message, cause);
    }

    public ParserRuleContext getInvokingContext(int rule) {
        ParserRuleContext context = _ctx;
        while (context != null && context.getRuleIndex() != rule) context = context.getParent();
        return context;
    }

    public List<String> getRuleInvocationStack() { return getRuleInvocationStack(_ctx); }

    public List<String> getRuleInvocationStack(RuleContext innermost) {
        List<String> names = new ArrayList<>();
        for (RuleContext context = innermost; context != null; context = context.parent) {
            names.add(getRuleNames()[context.getRuleIndex()]);
        }
        return names;
    }

    public int getRuleIndex(String name) {
        String[] names = getRuleNames();
        for (int i = 0; i < names.length; i++) if (names[i].equals(name)) return i;
        return -1;
    }

    public Token getCurrentToken() { return _input.LT(1); }
    public TokenStream getInputStream() { return _input; }
    public TokenStream getTokenStream() { return _input; }
    public void setInputStream(IntStream input) { setTokenStream((TokenStream) input); }

    public void setTokenStream(TokenStream input) {
        _input = null;
        reset();
        _input = input;
    }

    public ParserRuleContext getContext() { return _ctx; }
    public ParserRuleContext getRuleContext() { return _ctx; }
    public void setContext(ParserRuleContext context) { _ctx = context; }
    public ANTLRErrorStrategy getErrorHandler() { return _errHandler; }
    public void setErrorHandler(ANTLRErrorStrategy handler) { _errHandler = handler; }
    public boolean getBuildParseTree() { return _buildParseTrees; }
    public void setBuildParseTree(boolean builds) { _buildParseTrees = builds; }
    public int getNumberOfSyntaxErrors() { return _syntaxErrors; }
    public String getSourceName() { return _input.getSourceName(); }
    public TokenFactory<?> getTokenFactory() { return _input.getTokenSource().getTokenFactory(); }
    public boolean isMatchedEOF() { return matchedEOF; }
    public boolean isTrace() { return false; }
    public void setTrace(boolean traces) {}
    public void removeParseListeners() {}
}
