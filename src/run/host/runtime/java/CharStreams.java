package org.antlr.v4.runtime;

import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;

public final class CharStreams {
    public static native CodePointCharStream fromString(String text, String name);
    public static native CharStream fromFileName(String path);

    public static CodePointCharStream fromString(String text) {
        return fromString(text, IntStream.UNKNOWN_SOURCE_NAME);
    }

    public static CharStream fromPath(Path path) {
        return fromFileName(path.toString());
    }

    public static CharStream fromPath(Path path, Charset charset) {
        return fromFileName(path.toString(), charset);
    }

    public static CharStream fromFileName(String path, Charset charset) {
        return fromString(new String($bytes(path), charset), path);
    }

    public static CharStream fromStream(InputStream bytes) {
        return fromString(new String(bytes.readAllBytes(), "UTF-8"));
    }

    public static CharStream fromStream(InputStream bytes, Charset charset) {
        return fromString(new String(bytes.readAllBytes(), charset));
    }

    public static CodePointCharStream fromReader(Reader reader) {
        return fromString($readAll(reader));
    }

    public static CodePointCharStream fromReader(Reader reader, String name) {
        return fromString($readAll(reader), name);
    }

    static native byte[] $bytes(String path);

    static String $readAll(Reader reader) {
        StringBuilder text = new StringBuilder();
        for (int unit = reader.read(); unit >= 0; unit = reader.read()) text.append((char) unit);
        reader.close();
        return text.toString();
    }
}
