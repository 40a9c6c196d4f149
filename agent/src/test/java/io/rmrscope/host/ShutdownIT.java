package io.rmrscope.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.host.BusyHook;
import com.acme.host.HungSystemErr;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The last report, and the JVM's exit. */
class ShutdownIT {
  private static final String OPTIONS = "port=off,mode=exact,interval=1h";

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void locksInTheApplicationsHooksAreCounted(boolean bySystemExit) {
    Hosted run = Hosted.run(dir, BusyHook.class, OPTIONS, "-Dexit=" + bySystemExit);
    assertThat(run.acquisitions("com.acme.host.BusyHook.IN_HOOK")).isEqualTo(500);
  }

  @Test
  void aHookThatHaltsLeavesTheReportFromTheStartOfTheShutdown() {
    Hosted run = Hosted.run(dir, BusyHook.class, OPTIONS, "-Dhalt=true");
    assertThat(run.acquisitions("com.acme.host.BusyHook.IN_MAIN")).isEqualTo(7);
  }

  @Test
  void aWarningAtExitDoesNotWaitForSystemErr() {
    Hosted run = Hosted.run(dir, HungSystemErr.class, OPTIONS + ",swap=com.absent.*:mcs");
    assertThat(run.result().err()).contains("matched no class");
  }
}
