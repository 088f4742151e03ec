package java.io;

import java.nio.file.Files;

public class FileOutputStream extends OutputStream {
    public FileOutputStream(Object file, Object... options) { Files.$refuseWriting(); }

    public void write(int octet) {}
}
