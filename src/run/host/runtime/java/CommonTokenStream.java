package org.antlr.v4.runtime;

public class CommonTokenStream extends BufferedTokenStream {
    protected int channel;

    public CommonTokenStream(TokenSource source) {
        super(source);
    }

    public CommonTokenStream(TokenSource source, int channel) {
        super(source);
        this.channel = channel;
    }

    public native Token LT(int offset);
    public native int LA(int offset);
    protected native Token LB(int count);

    protected int adjustSeekIndex(int index) { return nextTokenOnChannel(index, channel); }

    public int getNumberOfOnChannelTokens() {
        fill();
        int count = 0;
        for (Token token : tokens) {
            if (token.getChannel() == channel) count++;
        }
        return count;
    }
}
