package io.rmrscope.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.config.CpuLists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each tree is a small one of a shape that real machines have. */
class NodeMapTest {
  @TempDir Path sys;

  private void file(String path, String content) throws IOException {
    Path file = sys.resolve("devices/system").resolve(path);
    Files.createDirectories(file.getParent());
    Files.writeString(file, content);
  }

  private void online(String cpus) throws IOException {
    file("cpu/online", cpus + "\n");
  }

  private void node(int id, String cpus) throws IOException {
    file("node/node" + id + "/cpulist", cpus + "\n");
  }

  private void caches(String... lists) throws IOException {
    for (String list : lists) {
      for (int cpu : CpuLists.parse(list).stream().toArray()) {
        file("cpu/cpu" + cpu + "/cache/index0/shared_cpu_list", cpu + "\n");
        file("cpu/cpu" + cpu + "/cache/index3/shared_cpu_list", list + "\n");
      }
    }
  }

  private NodeMap choose(String option) {
    return NodeMap.choose(option, Topology.ofMachine(sys.toFile()));
  }

  private NodeMap chooseOn(String allowed) throws IOException {
    Path status = sys.resolve("status");
    Files.writeString(status, "Name:\tjava\nCpus_allowed:\tf\nCpus_allowed_list:\t" + allowed);
    return NodeMap.choose("auto", Topology.ofProcess(sys.toFile(), status.toFile()));
  }

  @Test
  void sparseIdsGetDenseIndexesInNumericOrder() throws IOException {
    online("0-5");
    node(2, "0-1");
    node(33, "2-3");
    node(100, "4-5");
    NodeMap map = choose("auto");
    assertThat(map.kind()).isEqualTo("numa");
    assertThat(map.note()).isNull();
    assertThat(map.nodeOfCpu()).containsExactly(0, 0, 1, 1, 2, 2);
    assertThat(map.label(1)).isEqualTo("node 33");
    assertThat(map.label(-1)).isEqualTo("unlisted");
  }

  @Test
  void emptyNodesAreLeftOutAndTheOthersKeepCpusThatMayComeOnline() throws IOException {
    online("0-1,4");
    node(0, "0-3");
    node(8, "4-7");
    node(250, "");
    caches("0-3", "4-7");
    assertThat(choose("numa").nodeOfCpu()).containsExactly(0, 0, 0, 0, 1, 1, 1, 1);
  }

  @Test
  void aNulAfterAListIsIgnored() throws IOException {
    file("cpu/online", "0-1\n\0");
    file("node/node0/cpulist", "0\n\0");
    file("node/node1/cpulist", "1\n\0");
    assertThat(choose("auto").nodeOfCpu()).containsExactly(0, 1);
  }

  @Test
  void anOldKernelHasMasksOnly() throws IOException {
    file("cpu/cpu0/topology/core_id", "0");
    file("cpu/cpu1/online", "0\n");
    file("cpu/cpu33/online", "1\n");
    file("node/node0/cpumap", "00000000,00000003\n");
    file("node/node1/cpumap", "00000002,00000000\n");
    assertThat(Topology.ofMachine(sys.toFile()).numa().groups())
        .extracting(group -> CpuLists.format(group.cpus()))
        .containsExactly("0", "33");
  }

  @Test
  void oneNodeWithTwoCachesCountsByCache() throws IOException {
    online("0-3");
    node(0, "0-3");
    caches("0,2", "1,3");
    assertThat(choose("auto").kind()).isEqualTo("cache");
    assertThat(choose("auto").note()).isNull();
    assertThat(choose("auto").nodeOfCpu()).containsExactly(0, 1, 0, 1);
    assertThat(choose("numa").count()).isOne();
    assertThat(choose("numa").note()).contains("one node only");
  }

  @Test
  void withoutTopologyEachThreadIsANodeAndItSaysSo() throws IOException {
    assertThat(choose("0/1").note()).contains("no CPU topology", "each thread");
    online("0-1");
    for (String option : new String[] {"auto", "numa", "cache"}) {
      assertThat(choose(option).kind()).isEqualTo("thread");
      assertThat(choose(option).note()).contains("lists no", "each thread");
    }
    assertThat(choose("thread").note()).isNull();
  }

  @Test
  void nodesThatAllClaimEveryCpuAreNotBelieved() throws IOException {
    online("0-3");
    node(0, "0-3");
    node(1, "0-3");
    caches("0-1", "2-3");
    assertThat(choose("auto").kind()).isEqualTo("cache");
    assertThat(choose("auto").note()).contains("more than one NUMA node");
    assertThat(choose("numa").kind()).isEqualTo("thread");
  }

  @Test
  void onlineCpusInNoNodeAreStated() throws IOException {
    online("2-5");
    node(1, "1,3,5");
    caches("0,2,4", "1,3,5");
    assertThat(choose("auto").nodeOfCpu()).containsExactly(0, 1, 0, 1, 0, 1);
    assertThat(choose("auto").note()).contains("CPUs 2,4 in no NUMA node");
    assertThat(choose("numa").kind()).isEqualTo("thread");
  }

  @Test
  void onlyTheProcesssOwnCpusCount() throws IOException {
    online("0-7");
    node(0, "0-3");
    node(1, "4-7");
    caches("0-1", "2-3", "4-7");
    assertThat(chooseOn("3-4").kind()).isEqualTo("numa");
    assertThat(chooseOn("1-2").kind()).isEqualTo("cache");
    assertThat(chooseOn("1").kind()).isEqualTo("thread");
    assertThat(chooseOn("1").note()).isNull();
    assertThat(chooseOn("9").note()).contains("lists no NUMA node");
  }

  @Test
  void nodesCanBeListedByHand() throws IOException {
    online("0-3");
    assertThat(choose("0+3/1-2").kind()).isEqualTo("manual");
    assertThat(choose("0+3/1-2").nodeOfCpu()).containsExactly(0, 1, 1, 0);
    assertThat(choose("0/1").note()).contains("CPUs 2-3");
    assertThat(choose("8/9").kind()).isEqualTo("thread");
  }
}
