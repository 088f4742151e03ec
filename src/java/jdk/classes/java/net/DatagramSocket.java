package java.net;

public class DatagramSocket {
    public DatagramSocket(Object... address) { System.$unsupported("host code may not open a socket"); }
}
