package org.antlr.v4.runtime;

import org.antlr.v4.runtime.misc.Interval;
import org.antlr.v4.runtime.misc.Pair;

public class CommonTokenFactory implements TokenFactory<CommonToken> {
    public static final TokenFactory<CommonToken> DEFAULT = new CommonTokenFactory();

    protected final boolean copyText;

    public CommonTokenFactory() { this(false); }
    public CommonTokenFactory(boolean copyText) { this.copyText = copyText; }

    public CommonToken create(Pair<TokenSource, CharStream> source, int type, String text, int channel,
            int start, int stop, int line, int column) {
        CommonToken token = new CommonToken(source, type, channel, start, stop);
        boolean copies = copyText && text == null && source.b != null;
        token.text = copies ? source.b.getText(Interval.of(start, stop)) : text;
        token.line = line;
        token.charPositionInLine = column;
        return token;
    }

    public CommonToken create(int type, String text) {
        return new CommonToken(type, text);
    }
}
