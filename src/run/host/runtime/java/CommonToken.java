package org.antlr.v4.runtime;

import org.antlr.v4.runtime.misc.Pair;

/** Natives make these without a constructor, and read their fields. */
public class CommonToken implements WritableToken {
    protected static final Pair<TokenSource, CharStream> EMPTY_SOURCE = new Pair<>(null, null);

    protected int type;
    protected int line;
    protected int charPositionInLine = -1;
    protected int channel;
    protected Pair<TokenSource, CharStream> source;
    /** Null while the text is that of the input. */
    protected String text;
    protected int index = -1;
    protected int start;
    protected int stop;

    public CommonToken(int type) {
        this(type, null);
    }

    public CommonToken(int type, String text) {
        this.type = type;
        this.text = text;
        source = EMPTY_SOURCE;
    }

    public CommonToken(Pair<TokenSource, CharStream> source, int type, int channel, int start, int stop) {
        this.source = source;
        this.type = type;
        this.channel = channel;
        this.start = start;
        this.stop = stop;
        TokenSource maker = source.a;
        if (maker == null) return;
        line = maker.getLine();
        charPositionInLine = maker.getCharPositionInLine();
    }

    public CommonToken(Token model) {
        if (model instanceof CommonToken common) {
            source = common.source;
            text = common.text;
        } else {
            source = new Pair<>(model.getTokenSource(), model.getInputStream());
            text = model.getText();
        }
        type = model.getType();
        channel = model.getChannel();
        index = model.getTokenIndex();
        start = model.getStartIndex();
        stop = model.getStopIndex();
        line = model.getLine();
        charPositionInLine = model.getCharPositionInLine();
    }

    public native String getText();
    public int getType() { return type; }
    public int getLine() { return line; }
    public int getCharPositionInLine() { return charPositionInLine; }
    public int getChannel() { return channel; }
    public int getTokenIndex() { return index; }
    public int getStartIndex() { return start; }
    public int getStopIndex() { return stop; }
    public TokenSource getTokenSource() { return source.a; }
    public CharStream getInputStream() { return source.b; }

    public void setText(String text) { this.text = text; }
    public void setType(int type) { this.type = type; }
    public void setLine(int line) { this.line = line; }
    public void setCharPositionInLine(int column) { charPositionInLine = column; }
    public void setChannel(int channel) { this.channel = channel; }
    public void setTokenIndex(int index) { this.index = index; }
    public void setStartIndex(int start) { this.start = start; }
    public void setStopIndex(int stop) { this.stop = stop; }

    public String toString() {
        return toString(null);
    }

    public String toString(Recognizer<?, ?> names) {
        String shown = getText();
        shown = shown == null ? "<no text>" : Recognizer.$escape(shown);
        String kind = names == null ? "" + type : names.getVocabulary().getDisplayName(type);
        return "[@" + getTokenIndex() + "," + start + ":" + stop + "='" + shown + "',<" + kind + ">"
            + (channel > 0 ? ",channel=" + channel : "") + "," + line + ":" + getCharPositionInLine() + "]";
    }
}
