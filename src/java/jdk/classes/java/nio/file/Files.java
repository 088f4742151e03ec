package java.nio.file;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.Disk;
import java.io.FileOutputStream;
import java.io.FileWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringReader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

public final class Files {
    private static String name(Path path) { return path.toString().isEmpty() ? "." : path.toString(); }

    public static boolean exists(Path path, Object... options) { return Disk.real(name(path)) != null; }
    public static boolean notExists(Path path, Object... options) { return !exists(path); }
    public static boolean isReadable(Path path) { return exists(path); }
    public static boolean isWritable(Path path) { return false; }
    public static boolean isRegularFile(Path path, Object... options) { return Disk.isFile(name(path)); }
    public static boolean isDirectory(Path path, Object... options) { return Disk.isFolder(name(path)); }
    public static boolean isSameFile(Path a, Path b) throws IOException { return a.equals(b) || a.toRealPath().equals(b.toRealPath()); }
    public static long size(Path path) throws IOException { return Disk.size(path.toRealPath().toString()); }
    public static byte[] readAllBytes(Path path) throws IOException { return Disk.bytes(name(path)); }
    public static String readString(Path path) throws IOException { return readString(path, StandardCharsets.UTF_8); }
    public static String readString(Path path, Charset charset) throws IOException { return Disk.text(name(path), charset.name(), true); }
    public static Stream<String> lines(Path path) throws IOException { return readString(path).lines(); }
    public static Stream<String> lines(Path path, Charset charset) throws IOException { return readString(path, charset).lines(); }
    public static List<String> readAllLines(Path path) throws IOException { return readAllLines(path, StandardCharsets.UTF_8); }
    public static List<String> readAllLines(Path path, Charset charset) throws IOException { return new ArrayList<String>(lines(path, charset).toList()); }
    public static BufferedReader newBufferedReader(Path path) throws IOException { return newBufferedReader(path, StandardCharsets.UTF_8); }
    public static BufferedReader newBufferedReader(Path path, Charset charset) throws IOException { return new BufferedReader(new StringReader(readString(path, charset))); }
    public static InputStream newInputStream(Path path, Object... options) throws IOException { return new ByteArrayInputStream(readAllBytes(path)); }
    public static Stream<Path> walk(Path start) throws IOException { return walk(start, Integer.MAX_VALUE); }

    public static Stream<Path> list(Path folder) throws IOException {
        Object[] names = Disk.names(name(folder));
        if (names == null) throw new NoSuchFileException(folder.toString());
        return Arrays.stream(names).map((Object name) -> folder.resolve((String) name));
    }

    public static Stream<Path> walk(Path start, int depth) throws IOException {
        ArrayList<Path> found = new ArrayList<Path>();
        found.add(start);
        Path real = start.toRealPath();
        if (depth <= 0 || !isDirectory(start)) return found.stream();
        for (Path entry : list(start).toList()) {
            boolean isLink = !entry.toRealPath().equals(real.resolve(entry.getFileName()));
            found.addAll(walk(entry, isLink ? 0 : depth - 1).toList());
        }
        return found.stream();
    }

    public static Path $refuseWriting() {
        System.$unsupported("host code may not write files");
        return null;
    }

    public static Path write(Path path, Object content, Object... options) { return $refuseWriting(); }
    public static Path writeString(Path path, CharSequence text, Object... options) { return $refuseWriting(); }
    public static Path copy(Object source, Object target, Object... options) { return $refuseWriting(); }
    public static Path move(Path source, Path target, Object... options) { return $refuseWriting(); }
    public static Path createFile(Path path, Object... options) { return $refuseWriting(); }
    public static Path createDirectory(Path path, Object... options) { return $refuseWriting(); }
    public static Path createDirectories(Path path, Object... options) { return $refuseWriting(); }
    public static Path createTempFile(Object prefix, Object suffix, Object... options) { return $refuseWriting(); }
    public static Path createTempDirectory(Object prefix, Object... options) { return $refuseWriting(); }
    public static void delete(Path path) { $refuseWriting(); }
    public static boolean deleteIfExists(Path path) { return $refuseWriting() != null; }
    public static Writer newBufferedWriter(Path path, Object... options) { return new FileWriter(path); }
    public static OutputStream newOutputStream(Path path, Object... options) { return new FileOutputStream(path); }
}
