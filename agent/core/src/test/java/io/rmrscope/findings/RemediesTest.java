package io.rmrscope.findings;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Blame;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.Share;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Advice goes by whose code takes the lock, and not by the application's field in its name. */
class RemediesTest {
  private static final long SECOND = 1_000_000_000;
  private static final String BELOW = " com.acme.Orders.place:31 org.apache.catalina.Valve.invoke";

  /** Stacks have spaces between their frames. */
  private static String advice(LockReport.Kind kind, String waiter, String holder) {
    Blame blame = new Blame(share(holder), share(waiter), List.of(), 1, 0, 100);
    Report report =
        report()
            .with(
                lock("com.acme.Orders.field")
                    .kind(kind)
                    .waits(SECOND / 100, 900)
                    .waited(9 * SECOND, 900)
                    .blame(blame))
            .build();
    return Findings.of(report, report.locks().get(0)).get(0).advice();
  }

  private static List<Share> share(String frames) {
    return List.of(Share.of(9 * SECOND, "worker", List.of((frames + BELOW).strip().split(" "))));
  }

  @ParameterizedTest
  @CsvSource({
    "POOL, java.util.concurrent.SynchronousQueue.poll com.zaxxer.hikari.util.ConcurrentBag.borrow, maximumPoolSize",
    "POOL, org.apache.commons.pool2.impl.GenericObjectPool.borrowObject redis.clients.jedis.JedisPool.getResource, maxTotal",
    "POOL, org.apache.tomcat.jdbc.pool.ConnectionPool.borrowConnection, maxActive",
    "POOL, org.apache.http.pool.AbstractConnPool.getPoolEntryBlocking, `HttpClientBuilder",
    "POOL, org.apache.hc.core5.concurrent.BasicFuture.get, ConnectionManagerBuilder",
    "LOCK, java.util.concurrent.locks.ReentrantLock.lock ch.qos.logback.core.OutputStreamAppender.writeBytes, immediateFlush",
    "LOCK, java.util.concurrent.ArrayBlockingQueue.put ch.qos.logback.core.AsyncAppenderBase.put, queueSize",
    "MONITOR, java.io.PrintStream.write ch.qos.logback.core.OutputStreamAppender.writeBytes, AsyncAppender",
    "MONITOR, org.apache.logging.log4j.core.appender.OutputStreamManager.write, AsyncLogger",
    "MONITOR, java.util.logging.StreamHandler.publish org.apache.juli.logging.DirectJDKLog.log, logging.properties",
    "LOCK, java.util.concurrent.LinkedBlockingQueue.offer com.zaxxer.hikari.pool.HikariPool.addBagItem, minimumIdle",
    "MONITOR, java.io.PrintStream.println, System.out",
    "LOCK, com.google.common.cache.LocalCache$Segment.put, concurrencyLevel",
    "MONITOR, java.util.concurrent.ConcurrentHashMap.compute com.github.benmanes.caffeine.cache.BoundedLocalCache.get, buildAsync",
    "MONITOR, java.util.Hashtable.get, ConcurrentHashMap",
    "MONITOR, java.util.Collections$SynchronizedList.add, CopyOnWriteArrayList",
    "LOCK, java.util.concurrent.LinkedBlockingQueue.offer java.util.concurrent.ThreadPoolExecutor.execute, larger tasks",
    "MONITOR, sun.nio.ch.EPollSelectorImpl.clearInterrupt org.apache.kafka.common.network.Selector.select, num.network.threads",
    "MONITOR, kafka.log.UnifiedLog.append, more partitions",
    "MONITOR, org.apache.lucene.index.DocumentsWriterFlushControl.doAfterDocument, setRAMBufferSizeMB",
    "LOCK, org.eclipse.jetty.util.thread.AutoLock.lock, jetty.threadPool.maxThreads",
    "MONITOR, org.apache.tomcat.util.collections.SynchronizedStack.pop, server.tomcat.threads.max",
    "MONITOR, java.util.Hashtable.get org.hibernate.Settings.get, inside Settings",
    "MONITOR, java.util.Hashtable.get java.security.Provider.getService, inside Provider",
    "MONITOR, sun.security.provider.SecureRandom.engineNextBytes, less often from place (Orders:31)"
  })
  void aLockThatIsNotYoursGetsASettingOrAWayAround(
      LockReport.Kind kind, String frames, String expected) {
    assertThat(advice(kind, frames, frames))
        .contains(expected)
        .doesNotContain("Do less", "split the data", "runs under the lock");
  }

  @Test
  void yourOwnLockIsYoursToChangeEvenUnderAServer() {
    assertThat(advice(LockReport.Kind.MONITOR, "", "java.util.Hashtable.get"))
        .startsWith("Do less under the lock in place (Orders:31)");
  }

  @Test
  void yourCodeUnderALibrarysLockIsNamedBeforeTheSetting() {
    String appender = "ch.qos.logback.core.OutputStreamAppender.writeBytes";
    assertThat(advice(LockReport.Kind.LOCK, appender, "com.acme.Pipe.write:9 " + appender))
        .startsWith("Your write (Pipe:9) runs under the lock")
        .contains("AsyncAppender");
  }
}
