import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.ParserATNSimulator;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.misc.Utils;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.tool.*;

/**
 * Lets the tests and the benchmark ask ANTLR. Each request is one line of tab-separated words,
 * and so is each answer.
 *
 * <pre>
 * load    OUT FILE...     ok|error, then "error:N" or "warning:N" for each message
 * compile                 ok|error; from now on inputs run on the generated Java, not the interpreter
 * compile warm            the same, with the compiler inside this process
 * errors  START INPUT     how many errors ANTLR reports with its own recovery
 * tokens  INPUT           the lines of the token listing, or "stuck"
 * tree    START INPUT     accept and the tree, or reject, or partial if ANTLR stopped early in silence
 * time    START INPUT...  milliseconds to lex and parse them all, with trees
 * </pre>
 */
public class Driver {
    static Grammar parserGrammar, lexerGrammar;
    static Class<?> parserClass, lexerClass;
    static Lexer lexer;
    static Parser interpreter;
    static File folder;
    static int errors;

    static final BaseErrorListener COUNTER = new BaseErrorListener() {
        @Override public void syntaxError(Recognizer<?, ?> r, Object t, int line, int column, String m, RecognitionException e) {
            errors++;
        }
    };

    public static void main(String[] args) throws Exception {
        Thread deepStack = new Thread(null, Driver::serve, "driver", 1L << 30);
        deepStack.start();
        deepStack.join();
    }

