package io.rmrscope.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rmrscope.command.BadInputException;
import io.rmrscope.command.TextTable;
import io.rmrscope.config.CpuLists;
import io.rmrscope.topology.Grouping;
import io.rmrscope.topology.NodeMap;
import io.rmrscope.topology.Topology;
import java.io.File;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "topology",
    description = "Shows the NUMA nodes and last-level caches, and what nodes=auto picks.")
final class TopologyCommand extends PrintingCommand {
  @Option(
      names = "--sysfs",
      paramLabel = "DIR",
      description = "Read DIR in place of /sys, and take every online CPU as usable.")
  private @Nullable File sysfs;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  void print(PrintWriter out) {
    if (sysfs != null && !sysfs.isDirectory()) {
      throw new BadInputException(sysfs + ": no such folder; --sysfs takes a copy of /sys");
    }
    Topology topology = sysfs == null ? Topology.ofThisProcess() : Topology.ofMachine(sysfs);
    NodeMap auto = NodeMap.choose("auto", topology);
    if (json) {
      out.println(json(topology, auto));
      return;
    }
    String usable = CpuLists.format(topology.usableCpus());
    out.println("Usable CPUs: " + (usable.isEmpty() ? "unknown" : usable));
    out.println("nodes=auto picks: " + auto.kind());
    if (auto.note() != null) {
      out.println("Note: " + auto.note() + ".");
    }
    printGroups(out, "NUMA NODE", topology.numa());
    printGroups(out, "LAST-LEVEL CACHE", topology.caches());
  }

  private static void printGroups(PrintWriter out, String heading, Grouping grouping) {
    TextTable table = new TextTable().left(heading, "CPUS");
    grouping.groups().forEach(group -> table.row(group.id(), CpuLists.format(group.cpus())));
    out.println();
    out.print(table);
    if (grouping.fault() != null) {
      out.println("(" + grouping.fault() + ")");
    }
  }

  private static ObjectNode json(Topology topology, NodeMap auto) {
    ObjectNode root = JsonNodeFactory.instance.objectNode().put("auto", auto.kind());
    ArrayNode numa = root.putArray("numa");
    for (Grouping.Group node : topology.numa().groups()) {
      addCpus(numa.addObject().put("id", node.id()), node);
    }
    ArrayNode caches = root.putArray("cache");
    topology.caches().groups().forEach(cache -> addCpus(caches.addObject(), cache));
    return auto.note() == null ? root : root.put("note", auto.note());
  }

  private static void addCpus(ObjectNode object, Grouping.Group group) {
    ArrayNode cpus = object.putArray("cpus");
    group.cpus().stream().forEach(cpus::add);
  }
}
