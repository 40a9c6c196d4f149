package io.rmrscope.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rmrscope.command.BadInputException;
import io.rmrscope.command.Paragraph;
import io.rmrscope.command.TextTable;
import io.rmrscope.launch.Taskset;
import io.rmrscope.report.Distance;
import io.rmrscope.report.Units;
import io.rmrscope.topology.Topology;
import io.rmrscope.transfer.CpuPairs;
import io.rmrscope.transfer.TransferMeter;
import java.io.PrintWriter;
import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "transfer",
    description = "Measures what moving a cache line costs between cores, caches and nodes.")
final class TransferCommand extends PrintingCommand {
  private static final int MEASUREMENTS = 21;

  /** A virtual machine's CPUs move about its host, so the measurements are spread out. */
  private static final long PAUSE_MILLIS = 40;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  void print(PrintWriter out) {
    CpuPairs cpus =
        new CpuPairs(Topology.ofThisProcess(), Runtime.getRuntime().availableProcessors());
    TransferMeter meter = new TransferMeter(cpus, Thread::new, Taskset::bindThisThread);
    Map<Distance, DescriptiveStatistics> costs = measure(meter);
    if (!costs.keySet().equals(cpus.examples().keySet())) {
      throw new BadInputException(
          "two threads never ran at the same time; try again when the machine is less busy");
    }
    if (json) {
      ObjectNode root = JsonNodeFactory.instance.objectNode();
      root.put("lineBytes", Topology.lineBytesOfThisMachine());
      ObjectNode nanos = root.putObject("transferNanos");
      costs.forEach((distance, all) -> nanos.put(distance.id(), all.getPercentile(50)));
      out.println(root.put("bound", !meter.couldNotBind()));
    } else if (costs.isEmpty()) {
      out.println("This process may run on one CPU only, so no cache line has to move.");
    } else {
      printTable(out, costs, meter.couldNotBind());
    }
  }

  private static Map<Distance, DescriptiveStatistics> measure(TransferMeter meter) {
    Map<Distance, DescriptiveStatistics> costs = new EnumMap<>(Distance.class);
    try {
      for (int i = 0; i < MEASUREMENTS; i++) {
        meter
            .measure()
            .forEach(
                (distance, nanos) ->
                    costs
                        .computeIfAbsent(distance, d -> new DescriptiveStatistics())
                        .addValue(nanos));
        Thread.sleep(PAUSE_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return costs;
  }

  private static void printTable(
      PrintWriter out, Map<Distance, DescriptiveStatistics> costs, boolean unbound) {
    out.println("Moving one cache line of " + Topology.lineBytesOfThisMachine() + " bytes");
    out.println();
    TextTable table = new TextTable().left("BETWEEN").right("MEDIAN", "LEAST", "MOST");
    costs.forEach(
        (distance, all) ->
            table.row(
                distance.between(),
                Units.nanos(all.getPercentile(50)),
                Units.nanos(all.getMin()),
                Units.nanos(all.getMax())));
    out.print(table);
    out.println();
    if (unbound) {
      Paragraph.print(
          out, "", "Each row is for any two CPUs, because taskset could not bind the threads.");
    }
    out.println("To spare the agent its own measuring, give it the option " + option(costs));
  }

  /** A distance that this machine lacks gets the figure of the nearest one that it has. */
  private static String option(Map<Distance, DescriptiveStatistics> costs) {
    StringJoiner option = new StringJoiner("/", "transfer=", "");
    DescriptiveStatistics nearest = costs.values().iterator().next();
    for (Distance distance : Distance.values()) {
      nearest = costs.getOrDefault(distance, nearest);
      option.add(Long.toString(Math.round(nearest.getPercentile(50))));
    }
    return option.toString();
  }
}
