package java.io;

/** All that host code can learn of the disk. Outside the sandbox nothing exists. */
public final class Disk {
    public static native boolean isFile(String path);
    public static native boolean isFolder(String path);
    public static native long size(String path);
    public static native String absolute(String path);
    /** Without links. Null if there is no such file. */
    public static native String real(String path);
    /** Null if there is no such folder. */
    public static native Object[] names(String path);
    public static native byte[] bytes(String path) throws IOException;
    public static native String text(String path, String charset, boolean isStrict) throws IOException;
}
