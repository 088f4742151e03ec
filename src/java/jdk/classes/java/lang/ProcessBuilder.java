package java.lang;

public class ProcessBuilder {
    public ProcessBuilder(Object... command) { System.$unsupported("host code may not start a program"); }
}
