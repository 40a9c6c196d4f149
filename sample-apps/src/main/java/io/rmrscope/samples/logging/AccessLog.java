package io.rmrscope.samples.logging;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.samples.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Workers that each compute a response's checksum and log a line about it, through SLF4J. The
 * program has no lock of its own. It fails unless the file has every line, whole.
 */
public final class AccessLog {
  private static final int BODY_BYTES = 1024;

  private AccessLog() {}

  /** Takes the number of threads and of seconds. It prints the rate of the run's second half. */
  public static void main(String[] args)
      throws IOException, InterruptedException, ExecutionException {
    Path file = Files.createTempFile("access", ".log");
    file.toFile().deleteOnExit();
    System.setProperty("access.log", file.toString());
    Logger log = LoggerFactory.getLogger(AccessLog.class);
    long half = (long) (Double.parseDouble(args[1]) * 1e9 / 2);
    long warm = System.nanoTime() + half;
    LongAdder measured = new LongAdder();
    long logged =
        Threads.together(
            Integer.parseInt(args[0]),
            number -> {
              long early = serve(log, warm);
              long late = serve(log, warm + half);
              measured.add(late);
              return early + late;
            });
    try (Stream<String> lines = Files.lines(file, UTF_8)) {
      long whole = lines.filter(line -> line.endsWith(" status=200")).count();
      if (whole != logged) {
        throw new IllegalStateException(logged + " lines were logged, and " + whole + " written");
      }
    }
    System.out.printf(Locale.ROOT, "%.0f requests/s%n", 1e9 * measured.sum() / half);
  }

  private static long serve(Logger log, long until) throws NoSuchAlgorithmException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    byte[] body = new byte[BODY_BYTES];
    long served = 0;
    for (; System.nanoTime() - until < 0; served++) {
      body[(int) (served % BODY_BYTES)]++;
      String tag = HexFormat.of().formatHex(digest.digest(body), 0, 8);
      log.info("GET /orders/{} etag={} status=200", served, tag);
    }
    return served;
  }
}
