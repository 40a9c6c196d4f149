package io.rmrscope.publish;

import io.rmrscope.metrics.Scraper;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the server needs of an HTTP request.
 *
 * @param path without the query
 * @param host from the URL or else the {@code Host} header, in lower case and without its port, or
 *     empty
 * @param gzip whether the client takes a compressed body
 * @param scraper null unless the client says that it is one
 */
record Request(String method, String path, String host, boolean gzip, @Nullable Scraper scraper) {
  /** The target is a path, or a whole URL, as a proxy's client writes it. */
  private static final Pattern FIRST_LINE =
      Pattern.compile(
          "(?<method>[A-Z]+) (?:(?i:https?)://(?<host>[^ /?@]++)|(?=/))"
              + "(?<path>/[^ ?]*+)?(?:\\?[^ ]*+)? HTTP/1\\.[01]");

  private static final Pattern PORT = Pattern.compile(":\\d*$");
  private static final Pattern GZIP = Pattern.compile("\\bgzip\\b(?! *; *q=0(\\.0*)? *(,|$))");
  private static final Pattern SECONDS = Pattern.compile("\\d+(\\.\\d+)?");
  private static final Pattern ADDRESS = Pattern.compile("[0-9.]+|\\[[0-9a-f:.]+]");

  /** Parses the request line and headers, or returns null if they are not HTTP/1. */
  static @Nullable Request parse(String head, String clientAddress) {
    List<String> lines = head.strip().lines().toList();
    Matcher first = FIRST_LINE.matcher(lines.isEmpty() ? "" : lines.get(0));
    if (!first.matches()) {
      return null;
    }
    String timeout = header(lines, "x-prometheus-scrape-timeout-seconds:");
    boolean scrapes = first.group("method").equals("GET") && SECONDS.matcher(timeout).matches();
    String host = Objects.requireNonNullElse(first.group("host"), header(lines, "host:"));
    return new Request(
        first.group("method"),
        Objects.requireNonNullElse(first.group("path"), "/"),
        PORT.matcher(host.toLowerCase(Locale.ROOT)).replaceFirst(""),
        GZIP.matcher(header(lines, "accept-encoding:")).find(),
        scrapes ? new Scraper(clientAddress, (long) (1000 * Double.parseDouble(timeout))) : null);
  }

  boolean wantsBody() {
    return !method.equals("HEAD");
  }

  /**
   * Whether the client asked for this machine by an address, as localhost or as {@code ownName}. A
   * web page that points its own DNS name at 127.0.0.1 in order to read our answers did not.
   */
  boolean isAddressedTo(String ownName) {
    return host.isEmpty()
        || host.equals("localhost")
        || host.equalsIgnoreCase(ownName)
        || ADDRESS.matcher(host).matches();
  }

  private static String header(List<String> lines, String prefix) {
    for (String line : lines) {
      if (line.regionMatches(true, 0, prefix, 0, prefix.length())) {
        return line.substring(prefix.length()).strip().toLowerCase(Locale.ROOT);
      }
    }
    return "";
  }
}
