package io.rmrscope.counting;

import static io.rmrscope.counting.app.Untraced.PASSAGES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rmrscope.counting.app.EveryIdiom;
import io.rmrscope.counting.app.Forked;
import io.rmrscope.counting.app.Hooked;
import io.rmrscope.counting.app.Unforked;
import io.rmrscope.counting.app.Untraced;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** A traced passage runs a copy of the JDK's code, and any other the original. */
class TracedCopiesIT {
  private static final String ORIGINAL = "java.util.concurrent.locks.ReentrantLock$Sync";

  @TempDir Path dir;

  /** Each changes an object's header, its fields' offsets or the barriers around them. */
  static Stream<String> layouts() {
    int jdk = Runtime.version().feature();
    String header = jdk >= 25 ? "-XX:+UseCompactObjectHeaders" : "-XX:-UseCompressedClassPointers";
    return Stream.of("-XX:+UseG1GC", "-XX:+UseZGC", jdk == 17 ? "-XX:+UseBiasedLocking" : header);
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void anUntracedPassageRunsTheOriginalAndIsCounted(String layout) {
    Traced run = forked("budget=0", Untraced.class, layout);

    assertThat(run.result().out()).contains(ORIGINAL);
    assertThat(run.report().agent().notices()).isEmpty();
    // Alone, and then among four workers. The other steps add 2%.
    assertThat(run.lock("Untraced.unfair").counts().acquisitions())
        .isCloseTo(2L * PASSAGES, withinPercentage(10));
    assertThat(run.lock("Untraced.monitor").counts().acquisitions())
        .isCloseTo(PASSAGES, withinPercentage(10));
    assertThat(
            run.report().locks().stream()
                .filter(lock -> !lock.key().name().matches(".*Untraced\\.(unfair|fair|monitor)"))
                .filter(lock -> lock.key().name().contains("counting.app"))
                .mapToLong(lock -> lock.counts().acquisitions())
                .sum())
        .as("the fresh locks")
        .isCloseTo(PASSAGES, withinPercentage(10));
  }

  @Test
  void theCopyAndTheOriginalShareALockAsWindowsOpenAndClose() {
    Traced run = forked("mode=sampled", Untraced.class);
    assertThat(run.lock("Untraced.unfair").counts().traced()).isBetween(1L, 2L * PASSAGES);
    assertThat(run.report().agent().dropped()).containsEntry("holds", 0L);
  }

  /** Exact mode, whose counts other tests derive from the listings, weaves the originals. */
  @Test
  void theCopiesMakeTheAccessesOfTheOriginals() {
    String include = "include=" + EveryIdiom.class.getName() + ".On*";
    Traced exact = Traced.run(dir, "mode=exact," + include, EveryIdiom.class);

    Traced sampled = forked(include, EveryIdiom.class);

    assertThat(sampled.report().agent().notices()).isEmpty();
    assertThat(accessesOf(sampled)).hasSize(12).isEqualTo(accessesOf(exact));
    assertThat(sampled.lock("EveryIdiom.unfair").counts().traced())
        .isEqualTo(4 * EveryIdiom.ROUNDS);
  }

  private static Map<String, List<String>> accessesOf(Traced run) {
    return run.report().locks().stream()
        .filter(lock -> lock.key().name().contains("EveryIdiom."))
        .collect(
            Collectors.toMap(
                lock -> lock.key().name() + " " + lock.key().access(),
                lock -> Traced.accesses(lock).stream().sorted().toList()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mode=exact",
        "mode=contention",
        "arm=a",
        "swap=com.acme.*:mcs",
        "exclude=*.StampedLock"
      })
  void theseNeverRunACopy(String options) {
    assertThat(Traced.run(dir, options, Unforked.class).result().out().lines())
        .containsExactly("false");
  }

  private Traced forked(String options, Class<?> main, String... flags) {
    List<String> all = new ArrayList<>(List.of(flags));
    all.add("-Dmain=" + main.getName());
    return Traced.run(dir, options, all, List.of(Forked.class));
  }

  /** While the copies are in use, a sample goes round the hook and the program never ends. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anotherAgentsHookInTheSynchronizerSeesEveryRelease(boolean otherFirst) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", Hooked.class.getName());
    manifest.getMainAttributes().putValue("Can-Retransform-Classes", "true");
    Path other = dir.resolve("other.jar");
    new JarOutputStream(Files.newOutputStream(other), manifest).close();
    Path file = dir.resolve("report.json");
    List<String> command = new ArrayList<>(List.of(Jvm.javaagent("port=off,report=" + file)));
    command.add(otherFirst ? 0 : 1, "-javaagent:" + other);
    command.addAll(Traced.mainOf(List.of(Hooked.class, ClassReader.class, ClassNode.class)));
    Traced run = new Traced(Jvm.java(dir, command).await().assertSuccess(), Traced.read(file));
    assertThat(run.report().agent().notices()).singleElement().asString().contains("another agent");
    assertThat(run.lock("Hooked.lock").counts().acquisitions())
        .isGreaterThan(Hooked.SERIES * 9L / 10);
  }
}
