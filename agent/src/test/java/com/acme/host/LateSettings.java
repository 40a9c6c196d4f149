package com.acme.host;

import java.io.FileOutputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.TimeZone;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Chooses settings that the JDK reads only once, after the agent has done all its kinds of work.
 */
public final class LateSettings {
  private static final Lock LOCK = new ReentrantLock();
  private static final Object MONITOR = new Object();

  /** Its initialization marks, in the JVM's log, where the program begins to configure. */
  public static final class Configuring {
    static final Object MARK = new Object();

    private Configuring() {}
  }

  private LateSettings() {}

  private static void enter() {
    synchronized (MONITOR) {
      Thread.onSpinWait();
    }
  }

  public static void main(String[] args) throws Exception {
    Steps.take(LOCK, 10);
    Steps.awaitReport("LateSettings.LOCK");
    Thread blocked = new Thread(LateSettings::enter);
    synchronized (MONITOR) {
      blocked.start();
      Steps.awaitReport("LateSettings.java");
    }
    Steps.pauseAt("ready");
    Object unused = Configuring.MARK;

    try (OutputStream hosts = new FileOutputStream("hosts")) {
      hosts.write("127.0.0.9 localhost\n".getBytes(StandardCharsets.UTF_8));
    }
    System.setProperty("jdk.net.hosts.file", "hosts");
    System.setProperty("java.net.preferIPv4Stack", "true");
    System.setProperty("user.timezone", "Pacific/Chatham");
    System.setProperty("java.util.concurrent.ForkJoinPool.common.parallelism", "37");

    System.out.println(InetAddress.getByName("localhost").getHostAddress());
    try {
      SocketChannel.open(StandardProtocolFamily.INET6).close();
      System.out.println("IPv6");
    } catch (UnsupportedOperationException e) {
      System.out.println("IPv4 only");
    }
    System.out.println(TimeZone.getDefault().getID());
    System.out.println(ForkJoinPool.getCommonPoolParallelism());
  }
}
