package java.io;

public class StringReader extends Reader {
    final String text;
    int position;

    public StringReader(String text) { this.text = text; }

    public boolean ready() { return position < text.length(); }
    public int read() { return position < text.length() ? (int) text.charAt(position++) : -1; }

    public int read(char[] target, int at, int count) {
        if (count > 0 && position == text.length()) return -1;
        count = Math.min(count, text.length() - position);
        text.getChars(position, position + count, target, at);
        position += count;
        return count;
    }

    public String $rest() {
        int start = position;
        position = text.length();
        return text.substring(start);
    }
}
