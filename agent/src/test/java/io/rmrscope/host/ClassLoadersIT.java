package io.rmrscope.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.host.BusyWeaver;
import com.acme.host.HungLoader;
import com.acme.host.HungWeaver;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A class loader that keeps one of the agent's threads waiting holds up no one else. */
class ClassLoadersIT {
  @TempDir Path dir;

  @Test
  void itsLocksAreNamedByTheStackAndOtherLocksAsEver() {
    Hosted run = Hosted.run(dir, HungLoader.class, "port=off,mode=exact");
    assertThat(run.acquisitions("com.acme.host.HungLoader$Plugin.<init>")).isEqualTo(1);
    assertThat(run.acquisitions("com.acme.host.HungLoader.own")).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sampled", "exact"})
  void aConstructorDoesNotWaitForTheWeaver(String mode) {
    Hosted run = Hosted.run(dir, HungWeaver.class, "port=off,mode=" + mode);
    assertThat(run.result().out().lines()).containsExactly("parked 0");
    assertThat(run.report().agent().notices())
        .filteredOn(notice -> notice.contains("passages may be missing"))
        .hasSize(mode.equals("exact") ? 1 : 0);
  }

  @Test
  void inExactModeABusyWeaverLeavesANewClassForItsConstructor() {
    Hosted run = Hosted.run(dir, BusyWeaver.class, "port=off,mode=exact");
    assertThat(run.result().out().lines()).containsExactly("the agent's thread came false");
  }
}
