package java.io;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

public class FileReader extends StringReader {
    public FileReader(String path) throws IOException { this(new File(path)); }
    public FileReader(String path, Charset charset) throws IOException { this(new File(path), charset); }
    public FileReader(File file) throws IOException { this(file, StandardCharsets.UTF_8); }
    public FileReader(File file, Charset charset) throws IOException { super(Disk.text(FileInputStream.existing(file), charset.name(), false)); }
}
