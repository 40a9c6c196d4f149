package io.rmrscope.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.probe.NativeCalls;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The C functions that a listener needs, and a piece of memory to point them to. */
final class Libc {
  /** Each is the C function's name in capitals. */
  enum Call {
    SOCKET,
    SETSOCKOPT,
    INET_PTON,
    BIND,
    LISTEN,
    GETSOCKNAME,
    ACCEPT4,
    POLL,
    RECV,
    SEND,
    SHUTDOWN,
    CLOSE,
    EVENTFD,
    EVENTFD_READ,
    EVENTFD_WRITE,
    MEMCPY,
    STRERROR,
    STRNCPY
  }

  private static final int MEMORY_BYTES = 32 * 1024;
  private static final int MESSAGE_BYTES = 128;

  /** For arguments and results. One thread uses it at a time. */
  final ByteBuffer memory = ByteBuffer.allocateDirect(MEMORY_BYTES).order(ByteOrder.nativeOrder());

  /** Where {@link #memory} starts. */
  final long address;

  private final NativeCalls calls = new NativeCalls();
  private final Map<Call, Object> functions = new EnumMap<>(Call.class);
  private final Object errnoLocation;

  private Libc() throws ReflectiveOperationException {
    address = calls.addressOf(memory);
    errnoLocation = calls.find("__errno_location");
    for (Call call : Call.values()) {
      functions.put(call, calls.find(call.name().toLowerCase(Locale.ROOT)));
    }
  }

  /** Null on a system whose constants may differ from ours, or a JDK that cannot call C. */
  static @Nullable Libc link() {
    String processor = System.getProperty("os.arch");
    if (!"Linux".equals(System.getProperty("os.name"))
        || !("amd64".equals(processor) || "aarch64".equals(processor))) {
      return null;
    }
    try {
      return new Libc();
    } catch (ReflectiveOperationException | RuntimeException | LinkageError unavailable) {
      return null;
    }
  }

  int call(Call function, long a, long b) {
    return call(function, a, b, 0, 0, 0);
  }

  int call(Call function, long a, long b, long c) {
    return call(function, a, b, c, 0, 0);
  }

  int call(Call function, long a, long b, long c, long d, long e) {
    return (int) callWide(function, a, b, c, d, e);
  }

  private long callWide(Call function, long a, long b, long c, long d, long e) {
    return calls.call(Objects.requireNonNull(functions.get(function)), a, b, c, d, e);
  }

  /**
   * Why this thread's last call failed. It is for messages and never for decisions, because the JVM
   * may have changed {@code errno} since.
   */
  String lastError() {
    call(Call.MEMCPY, address, calls.call(errnoLocation, 0, 0, 0, 0, 0), Integer.BYTES);
    long text = callWide(Call.STRERROR, memory.getInt(0), 0, 0, 0, 0);
    call(Call.STRNCPY, address, text, MESSAGE_BYTES);
    byte[] padded = new byte[MESSAGE_BYTES];
    memory.get(0, padded);
    return new String(padded, UTF_8).trim();
  }
}
