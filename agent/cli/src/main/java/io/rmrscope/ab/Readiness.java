package io.rmrscope.ab;

import io.rmrscope.command.BadInputException;
import io.rmrscope.text.Causes;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;

/** Asks whether a server is ready: a URL by a status from 200 to 399, a port by a connection. */
final class Readiness {
  private static final int CONNECT_MILLIS = 1000;

  /** A framework may start much of itself at the first request. */
  private static final int READ_MILLIS = 5000;

  private final String address;
  private final boolean http;
  private final URI uri;
  private String lastAnswer = "none";

  Readiness(String address) {
    this.address = address;
    String full = address.matches(":?\\d+") ? "127.0.0.1:" + address.replace(":", "") : address;
    boolean hasScheme = full.matches("(?i)https?://.*");
    http = hasScheme || full.contains("/");
    try {
      uri = new URI(hasScheme ? full : "http://" + full);
      int port = uri.getPort();
      if (uri.getHost() == null || port == 0 || port > 65_535 || (!hasScheme && port < 0)) {
        throw new URISyntaxException(address, "bad host or port");
      }
    } catch (URISyntaxException e) {
      throw new BadInputException(
          "--ready takes a URL or HOST:PORT, like http://127.0.0.1:8080/health, not "
              + Printable.quote(address),
          e);
    }
  }

  boolean isReady() {
    try {
      return http ? answersWell() : accepts();
    } catch (IOException e) {
      lastAnswer = Causes.of(e);
      return false;
    }
  }

  /** Why it was not ready when last asked. */
  String lastAnswer() {
    return lastAnswer;
  }

  private boolean answersWell() throws IOException {
    HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    connection.setConnectTimeout(CONNECT_MILLIS);
    connection.setReadTimeout(READ_MILLIS);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Accept", "*/*");
    connection.setRequestProperty("Connection", "close");
    try {
      int status = connection.getResponseCode();
      lastAnswer = status < 0 ? "not HTTP" : "HTTP status " + status;
      return status >= HttpURLConnection.HTTP_OK && status < HttpURLConnection.HTTP_BAD_REQUEST;
    } finally {
      connection.disconnect();
    }
  }

  private boolean accepts() throws IOException {
    try (Socket socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(new InetSocketAddress(uri.getHost(), uri.getPort()), CONNECT_MILLIS);
      return true;
    }
  }

  @Override
  public String toString() {
    return address;
  }
}
