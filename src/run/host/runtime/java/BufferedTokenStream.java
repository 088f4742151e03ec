package org.antlr.v4.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.misc.Interval;

public class BufferedTokenStream implements TokenStream {
    protected TokenSource tokenSource;
    protected List<Token> tokens = new ArrayList<>();
    /** The index of the next token, or -1 before the first is asked for. */
    protected int p = -1;
    protected boolean fetchedEOF;

    public BufferedTokenStream(TokenSource source) {
        if (source == null) throw new NullPointerException("tokenSource cannot be null");
        tokenSource = source;
    }

    public TokenSource getTokenSource() { return tokenSource; }
    public String getSourceName() { return tokenSource.getSourceName(); }
    public int index() { return p; }
    public int mark() { return 0; }
    public void release(int marker) {}
    public void reset() { seek(0); }
    public int size() { return tokens.size(); }
    public List<Token> getTokens() { return tokens; }

    public void setTokenSource(TokenSource source) {
        tokenSource = source;
        tokens.clear();
        fetchedEOF = false;
        p = -1;
    }

    /** Adds up to `count` tokens, and gives their number. */
    protected native int fetch(int count);

    /** Whether there is a token at `index`, after fetching up to it. */
    protected boolean sync(int index) {
        if (index >= tokens.size()) fetch(index + 1 - tokens.size());
        return index < tokens.size();
    }

    protected final void lazyInit() {
        if (p == -1) setup();
    }

    protected void setup() {
        sync(0);
        p = adjustSeekIndex(0);
    }

    protected int adjustSeekIndex(int index) { return index; }

    public void fill() {
        lazyInit();
        fetch(Integer.MAX_VALUE);
    }

    public void seek(int index) {
        lazyInit();
        p = adjustSeekIndex(index);
    }

    public void consume() {
        if (LA(1) == EOF) throw new IllegalStateException("cannot consume EOF");
        if (sync(p + 1)) p = adjustSeekIndex(p + 1);
    }

    public int LA(int offset) { return LT(offset).getType(); }

    public Token LT(int offset) {
        lazyInit();
        if (offset <= 0) return offset == 0 ? null : LB(-offset);
        int index = p + offset - 1;
        return tokens.get(sync(index) ? index : tokens.size() - 1);
    }

    protected Token LB(int count) { return count > p ? null : tokens.get(p - count); }

    public native Token get(int index);

    /** Without end of input. */
    public List<Token> get(int start, int stop) {
        if (start < 0 || stop < 0) return null;
        lazyInit();
        List<Token> found = new ArrayList<>();
        for (int at = start; at <= stop && at < tokens.size() && tokens.get(at).getType() != EOF; at++) {
            found.add(tokens.get(at));
        }
        return found;
    }

    public List<Token> getTokens(int start, int stop) { return $ofTypes(start, stop, null); }
    public List<Token> getTokens(int start, int stop, Set<Integer> types) { return $ofTypes(start, stop, types); }
    public List<Token> getTokens(int start, int stop, int type) { return $ofTypes(start, stop, Set.of(type)); }

    private List<Token> $ofTypes(int start, int stop, Set<Integer> types) {
        lazyInit();
        if (Math.min(start, stop) < 0 || Math.max(start, stop) >= tokens.size()) {
            throw new IndexOutOfBoundsException("start " + start + " or stop " + stop + " not in 0.." + (tokens.size() - 1));
        }
        List<Token> found = new ArrayList<>();
        for (int at = start; at <= stop; at++) {
            if (types == null || types.contains(tokens.get(at).getType())) found.add(tokens.get(at));
        }
        return found.isEmpty() ? null : found;
    }

    /** From `index` on. End of input is on every channel. */
    protected native int nextTokenOnChannel(int index, int channel);

    /** From `index` back, or -1. */
    protected native int previousTokenOnChannel(int index, int channel);

    public List<Token> getHiddenTokensToRight(int index) { return getHiddenTokensToRight(index, -1); }
    public List<Token> getHiddenTokensToLeft(int index) { return getHiddenTokensToLeft(index, -1); }

    public List<Token> getHiddenTokensToRight(int index, int channel) {
        $check(index);
        return filterForChannel(index + 1, nextTokenOnChannel(index + 1, Token.DEFAULT_CHANNEL), channel);
    }

    public List<Token> getHiddenTokensToLeft(int index, int channel) {
        $check(index);
        if (index == 0) return null;
        return filterForChannel(previousTokenOnChannel(index - 1, Token.DEFAULT_CHANNEL) + 1, index - 1, channel);
    }

    private void $check(int index) {
        lazyInit();
        if (index < 0 || index >= tokens.size()) {
            throw new IndexOutOfBoundsException(index + " not in 0.." + (tokens.size() - 1));
        }
    }

    /** A channel of -1 stands for all but the default. Null if there are none. */
    protected List<Token> filterForChannel(int from, int to, int channel) {
        List<Token> found = null;
        for (int at = from; at <= to; at++) {
            Token token = tokens.get(at);
            if (channel == -1 ? token.getChannel() == Token.DEFAULT_CHANNEL : token.getChannel() != channel) continue;
            if (found == null) found = new ArrayList<>();
            found.add(token);
        }
        return found;
    }

    public String getText() { return getText(Interval.of(0, size() - 1)); }
    public String getText(RuleContext context) { return getText(context.getSourceInterval()); }

    public String getText(Token start, Token stop) {
        if (start == null || stop == null) return "";
        return getText(Interval.of(start.getTokenIndex(), stop.getTokenIndex()));
    }

    public String getText(Interval interval) {
        if (interval.a < 0 || interval.b < 0) return "";
        sync(interval.b);
        StringBuilder text = new StringBuilder();
        for (int at = interval.a; at <= interval.b && at < tokens.size(); at++) {
            Token token = tokens.get(at);
            if (token.getType() == EOF) break;
            text.append(token.getText());
        }
        return text.toString();
    }
}
