package io.rmrscope.swap;

import io.rmrscope.config.Options;
import io.rmrscope.config.Swap;
import io.rmrscope.locks.Description;
import io.rmrscope.locks.Locks;
import io.rmrscope.log.Notices;
import io.rmrscope.naming.Maker;
import io.rmrscope.naming.Names;
import io.rmrscope.probe.Session;
import io.rmrscope.probe.SwappedLock;
import io.rmrscope.probe.SwappedReadWriteLock;
import io.rmrscope.report.LockReport;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.jspecify.annotations.Nullable;

/** Decides, as each of the JDK's locks is made, whether to swap it, and says why not. */
public final class Swapper {
  private static final class Rule {
    final Swappable kind;
    final Swap swap;
    final boolean keepsOrder;

    /** Null unless it names several algorithms. */
    final @Nullable Rotation rotation;

    long bytesPerLock;
    volatile boolean matched;

    /** The classes whose fair locks it has left alone. */
    final Set<String> fairMakers = ConcurrentHashMap.newKeySet();

    Rule(Swappable kind, Swap swap) {
      this.kind = kind;
      this.swap = swap;
      keepsOrder = kind == Swappable.READ_WRITE || orderKeepers().contains(swap.algorithm());
      rotation = swap.alternates() ? new Rotation(swap) : null;
    }

    @Override
    public String toString() {
      return kind.option + "=" + swap.pattern() + ":" + swap.algorithm();
    }
  }

  private final Options options;
  private final Instrumentation instrumentation;
  private final Notices notices;
  private final Session session;
  private final List<Rule> rules = new ArrayList<>();
  private final Budget budget;
  private final AtomicLong overBudget = new AtomicLong();

  public Swapper(
      Options options, Instrumentation instrumentation, Notices notices, Session session) {
    this.options = options;
    this.instrumentation = instrumentation;
    this.notices = notices;
    this.session = session;
    budget = new Budget(options.maxSwaps());
  }

  /** Rewrites the classes of the locks that are to be swapped. Call it before the weaver starts. */
  public void install() {
    for (Swappable kind : Swappable.values()) {
      if (!kind.swaps(options).isEmpty()) {
        install(kind);
      }
    }
  }

  private void install(Swappable kind) {
    try {
      Redirector.install(kind, instrumentation);
      for (Swap swap : kind.swaps(options)) {
        rules.add(new Rule(kind, swap));
      }
    } catch (ReflectiveOperationException | UnmodifiableClassException | LinkageError e) {
      String lock = kind.lockClass().getSimpleName();
      notices.error(kind.option + " swaps nothing, because " + lock + " cannot be rewritten: " + e);
    }
  }

  /** Begins to swap new locks. Call it once the weaver has started. */
  public void start() {
    // Loads the classes now. Later it might be under a class loader's lock, or on a full stack.
    boolean wasMuted = session.mute(true);
    try {
      for (Rule rule : rules) {
        var unused = Maker.of(rule.kind.newLock());
        rule.bytesPerLock = bytesPerLock(rule);
      }
    } finally {
      session.mute(wasMuted);
    }
    for (Rule rule : rules) {
      if (rule.kind == Swappable.EXCLUSIVE) {
        SwappedLock.chooser = this::choose;
      } else {
        SwappedReadWriteLock.chooser = this::chooseReadWrite;
      }
    }
  }

  /** What a second lock adds, which leaves out the tables that all share. */
  private long bytesPerLock(Rule rule) {
    Object first = newDelegate(rule);
    Object second = newDelegate(rule);
    return Budget.sizeOf(new Object[] {first, second}, instrumentation)
        - Budget.sizeOf(new Object[] {first, first}, instrumentation);
  }

  private Object newDelegate(Rule rule) {
    return rule.rotation == null
        ? rule.kind.newDelegate(rule.swap.algorithm(), options.swapThreads())
        : SwappedForTurns.newDelegate(rule.rotation, options.swapThreads());
  }

  /** Those of the rules that name several algorithms. Call it once they are installed. */
  public List<Rotation> rotations() {
    List<Rotation> rotations = new ArrayList<>();
    for (Rule rule : rules) {
      if (rule.rotation != null) {
        rotations.add(rule.rotation);
      }
    }
    return rotations;
  }

  /** Swaps no more locks. Those that are swapped stay so, and take no more turns. */
  public void stop() {
    for (Rotation rotation : rotations()) {
      rotation.end();
    }
    SwappedLock.chooser = null;
    SwappedReadWriteLock.chooser = null;
  }

  /** How many locks were left alone for want of room. */
  public long overBudget() {
    return overBudget.get();
  }

  /** A line for each pattern that has had no match so far. */
  public List<String> unmatched() {
    List<String> lines = new ArrayList<>();
    for (Rule rule : rules) {
      if (!rule.matched) {
        String lock = rule.kind.lockClass().getSimpleName();
        lines.add(rule + " matched no class that has made a " + lock + " since the agent started");
      }
    }
    return lines;
  }

