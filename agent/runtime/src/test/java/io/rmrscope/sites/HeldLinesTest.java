package io.rmrscope.sites;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.bytecode.ClassFiles;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;

final class HeldLinesTest {
  private static final String TYPE = ReentrantLock.class.getName();
  private static final String LEDGER_LOCK = Ledger.class.getName() + ".lock";

  @Test
  void aFieldOfTheSameNameInAnotherClassIsAnotherLock() {
    HeldLines post = onlySection(Ledger.class);

    assertThat(post.isOf(Ledger.class.getName(), LEDGER_LOCK, TYPE)).isTrue();
    assertThat(post.isOf(Ledger.class.getName(), "com.acme.Catalog.lock", TYPE)).isFalse();
    assertThat(post.mayBeOf(Ledger.class.getName(), "com.acme.Catalog.lock", TYPE)).isTrue();
  }

  @Test
  void aLaterPartOfANameNeedsNoPackage() {
    String name = "com.acme.Bank.ledger/HeldLinesTest$Ledger.lock";

    assertThat(onlySection(Ledger.class).isOf(Ledger.class.getName(), name, TYPE)).isTrue();
  }

  @Test
  void anInheritedFieldIsItsSuperclasssLock() {
    assertThat(onlySection(Audited.class).isOf(Audited.class.getName(), LEDGER_LOCK, TYPE))
        .isTrue();
  }

  private static HeldLines onlySection(Class<?> type) {
    ClassHolds holds =
        ClassHolds.read(new ClassFiles(type).bytes(type.getName().replace('.', '/')));
    assertThat(holds.sections()).hasSize(1);
    return holds.sections().get(0);
  }

  static class Ledger {
    final ReentrantLock lock = new ReentrantLock();
    int entries;

    void post() {
      lock.lock();
      try {
        entries++;
      } finally {
        lock.unlock();
      }
    }
  }

  static final class Audited extends Ledger {
    void undo() {
      lock.lock();
      try {
        entries--;
      } finally {
        lock.unlock();
      }
    }
  }
}
