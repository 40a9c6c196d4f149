package io.rmrscope.naming;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Names from the dumps of threads that really are blocked. */
@SuppressWarnings({"JdkObsolete", "LockOnNonEnclosingClassLiteral"})
class MonitorSiteTest {
  private static final String HERE = MonitorSiteTest.class.getName();

  private final Object first = new Object();
  private final Object second = new Object();
  private final StringBuilder text = new StringBuilder();
  private final Object[] stripes = {new Object()};
  private final int[] counts = {0};
  private final Account recorder = new Savings();
  private final Guard guard = new Guard();
  private final Map<String, String> table = new Hashtable<>();
  private final Map<String, String> wrapped = Collections.synchronizedMap(new HashMap<>());
  private final Map<String, String> bins = new ConcurrentHashMap<>();
  private final List<String> listeners = new CopyOnWriteArrayList<>(List.of("one"));
  private boolean notified;

  abstract static class Account {
    synchronized void deposit() {}

    static synchronized void audit() {}

    final class Audit implements Runnable {
      @Override
      public void run() {
        synchronized (Account.this) {
          work();
        }
      }
    }
  }

  static final class Savings extends Account {}

  static final class Guard {
    final Object mutex = new Object();

    void pass() {
      synchronized (mutex) {
        work();
      }
    }
  }

  static final class Loader extends ClassLoader {
    static {
      registerAsParallelCapable();
    }

    final Object plugins = new Object();

    Object lockFor(String name) {
      return getClassLoadingLock(name);
    }

    void define(String name) {
      synchronized (getClassLoadingLock(name)) {
        work();
      }
    }

    void register() {
      synchronized (plugins) {
        work();
      }
    }

    @Override
    protected Class<?> findClass(String name) {
      register();
      return String.class;
    }

    void load(String name) {
      try {
        loadClass(name);
      } catch (ClassNotFoundException e) {
        throw new AssertionError(e);
      }
    }
  }

  static final class Registry {
    synchronized void loadClass() {}
  }

  private static void work() {}

  private Object getSecond() {
    return second;
  }

  private void takeFirst() {
    synchronized (first) {
      work();
    }
  }

  private void takeThroughGetter() {
    Object local = getSecond();
    synchronized (local) {
      work();
    }
  }

  private void takeNested() {
    synchronized (stripes[0]) {
      work();
      synchronized (first) {
        synchronized (text) {
          work();
        }
      }
    }
  }

  private static void take(Object monitor) {
    synchronized (monitor) {
      work();
    }
  }

  private void takeFromOutside() {
    synchronized (recorder) {
      synchronized (Account.class) {
        work();
      }
    }
  }

  @Test
  void aBlockIsNamedAfterItsField() {
    Blocked blocked = Blocked.on(first, this::takeFirst);
    assertNamed(blocked, ".first", Object.class);
    assertThat(blocked.name().aliases()).containsExactly(HERE);
    assertNamed(Blocked.on(second, this::takeThroughGetter), ".second", Object.class);
    assertNamed(Blocked.on(stripes[0], this::takeNested), ".stripes[]", Object.class);
    assertNamed(Blocked.on(second, () -> take(second)), ".second", Object.class);
  }

  @Test
  void aCapturedLocalIsNamedInTheMethodThatMadeIt() {
    Object shared = new Object();
    assertNamed(
        Blocked.on(shared, () -> take(shared)),
        ".aCapturedLocalIsNamedInTheMethodThatMadeIt:shared",
        Object.class);
  }

  @Test
  void anInnerClassThatLocksItsOuterInstanceIsNamedAfterThatClass() {
    assertNamed(Blocked.on(recorder, recorder.new Audit()), "$Savings", Savings.class);
  }

  @Test
  void compiledCodeShowsTheLineOfTheBlockItself() {
    assertNamed(Blocked.on(first, this::takeFirst).linesUp(1), ".first", Object.class);
  }

  @Test
  void theMonitorsClassPicksAmongNestedBlocks() {
    assertNamed(Blocked.on(first, this::takeNested), ".first", Object.class);
    assertThat(Blocked.on(text, this::takeNested).linesUp(1).name().text())
        .isEqualTo(HERE + ".text");
  }

  @Test
  void aClassThatLocksItselfHasOneNameFromInsideAndOutside() {
    assertNamed(Blocked.on(recorder, () -> recorder.deposit()), "$Savings", Savings.class);
    assertNamed(Blocked.on(recorder, this::takeFromOutside), "$Savings", Savings.class);
  }

  @Test
  void aClassObjectIsNamedAsALiteral() {
    assertNamed(Blocked.on(Account.class, Account::audit), "$Account.class", Class.class);
    assertNamed(Blocked.on(Account.class, this::takeFromOutside), "$Account.class", Class.class);
  }

  @Test
  void aJdkObjectThatLocksItselfIsNamedAfterItsField() {
    assertNamed(Blocked.on(table, () -> table.put("a", "b")), ".table", Hashtable.class);
    assertThat(Blocked.on(table, () -> take(table)).name().text()).isEqualTo(HERE + ".table");
    assertNamed(Blocked.on(wrapped, () -> wrapped.put("a", "b")), ".wrapped", wrapped.getClass());
  }

