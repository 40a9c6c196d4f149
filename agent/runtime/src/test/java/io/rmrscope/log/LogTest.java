package io.rmrscope.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;

class LogTest {
  private static List<String> errorLinesOf(Runnable action) {
    PrintStream original = System.err;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    System.setErr(new PrintStream(bytes, true, UTF_8));
    try {
      action.run();
    } finally {
      System.setErr(original);
    }
    return bytes.toString(UTF_8).lines().toList();
  }

  @Test
  void aValueCannotForgeALine() {
    assertThat(errorLinesOf(() -> Log.get().warn("arm {} is odd", "a\n[app] b")))
        .containsExactly("[rmrscope] WARN arm a\\n[app] b is odd");
  }

  @Test
  void everyLineOfAStackTraceIsMarkedAsOurs() {
    assertThat(errorLinesOf(() -> Log.get().error("stopped", new IllegalStateException("why"))))
        .startsWith("[rmrscope] ERROR stopped", "[rmrscope]   java.lang.IllegalStateException: why")
        .allMatch(line -> line.startsWith("[rmrscope] "));
  }

  @Test
  void librariesGetOnlyTheirWarningsThrough() {
    Logger library = new StderrProvider().getLoggerFactory().getLogger("org.acme.Meter");
    assertThat(errorLinesOf(() -> library.info("hello"))).isEmpty();
    assertThat(errorLinesOf(() -> library.warn("full")))
        .containsExactly("[rmrscope] WARN Meter: full");
  }
}
