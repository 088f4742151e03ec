package java.util.logging;

import java.util.function.Supplier;

/** Logs nothing. */
public class Logger {
    public static Logger getLogger(String name) { return new Logger(); }
    public static Logger getGlobal() { return new Logger(); }
    public static Logger getAnonymousLogger() { return new Logger(); }

    public boolean isLoggable(Level level) { return false; }
    public void setLevel(Level level) {}
    public void setUseParentHandlers(boolean uses) {}
    public void log(Level level, String message) {}
    public void log(Level level, String message, Object detail) {}
    public void log(Level level, Supplier<String> message) {}
    public void entering(String type, String method, Object... details) {}
    public void exiting(String type, String method, Object... details) {}
    public void severe(String message) {}
    public void severe(Supplier<String> message) {}
    public void warning(String message) {}
    public void warning(Supplier<String> message) {}
    public void info(String message) {}
    public void info(Supplier<String> message) {}
    public void config(String message) {}
    public void config(Supplier<String> message) {}
    public void fine(String message) {}
    public void fine(Supplier<String> message) {}
    public void finer(String message) {}
    public void finer(Supplier<String> message) {}
    public void finest(String message) {}
    public void finest(Supplier<String> message) {}
}
