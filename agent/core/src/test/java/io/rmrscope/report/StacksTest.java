package io.rmrscope.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class StacksTest {
  private static final List<String> LOGGING =
      List.of(
          "jdk.internal.misc.Unsafe.park",
          "java.util.concurrent.locks.ReentrantLock.lock:322",
          "ch.qos.logback.core.OutputStreamAppender.writeBytes:200",
          "ch.qos.logback.core.OutputStreamAppender.append:102",
          "ch.qos.logback.classic.Logger.callAppenders:260",
          "ch.qos.logback.classic.Logger.info:584",
          "com.acme.Orders.place:31",
          "com.acme.Orders$$SpringCGLIB$$0.place",
          "org.springframework.web.servlet.DispatcherServlet.doDispatch:1089",
          "com.acme.AuthFilter.doFilter:18",
          "java.lang.Thread.run:840");

  @Test
  void aShortenedStackKeepsWhatWasCalledAndTheApplicationsFrames() {
    assertThat(Stacks.shorten(LOGGING, 4))
        .containsExactly(
            "...",
            "ch.qos.logback.core.OutputStreamAppender.writeBytes:200",
            "...",
            "ch.qos.logback.classic.Logger.info:584",
            "com.acme.Orders.place:31",
            "...",
            "com.acme.AuthFilter.doFilter:18",
            "...");
    assertThat(Stacks.shorten(LOGGING, LOGGING.size())).isEqualTo(LOGGING);
  }

  @Test
  void withoutTheApplicationALibraryIsNearest() {
    assertThat(Stacks.nearestToApplication(LOGGING)).contains("com.acme.Orders.place:31");
    assertThat(Stacks.nearestToApplication(LOGGING.subList(0, 6))).contains(LOGGING.get(2));
    assertThat(Stacks.nearestToApplication(LOGGING.subList(0, 2))).isEmpty();
  }
}
