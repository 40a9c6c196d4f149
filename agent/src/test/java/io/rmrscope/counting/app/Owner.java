package io.rmrscope.counting.app;

import static io.rmrscope.counting.app.Threads.pass;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.cache.CacheBuilder;
import com.google.common.util.concurrent.Monitor;
import com.google.common.util.concurrent.Striped;
import com.sun.net.httpserver.HttpServer;
import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import javax.sql.DataSource;
import org.apache.commons.dbcp2.BasicDataSource;
import org.apache.commons.pool2.BasePooledObjectFactory;
import org.apache.commons.pool2.ObjectPool;
import org.apache.commons.pool2.PooledObject;
import org.apache.commons.pool2.impl.DefaultPooledObject;
import org.apache.commons.pool2.impl.GenericObjectPool;
import org.eclipse.jetty.util.thread.AutoLock;

/** Owns one of each of the libraries' wrappers and pools, and uses them after a line of input. */
public final class Owner {
  private static final String URL = "jdbc:h2:mem:";

  private final AutoLock auto = new AutoLock();
  private final Monitor monitor = new Monitor();
  private final Striped<Lock> stripes = Striped.lock(2);
  private final Striped<Lock> lazyStripes = Striped.lazyWeakLock(2);
  private final com.google.common.cache.Cache<String, String> guava =
      CacheBuilder.newBuilder().build();
  private final Cache<String, String> caffeine =
      Caffeine.newBuilder().maximumSize(10).executor(Runnable::run).build();
  private final Semaphore permits = new Semaphore(1);
  private final ObjectPool<Object> objects = new GenericObjectPool<>(new Factory());
  private final DataSource hikari = hikari();
  private final HikariDataSource lazyHikari = new HikariDataSource();
  private final BasicDataSource dbcp = new BasicDataSource();
  private final org.apache.tomcat.jdbc.pool.DataSource tomcat =
      new org.apache.tomcat.jdbc.pool.DataSource();
  private final org.apache.http.impl.client.CloseableHttpClient http4 =
      org.apache.http.impl.client.HttpClients.createDefault();
  private final org.apache.hc.client5.http.impl.classic.CloseableHttpClient http5 =
      org.apache.hc.client5.http.impl.classic.HttpClients.custom()
          .setConnectionManager(
              org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder.create()
                  .build())
          .build();

  private static final class Factory extends BasePooledObjectFactory<Object> {
    @Override
    public Object create() {
      return new Object();
    }

    @Override
    public PooledObject<Object> wrap(Object object) {
      return new DefaultPooledObject<>(object);
    }
  }

  private Owner() throws Exception {
    lazyHikari.setJdbcUrl(URL);
    lazyHikari.setMaximumPoolSize(1);
    dbcp.setUrl(URL);
    tomcat.setUrl(URL);
    tomcat.setDriverClassName("org.h2.Driver");
    tomcat.setInitialSize(1);
    borrow(lazyHikari);
    borrow(dbcp);
    borrow(tomcat);
  }

  private static DataSource hikari() {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl(URL);
    config.setMinimumIdle(0);
    return new HikariDataSource(config);
  }

  private static void borrow(DataSource source) throws Exception {
    source.getConnection().close();
  }

  private void useAll() throws Exception {
    auto.lock().close();
    monitor.enter();
    monitor.leave();
    pass(stripes.get("key"), 1);
    pass(lazyStripes.get("key"), 1);
    guava.put("key", "value");
    caffeine.put("key", "value");
    caffeine.cleanUp();
    permits.acquire();
    objects.returnObject(objects.borrowObject());
    try (Connection first = hikari.getConnection()) {
      borrow(hikari); // Has the pool's own executor add a connection.
      first.clearWarnings();
    }
    borrow(lazyHikari);
    borrow(dbcp);
    borrow(tomcat);
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.start();
    String url = "http://127.0.0.1:" + server.getAddress().getPort();
    http4.execute(new org.apache.http.client.methods.HttpGet(url)).close();
    http5.execute(new org.apache.hc.client5.http.classic.methods.HttpGet(url), response -> null);
    server.stop(0);
  }

  public static void main(String[] args) throws Exception {
    Owner owner = new Owner();
    Handed handed = new Handed();
    System.out.println("ready");
    System.in.read();
    owner.useAll();
    handed.useAll();
  }
}
