package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;

/** A loopback client that sends exactly what it is told to. */
public final class RawHttp {
  private RawHttp() {}

  /** Sends {@code text} and leaves the socket open. Its small buffer soon blocks the sender. */
  public static Socket send(int port, String text) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(32 * 1024);
    socket.setSoTimeout(120_000);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
    return socket;
  }

  /** The whole response to {@code request}, headers included. */
  public static String exchange(int port, String request) throws IOException {
    try (Socket socket = send(port, request)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  /** The body of a successful {@code GET}. */
  public static String get(int port, String path) throws IOException {
    String response = exchange(port, request(path));
    if (!response.startsWith("HTTP/1.1 200 ")) {
      throw new AssertionError(response);
    }
    return response.substring(response.indexOf("\r\n\r\n") + 4);
  }

  public static String request(String path) {
    return "GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n";
  }
}
