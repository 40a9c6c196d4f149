package io.rmrscope.watch;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.incidents.LookAlikes;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LookAlikesIT {
  private static Incident run;

  @BeforeAll
  static void runOnce(@TempDir Path dir) {
    run = Incident.run(dir, LookAlikes.class, "", List.of());
  }

  @ParameterizedTest
  @ValueSource(strings = {"onceHandedOn", "amongSignals"})
  void aPermitsHolderIsNotLostTrackOf(String semaphore) {
    assertThat(Incident.blamedOn(run.lock(semaphore), "slowCall")).isGreaterThan(0.5);
  }

  @Test
  void aPermitThatALockTakesIsCountedAsThatLockAlone() {
    assertThat(run.lock("alsoAPart").counts().acquisitions()).isEqualTo(LookAlikes.REQUESTS);
  }

  @Test
  void aLockIsLabelledByItsOwnerAndNotByWhoeverTakesIt() {
    assertThat(run.lock("Account.lock").blame().instances().get(0).label())
        .isEqualTo("LookAlikes$Account with name \"shop\"");
  }
}
