package io.rmrscope.topology;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rmrscope.config.CpuLists;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Reads Linux's files about CPUs. Whatever is missing or garbled reads as empty. */
final class Sysfs {
  private static final int MAX_FILE_BYTES = 1 << 16;
  private static final int MAX_ID_DIGITS = 5;

  private final File cpus;
  private final File nodes;

  Sysfs(File root) {
    cpus = new File(root, "devices/system/cpu");
    nodes = new File(root, "devices/system/node");
  }

  /** The CPUs that a process may run on, from its {@code /proc/PID/status}. */
  static BitSet allowedCpus(File status) {
    String key = "\nCpus_allowed_list:";
    String text = text(status) + "\n";
    int at = text.indexOf(key);
    BitSet allowed =
        at < 0 ? null : list(text.substring(at + key.length(), text.indexOf('\n', at + 1)));
    return allowed == null ? new BitSet() : allowed;
  }

  BitSet onlineCpus() {
    BitSet online = list(text(new File(cpus, "online")));
    if (online != null) {
      return online;
    }
    // Old kernels have no list, and a CPU that cannot go offline has no switch.
    online = numbered(cpus, "cpu");
    for (int cpu = online.nextSetBit(0); cpu >= 0; cpu = online.nextSetBit(cpu + 1)) {
      online.set(cpu, !text(new File(cpus, "cpu" + cpu + "/online")).equals("0"));
    }
    return online;
  }

  BitSet nodeIds() {
    return numbered(nodes, "node");
  }

  BitSet cpusOfNode(int id) {
    return cpuSet(new File(nodes, "node" + id), "cpulist", "cpumap");
  }

  /** The CPUs that share this one's last-level cache. The kernel numbers caches by level. */
  BitSet cpusSharingLastCache(int cpu) {
    File caches = new File(cpus, "cpu" + cpu + "/cache");
    BitSet indexes = numbered(caches, "index");
    for (int i = indexes.length() - 1; i >= 0; i = indexes.previousSetBit(i - 1)) {
      File cache = new File(caches, "index" + i);
      if (!text(new File(cache, "type")).equals("Instruction")) {
        return cpuSet(cache, "shared_cpu_list", "shared_cpu_map");
      }
    }
    return new BitSet();
  }

  /** The hardware threads of this CPU's core. */
  BitSet cpusOfCore(int cpu) {
    File topology = new File(cpus, "cpu" + cpu + "/topology");
    return cpuSet(topology, "thread_siblings_list", "thread_siblings");
  }

  /** Negative where the system does not say. */
  int lineBytes() {
    String text = text(new File(cpus, "cpu0/cache/index0/coherency_line_size"));
    return isId(text) ? Integer.parseInt(text) : -1;
  }

  private static BitSet cpuSet(File folder, String listName, String maskName) {
    BitSet set = list(text(new File(folder, listName)));
    return set != null ? set : mask(text(new File(folder, maskName)));
  }

  private static @Nullable BitSet list(String text) {
    try {
      return text.isBlank() ? null : CpuLists.parse(text);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /** Words of 32 bits in hexadecimal, the highest first: {@code 0000,00000fc0}. */
  private static BitSet mask(String text) {
    BitSet set = new BitSet();
    String digits = text.replace(",", "");
    for (int i = 0; i < digits.length(); i++) {
      int digit = Character.digit(digits.charAt(digits.length() - 1 - i), 16);
      if (digit < 0) {
        return new BitSet();
      }
      for (int bit = 0; bit < 4; bit++) {
        set.set(4 * i + bit, (digit >> bit & 1) != 0);
      }
    }
    return set;
  }

  /** The numbers of a folder's entries that are named like {@code node33}. */
  private static BitSet numbered(File folder, String prefix) {
    BitSet numbers = new BitSet();
    String[] names = folder.list();
    for (String name : names == null ? new String[0] : names) {
      if (name.startsWith(prefix) && isId(name.substring(prefix.length()))) {
        numbers.set(Integer.parseInt(name.substring(prefix.length())));
      }
    }
    return numbers;
  }

  private static boolean isId(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= MAX_ID_DIGITS;
  }

  /** {@code trim} also removes the NUL that some kernels put after a list. */
  private static String text(File file) {
    try (InputStream in = new FileInputStream(file)) {
      return new String(in.readNBytes(MAX_FILE_BYTES), ISO_8859_1).trim();
    } catch (IOException e) {
      return "";
    }
  }
}
