package io.rmrscope.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.net.Libc.Call;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An IP address, in the forms of ip(7) and ipv6(7). */
final class LinuxAddress {
  static final int AF_INET = 2;
  static final int AF_INET6 = 10;

  /** The size of {@code sockaddr_in6}. Linux takes it for the smaller {@code sockaddr_in} too. */
  static final int BYTES = 28;

  /** Every address of both families. */
  static final LinuxAddress ANY = new LinuxAddress(new byte[16]);

  private static final int PORT_AT = 2;
  private static final int MAX_TEXT_BYTES = 64;

  private final byte[] bytes;

  private LinuxAddress(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Null for a name that would have to be looked up, or a form that only the JDK knows. */
  static @Nullable LinuxAddress parse(Libc libc, String host) {
    boolean bracketed = host.startsWith("[") && host.endsWith("]");
    String literal = bracketed ? host.substring(1, host.length() - 1) : host;
    byte[] text = ((host.equals("localhost") ? "127.0.0.1" : literal) + '\0').getBytes(UTF_8);
    // The JDK reads ::ffff:127.0.0.1 as an IPv4 address.
    if (text.length > MAX_TEXT_BYTES || (host.contains(":") && host.contains("."))) {
      return null;
    }
    LinuxAddress address = new LinuxAddress(new byte[host.contains(":") ? 16 : 4]);
    libc.memory.put(0, text);
    if (libc.call(Call.INET_PTON, address.family(), libc.address, libc.address + MAX_TEXT_BYTES)
        != 1) {
      return null;
    }
    libc.memory.get(MAX_TEXT_BYTES, address.bytes);
    return address;
  }

  int family() {
    return bytes.length == 4 ? AF_INET : AF_INET6;
  }

  boolean isWildcard() {
    return Arrays.equals(bytes, new byte[bytes.length]);
  }

  boolean isLoopback() {
    return family() == AF_INET
        ? bytes[0] == 127
        : bytes[15] == 1 && Arrays.equals(bytes, 0, 15, ANY.bytes, 0, 15);
  }

  /** Writes a {@code sockaddr} at the start of {@code memory}. */
  void write(ByteBuffer memory, int port) {
    memory.put(0, new byte[BYTES]).putShort(0, (short) family());
    memory.put(PORT_AT, (byte) (port >> 8)).put(PORT_AT + 1, (byte) port);
    memory.put(family() == AF_INET ? 4 : 8, bytes);
  }

  /** The address of the {@code sockaddr} at the start of {@code memory}, in hexadecimal. */
  static String hostIn(ByteBuffer memory) {
    boolean v4 = memory.getShort(0) == AF_INET;
    byte[] host = new byte[v4 ? 4 : 16];
    memory.get(v4 ? 4 : 8, host);
    return HexFormat.of().formatHex(host);
  }

  /** The port of the {@code sockaddr} at the start of {@code memory}. */
  static int portIn(ByteBuffer memory) {
    return (memory.get(PORT_AT) & 0xff) << 8 | (memory.get(PORT_AT + 1) & 0xff);
  }
}
