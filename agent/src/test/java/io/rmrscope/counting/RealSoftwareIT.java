package io.rmrscope.counting;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.cache.CacheBuilder;
import com.google.common.util.concurrent.internal.InternalFutureFailureAccess;
import io.rmrscope.counting.app.RealSoftware;
import java.nio.file.Path;
import java.util.List;
import org.h2.Driver;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealSoftwareIT {
  /** Four threads each read the squares below 500 ten times. */
  private static final long SQUARES = 4 * 10 * (499L * 500 * 999 / 6);

  @ParameterizedTest
  @ValueSource(strings = {"exact", "sampled"})
  void librariesGiveRightAnswersAndShowTheirLocks(String mode, @TempDir Path dir) {
    List<Class<?>> classes =
        List.of(
            RealSoftware.class,
            Driver.class,
            CacheBuilder.class,
            InternalFutureFailureAccess.class,
            Caffeine.class);
    Traced run = Traced.run(dir, "mode=" + mode, List.of(), classes);

    assertThat(run.result().out().lines())
        .containsExactly("guava " + SQUARES, "caffeine " + SQUARES, "h2 " + 100 * (1 + 2 + 3 + 4));
    assertThat(run.names())
        .contains(
            RealSoftware.class.getName() + ".main:guava/LocalCache.segments[]",
            RealSoftware.class.getName() + ".main:caffeine/BoundedLocalCache.evictionLock",
            "org.h2.mvstore.MVStore.storeLock");
    assertThat(run.report().locks()).allMatch(lock -> lock.counts().unresolved() == 0);
    assertThat(run.report().agent().errors()).isZero();
  }
}
