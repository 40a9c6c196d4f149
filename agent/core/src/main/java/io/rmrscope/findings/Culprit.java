package io.rmrscope.findings;

import io.rmrscope.report.Blame;
import io.rmrscope.report.Frames;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Share;
import io.rmrscope.report.Stacks;
import io.rmrscope.text.Unqualified;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A method that held a lock while others waited, or a part of the waiting that has no code.
 *
 * @param site where the largest of {@code shares} was; null unless this is code
 * @param share of the entry's time waited, from 0 to 1
 * @param shares the stacks that make it up, largest first
 */
public record Culprit(Share.@Nullable Site site, long nanos, double share, List<Share> shares) {

  /** What has the most blame, which need not be code. Empty if the report blames nothing. */
  public static Optional<Culprit> of(LockReport lock) {
    return all(lock).stream().findFirst();
  }

  /** The method that has the most blame. */
  public static Optional<Culprit> inCode(LockReport lock) {
    return all(lock).stream().filter(Culprit::isCode).findFirst();
  }

  /** All of the holders' blame, largest first. */
  public static List<Culprit> all(LockReport lock) {
    Blame blame = lock.blame();
    return blame == null ? List.of() : byMethod(blame.holders());
  }

  /** Groups the shares of holders, or of waiters, by method. The largest group is first. */
  public static List<Culprit> byMethod(List<Share> shares) {
    Map<String, List<Share>> groups = new LinkedHashMap<>();
    shares.stream()
        .filter(share -> share.nanos() > 0)
        .sorted(Comparator.comparingLong(Share::nanos).reversed())
        .forEach(share -> groups.computeIfAbsent(key(share), key -> new ArrayList<>()).add(share));
    double total = sum(shares);
    return groups.values().stream()
        .map(g -> new Culprit(siteOf(g.get(0)), (long) sum(g), sum(g) / total, List.copyOf(g)))
        .sorted(Comparator.comparingLong(Culprit::nanos).reversed())
        .toList();
  }

  public boolean isCode() {
    return site != null;
  }

  public Share.Kind kind() {
    Share.Kind kind = largest().kind();
    return kind == Share.Kind.CODE && site == null ? Share.Kind.UNKNOWN : kind;
  }

  public Share largest() {
    return shares.get(0);
  }

  /** One that was seen there. */
  public @Nullable String thread() {
    return largest().thread();
  }

  /** {@code reloadFromDisk (Config.java:71)}, or {@code (hand-over)} where there is no code. */
  public String text() {
    if (site != null) {
      return describe(site);
    }
    return kind() == Share.Kind.UNKNOWN ? "(unknown holder)" : "(" + kind().label() + ")";
  }

  /** The share as text. */
  public String percent() {
    return Figures.wholePercent(share);
  }

  static String describe(Share.Site site) {
    String frame = site.frame();
    String className = Unqualified.name(Frames.classOf(frame));
    String file = site.file() != null ? site.file() : className;
    int line = Frames.lineOf(frame);
    // "write (Main.java:9)" would hide that the method is SlowPipe's.
    String inner = className.substring(className.lastIndexOf('$') + 1);
    boolean named = !inner.isEmpty() && !Character.isDigit(inner.charAt(0));
    boolean hidden = site.file() != null && named && !file.startsWith(inner + ".");
    return "%s%s (%s%s)"
        .formatted(
            hidden ? inner + "." : "", Frames.methodOf(frame), file, line < 0 ? "" : ":" + line);
  }

  private static String key(Share share) {
    Share.Site site = siteOf(share);
    if (site != null) {
      return Frames.withoutLine(site.frame());
    }
    return " " + (share.kind() == Share.Kind.CODE ? Share.Kind.UNKNOWN : share.kind());
  }

  private static Share.@Nullable Site siteOf(Share share) {
    if (share.kind() != Share.Kind.CODE) {
      return null;
    }
    return share.site() != null ? share.site() : siteIn(share.stack()).orElse(null);
  }

  static Optional<Share.Site> siteIn(List<String> stack) {
    return Stacks.nearestToApplication(stack).map(frame -> new Share.Site(frame, null));
  }

  private static double sum(List<Share> shares) {
    return shares.stream().mapToDouble(Share::nanos).sum();
  }
}
