package io.rmrscope.findings;

import io.rmrscope.report.Blame;
import io.rmrscope.report.Frames;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Share;
import io.rmrscope.report.Stacks;
import io.rmrscope.text.JdkClasses;
import io.rmrscope.text.Libraries;
import io.rmrscope.text.Unqualified;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The code that takes a lock, which decides whether the reader can change it. A name cannot say: a
 * lock in a library's class is named after the application's field that leads to it.
 *
 * @param stack a waiter's, from the frame that asked for the lock. Empty if the report has none
 */
record Taker(LockReport lock, List<String> stack) {

  static Taker of(LockReport lock) {
    Blame blame = lock.blame();
    List<Share> waiters = blame == null ? List.of() : blame.waiters();
    List<String> stack =
        Stream.concat(
                waiters.stream().map(Share::stack),
                lock.stalls().worst().stream().map(LockReport.Stall::stack))
            .map(Taker::asking)
            .filter(frames -> !frames.isEmpty())
            .findFirst()
            .orElse(List.of());
    return new Taker(lock, stack);
  }

  /** From the frame that asked. {@code Semaphore.acquire} stands where a lock has {@code lock}. */
  static List<String> asking(List<String> stack) {
    return Stacks.fromCaller(stack).stream()
        .dropWhile(frame -> frame.startsWith("java.util.concurrent.Semaphore."))
        .toList();
  }

  boolean isApplication() {
    String name = lock.key().name();
    return stack.isEmpty()
        ? Libraries.isApplication(name) && !name.contains("/")
        : Libraries.isApplication(Frames.classOf(stack.get(0)));
  }

  /** The frames above the application's own, or what the entry's key says in their place. */
  List<String> foreignFrames() {
    return stack.isEmpty()
        ? List.of(lock.key().name(), lock.key().type().replace("synchronized ", "") + ".")
        : stack.stream().takeWhile(frame -> !Stacks.isApplication(frame)).toList();
  }

  /** What to do about a lock that is not the application's. */
  String remedy() {
    List<String> frames = foreignFrames();
    Optional<String> library = frames.stream().filter(Taker::isLibrary).findFirst();
    List<String> jdk =
        frames.stream().takeWhile(f -> !isLibrary(f)).filter(JdkClasses::mayContain).toList();
    // A Hashtable inside the JDK's Provider, or inside a library, is not the reader's to replace.
    boolean chosen = library.isEmpty() && jdk.stream().allMatch(Remedies::isUtility);
    return Remedies.forJdk(jdk, chosen)
        .or(() -> library.flatMap(Remedies::forLibrary))
        .orElseGet(
            () ->
                useLess(
                    library.or(
                        () -> jdk.stream().filter(f -> !Remedies.isUtility(f)).findFirst())));
  }

  /** Whether {@code culprit} is the application's code, called back under the lock. */
  boolean callsBack(Culprit culprit) {
    Share.Site site = culprit.site();
    if (site == null || stack.isEmpty() || !Stacks.isApplication(site.frame())) {
      return false;
    }
    String taker = Frames.classOf(stack.get(0));
    return culprit.largest().stack().stream()
        .dropWhile(frame -> !frame.equals(site.frame()))
        .anyMatch(frame -> Frames.classOf(frame).equals(taker));
  }

  private static boolean isLibrary(String frame) {
    return !JdkClasses.mayContain(frame)
        && !Libraries.isApplication(frame)
        && !frame.equals(Frames.OMITTED);
  }

  private String useLess(Optional<String> user) {
    if (stack.isEmpty()) {
      return "No waiter's stack was caught to show which code takes this lock. Record for longer.";
    }
    String taker = user.orElse(stack.get(0));
    String inside =
        Unqualified.name(Frames.classOf(taker))
            + (isLibrary(taker) ? ", a library's class" : ", a class of the JDK's");
    String from =
        stack.stream()
            .filter(Stacks::isApplication)
            .findFirst()
            .map(frame -> " from " + Culprit.describe(new Share.Site(frame, null)))
            .orElse("");
    return "The lock is inside %s. Call it less often%s, or share each instance among fewer threads."
        .formatted(inside, from);
  }
}
