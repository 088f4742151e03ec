package java.io;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

public class InputStreamReader extends StringReader {
    public InputStreamReader(InputStream source) throws IOException { this(source, StandardCharsets.UTF_8); }
    public InputStreamReader(InputStream source, String charset) throws IOException { this(source, Charset.forName(charset)); }
    public InputStreamReader(InputStream source, Charset charset) throws IOException { super(Charset.$decode(source.readAllBytes(), charset.name(), false)); }
}
