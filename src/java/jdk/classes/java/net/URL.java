package java.net;

public class URL {
    public URL(Object... parts) { System.$unsupported("host code may not use the network"); }
}