  @Test
  void theBinsOfAMapAreTheMap() {
    bins.put("key", "old");
    Consumer<Runnable> holder =
        inside ->
            bins.compute(
                "key",
                (key, old) -> {
                  inside.run();
                  return old;
                });
    Blocked blocked = Blocked.during(holder, () -> bins.put("key", "new"));
    assertThat(blocked.name().text()).isEqualTo(HERE + ".bins");
    assertThat(blocked.withoutClass().name().type()).isEqualTo(blocked.name().type());
  }

  @Test
  void aPrivateMonitorIsNamedAfterTheOwnerOfItsObject() {
    Consumer<Runnable> holder =
        inside ->
            listeners.replaceAll(
                only -> {
                  inside.run();
                  return only;
                });
    assertNamed(
        Blocked.during(holder, () -> listeners.add("two")),
        ".listeners/CopyOnWriteArrayList.lock",
        Object.class);

    Blocked inGuard = Blocked.on(guard.mutex, () -> guard.pass());
    assertThat(inGuard.name().text()).isEqualTo(HERE + "$Guard.mutex");
    assertThat(inGuard.name("*.Guard").text())
        .isEqualTo(HERE + ".guard/MonitorSiteTest$Guard.mutex");
  }

  @Test
  void reentryIsNamedAfterWhatWasWaitedOn() {
    Thread waiter = new Thread(this::awaitNotice);
    waiter.start();
    while (waiter.getState() != Thread.State.WAITING) {
      Thread.onSpinWait();
    }
    Blocked blocked;
    synchronized (second) {
      notified = true;
      second.notifyAll();
      blocked = Blocked.await(waiter);
    }
    Blocked.join(waiter);
    assertNamed(blocked, ".second", Object.class);
  }

  private void awaitNotice() {
    synchronized (second) {
      try {
        while (!notified) {
          second.wait();
        }
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  @Test
  void allClassLoadingIsOneEntry() {
    Loader loader = new Loader();
    List<StackTraceElement> noBlock = List.of(new Throwable().getStackTrace());
    assertThat(
            List.of(
                Blocked.on(loader.lockFor("Plugin"), () -> loader.load("Plugin")),
                Blocked.on(loader.lockFor("Plugin"), () -> loader.define("Plugin")),
                Blocked.on(loader.plugins, () -> loader.load("Plugin")),
                new Blocked(Loader.class.getName(), noBlock),
                new Blocked("[I", noBlock),
                under("sun.instrument.InstrumentationImpl", "transform", agentsFrame())))
        .extracting(blocked -> blocked.name().text() + " " + blocked.name().type())
        .containsOnly("(class loading) synchronized");
  }

  @Test
  void aRealBlockIsNotTakenForClassLoading() {
    Loader loader = new Loader();
    Registry registry = new Registry();
    assertNamed(Blocked.on(loader.plugins, loader::register), "$Loader.plugins", Object.class);
    assertNamed(Blocked.on(registry, registry::loadClass), "$Registry", Registry.class);
    assertThat(Blocked.on(counts, () -> take(counts)).name().text()).isEqualTo(HERE + ".counts");
    StackTraceElement initializer = new StackTraceElement("Config", "<clinit>", null, 1);
    assertThat(under("java.lang.Class", "forName0", initializer).name().text())
        .isEqualTo("Config.<clinit>");
  }

  @Test
  void theAgentsOwnWaitsAreLeftOut() {
    assertThat(under("App", "main", agentsFrame()).site()).isNull();
    assertThat(under(Callers.PROBE + "ThreadTracer", "enter", frame("java.util.Hashtable")).site())
        .isNull();
  }

  @Test
  void anEmptyDumpGivesTheMonitorsClass() {
    assertNamedWithClass(
        new Blocked(Savings.class.getName(), List.of()), "$Savings", Savings.class);
  }

  @Test
  void distantCallersLeaveTheHashAlone() {
    List<StackTraceElement> near = List.of(frame("Store"), frame("Service"));
    long hash = new Blocked("Store", near).site().hash();
    assertThat(new Blocked("Store", List.of(near.get(0), near.get(1), frame("Far"))).site().hash())
        .isEqualTo(hash);
    assertThat(new Blocked("Other", near).site().hash()).isNotEqualTo(hash);
    assertThat(new Blocked("Store", near).linesUp(1).site().hash()).isNotEqualTo(hash);
  }

  @Test
  void aLoaderThatMayNotBeAskedLeavesTheMethod() {
    assertThat(Blocked.on(first, this::takeFirst).site().name(type -> false).text())
        .isEqualTo(HERE + ".takeFirst");
  }

  /** With the monitor's class and, as for a virtual thread, without. */
  private static void assertNamed(Blocked blocked, String suffix, Class<?> type) {
    assertNamedWithClass(blocked, suffix, type);
    assertNamedWithClass(blocked.withoutClass(), suffix, type);
  }

  private static void assertNamedWithClass(Blocked blocked, String suffix, Class<?> type) {
    Names.Name name = blocked.name();
    assertThat(name.text()).isEqualTo(HERE + suffix);
    assertThat(name.type()).isEqualTo("synchronized " + type.getName());
  }

  private static Blocked under(String className, String method, StackTraceElement top) {
    return new Blocked(
        Object.class.getName(), List.of(top, new StackTraceElement(className, method, null, 1)));
  }

  private static StackTraceElement frame(String className) {
    return new StackTraceElement(className, "get", null, 10);
  }

  private static StackTraceElement agentsFrame() {
    return new StackTraceElement("rmrscope", null, null, "Weaver", "weave", null, 1);
  }
}
