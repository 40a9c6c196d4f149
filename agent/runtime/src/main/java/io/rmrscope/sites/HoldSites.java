package io.rmrscope.sites;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.naming.Namer;
import io.rmrscope.report.Frames;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Share;
import io.rmrscope.report.Stacks;
import io.rmrscope.text.JdkClasses;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Says which frame of a stack took a lock. Class files are read on the {@link Namer}'s thread, and
 * the answers go by those that have been. Any of the agent's threads may use it.
 */
public final class HoldSites {
  private static final int MAX_CLASSES = 2048;

  private final Instrumentation instrumentation;
  private final Namer namer;
  private final Map<String, ClassHolds> byClass = new ConcurrentHashMap<>();

  /** The job that {@link #knows} last began. Only the watcher touches it. */
  private Namer.@Nullable Unnamed background;

  /** A lock, as its entry has it. */
  public record Subject(String name, String type, LockReport.Kind kind) {}

  /** Where a stack is, with respect to a lock. */
  public enum Position {
    OUTSIDE,
    /** In a method that takes it, but perhaps at the acquire or the release. */
    AT_THE_EDGE,
    INSIDE
  }

  /** What the frames of a stack show about whether it holds a monitor. */
  public enum Holds {
    NO,
    /** This monitor or another instance from the same place. */
    ONE_LIKE_IT,
    THIS_ONE
  }

  private record Match(int frame, HeldLines lines, boolean sure) {}

  public HoldSites(Instrumentation instrumentation, Namer namer) {
    this.namer = namer;
    this.instrumentation = instrumentation;
  }

  /** Whether the classes of these frames have been read. If not, that begins in the background. */
  public boolean knows(Collection<String> frames) {
    Namer.Unnamed reading = reading(frames);
    if (reading.isNamed()) {
      return true;
    } else if (background == null || background.isNamed()) {
      background = reading;
      namer.add(reading);
    }
    namer.start();
    return false;
  }

  /** Has them read, and waits only briefly for a class loader. */
  public void read(Collection<String> frames) {
    namer.await(reading(frames));
  }

  private Namer.Unnamed reading(Collection<String> frames) {
    if (byClass.size() > MAX_CLASSES) {
      byClass.clear();
    }
    Set<String> unread = new HashSet<>();
    for (String frame : frames) {
      String className = Frames.classOf(frame);
      if (!byClass.containsKey(className)) {
        unread.add(className);
      }
    }
    return new Namer.Unnamed() {
      private volatile boolean done = unread.isEmpty();

      @Override
      public boolean isNamed() {
        return done;
      }

      @Override
      public Runnable read(Predicate<Class<?>> mayRead) {
        for (Class<?> type : instrumentation.getAllLoadedClasses()) {
          String name = type.getName();
          if (unread.contains(name) && !byClass.containsKey(name) && mayRead.test(type)) {
            byClass.put(name, holdsOf(type));
          }
        }
        unread.forEach(name -> byClass.putIfAbsent(name, ClassHolds.UNREADABLE));
        return () -> done = true;
      }
    };
  }

  private static ClassHolds holdsOf(Class<?> type) {
    byte[] file = new ClassFiles(type).bytes(type.getName().replace('.', '/'));
    try {
      return file == null ? ClassHolds.UNREADABLE : ClassHolds.read(file);
    } catch (RuntimeException malformed) {
      return ClassHolds.UNREADABLE;
    }
  }

  /**
   * The frame that took the lock, if it is the application's and does the work itself. Else the
   * application's code that it calls, else that which called it, else a library's likewise.
   */
  public Share.@Nullable Site siteOf(List<String> stack, Subject lock) {
    Match match = match(stack, lock);
    if (match == null) {
      return Stacks.nearestToApplication(stack).map(this::site).orElse(null);
    }
    String taker = stack.get(match.frame);
    boolean callsBack = match.lines.callbackLines().contains(Frames.lineOf(taker));
    List<String> byNearness = new ArrayList<>(stack.subList(0, match.frame));
    Collections.reverse(byNearness);
    byNearness.add(callsBack ? byNearness.size() : 0, taker);
    byNearness.addAll(stack.subList(match.frame + 1, stack.size()));
    return site(Stacks.nearestToApplication(byNearness).orElse(taker));
  }

  public Position positionOf(List<String> stack, Subject lock) {
    Match match = match(stack, lock);
    if (match == null) {
      return Position.OUTSIDE;
    }
    boolean inside =
        (match.sure || (lock.kind == LockReport.Kind.POOL && match.lines.released()))
            && match.frame > 0
            && !ClassHolds.acquiresOrReleases(Frames.methodOf(stack.get(match.frame - 1)))
            && !stack.get(0).startsWith("java.lang.Object.wait");
    return inside ? Position.INSIDE : Position.AT_THE_EDGE;
  }

  public Holds holds(List<String> stack, Subject monitor) {
    for (String frame : stack) {
      for (HeldLines lines : sectionsAt(frame, monitor.kind)) {
        if (lines.mayBeOf(Frames.classOf(frame), monitor.name, monitor.type)) {
          return lines.onStatic() ? Holds.THIS_ONE : Holds.ONE_LIKE_IT;
        }
      }
    }
    return Holds.NO;
  }

  /** Whether a thread that waits for a permit with this stack is going to give it back. */
  public boolean releasesItsPermit(List<String> waiter) {
    Optional<String> caller =
        waiter.stream()
            .filter(frame -> !frame.startsWith("java.") && !frame.startsWith("jdk."))
            .findFirst();
    return caller.isPresent()
        && sectionsAt(caller.get(), LockReport.Kind.SEMAPHORE).stream()
            .anyMatch(HeldLines::released);
  }

  /**
   * The innermost frame that took this very lock, or else one outside the JDK that took its kind.
   */
  private @Nullable Match match(List<String> stack, Subject lock) {
    Match likely = null;
    for (int at = 0; at < stack.size(); at++) {
      String className = Frames.classOf(stack.get(at));
      for (HeldLines lines : sectionsAt(stack.get(at), lock.kind)) {
        if (lines.isOf(className, lock.name, lock.type)) {
          return new Match(at, lines, true);
        } else if (likely == null && !JdkClasses.contains(className)) {
          likely = new Match(at, lines, false);
        }
      }
    }
    return likely;
  }

  private List<HeldLines> sectionsAt(String frame, LockReport.Kind kind) {
    return classOf(frame).sections().stream()
        .filter(lines -> lines.kind() == kind && lines.covers(frame))
        .toList();
  }

  private Share.Site site(String frame) {
    return new Share.Site(frame, classOf(frame).sourceFile());
  }

  private ClassHolds classOf(String frame) {
    return byClass.getOrDefault(Frames.classOf(frame), ClassHolds.UNREADABLE);
  }
}
