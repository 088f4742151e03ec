import java.io.PrintWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/** Compiles Cases.java in a folder, and prints a line for each case that is named in names.txt. */
public class Judge {
    public static void main(String[] arguments) throws Exception {
        Path folder = Path.of(arguments[0]);
        String source = folder.resolve("Cases.java").toString();
        if (ToolProvider.getSystemJavaCompiler().run(null, null, null,
                "-nowarn", "-proc:none", "-encoding", "UTF-8", "-XDstringConcat=inline",
                "-sourcepath", folder.toString(), source) != 0) {
            System.exit(1);
        }
        var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null);
        var result = loader.loadClass("Case").getDeclaredMethod("result");
        result.setAccessible(true);
        var out = new PrintWriter(System.out);
        for (String name : Files.readAllLines(folder.resolve("names.txt"))) {
            var constructor = loader.loadClass(name).getDeclaredConstructor();
            constructor.setAccessible(true);
            out.println(result.invoke(constructor.newInstance()));
        }
        out.flush();
    }
}
