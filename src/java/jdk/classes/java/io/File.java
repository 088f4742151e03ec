package java.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Objects;

public class File implements Comparable<File> {
    public static final String separator = "/";
    public static final char separatorChar = '/';
    public static final String pathSeparator = ":";
    public static final char pathSeparatorChar = ':';

    private final Path path;

    public File(String path) { this.path = Path.of(path); }
    public File(File parent, String child) { this(parent == null ? null : parent.getPath(), child); }
    public File(String parent, String child) { this(parent == null ? child : parent + "/" + child); }

    public Path toPath() { return path; }
    public String getPath() { return path.toString(); }
    public String getName() { return Objects.toString(path.getFileName(), ""); }
    public String getParent() { return Objects.toString(path.getParent(), null); }
    public File getParentFile() { return path.getParent() == null ? null : path.getParent().toFile(); }
    public boolean isAbsolute() { return path.isAbsolute(); }
    public String getAbsolutePath() { return path.toAbsolutePath().toString(); }
    public File getAbsoluteFile() { return new File(getAbsolutePath()); }
    public String getCanonicalPath() { return Objects.toString(Disk.real(getPath()), path.toAbsolutePath().normalize().toString()); }
    public File getCanonicalFile() { return new File(getCanonicalPath()); }
    public boolean exists() { return isFile() || isDirectory(); }
    public boolean canRead() { return exists(); }
    public boolean canWrite() { return false; }
    public boolean isFile() { return Disk.isFile(getPath()); }
    public boolean isDirectory() { return Disk.isFolder(getPath()); }
    public long length() { return Disk.size(getPath()); }
    public String[] list() { return isDirectory() ? Arrays.asList(Disk.names(getPath())).toArray(new String[0]) : null; }
    public int compareTo(File other) { return path.compareTo(other.path); }
    public boolean equals(Object other) { return other instanceof File && path.equals(((File) other).path); }
    public int hashCode() { return getPath().hashCode() ^ 1234321; }
    public String toString() { return getPath(); }

    public File[] listFiles() { return listFiles((File file) -> true); }
    public File[] listFiles(FilenameFilter filter) { return listFiles((File file) -> filter.accept(this, file.getName())); }

    public File[] listFiles(FileFilter filter) {
        String[] names = list();
        if (names == null) return null;
        ArrayList<File> files = new ArrayList<File>();
        for (String name : names) {
            File file = new File(this, name);
            if (filter.accept(file)) files.add(file);
        }
        return files.toArray(new File[0]);
    }

    public boolean createNewFile() { return Files.$refuseWriting() != null; }
    public boolean delete() { return createNewFile(); }
    public void deleteOnExit() { createNewFile(); }
    public boolean mkdir() { return createNewFile(); }
    public boolean mkdirs() { return createNewFile(); }
    public boolean renameTo(File target) { return createNewFile(); }
    public static File createTempFile(Object... name) { return Files.$refuseWriting().toFile(); }
}