  /** {@link #unmatched}, and a line for each of {@code locks} that looks missed by a pattern. */
  public List<String> missed(List<LockReport> locks) {
    List<String> lines = unmatched();
    for (LockReport lock : locks) {
      String name = lock.key().name();
      String owner = name.substring(0, Math.max(name.lastIndexOf('.'), 0));
      Rule rule = lock.key().algorithm() == null ? ruleForType(lock.key().type(), owner) : null;
      if (rule != null
          && !name.contains("/")
          && overBudget() == 0
          && !rule.fairMakers.contains(owner)) {
        String line =
            rule
                + " left "
                + name
                + " alone: it was made before the agent started, or by another class";
        if (!lines.contains(line)) {
          lines.add(line);
        }
      }
    }
    return lines;
  }

  private @Nullable SwappedLock choose(Object lock, AbstractOwnableSynchronizer original) {
    try {
      boolean fair = SwappedLock.isFair(original);
      Rule rule = decide(Swappable.EXCLUSIVE, lock, fair);
      if (rule == null) {
        return null;
      }
      SwappedLock swappedLock =
          rule.rotation == null
              ? new SwappedForAlgorithm(
                  rule.swap.algorithm(), options.swapThreads(), fair, original)
              : new SwappedForTurns(rule.rotation, options.swapThreads(), original);
      session.delegates(lock, swappedLock);
      return swappedLock;
    } catch (RuntimeException | LinkageError e) {
      noteFault(e);
      return null;
    }
  }

  private @Nullable SwappedReadWriteLock chooseReadWrite(
      Object lock, AbstractOwnableSynchronizer original) {
    try {
      boolean fair = SwappedLock.isFair(original);
      Rule rule = decide(Swappable.READ_WRITE, lock, fair);
      return rule == null ? null : new SwappedForReadWrite(rule.swap.algorithm(), fair, original);
    } catch (RuntimeException | LinkageError e) {
      noteFault(e);
      return null;
    }
  }

  private void noteFault(Throwable fault) {
    notices.error("swap left a lock alone after a fault in the agent: " + fault);
  }

  /** The rule to swap {@code lock} by, which then has room in the budget, or null. */
  private @Nullable Rule decide(Swappable kind, Object lock, boolean fair) {
    Class<?> type = lock.getClass();
    Maker maker = type.getClassLoader() == Swapper.class.getClassLoader() ? null : Maker.of(lock);
    if (maker == null) {
      return null;
    }
    String subclass = type == kind.lockClass() ? null : Names.stable(type.getName());
    Rule naming = options.exclude().matches(maker.name()) ? null : ruleFor(kind, subclass, true);
    Rule rule = naming != null ? naming : ruleFor(kind, maker.name(), false);
    rule = rule != null ? rule : ruleFor(kind, maker.isJdk() ? maker.client() : subclass, false);
    if (rule == null) {
      return null;
    }
    rule.matched = true;
    String reason;
    if (maker.isJdk()) {
      reason = "the JDK's own classes keep theirs";
    } else if (subclass != null && naming == null) {
      reason =
          "it is a "
              + subclass
              + ", and a subclass may depend on how "
              + kind.lockClass().getSimpleName()
              + " works. A pattern that names it in full swaps it";
    } else if (fair && !rule.keepsOrder) {
      rule.fairMakers.add(maker.name());
      reason =
          "it is fair, and "
              + (rule.rotation == null ? rule.swap.algorithm() : "a change of algorithm")
              + " does not keep the order of arrival. These do: "
              + String.join(", ", orderKeepers());
    } else if (budget.admit(lock, rule.bytesPerLock)) {
      return rule;
    } else {
      overBudget.incrementAndGet();
      reason =
          "swapped locks are limited to maxSwaps="
              + budget.maxLocks
              + " and "
              + budget.maxBytes
              + " bytes, at "
              + rule.bytesPerLock
              + " bytes each";
    }
    String client = maker.client() == null ? "" : " for " + maker.client();
    notices.add(rule + " left alone a lock made by " + maker.name() + client + ": " + reason);
    return null;
  }

  /** {@code inFull} asks for a pattern with no wildcard. */
  private @Nullable Rule ruleFor(Swappable kind, @Nullable String className, boolean inFull) {
    if (className != null && !options.exclude().matches(className)) {
      for (Rule rule : rules) {
        if (rule.kind == kind
            && rule.swap.matches(className)
            && !(inFull && rule.swap.pattern().contains("*"))) {
          return rule;
        }
      }
    }
    return null;
  }

  private @Nullable Rule ruleForType(String lockType, String className) {
    for (Rule rule : rules) {
      if (rule.kind.lockClass().getName().equals(lockType)) {
        return ruleFor(rule.kind, className, false);
      }
    }
    return null;
  }

  /**
   * What a fair {@code ReentrantLock} may be swapped for. Every read-write algorithm can be fair.
   */
  private static List<String> orderKeepers() {
    List<String> names = new ArrayList<>(List.of(Swap.JDK, Swap.JDK_FAIR));
    for (Description algorithm : Locks.catalogue()) {
      if (algorithm.fairness().equals("FIFO")) {
        names.add(algorithm.name());
      }
    }
    return names;
  }
}
