package io.rmrscope.swap;

import io.rmrscope.config.Options;
import io.rmrscope.config.Swap;
import io.rmrscope.log.Notices;
import io.rmrscope.naming.Maker;
import io.rmrscope.naming.Names;
import io.rmrscope.probe.Session;
import io.rmrscope.probe.StandIn;
import io.rmrscope.report.LockReport;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Decides, as each {@code ReentrantLock} is made, whether to swap it, and says why not. */
public final class Swapper {
  private static final class Rule {
    final Swap swap;
    long bytesPerLock;
    volatile boolean matched;

    Rule(Swap swap) {
      this.swap = swap;
    }

    @Override
    public String toString() {
      return "swap=" + swap.pattern() + ":" + swap.algorithm();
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

  /**
   * Rewrites {@code ReentrantLock} if anything is to be swapped. Call it before the weaver starts.
   */
  public void install() {
    if (options.swaps().isEmpty()) {
      return;
    }
    try {
      Redirector.install(instrumentation);
      for (Swap swap : options.swaps()) {
        rules.add(new Rule(swap));
      }
    } catch (ReflectiveOperationException | UnmodifiableClassException | LinkageError e) {
      notices.error("nothing is swapped, because ReentrantLock cannot be rewritten: " + e);
    }
  }

  /** Begins to swap new locks. Call it once the weaver has started. */
  public void start() {
    if (rules.isEmpty()) {
      return;
    }
    // Loads the classes now. Later it might be under a class loader's lock, or on a full stack.
    boolean wasMuted = session.mute(true);
    try {
      var unused = Maker.of(new ReentrantLock());
      for (Rule rule : rules) {
        Object sample = AlgorithmStandIn.newDelegate(rule.swap.algorithm(), options.swapThreads());
        rule.bytesPerLock = Budget.sizeOf(sample, instrumentation);
      }
    } finally {
      session.mute(wasMuted);
    }
    StandIn.chooser = this::choose;
  }

  /** Swaps no more locks. Those that are swapped stay so. */
  public void stop() {
    StandIn.chooser = null;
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
        lines.add(rule + " matched no class that has made a ReentrantLock since the agent started");
      }
    }
    return lines;
  }

  /** {@link #unmatched}, and a line for each of {@code locks} that looks missed by a pattern. */
  public List<String> missed(List<LockReport> locks) {
    List<String> lines = unmatched();
    for (LockReport lock : locks) {
      String name = lock.key().name();
      Rule rule = ruleFor(name.substring(0, Math.max(name.lastIndexOf('.'), 0)));
      boolean plain =
          lock.key().algorithm() == null && lock.key().type().equals(ReentrantLock.class.getName());
      if (rule != null && plain && !name.contains("/") && overBudget() == 0) {
        lines.add(
            rule
                + " left "
                + name
                + " alone: it was made before the agent started, or by another class");
      }
    }
    return lines;
  }

  private @Nullable StandIn choose(ReentrantLock lock, AbstractQueuedSynchronizer original) {
    try {
      Rule rule = decide(lock);
      if (rule == null) {
        return null;
      }
      StandIn standIn =
          new AlgorithmStandIn(rule.swap.algorithm(), options.swapThreads(), original);
      session.delegates(lock, standIn.delegate);
      return standIn;
    } catch (RuntimeException | LinkageError e) {
      notices.error("swap left a lock alone after a fault in the agent: " + e);
      return null;
    }
  }

  /** The rule to swap {@code lock} by, which then has room in the budget, or null. */
  private @Nullable Rule decide(ReentrantLock lock) {
    Class<?> type = lock.getClass();
    Maker maker = type.getClassLoader() == Swapper.class.getClassLoader() ? null : Maker.of(lock);
    if (maker == null) {
      return null;
    }
    String subclass = type == ReentrantLock.class ? null : Names.stable(type.getName());
    Rule rule = ruleFor(maker.name());
    rule = rule != null ? rule : ruleFor(maker.isJdk() ? maker.client() : subclass);
    if (rule == null) {
      return null;
    }
    rule.matched = true;
    String reason;
    if (maker.isJdk()) {
      reason = "the JDK's own classes keep theirs";
    } else if (subclass != null) {
      reason = "it is a " + subclass + ", and a subclass may depend on how ReentrantLock works";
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

  private @Nullable Rule ruleFor(@Nullable String className) {
    if (className != null && !options.exclude().matches(className)) {
      for (Rule rule : rules) {
        if (rule.swap.matches(className)) {
          return rule;
        }
      }
    }
    return null;
  }
}
