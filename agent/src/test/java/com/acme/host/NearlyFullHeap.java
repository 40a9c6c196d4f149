package com.acme.host;

import java.util.ArrayList;
import java.util.List;

/** Keeps all but 2 MiB of its heap for a while, and then lets go without allocating. */
public final class NearlyFullHeap {
  private static final List<byte[]> KEPT = new ArrayList<>();

  private NearlyFullHeap() {}

  public static void main(String[] args) throws Exception {
    Steps.pauseAt("ready");
    Runtime runtime = Runtime.getRuntime();
    for (int round = 0; round < 3; round++) {
      while (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory() > 2 << 20) {
        KEPT.add(new byte[8192]);
      }
      System.gc();
    }
    Steps.pauseAt("full");
    KEPT.clear();
    Steps.pauseAt("free");
  }
}
