package io.rmrscope.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.host.HungLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A class loader that keeps one of the agent's threads waiting holds up no one else. */
class ClassLoadersIT {
  @TempDir Path dir;

  @Test
  void itsLocksAreNamedByTheStackAndOtherLocksAsEver() {
    Hosted run = Hosted.run(dir, HungLoader.class, "port=off,mode=exact");
    assertThat(run.acquisitions("com.acme.host.HungLoader$Plugin.<init>")).isEqualTo(1);
    assertThat(run.acquisitions("com.acme.host.HungLoader.own")).isEqualTo(1);
  }
}
