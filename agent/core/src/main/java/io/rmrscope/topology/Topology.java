package io.rmrscope.topology;

import io.rmrscope.config.CpuLists;
import io.rmrscope.topology.Grouping.Group;
import java.io.File;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A machine's usable CPUs, grouped on demand so that only the files needed are read. */
public final class Topology {
  private final Sysfs sysfs;
  private final BitSet usable;

  private Topology(Sysfs sysfs, BitSet usable) {
    this.sysfs = sysfs;
    this.usable = usable;
  }

  /** This machine, as far as this process may run on it. */
  public static Topology ofThisProcess() {
    return ofProcess(new File("/sys"), new File("/proc/self/status"));
  }

  /** The machine that a copy of {@code /sys} describes, with every online CPU usable. */
  public static Topology ofMachine(File sys) {
    Sysfs sysfs = new Sysfs(sys);
    return new Topology(sysfs, sysfs.onlineCpus());
  }

  static Topology ofProcess(File sys, File status) {
    Sysfs sysfs = new Sysfs(sys);
    BitSet allowed = Sysfs.allowedCpus(status);
    BitSet usable = sysfs.onlineCpus();
    if (allowed.intersects(usable)) {
      usable.and(allowed);
    } else if (!allowed.isEmpty()) {
      // Some containers hide the list of online CPUs, or renumber it from 0.
      usable = allowed;
    }
    return new Topology(sysfs, usable);
  }

  /** The CPUs that count: empty where the system does not say. */
  public BitSet usableCpus() {
    return (BitSet) usable.clone();
  }

  /** The size of this machine's cache lines, or the usual one where the system does not say. */
  public static int lineBytesOfThisMachine() {
    int bytes = new Sysfs(new File("/sys")).lineBytes();
    if (bytes >= Long.BYTES && Integer.bitCount(bytes) == 1) {
      return bytes;
    }
    boolean appleSilicon =
        "Mac OS X".equals(System.getProperty("os.name"))
            && "aarch64".equals(System.getProperty("os.arch"));
    return appleSilicon ? 128 : 64;
  }

  /** The CPUs that are hardware threads of the same core as {@code cpu}. */
  public BitSet sameCore(int cpu) {
    return sysfs.cpusOfCore(cpu);
  }

  /** The NUMA nodes, under the system's ids. */
  public Grouping numa() {
    List<Group> groups = new ArrayList<>();
    BitSet ids = sysfs.nodeIds();
    for (int id = ids.nextSetBit(0); id >= 0; id = ids.nextSetBit(id + 1)) {
      groups.add(new Group(id, sysfs.cpusOfNode(id)));
    }
    return checked(groups, "NUMA node");
  }

  /** The last-level caches, in the order of their first CPUs. One CPU of each is asked. */
  public Grouping caches() {
    List<Group> groups = new ArrayList<>();
    BitSet left = usableCpus();
    for (int cpu = left.nextSetBit(0); cpu >= 0; cpu = left.nextSetBit(cpu + 1)) {
      BitSet sharing = sysfs.cpusSharingLastCache(cpu);
      if (sharing.get(cpu)) {
        groups.add(new Group(groups.size(), sharing));
        left.andNot(sharing);
      }
    }
    return checked(groups, "last-level cache");
  }

  /** Keeps the usable CPUs of each group, and drops the groups that have none. */
  private Grouping checked(List<Group> listed, String noun) {
    List<Group> groups = new ArrayList<>();
    BitSet seen = new BitSet();
    for (Group group : listed) {
      BitSet cpus = group.cpus();
      cpus.and(usable);
      if (cpus.intersects(seen)) {
        cpus.and(seen);
        String cpu = "CPU " + cpus.nextSetBit(0);
        return new Grouping(List.of(), "the system puts " + cpu + " in more than one " + noun);
      }
      if (!cpus.isEmpty()) {
        groups.add(group);
        seen.or(cpus);
      }
    }
    if (groups.isEmpty()) {
      return new Grouping(groups, "the system lists no " + noun);
    }
    String strays = outside(seen);
    return new Grouping(
        groups, strays.isEmpty() ? null : "the system puts CPUs " + strays + " in no " + noun);
  }

  /** The usable CPUs that are not among these, as a list. */
  String outside(BitSet cpus) {
    BitSet rest = usableCpus();
    rest.andNot(cpus);
    return CpuLists.format(rest);
  }
}
