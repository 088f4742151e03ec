package java.nio.file;

import java.io.Disk;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** A path with `/` between its names. */
public final class Path implements Comparable<Path>, Iterable<Path> {
    private final String text;

    private Path(String path) {
        while (path.contains("//")) path = path.replace("//", "/");
        text = path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }

    public static Path of(String first, String... more) {
        for (String part : more) first = first.isEmpty() ? part : first + "/" + part;
        return new Path(first);
    }

    private List<String> names() {
        return text.equals("/") ? new ArrayList<String>() : Arrays.asList(text.substring(text.startsWith("/") ? 1 : 0).split("/"));
    }

    /** A drive letter counts, for the paths that msll is given on Windows. */
    public boolean isAbsolute() { return text.startsWith("/") || text.startsWith(":/", 1); }
    public Path getRoot() { return text.startsWith("/") ? new Path("/") : null; }
    public Path getFileName() { return text.equals("/") ? null : new Path(text.substring(text.lastIndexOf('/') + 1)); }
    public int getNameCount() { return names().size(); }
    public Path getName(int index) { return new Path(names().get(index)); }
    public Path subpath(int from, int to) { return new Path(String.join("/", names().subList(from, to))); }
    public Iterator<Path> iterator() { return names().stream().map((String name) -> new Path(name)).iterator(); }
    public Path resolve(Path other) { return other.isAbsolute() ? other : of(text, other.text); }
    public Path resolve(String other) { return resolve(new Path(other)); }
    public Path resolveSibling(Path other) { return getParent() == null ? other : getParent().resolve(other); }
    public Path resolveSibling(String other) { return resolveSibling(new Path(other)); }
    public boolean startsWith(String other) { return startsWith(new Path(other)); }
    public boolean startsWith(Path other) { return equals(other) || (getParent() != null && getParent().startsWith(other)); }
    public boolean endsWith(String other) { return endsWith(new Path(other)); }
    public boolean endsWith(Path other) { return equals(other) || (!other.text.isEmpty() && text.endsWith("/" + other.text)); }
    public Path toAbsolutePath() { return isAbsolute() ? this : new Path(Disk.absolute("")).resolve(this); }
    public File toFile() { return new File(text); }
    public int compareTo(Path other) { return text.compareTo(other.text); }
    public boolean equals(Object other) { return other instanceof Path && text.equals(((Path) other).text); }
    public int hashCode() { return text.hashCode(); }
    public String toString() { return text; }

    public Path getParent() {
        int slash = text.lastIndexOf('/');
        return slash < 0 || text.equals("/") ? null : new Path(text.substring(0, Math.max(slash, 1)));
    }

    public Path normalize() {
        ArrayList<String> kept = new ArrayList<String>();
        for (String name : names()) {
            if (name.equals("..") && !kept.isEmpty() && !"..".equals(kept.getLast())) kept.removeLast();
            else if (!name.equals(".") && !(name.equals("..") && isAbsolute())) kept.add(name);
        }
        return new Path((text.startsWith("/") ? "/" : "") + String.join("/", kept));
    }

    public Path relativize(Path other) {
        if (isAbsolute() != other.isAbsolute()) throw new IllegalArgumentException("'other' is different type of Path");
        ArrayList<String> from = new ArrayList<String>(normalize().names());
        ArrayList<String> to = new ArrayList<String>(other.normalize().names());
        from.remove("");
        while (!from.isEmpty() && !to.isEmpty() && from.get(0).equals(to.get(0))) {
            from.remove(0);
            to.remove(0);
        }
        return new Path("../".repeat(from.size()) + String.join("/", to));
    }

    public Path toRealPath(Object... options) throws IOException {
        String real = Disk.real(text.isEmpty() ? "." : text);
        if (real == null) throw new NoSuchFileException(text);
        return new Path(real);
    }
}
