package com.acme.served;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A server that takes its lock once for each request to {@code /count}, and also as it starts and
 * stops. {@code /health} answers 503 twice before it is ready.
 */
public final class Counter {
  private final Lock lock = new ReentrantLock();
  private final Lock bootLock = new ReentrantLock();
  private int count;
  private int probes;

  private Counter() {}

  public static void main(String[] args) throws IOException {
    Counter counter = new Counter();
    InetAddress loopback = InetAddress.getLoopbackAddress();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(loopback, Integer.parseInt(args[0])), 0);
    server.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(counter.status(exchange.getRequestURI().getPath()), -1);
          exchange.close();
        });
    for (int i = 0; i < 50; i++) {
      counter.add(counter.lock);
      counter.add(counter.bootLock);
    }
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  counter.add(counter.lock);
                  System.out.println("stopped cleanly at " + counter.count);
                }));
    server.start();
  }

  private int status(String path) {
    if (path.equals("/health")) {
      return ++probes > 2 ? 200 : 503;
    } else if (path.equals("/count") && probes > 2) {
      add(lock);
      return 200;
    }
    return 404;
  }

  private void add(Lock guard) {
    guard.lock();
    try {
      count++;
    } finally {
      guard.unlock();
    }
  }
}
