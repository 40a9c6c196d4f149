package io.rmrscope.agent;

import io.rmrscope.probe.Locator;
import io.rmrscope.probe.NativeCpu;
import io.rmrscope.probe.Node;
import io.rmrscope.probe.Pinning;
import io.rmrscope.topology.NodeMap;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Finds a thread's node from its CPU: by a native call where the JDK has one, else from procfs. */
final class CpuLocator implements Locator {
  /** Reading procfs takes some microseconds, which this keeps under one part in a hundred. */
  private static final long PROCFS_REUSE_NANOS = 2_000_000;

  /** The CPU is field 39 of the stat line, and the name in parentheses is field 2. */
  private static final int FIELDS_AFTER_NAME = 37;

  private final Node[] nodeOfCpu;
  private final Node unlisted;
  private volatile boolean isNative;

  CpuLocator(NodeMap map) {
    unlisted = new Node(map.count(), map.label(-1));
    Node[] nodes = new Node[map.count()];
    for (int index = 0; index < nodes.length; index++) {
      nodes[index] = new Node(index, map.label(index));
    }
    int[] indexOfCpu = map.nodeOfCpu();
    nodeOfCpu = new Node[indexOfCpu.length];
    for (int cpu = 0; cpu < indexOfCpu.length; cpu++) {
      nodeOfCpu[cpu] = indexOfCpu[cpu] < 0 ? unlisted : nodes[indexOfCpu[cpu]];
    }
  }

  static boolean isAvailable() {
    return cpuFromProcfs() >= 0;
  }

  /** Switches to the native call if there is one. Linking it is too slow to hold up main for. */
  void linkNative() {
    isNative = NativeCpu.current() >= 0;
  }

  @Override
  public Node locate() {
    int cpu = isNative ? NativeCpu.current() : cpuFromProcfs();
    return cpu >= 0 && cpu < nodeOfCpu.length ? nodeOfCpu[cpu] : unlisted;
  }

  @Override
  public long reuseNanos() {
    return isNative ? 0 : PROCFS_REUSE_NANOS;
  }

  /** A stream and not a channel, which an interrupt would close. */
  private static int cpuFromProcfs() {
    byte[] line = new byte[1024];
    Pinning.pin();
    try (InputStream in = new FileInputStream("/proc/thread-self/stat")) {
      return cpuIn(line, in.read(line));
    } catch (IOException | SecurityException e) {
      return -1;
    } finally {
      Pinning.unpin();
    }
  }

  /** The thread's name may itself hold spaces and parentheses, so fields count from its end. */
  static int cpuIn(byte[] line, int length) {
    int at = length - 1;
    while (at >= 0 && line[at] != ')') {
      at--;
    }
    if (at < 0) {
      return -1;
    }
    for (int fields = 0; at < length && fields < FIELDS_AFTER_NAME; at++) {
      fields += line[at] == ' ' ? 1 : 0;
    }
    int cpu = -1;
    for (; at < length && line[at] >= '0' && line[at] <= '9'; at++) {
      cpu = 10 * Math.max(0, cpu) + line[at] - '0';
    }
    return cpu;
  }
}
