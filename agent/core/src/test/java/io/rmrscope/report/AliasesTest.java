package io.rmrscope.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;

class AliasesTest {
  @Test
  void anAliasPairsWithAnotherReportsNameInEitherOrder() {
    Report today = report(lock("new", "old", "attached"));
    Report old = report(lock("old"));
    Report attached = report(lock("attached", "older"));
    assertThat(merged(today, old, attached)).containsExactly("new 3");
    assertThat(merged(attached, old, today)).containsExactly("new 3");
    assertThat(Reports.merge(List.of(attached, today)).locks().get(0).aliases())
        .containsExactlyInAnyOrder("old", "older", "attached");
  }

  @Test
  void twoEntriesOfOneReportAreNeverJoined() {
    assertThat(merged(report(lock("new", "old"), lock("old")), report(lock("old"))))
        .containsExactly("new 1", "old 2");
    assertThat(merged(report(lock("new", "a", "b")), report(lock("a"), lock("b"))))
        .containsExactly("new 1", "a 1", "b 1");
  }

  @Test
  void anAliasThatTwoLocksHavePairsWithNeither() {
    Report read = report(lock("read", "Store"));
    Report flush = report(lock("flush", "Store"));
    assertThat(merged(read, flush, report(lock("Store"))))
        .containsExactly("read 1", "flush 1", "Store 1");
  }

  @Test
  void namesThatAreEachOthersAliasesBecomeOne() {
    assertThat(merged(report(lock("a", "b")), report(lock("b", "a")))).containsExactly("a 2");
  }

  @Test
  void aChainOfAliasesDoesNotJoinItsEnds() {
    assertThat(merged(report(lock("a", "b"), lock("c")), report(lock("b", "c"))))
        .containsExactly("a 2", "c 1");
  }

  @Test
  void anAliasMeansALockOfTheSameTypeAndAccess() {
    Report other = report(lock("old").shared(), lock("old").type("com.acme.SpinLock"));
    assertThat(merged(report(lock("new", "old")), other))
        .containsExactly("new 1", "old 1", "old 1");
  }

  @Test
  void aHangFollowsItsLocksName() {
    Hang.HungThread thread =
        new Hang.HungThread("main", List.of("old"), "old", "WAITING", false, List.of());
    Hang hang = new Hang(Hang.Kind.DEADLOCK, List.of("old"), 1, 1, List.of(thread));
    Report hung = ReportBuilder.report().with(lock("old")).hangs(hang).build();
    Hang merged = Reports.merge(List.of(hung, report(lock("new", "old")))).hangs().get(0);
    assertThat(merged.locks()).containsExactly("new");
    assertThat(merged.threads().get(0).holds()).containsExactly("new");
    assertThat(merged.threads().get(0).waitsFor()).isEqualTo("new");
  }

  private static LockBuilder lock(String name, String... aliases) {
    return LockBuilder.lock(name).aliases(aliases).passages(1, 7, 2, 500, 900);
  }

  private static Report report(LockBuilder... locks) {
    return ReportBuilder.report().with(locks).build();
  }

  private static List<String> merged(Report... reports) {
    return Reports.merge(List.of(reports)).locks().stream()
        .map(lock -> lock.key().name() + " " + lock.counts().acquisitions())
        .toList();
  }
}