    static void serve() {
        PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);
        System.setOut(System.err);
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).lines().forEach(line -> {
            try {
                out.println(answer(List.of(line.split("\t"))));
            } catch (Throwable e) {
                out.println("crash\t" + e.toString().replaceAll("\\s+", " "));
            }
        });
    }

    static String answer(List<String> words) throws Exception {
        return switch (words.get(0)) {
            case "load" -> load(words.get(1), words.subList(2, words.size()));
            case "compile" -> compile(words.size() > 1);
            case "errors" -> countErrors(words.get(1), read(words.get(2)));
            case "tokens" -> listing(read(words.get(1)));
            case "tree" -> tree(words.get(1), read(words.get(2)));
            default -> time(words.get(1), words.subList(2, words.size()));
        };
    }

    static String read(String path) throws IOException {
        return new String(Files.readAllBytes(Path.of(path)), StandardCharsets.UTF_8).replaceFirst("^\uFEFF", "");
    }

    static String load(String out, List<String> files) {
        parserGrammar = lexerGrammar = null;
        parserClass = lexerClass = null;
        lexer = null;
        interpreter = null;
        folder = new File(out);
        List<String> args = new ArrayList<>(List.of("-o", out, "-Xexact-output-dir", "-no-listener", "-encoding", "UTF-8"));
        args.addAll(List.of("-lib", new File(files.get(0)).getParent()));
        args.addAll(files);
        Tool tool = new Tool(args.toArray(String[]::new)) {
            @Override public void process(Grammar g, boolean generate) {
                super.process(g, generate);
                if (g.isLexer()) lexerGrammar = g;
                else parserGrammar = g;
                if (g.implicitLexer != null) lexerGrammar = g.implicitLexer;
            }
        };
        List<String> messages = new ArrayList<>();
        tool.addListener(new ANTLRToolListener() {
            public void info(String text) {}
            public void error(ANTLRMessage m) { messages.add("error:" + m.getErrorType().code); }
            public void warning(ANTLRMessage m) { messages.add("warning:" + m.getErrorType().code); }
        });
        tool.processGrammarsOnCommandLine();
        messages.add(0, messages.stream().anyMatch(m -> m.startsWith("error")) ? "error" : "ok");
        return String.join("\t", messages);
    }

    /** Unless warm, compiles in another process, so that this one's JIT stays cold for a first pass. */
    static String compile(boolean warm) throws Exception {
        List<String> command = new ArrayList<>(List.of("javac", "-nowarn", "-proc:none", "-encoding", "UTF-8"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), "-d", folder.getPath()));
        for (File file : folder.listFiles((in, name) -> name.endsWith(".java"))) command.add(file.getPath());
        if (warm) {
            String[] arguments = command.stream().skip(1).toArray(String[]::new);
            if (javax.tools.ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments) != 0) return "error";
        } else {
            Process javac = new ProcessBuilder(command).redirectErrorStream(true).start();
            String complaints = new String(javac.getInputStream().readAllBytes());
            if (javac.waitFor() != 0) return "error\t" + complaints.replaceAll("\\s+", " ");
        }
        ClassLoader loader = new java.net.URLClassLoader(new java.net.URL[] {folder.toURI().toURL()});
        lexerClass = loader.loadClass(lexerGrammar.getRecognizerName());
        parserClass = parserGrammar == null ? null : loader.loadClass(parserGrammar.getRecognizerName());
        return "ok";
    }

    /** Null if the lexer makes empty tokens without end. */
    static CommonTokenStream lex(String text) throws Exception {
        CharStream chars = CharStreams.fromString(text);
        if (lexerClass != null) lexer = (Lexer) lexerClass.getConstructor(CharStream.class).newInstance(chars);
        else if (lexer == null) lexer = lexerGrammar.createLexerInterpreter(chars);
        lexer.setInputStream(chars);
        lexer.removeErrorListeners();
        lexer.addErrorListener(COUNTER);
        errors = 0;
        List<Token> tokens = new ArrayList<>();
        do {
            tokens.add(lexer.nextToken());
            if (tokens.size() > chars.size() + 1000) return null;
        } while (tokens.get(tokens.size() - 1).getType() != Token.EOF);
        return new CommonTokenStream(new ListTokenSource(tokens));
    }

    static String listing(String text) throws Exception {
        CommonTokenStream tokens = lex(text);
        if (tokens == null) return "stuck";
        tokens.fill();
        return String.join("\t", tokens.getTokens().stream().map(token -> ((CommonToken) token).toString(lexer)).toList());
    }

    static Parser parser(TokenStream tokens) throws Exception {
        Parser parser;
        if (parserClass != null) {
            parser = (Parser) parserClass.getConstructor(TokenStream.class).newInstance(tokens);
        } else if (interpreter == null) {
            parser = interpreter = parserGrammar.createParserInterpreter(tokens);
        } else {
            // One that bailed out keeps half-unwound state, so only its prediction cache is reused.
            ParserATNSimulator old = interpreter.getInterpreter();
            parser = new ParserInterpreter("", interpreter.getVocabulary(), List.of(interpreter.getRuleNames()), old.atn, tokens);
            parser.setInterpreter(new ParserATNSimulator(parser, old.atn, old.decisionToDFA, old.getSharedContextCache()));
        }
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        return parser;
    }

    /** Null if the input is rejected. */
    static ParseTree parse(Parser parser, String start) throws Exception {
        try {
            if (parser instanceof ParserInterpreter own) return own.parse(parserGrammar.getRule(start).index);
            return (ParseTree) parserClass.getMethod(start).invoke(parser);
        } catch (java.lang.reflect.InvocationTargetException e) {
            if (e.getCause() instanceof ParseCancellationException) return null;
            throw e;
        } catch (ParseCancellationException e) {
            return null;
        }
    }

    static String tree(String start, String text) throws Exception {
        CommonTokenStream tokens = lex(text);
        if (tokens == null || errors > 0) return "reject";
        Parser parser = parser(tokens);
        parser.addErrorListener(COUNTER);
        ParseTree root = parse(parser, start);
        if (root == null || errors > 0) return "reject";
        return tokens.LA(1) == Token.EOF ? "accept\t" + write(root, parser, new StringBuilder()) : "partial";
    }

    static String countErrors(String start, String text) throws Exception {
        Parser parser = parser(lex(text));
        parser.setErrorHandler(new DefaultErrorStrategy());
        parser.addErrorListener(COUNTER);
        parse(parser, start);
        return String.valueOf(errors);
    }

    /** The text of toStringTree, without the alternative numbers that the interpreter adds. */
    static StringBuilder write(ParseTree node, Parser parser, StringBuilder out) {
        String label = node instanceof RuleContext rule ? parser.getRuleNames()[rule.getRuleIndex()] : Utils.escapeWhitespace(node.getText(), false);
        if (node.getChildCount() == 0) return out.append(label);
        out.append('(').append(label);
        for (int i = 0; i < node.getChildCount(); i++) write(node.getChild(i), parser, out.append(' '));
        return out.append(')');
    }

    static String time(String start, List<String> paths) throws Exception {
        List<String> texts = new ArrayList<>();
        for (String path : paths) texts.add(read(path));
        long began = System.nanoTime();
        for (String text : texts) {
            CharStream chars = CharStreams.fromString(text);
            if (lexerClass != null) lexer = (Lexer) lexerClass.getConstructor(CharStream.class).newInstance(chars);
            else if (lexer == null) lexer = lexerGrammar.createLexerInterpreter(chars);
            else lexer.setInputStream(chars);
            if (parse(parser(new CommonTokenStream(lexer)), start) == null) return "reject";
        }
        return String.valueOf((System.nanoTime() - began) / 1e6);
    }
}
