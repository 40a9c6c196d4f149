package io.rmrscope.findings;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The settings that help with the locks and pools of common libraries and of the JDK. In each list
 * the first match wins. Settings and code stand between backticks.
 */
final class Remedies {
  /** Applies to a frame, or a class, that starts with one of {@code prefixes}. */
  private record Remedy(String advice, List<String> prefixes) {
    boolean fits(String frame) {
      return prefixes.stream().anyMatch(frame::startsWith);
    }
  }

  private static final String HIKARI = "com.zaxxer.hikari.";
  private static final String TOMCAT_JDBC = "org.apache.tomcat.jdbc.pool.";
  private static final String[] COMMONS_POOL = {
    "org.apache.commons.pool2.",
    "org.apache.commons.dbcp2.",
    "org.apache.tomcat.dbcp.",
    "redis.clients."
  };
  private static final String HTTP_CLIENT_4 = "org.apache.http.";
  private static final String HTTP_CLIENT_5 = "org.apache.hc.";
  private static final String[] TOMCAT = {
    "org.apache.tomcat.", "org.apache.catalina.", "org.apache.coyote."
  };
  private static final String JETTY = "org.eclipse.jetty.";
  private static final String TOMCAT_THREADS =
      "Tomcat's `maxThreads` (`server.tomcat.threads.max` in Spring Boot)";
  private static final String JETTY_THREADS = "Jetty's `jetty.threadPool.maxThreads`";

  private static final List<Remedy> POOL_SIZES =
      List.of(
          remedy(
              "If the database can take more connections, raise HikariCP's `maximumPoolSize`.",
              HIKARI),
          remedy(
              "If the database can take more connections, raise the Tomcat JDBC pool's"
                  + " `maxActive`.",
              TOMCAT_JDBC),
          remedy(
              "If what lies behind the pool can take more, raise `maxTotal` and `maxIdle`: those"
                  + " are the names in commons-pool2, Jedis and DBCP.",
              COMMONS_POOL),
          remedy(
              "Raise `setMaxConnPerRoute` and `setMaxConnTotal` on HttpClient's"
                  + " `HttpClientBuilder`.",
              HTTP_CLIENT_4),
          remedy(
              "Raise `setMaxConnPerRoute` and `setMaxConnTotal` on HttpClient's"
                  + " `PoolingHttpClientConnectionManagerBuilder`.",
              HTTP_CLIENT_5));

  private static final List<Remedy> LEAKS =
      List.of(
          remedy("HikariCP's `leakDetectionThreshold` logs where each was borrowed.", HIKARI),
          remedy(
              "The Tomcat JDBC pool's `suspectTimeout`, with `logAbandoned`, logs where each was"
                  + " borrowed.",
              TOMCAT_JDBC),
          remedy(
              "`removeAbandonedOnBorrow`, with `logAbandoned`, takes them back and logs where each"
                  + " was borrowed.",
              COMMONS_POOL),
          remedy(
              "HttpClient gets a connection back only when its response is closed or read to the"
                  + " end.",
              HTTP_CLIENT_4,
              HTTP_CLIENT_5));

  private static final List<Remedy> LIBRARY_LOCKS =
      List.of(
          remedy(
              "HikariCP takes its own locks when it has no connection to lend. Give connections back"
                  + " sooner, or raise `maximumPoolSize` and `minimumIdle`.",
              HIKARI),
          remedy(
              "The pool takes this lock for each loan and each return. Borrow less often, and set"
                  + " `maxIdle` as high as `maxTotal` so that objects are not made and dropped.",
              "org.apache.commons.pool2."),
          remedy(
              "Logback's `AsyncAppender` is at its limit. Log less, or raise its `queueSize`."
                  + " `neverBlock` drops events when it is full.",
              "ch.qos.logback.core.AsyncAppenderBase"),
          remedy(
              "Logback writes one event at a time to an appender. Log less, put an `AsyncAppender`"
                  + " in front of it, or set its `immediateFlush` to false.",
              "ch.qos.logback."),
          remedy(
              "Log4j's asynchronous logging is at its limit. Log less, or set"
                  + " `log4j2.asyncQueueFullPolicy=Discard` to drop minor events when it is full.",
              "org.apache.logging.log4j.core.async.",
              "org.apache.logging.log4j.core.appender.AsyncAppender"),
          remedy(
              "Log4j writes one event at a time to an appender. Log less, use an `AsyncLogger`, or"
                  + " set the appender's `immediateFlush` to false.",
              "org.apache.logging.log4j."),
          remedy(
              "Guava's cache locks a segment for each write. Raise its `concurrencyLevel`, or"
                  + " reload with `refreshAfterWrite`.",
              "com.google.common.cache."),
          remedy(
              "Caffeine locks an entry while it loads, and the cache while it evicts. Use"
                  + " `buildAsync` or `refreshAfterWrite` for slow loads, and a larger"
                  + " `maximumSize` to evict less.",
              "com.github.benmanes.caffeine."),
          remedy(
              "Kafka wakes a network thread's selector for each response, under a lock of the"
                  + " JDK's. Raise `num.network.threads`, or have clients send fewer, larger"
                  + " requests (`linger.ms`, `batch.size`, `fetch.min.bytes`).",
              "org.apache.kafka.common.network.Selector"),
          remedy(
              "Kafka appends one batch at a time to a partition. Spread the writes over more"
                  + " partitions, or have producers send larger batches (`linger.ms`,"
                  + " `batch.size`). A low `log.flush.interval.messages` makes each append slow.",
              "kafka.log.",
              "kafka.cluster.Partition",
              "org.apache.kafka.storage.internals.log."),
          remedy(
              "Kafka takes this lock for each request or batch. Have clients send fewer, larger"
                  + " ones (`linger.ms`, `batch.size`, `fetch.min.bytes`).",
              "kafka.",
              "org.apache.kafka."),
          remedy(
              "Lucene's indexing threads meet for each document, and when they flush. Raise"
                  + " `setRAMBufferSizeMB`, commit and refresh less often, and index with no more"
                  + " threads than CPUs.",
              "org.apache.lucene.index."),
          remedy(
              "This lock is Jetty's own. If threads outnumber CPUs by far, lower "
                  + JETTY_THREADS
                  + ". Keep connections alive.",
              JETTY),
          remedy(
              "This lock is Tomcat's own. If threads outnumber CPUs by far, lower "
                  + TOMCAT_THREADS
                  + ". Keep connections alive.",
              TOMCAT));

