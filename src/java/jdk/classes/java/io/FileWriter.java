package java.io;

import java.nio.file.Files;

public class FileWriter extends Writer {
    public FileWriter(Object file, Object... options) { Files.$refuseWriting(); }

    public void write(String text) {}
}
