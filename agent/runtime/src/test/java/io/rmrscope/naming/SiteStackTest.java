package io.rmrscope.naming;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.config.ClassPatterns;
import io.rmrscope.weave.Woven;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;

/** Site stacks from the stack dump of a thread that already waits. */
class SiteStackTest {
  private static final String HERE = SiteStackTest.class.getName();

  private final ReentrantLock first = new ReentrantLock();
  private final ReentrantLock second = new ReentrantLock();
  private final ArrayBlockingQueue<String> queue = new ArrayBlockingQueue<>(1);

  interface Wait {
    void run() throws InterruptedException;
  }

  private void take() throws InterruptedException {
    first.lockInterruptibly();
  }

  private void take(int unused) throws InterruptedException {
    second.lockInterruptibly();
  }

  @Test
  void theLinePicksAmongOverloads() throws InterruptedException {
    first.lock();
    second.lock();
    assertThat(nameOf(this::take, SiteStackTest.class)).isEqualTo(HERE + ".first");
    assertThat(nameOf(() -> take(0), SiteStackTest.class)).isEqualTo(HERE + ".second");
  }

  @Test
  void aClassThatIsNotFoundGivesItsMethod() throws InterruptedException {
    first.lock();
    assertThat(nameOf(this::take)).isEqualTo(HERE + ".take");
  }

  @Test
  void aJdkContainerIsNamedAfterItsOwner() throws InterruptedException {
    assertThat(nameOf(() -> queue.take(), SiteStackTest.class, ArrayBlockingQueue.class))
        .startsWith(HERE + ".queue/ArrayBlockingQueue.");
  }

  @Test
  void aRunnableAroundAPoolsThreadDoesNotOwnTheQueue() {
    StackTraceElement[] dump = {
      frame("java.util.concurrent.locks.ReentrantLock", "lock"),
      frame("java.util.concurrent.DelayQueue", "take"),
      frame("java.util.concurrent.ThreadPoolExecutor$Worker", "run"),
      frame("com.acme.Logged", "run")
    };
    assertThat(nameOf(dump)).isEqualTo("java.util.concurrent.DelayQueue.take");
  }

  @Test
  void aFrameworkThatBorrowsFromAPoolDoesNotOwnIt() {
    assertThat(nameOf(borrowedBy("com.acme.Repo")))
        .isEqualTo("com.acme.Repo.load/HikariPool.borrow");
    assertThat(nameOf(borrowedBy("org.hibernate.Connections")))
        .isEqualTo("com.zaxxer.hikari.pool.HikariPool.borrow");
  }

  private static StackTraceElement[] borrowedBy(String borrower) {
    return new StackTraceElement[] {
      frame("java.util.concurrent.locks.ReentrantLock", "lock"),
      frame("com.zaxxer.hikari.pool.HikariPool", "borrow"),
      frame("com.zaxxer.hikari.HikariDataSource", "getConnection"),
      frame(borrower, "load")
    };
  }

  private static StackTraceElement frame(String className, String method) {
    return new StackTraceElement(className, method, null, 1);
  }

  @Test
  void anEmptyDumpGivesTheLocksClass() {
    assertThat(nameOf(new StackTraceElement[0])).isEqualTo(ReentrantLock.class.getName());
  }

  private static String nameOf(Wait wait, Class<?>... loaded) throws InterruptedException {
    Thread waiter =
        new Thread(
            () -> {
              try {
                wait.run();
              } catch (InterruptedException expected) {
                // The dump has been taken.
              }
            });
    waiter.start();
    while (LockSupport.getBlocker(waiter) == null) {
      Thread.sleep(1);
    }
    StackTraceElement[] dump = waiter.getStackTrace();
    waiter.interrupt();
    waiter.join();
    return nameOf(dump, loaded);
  }

  private static String nameOf(StackTraceElement[] dump, Class<?>... loaded) {
    Callers callers = new Callers(new Woven(), new ClassPatterns(List.of()));
    return Names.of(SiteStack.of(ReentrantLock.class, dump, callers, new LoadedClasses(loaded)))
        .text();
  }
}
