package java.io;

public class RandomAccessFile {
    public RandomAccessFile(Object file, String mode) { System.$unsupported("host code may not open a file for random access"); }
}
