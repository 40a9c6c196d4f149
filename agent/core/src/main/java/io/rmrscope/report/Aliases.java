package io.rmrscope.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Gives a lock one name in several reports, where one report has as an alias what another has as
 * the name. A wrong pair is worse than none, so an alias counts only if no other entry has it too,
 * and two entries of one report never come to share a name.
 */
public final class Aliases {
  /** An entry, whatever its algorithm. */
  private record Identity(String name, String type, String access) {
    static Identity of(LockReport lock) {
      return new Identity(lock.key().name(), lock.key().type(), lock.key().access());
    }

    Identity named(String other) {
      return new Identity(other, type, access);
    }
  }

  /** The names in some reports, gathered one report at a time. */
  public static final class Names {
    /** The positions of the reports that have each entry. */
    private final Map<Identity, BitSet> presence = new HashMap<>();

    /** The entries that have each alias. */
    private final Map<Identity, Set<Identity>> claimants = new LinkedHashMap<>();

    private int reports;

    public void add(Report report) {
      for (LockReport lock : report.locks()) {
        Identity entry = Identity.of(lock);
        presence.computeIfAbsent(entry, unused -> new BitSet()).set(reports);
        for (String alias : lock.aliases()) {
          claimants.computeIfAbsent(entry.named(alias), unused -> new HashSet<>()).add(entry);
        }
      }
      reports++;
    }

    private static Names of(List<Report> reports) {
      Names names = new Names();
      reports.forEach(names::add);
      return names;
    }
  }

  private final Map<Identity, BitSet> presence;
  private final Map<Identity, Set<Identity>> claimants;
  private final Map<Identity, String> newNames = new HashMap<>();

  /** Pairs the entries of these reports. */
  public Aliases(List<Report> reports) {
    this(Names.of(reports));
  }

  public Aliases(Names names) {
    presence = names.presence;
    claimants = names.claimants;
    Set<Identity> paired = new HashSet<>();
    claimants.keySet().stream()
        .filter(alias -> presence.containsKey(alias) && claimantsOf(alias).size() == 1)
        .collect(groupingBy(alias -> claimantsOf(alias).get(0), LinkedHashMap::new, toList()))
        .forEach(
            (entry, aliases) -> {
              for (Identity alias : aliases) {
                boolean alone =
                    Stream.concat(Stream.of(entry), aliases.stream())
                        .filter(other -> share(alias, other))
                        .allMatch(alias::equals);
                if (alone && !newNames.containsKey(entry) && paired.add(alias)) {
                  paired.add(entry);
                  newNames.put(alias, entry.name());
                }
              }
            });
  }

  /** Whether any entry gets another name. */
  public boolean renamesAny() {
    return !newNames.isEmpty();
  }

  private List<Identity> claimantsOf(Identity alias) {
    return List.copyOf(claimants.getOrDefault(alias, Set.of()));
  }

  /** Whether some report has both. */
  private boolean share(Identity one, Identity other) {
    BitSet none = new BitSet();
    return presence.getOrDefault(one, none).intersects(presence.getOrDefault(other, none));
  }

  /** One of the reports, with the names that pair. An entry keeps its old name as an alias. */
  public Report rename(Report report) {
    Map<String, String> renamed = new HashMap<>();
    for (LockReport lock : report.locks()) {
      String name = newNames.get(Identity.of(lock));
      if (name != null) {
        renamed.put(lock.key().name(), name);
      }
    }
    List<Hang> hangs = report.hangs();
    return new Report(
        report.mode(),
        report.nodes(),
        report.arm(),
        report.run(),
        report.agent(),
        report.locks().stream().map(this::rename).toList(),
        hangs == null ? null : hangs.stream().map(hang -> rename(hang, renamed)).toList(),
        report.blindSpots(),
        report.turns().stream()
            .map(turns -> turns.named(renamed.getOrDefault(turns.lock(), turns.lock())))
            .toList());
  }

  private LockReport rename(LockReport lock) {
    String name = newNames.get(Identity.of(lock));
    if (name == null) {
      return lock;
    }
    LockReport.Key key = lock.key();
    Set<String> aliases = new LinkedHashSet<>(lock.aliases());
    aliases.add(key.name());
    aliases.remove(name);
    return new LockReport(
        new LockReport.Key(name, key.type(), key.algorithm(), key.access()),
        lock.kind(),
        lock.counts(),
        lock.effectiveTraced(),
        lock.contention(),
        lock.rmr(),
        lock.transfers(),
        lock.waitNanos(),
        lock.holdNanos(),
        lock.stalls(),
        lock.variables(),
        lock.handovers(),
        lock.slices(),
        lock.blame(),
        List.copyOf(aliases));
  }

  private static Hang rename(Hang hang, Map<String, String> names) {
    return new Hang(
        hang.kind(),
        rename(hang.locks(), names),
        hang.nanos(),
        hang.waitingThreads(),
        hang.threads().stream().map(thread -> rename(thread, names)).toList());
  }

  private static Hang.HungThread rename(Hang.HungThread thread, Map<String, String> names) {
    String wanted = thread.waitsFor();
    return new Hang.HungThread(
        thread.name(),
        rename(thread.holds(), names),
        wanted == null ? null : names.getOrDefault(wanted, wanted),
        thread.state(),
        thread.virtual(),
        thread.stack());
  }

  private static List<String> rename(List<String> locks, Map<String, String> names) {
    return locks.stream().map(name -> names.getOrDefault(name, name)).toList();
  }
}
