package java.net;

public class Socket {
    public Socket(Object... address) { System.$unsupported("host code may not open a socket"); }
}
