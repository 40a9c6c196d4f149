package com.acme.incidents;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.pool.HikariPool;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.apache.commons.pool2.BasePooledObjectFactory;
import org.apache.commons.pool2.PooledObject;
import org.apache.commons.pool2.impl.DefaultPooledObject;
import org.apache.commons.pool2.impl.GenericObjectPool;
import org.apache.hc.client5.http.HttpRoute;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManager;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.util.Timeout;
import org.apache.tomcat.jdbc.pool.DataSource;

/**
 * Exhausts each pool that is built in, and one of its own. While one thread keeps the only resource
 * in {@code slowQuery}, a second times out and a third waits its turn.
 */
public final class Pools {
  public static final long TIMEOUT_MILLIS = 250;
  public static final long SLOW_MILLIS = 600;

  private static final String DATABASE = "jdbc:h2:mem:pools;DB_CLOSE_DELAY=-1";
  private static final long PATIENT_MILLIS = 60_000;

  private static final HikariDataSource hikari = new HikariDataSource();
  private static final DataSource tomcat = new DataSource();
  private static final GenericObjectPool<Object> commons = new GenericObjectPool<>(new Plain());
  private static final org.apache.http.impl.conn.PoolingHttpClientConnectionManager http4 =
      new org.apache.http.impl.conn.PoolingHttpClientConnectionManager();
  private static final PoolingHttpClientConnectionManager http5 =
      new PoolingHttpClientConnectionManager();
  private static final OwnPool own = new OwnPool();

  private Pools() {}

  private interface Source {
    /** Throws if nothing is to be had in time. */
    AutoCloseable borrow(long millis) throws Exception;
  }

  /** It waits in {@code Object.wait}, and gives null after a timeout. */
  public static final class OwnPool {
    private Object free = new Object();

    synchronized Object take(long millis) throws InterruptedException {
      long deadline = System.nanoTime() + millis * 1_000_000;
      while (free == null && deadline - System.nanoTime() > 0) {
        wait(1 + (deadline - System.nanoTime()) / 1_000_000);
      }
      Object taken = free;
      free = null;
      return taken;
    }

    synchronized void giveBack(Object resource) {
      free = resource;
      notifyAll();
    }
  }

  private static final class Plain extends BasePooledObjectFactory<Object> {
    @Override
    public Object create() {
      return new Object();
    }

    @Override
    public PooledObject<Object> wrap(Object resource) {
      return new DefaultPooledObject<>(resource);
    }
  }

  /** With an argument, each pool is left exhausted, with a thread waiting. */
  public static void main(String[] args) throws Exception {
    hikari.setJdbcUrl(DATABASE);
    hikari.setMaximumPoolSize(1);
    tomcat.setDriverClassName("org.h2.Driver");
    tomcat.setUrl(DATABASE);
    tomcat.setInitialSize(0);
    tomcat.setMinIdle(0);
    tomcat.setMaxIdle(1);
    tomcat.setMaxActive(1);
    commons.setMaxTotal(1);
    http4.setDefaultMaxPerRoute(1);
    http5.setDefaultMaxPerRoute(1);
    Map<String, Source> sources =
        Map.of(
            "hikari", Pools::fromHikari,
            "tomcat", Pools::fromTomcat,
            "commons", Pools::fromCommons,
            "http4", Pools::fromHttp4,
            "http5", Pools::fromHttp5,
            "own", Pools::fromOwn);
    List<Thread> scenes = new ArrayList<>();
    for (Source source : sources.values()) {
      source.borrow(PATIENT_MILLIS).close();
    }
    sources.forEach(
        (name, source) ->
            scenes.add(
                Crew.start(
                    name,
                    args.length == 0 ? () -> exhaust(name, source) : () -> leak(name, source))));
    Crew.join(scenes);
    if (args.length > 0) {
      Crew.ready();
    }
  }

  private static void exhaust(String name, Source source) throws Exception {
    LongAdder waited = new LongAdder();
    AutoCloseable only = source.borrow(PATIENT_MILLIS);
    Crew.join(Crew.start(name + "-hasty", 1, () -> borrowTimed(source, TIMEOUT_MILLIS, waited)));
    List<Thread> patient =
        Crew.start(name + "-patient", 1, () -> borrowTimed(source, PATIENT_MILLIS, waited));
    Crew.asleep(patient);
    slowQuery();
    only.close();
    Crew.join(patient);
    System.out.println("waited " + name + " " + waited.sum());
  }

  private static void leak(String name, Source source) throws Exception {
    var unused = source.borrow(PATIENT_MILLIS);
    Crew.asleep(Crew.start(name + "-patient", 1, () -> source.borrow(10 * PATIENT_MILLIS)));
  }

  private static void borrowTimed(Source source, long millis, LongAdder waited) throws Exception {
    long start = System.nanoTime();
    AutoCloseable resource = () -> {};
    try {
      resource = source.borrow(millis);
    } catch (Exception timeout) {
      if (millis != TIMEOUT_MILLIS) {
        throw timeout;
      }
    }
    waited.add(System.nanoTime() - start);
    resource.close();
  }

  private static void slowQuery() throws InterruptedException {
    Thread.sleep(SLOW_MILLIS);
  }

  private static AutoCloseable fromHikari(long millis) throws SQLException {
    HikariPool pool = (HikariPool) hikari.getHikariPoolMXBean();
    return pool == null ? hikari.getConnection() : pool.getConnection(millis);
  }

  private static AutoCloseable fromTomcat(long millis) throws SQLException {
    tomcat.setMaxWait((int) millis);
    return tomcat.getConnection();
  }

  private static AutoCloseable fromCommons(long millis) throws Exception {
    Object resource = commons.borrowObject(Duration.ofMillis(millis));
    return () -> commons.returnObject(resource);
  }

  /** A lease opens no socket. */
  private static AutoCloseable fromHttp4(long millis) throws Exception {
    var route =
        new org.apache.http.conn.routing.HttpRoute(new org.apache.http.HttpHost("127.0.0.1", 1));
    var connection = http4.requestConnection(route, null).get(millis, TimeUnit.MILLISECONDS);
    return () -> http4.releaseConnection(connection, null, 0, TimeUnit.SECONDS);
  }

  private static AutoCloseable fromHttp5(long millis) throws Exception {
    HttpRoute route = new HttpRoute(new HttpHost("127.0.0.1", 1));
    var endpoint = http5.lease("id", route, null).get(Timeout.ofMilliseconds(millis));
    return () -> http5.release(endpoint, null, null);
  }

  private static AutoCloseable fromOwn(long millis) throws InterruptedException {
    Object resource = Objects.requireNonNull(own.take(millis));
    return () -> own.giveBack(resource);
  }
}
