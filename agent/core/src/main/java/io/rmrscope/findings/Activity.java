package io.rmrscope.findings;

import static java.util.stream.Collectors.joining;

import io.rmrscope.report.Frames;
import io.rmrscope.report.Share;
import io.rmrscope.text.JdkClasses;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What a thread was doing, going by the JDK's frames at the top of its stack. */
enum Activity {
  // The first that fits wins: loading a class reads files, and a virtual thread's sleep parks.
  LOADING_CLASSES("loading classes", "java.lang.ClassLoader.", "java.lang.Class.forName"),
  SLEEPING("sleeping", "java.lang.Thread.sleep", "java.lang.VirtualThread.sleep"),
  SOCKET_IO(
      "in socket I/O",
      "java.net.Socket",
      "java.net.Inet4AddressImpl.",
      "java.net.Inet6AddressImpl.",
      "sun.nio.ch.Net.",
      "sun.nio.ch.NioSocketImpl",
      "sun.nio.ch.Socket",
      "sun.nio.ch.DatagramChannelImpl.",
      "jdk.internal.net.http.HttpClientImpl.send"),
  FILE_IO(
      "in file I/O",
      "java.io.File",
      "java.io.RandomAccessFile.",
      "java.nio.MappedMemoryUtils.force",
      "sun.nio.ch.FileChannelImpl.",
      "sun.nio.fs."),
  AWAITING(
      "waiting for another thread",
      "java.lang.Object.wait",
      "java.util.concurrent.locks.AbstractQueuedSynchronizer$ConditionObject.await",
      "java.util.concurrent.locks.AbstractQueuedLongSynchronizer$ConditionObject.await",
      "java.util.concurrent.CompletableFuture.waitingGet",
      "java.util.concurrent.CompletableFuture.timedGet",
      "java.util.concurrent.CountDownLatch.await",
      "java.util.concurrent.FutureTask.awaitDone"),
  PARKED("parked", "java.util.concurrent.locks.LockSupport.park"),
  RUNNING("running, or waiting for a CPU");

  private final String words;
  private final Pattern start;

  Activity(String words, String... prefixes) {
    this.words = words;
    this.start = Pattern.compile(Arrays.stream(prefixes).map(Pattern::quote).collect(joining("|")));
  }

  /** Follows "was". */
  String words() {
    return words;
  }

  /** Whether the thread makes others wait while it waits itself. */
  boolean blocks() {
    return this != RUNNING && this != LOADING_CLASSES;
  }

  static Activity of(List<String> stack) {
    List<String> top =
        stack.stream().takeWhile(frame -> JdkClasses.mayContain(Frames.classOf(frame))).toList();
    return Arrays.stream(values())
        .filter(each -> top.stream().anyMatch(f -> each.start.matcher(f).lookingAt()))
        .findFirst()
        .orElse(RUNNING);
  }

  /** The one that has the most of these shares' time. */
  static Activity mainOf(List<Share> shares) {
    Map<Activity, Double> nanos = new EnumMap<>(Activity.class);
    shares.forEach(share -> nanos.merge(of(share.stack()), (double) share.nanos(), Double::sum));
    return nanos.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(RUNNING);
  }
}
