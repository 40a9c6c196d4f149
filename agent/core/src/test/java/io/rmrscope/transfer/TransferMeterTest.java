package io.rmrscope.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Distance;
import io.rmrscope.topology.NodeMap;
import io.rmrscope.topology.Topology;
import io.rmrscope.transfer.CpuPairs.Pair;
import io.rmrscope.transfer.CpuPairs.Prices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TransferMeterTest {
  private static final Map<Distance, Double> NANOS =
      Map.of(Distance.CORE, 30.0, Distance.CACHE, 90.0, Distance.NODE, 200.0);

  @TempDir Path sys;

  private void file(String path, String text) throws IOException {
    Path file = sys.resolve("devices/system").resolve(path);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text + "\n");
  }

  /** CPUs in a row: so many to a core, to a cache and to a node. */
  private Topology machine(int cpus, int core, int cache, int node) throws IOException {
    file("cpu/online", "0-" + (cpus - 1));
    for (int cpu = 0; cpu < cpus; cpu++) {
      file("cpu/cpu" + cpu + "/topology/thread_siblings_list", groupOf(cpu, core));
      file("cpu/cpu" + cpu + "/cache/index3/shared_cpu_list", groupOf(cpu, cache));
      file("node/node" + cpu / node + "/cpulist", groupOf(cpu, node));
    }
    return Topology.ofMachine(sys.toFile());
  }

  private static String groupOf(int cpu, int size) {
    return cpu / size * size + "-" + (cpu / size * size + size - 1);
  }

  @Test
  void eachDistanceIsMeasuredOnTwoCores() throws IOException {
    assertThat(new CpuPairs(machine(16, 2, 4, 8), 16).examples())
        .isEqualTo(
            Map.of(
                Distance.CORE, new Pair(0, 2),
                Distance.CACHE, new Pair(0, 4),
                Distance.NODE, new Pair(0, 8)));
  }

  /** Of a CPU's seven others, one shares its cache, two more its node, and four neither. */
  @Test
  void pricesAreMeansOverThePairs() throws IOException {
    Topology topology = machine(8, 1, 2, 4);
    CpuPairs cpus = new CpuPairs(topology, 8);

    assertThat(cpus.prices(NANOS, NodeMap.choose("numa", topology)))
        .isEqualTo(new Prices((30 + 2 * 90) / 3.0, 200));
    assertThat(cpus.prices(NANOS, NodeMap.choose("thread", topology)).nearNanos())
        .isEqualTo((30 + 2 * 90 + 4 * 200) / 7.0);
  }

  @Test
  void onOneCpuNothingMovesAndNoThreadStarts() throws Exception {
    Topology topology = machine(1, 1, 1, 1);
    CpuPairs cpus = new CpuPairs(topology, 1);
    TransferMeter meter = new TransferMeter(cpus, work -> null, cpu -> true);

    assertThat(meter.isComplete(meter.measure())).isTrue();
    assertThat(cpus.prices(NANOS, NodeMap.choose("auto", topology))).isEqualTo(new Prices(0, 0));
  }

  @Test
  void threadsAreBoundToEachPairAndAFailureIsTold() throws Exception {
    Queue<Integer> bound = new ConcurrentLinkedQueue<>();
    CpuPairs cpus = new CpuPairs(machine(4, 1, 2, 2), 4);
    TransferMeter meter = new TransferMeter(cpus, Thread::new, cpu -> bound.add(cpu) && cpu != 2);

    meter.measure();

    assertThat(bound).containsExactlyInAnyOrder(0, 1, 0, 2);
    assertThat(meter.couldNotBind()).isTrue();
  }

  /** One thread that plays both parts in turn stands for two that share a CPU. */
  @Test
  void threadsThatNeverRunTogetherGiveNoFigure() {
    LineRelay relay = new LineRelay(8, 1_000_000);

    relay.send();
    relay.receive();

    assertThat(relay.nanos()).isNaN();
  }
}
