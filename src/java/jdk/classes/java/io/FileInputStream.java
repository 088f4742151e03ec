package java.io;

public class FileInputStream extends ByteArrayInputStream {
    public FileInputStream(String path) throws IOException { this(new File(path)); }
    public FileInputStream(File file) throws IOException { super(Disk.bytes(existing(file))); }

    static String existing(File file) throws FileNotFoundException {
        if (!file.isFile()) throw new FileNotFoundException(file + " (No such file or directory)");
        return file.getPath();
    }
}
