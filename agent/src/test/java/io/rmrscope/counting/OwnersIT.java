package io.rmrscope.counting;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.counting.app.Handed;
import io.rmrscope.counting.app.Owner;
import io.rmrscope.report.Aliases;
import io.rmrscope.report.Report;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One program with the real libraries, launched with the agent and attached to. */
class OwnersIT {
  private static final String APP = Owner.class.getPackageName() + '.';
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";
  private static final String QUEUE = "/LinkedBlockingQueue.putLock";
  private static final String ADDER = "HikariPool.addConnectionExecutor" + QUEUE;

  private static Report launched;
  private static Report attached;

  @BeforeAll
  static void run(@TempDir Path dir) {
    String options = "port=off,mode=exact,wrappers=" + Handed.Latch.class.getName() + ",report=";
    String path = libraries() + File.pathSeparator + Jvm.classPathOf(Owner.class);
    String main = Owner.class.getName();
    Path first = dir.resolve("launched.json");
    Path second = dir.resolve("attached.json");
    try (Child with =
            Jvm.java(dir, List.of(Jvm.javaagent(options + first), QUICK_START, "-cp", path, main));
        Child without = Jvm.java(dir, List.of(QUICK_START, "-cp", path, main))) {
      with.send("go");
      String pid = String.valueOf(without.awaitOutput("ready").process().pid());
      Jvm.cli(dir, "attach", pid, options + second).assertSuccess();
      without.send("go");
      with.await().assertSuccess();
      without.await().assertSuccess();
    }
    launched = Traced.read(first);
    attached = Traced.read(second);
  }

  @Test
  void aLockInALibrarysWrapperIsNamedAfterItsOwner() {
    assertBothHave(
        "Owner.auto/AutoLock._lock",
        "Owner.monitor/Monitor.lock",
        "Owner.lazyStripes/Striped$SmallLazyStriped.locks[]",
        "Owner.guava/LocalCache.segments[]",
        "Owner.caffeine/BoundedLocalCache.evictionLock",
        "Handed.latch/Handed$Latch.lock");
  }

  @Test
  void aPoolIsNamedAfterItsOwnerHoweverItIsBuilt() {
    assertBothHave(
        "Owner.objects",
        "Owner.hikari",
        "Owner.lazyHikari",
        "Owner.dbcp",
        "Owner.tomcat",
        "Owner.http4",
        "Owner.http5");
    assertThat(aliasesOf("Owner.lazyHikari")).containsExactly("com.zaxxer.hikari.pool.HikariPool");
    assertThat(names(launched)).contains("Owner.permits");
  }

  @Test
  void aLockInAPoolIsNamedAfterThePoolsOwner() {
    assertBothHave(
        "Owner.objects/LinkedBlockingDeque.lock",
        "Owner.hikari/" + ADDER,
        "Owner.dbcp/LinkedBlockingDeque.lock",
        "Owner.tomcat/FairBlockingQueue.lock",
        "Owner.http4/AbstractConnPool.lock",
        "Owner.http5/StrictConnPool.lock");
  }

  @Test
  void aLockIsFollowedThroughHelpersGettersAndParameters() {
    assertBothHave(
        "Handed.adder" + QUEUE,
        "Handed.closer" + QUEUE,
        "Handed.subclassed" + QUEUE,
        "Handed$Socket.lock",
        "Handed.byKey[]",
        "Handed.lazy");
  }

  @Test
  void whatReflectionCallsForIsNamedAfterItsFactory() {
    assertThat(names(launched)).contains("Handed.bean/ArrayBlockingQueue.lock");
  }

  @Test
  void aQueueThatOnlyItsPoolUsesHasNoOwnerAfterAnAttach() {
    assertThat(names(attached))
        .contains("java.util.concurrent.ScheduledThreadPoolExecutor$DelayedWorkQueue.lock")
        .noneMatch(name -> name.contains("Logged") || name.startsWith("io.rmrscope."));
  }

  @Test
  void whereAnAttachGivesAnotherNameAnAliasPairsThem() {
    List<String> differing =
        List.of("Owner.stripes/Striped$CompactStriped.array[]", "Handed.<init>");
    assertThat(names(attached)).doesNotContainAnyElementsOf(differing);
    assertThat(names(new Aliases(List.of(launched, attached)).rename(attached)))
        .containsAll(differing);
  }

  /** The expected names are those in a report of this program from release 0.1.0. */
  @Test
  void theFirstReleasesNameIsAnAlias() {
    assertThat(aliasesOf("Owner.auto/AutoLock._lock"))
        .containsExactly("org.eclipse.jetty.util.thread.AutoLock._lock");
    assertThat(aliasesOf("Handed.adder" + QUEUE)).containsExactly(APP + "Handed.pool" + QUEUE);
    assertThat(aliasesOf("Handed.subclassed" + QUEUE))
        .containsExactly(APP + "Handed$Pool.<init>" + QUEUE);
    assertThat(aliasesOf("Owner.hikari/" + ADDER))
        .containsExactly(
            "com.zaxxer.hikari.util.UtilityElf.createThreadPoolExecutor" + QUEUE,
            "com.zaxxer.hikari.pool." + ADDER);
    assertThat(aliasesOf("Handed$Socket.lock")).isEmpty();
  }

  /** The tests' jars, without the agent's own classes and without a logger. */
  private static String libraries() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> !Path.of(entry).startsWith(Jvm.ROOT.toAbsolutePath().resolve("agent")))
        .filter(entry -> !entry.contains("logback"))
        .collect(joining(File.pathSeparator));
  }

  private static void assertBothHave(String... names) {
    assertThat(names(launched)).as("launched").contains(names);
    assertThat(names(attached)).as("attached").contains(names);
  }

  private static List<String> names(Report report) {
    return report.locks().stream().map(lock -> lock.key().name().replace(APP, "")).toList();
  }

  private static List<String> aliasesOf(String name) {
    return launched.locks().get(names(launched).indexOf(name)).aliases();
  }
}
