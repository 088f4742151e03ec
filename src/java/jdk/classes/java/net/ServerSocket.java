package java.net;

public class ServerSocket {
    public ServerSocket(Object... address) { System.$unsupported("host code may not open a socket"); }
}
