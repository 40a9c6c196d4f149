package io.rmrscope.bounds;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.bounds.Claim.Range;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Model;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The agent's report shows what chapter 4 of Yang's thesis claims, for the lock and for an object
 * built on it. One JVM runs all the {@link SrswExperiments}.
 */
final class SrswIT {
  private static final String LOCK = "srsw";
  private static final String OBJECT = "srsw-object";
  private static final List<String> BOOLEANS_OF_LOCK =
      List.of("SrswMutex$Inbox.p[]", "SrswMutex$Inbox.q[]", "SrswMutex$Inbox.t[]");
  private static final String SHARES = "SrswBits$Inbox.shares[]";

  /** More reads than two passages make if neither waits. */
  private static final int MANY = 1_000;

  private static Measurements measured;

  @BeforeAll
  static void measure(@TempDir Path dir) {
    measured = Measurements.take(dir, SrswExperiments.class);
  }

  @ParameterizedTest
  @CsvSource({"oneOf4, 4", "twoOf2, 2", "fiveOf5, 5", "eightOf8, 8", "allOf64, 64", "longWait, 8"})
  void everyPassageMakesSixReferencesForEachRival(String site, int n) {
    assertThat(measured.dsm(site, LOCK)).isEqualTo(Range.exactly(6L * (n - 1)));
  }

  @Test
  void theBooleansAreAllThatIsShared() {
    assertThat(measured.report().agent().errors()).isZero();
    assertThat(entries()).allMatch(lock -> lock.counts().unresolved() == 0);
    assertThat(variables()).noneMatch(Variable::ownerInferred);
    assertThat(measured.entry("eightOf8", LOCK).variables())
        .extracting(Variable::name)
        .containsExactlyInAnyOrderElementsOf(BOOLEANS_OF_LOCK);
    assertThat(measured.entry("counterOf8", OBJECT).variables())
        .extracting(Variable::name)
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(BOOLEANS_OF_LOCK.stream(), Stream.of(SHARES)).toList());
  }

  @Test
  void everyVariableHasOneReaderAndOneWriter() {
    // A lone process never reads Q, so that one name has no reader.
    assertThat(variables())
        .isNotEmpty()
        .allSatisfy(
            variable -> {
              assertThat(variable.readers()).isEqualTo(variable.reads() == 0 ? 0 : 1);
              assertThat(variable.writers()).isOne();
            });
  }

  @Test
  void aTreeOfTwoProcessLocksHasMore() {
    assertThat(measured.entry("eightOf8", "yang-anderson").variables())
        .anyMatch(variable -> variable.readers() == 2 && variable.writers() == 2);
  }

  @Test
  void theWritesAreAllThatIsRemote() {
    assertThat(variables())
        .isNotEmpty()
        .allSatisfy(
            variable -> assertThat(variable.remote(Model.DSM)).isEqualTo(variable.writes()));
  }

  @Test
  void thatHoldsOfWaitersThatDidSpin() {
    assertThat(mostRead("longWait", LOCK).reads()).isGreaterThan(MANY);
    Variable shares = mostRead("counterLongWait", OBJECT);
    assertThat(shares.name()).isEqualTo(SHARES);
    assertThat(shares.reads()).isGreaterThan(MANY);
  }

  @Test
  void aLockThatSpinsRemotelyShowsIt() {
    Variable spunOn = mostRead("longWait", "kessels");
    assertThat(spunOn.remote(Model.DSM)).isGreaterThan(spunOn.writes() + MANY);
  }

  @Test
  void aLoneOperationMakesFourPassagesAndItsFlips() {
    // Count and Head each change one or two bits. Then two conditions on Head, and the value.
    assertThat(measured.dsm("counterAlone", OBJECT))
        .isEqualTo(
            new Range(
                Claim.srswObject(3, 4, 1 + 1 + 2 + 1), Claim.srswObject(3, 4, 2 + 2 + 2 + 1)));
  }

  @Test
  void aLongWaitForAConditionAddsTwoPassagesAndTheList() {
    // Process 0 changes Count from 1 to 2, the value, and Turn with its condition.
    long giver = Claim.srswObject(3, 4, 2 + 1 + 2);
    // Process 1 changes Count; B, Pred, Suc, and Head with two conditions; Suc, Pred, and Turn with
    // one; the value, and Head from 1 to 2 with two.
    long taker = Claim.srswObject(3, 6, 1 + (3 + 3) + (2 + 2) + (1 + 4));
    assertThat(measured.dsm("counterLongWait", OBJECT)).isEqualTo(new Range(giver, taker));
  }

  @Test
  void aContendedOperationKeepsItsBound() {
    assertThat(measured.entry("counterOf8", OBJECT).counts().traced())
        .isEqualTo(8 * Experiments.PASSAGES);
    // Numbers up to 8 take four bits. The value takes two, as does the choice of three conditions.
    assertThat(measured.dsm("counterOf8", OBJECT).max())
        .isLessThanOrEqualTo(Claim.worstOfSrswObject(8, 4, 2, 2));
  }

  private static List<LockReport> entries() {
    return measured.entries().stream()
        .filter(lock -> List.of(LOCK, OBJECT).contains(lock.key().algorithm()))
        .toList();
  }

  private static List<Variable> variables() {
    return entries().stream().flatMap(lock -> lock.variables().stream()).toList();
  }

  private static Variable mostRead(String site, String algorithm) {
    return measured.entry(site, algorithm).variables().stream()
        .max(Comparator.comparingLong(Variable::reads))
        .orElseThrow();
  }
}