  /** These help whoever calls the class. */
  private static final List<Remedy> JDK_OUTPUT =
      List.of(
          remedy(
              "A java.util.logging handler writes one record at a time. Log less, with `.level` in"
                  + " logging.properties, or hand records to an asynchronous logger.",
              "java.util.logging."));

  /** These help only the code that chose the class. */
  private static final List<Remedy> JDK_CLASSES =
      List.of(
          remedy(
              "Threads that print to one stream, such as `System.out`, take turns. Print less, or"
                  + " through an asynchronous logger.",
              "java.io.PrintStream.",
              "java.io.PrintWriter."),
          remedy(
              "This map has one lock for all of its keys. Use a `ConcurrentHashMap`.",
              "java.util.Hashtable.",
              "java.util.Collections$SynchronizedMap."),
          remedy(
              "This collection has one lock for all of its elements. Use one from"
                  + " java.util.concurrent, such as `ConcurrentLinkedQueue`,"
                  + " `ConcurrentHashMap.newKeySet()` or `CopyOnWriteArrayList`.",
              "java.util.Vector.",
              "java.util.Collections$Synchronized"),
          remedy(
              "`ConcurrentHashMap` locks a bin while a mapping function runs. Try `get` first, and"
                  + " store a `CompletableFuture` where the function is slow.",
              "java.util.concurrent.ConcurrentHashMap."),
          remedy(
              "All of an executor's tasks pass through one queue. Submit fewer, larger tasks, or"
                  + " use a `ForkJoinPool`, which has a queue for each worker.",
              "java.util.concurrent.ThreadPoolExecutor.",
              "java.util.concurrent.ScheduledThreadPoolExecutor"),
          remedy(
              "Producers and consumers meet at this queue. Pass items in batches (`drainTo`), or"
                  + " give each consumer a queue.",
              "java.util.concurrent.ArrayBlockingQueue.",
              "java.util.concurrent.LinkedBlocking",
              "java.util.concurrent.PriorityBlockingQueue.",
              "java.util.concurrent.DelayQueue."));

  private static final List<Remedy> THREAD_COUNTS =
      List.of(
          remedy(TOMCAT_THREADS, TOMCAT),
          remedy(JETTY_THREADS, JETTY),
          remedy("Kafka's `num.io.threads`", "kafka.server.KafkaRequestHandler"),
          remedy("Kafka's `num.network.threads`", "kafka.network.Processor"));

  private Remedies() {}

  static Optional<String> toEnlargePool(List<String> frames) {
    return first(POOL_SIZES, frames);
  }

  static Optional<String> toFindLeak(List<String> frames) {
    return first(LEAKS, frames);
  }

  static Optional<String> forLibrary(String frame) {
    return first(LIBRARY_LOCKS, List.of(frame));
  }

  /** Whether the JDK offers this frame's class as a building block, and is not using it itself. */
  static boolean isUtility(String frame) {
    return Stream.of("java.util.", "java.io.", "java.lang.System.", "java.lang.Thread.")
        .anyMatch(frame::startsWith);
  }

  /** For a lock under these frames of the JDK's. */
  static Optional<String> forJdk(List<String> frames, boolean chosenByApplication) {
    return first(JDK_OUTPUT, frames)
        .or(() -> chosenByApplication ? first(JDK_CLASSES, frames) : Optional.empty());
  }

  /** The setting for the number of threads that have such a stack. */
  static Optional<String> threadCount(List<String> stack) {
    return first(THREAD_COUNTS, stack);
  }

  private static Optional<String> first(List<Remedy> remedies, List<String> frames) {
    return remedies.stream()
        .filter(remedy -> frames.stream().anyMatch(remedy::fits))
        .map(Remedy::advice)
        .findFirst();
  }

  private static Remedy remedy(String advice, String... prefixes) {
    return new Remedy(advice, Arrays.asList(prefixes));
  }
}
