package io.rmrscope.watch;

import io.rmrscope.config.Mode;
import io.rmrscope.config.MonitorMode;
import io.rmrscope.config.Options;
import java.util.ArrayList;
import java.util.List;

/** Says which kinds of waiting a run cannot see. */
public final class BlindSpots {
  private BlindSpots() {}

  public static boolean hasManagement() {
    return ModuleLayer.boot().findModule("java.management").isPresent();
  }

  /** One sentence for each. */
  public static List<String> of(Options options, boolean attached, boolean tracing) {
    List<String> spots = new ArrayList<>();
    if (!tracing) {
      spots.add("Nothing was seen after the fault that turned the agent off.");
    }
    if (options.monitors() == MonitorMode.OFF) {
      spots.add("Waits for synchronized blocks are not seen, because monitors=false.");
    } else if (!hasManagement()) {
      spots.add("Waits for synchronized blocks are not seen without the module java.management.");
    } else if ("false".equalsIgnoreCase(System.getProperty("jdk.trackAllThreads"))) {
      spots.add(
          "Some virtual threads' waits for synchronized blocks are not seen, because"
              + " jdk.trackAllThreads=false.");
    }
    spots.add(
        "Waits for I/O, futures, latches, queues and semaphores used as signals are not counted,"
            + " nor those for a pool that is neither built in nor named in pools=CLASS#METHOD.");
    if (options.mode() == Mode.CONTENTION) {
      spots.add(
          "With mode=contention, spin loops that never yield are not seen, nor the holders of"
              + " semaphores and of locks with no owner field, nor hangs on such locks of your own.");
      if (attached) {
        spots.add(
            "In that mode a semaphore from before the attach counts only if one method both acquires and releases it.");
      }
    }
    if (!options.exclude().isEmpty()) {
      spots.add("Waits for the locks of " + options.exclude() + " are left out, as exclude asks.");
    }
    if (attached) {
      spots.add(
          "Waits that began before the attach count from then, and only for the JDK's locks,"
              + " monitors, semaphores and pools.");
    }
    return spots;
  }
}
