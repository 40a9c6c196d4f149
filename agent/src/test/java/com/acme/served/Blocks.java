package com.acme.served;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Hashtable;
import java.util.Map;
import jdk.jfr.Event;
import jdk.jfr.Recording;

/** Makes a known number of threads wait at {@code synchronized}. */
public final class Blocks {
  public static final String WAITER = "=\"<b>锁\"";

  public static final String RECORDING = "own.jfr";

  /** An event of the application's own recording. */
  public static final class Entered extends Event {}

  private static int waits;

  private Blocks() {}

  @SuppressWarnings("JdkObsolete") // A JDK class that synchronizes on behalf of its caller.
  public static void main(String[] args) throws IOException, InterruptedException {
    Blocks own = new Blocks();
    Map<String, String> table = new Hashtable<>();
    Recording recording = new Recording();
    recording.setToDisk(false);
    recording.enable(Entered.class);
    recording.start();
    Console.pauseAt("ready");
    block(own, own::enter, 5);
    block(table, () -> table.put("a", "b"), 2);
    block(own, own::enter, 7);
    recording.dump(Path.of(RECORDING));
    recording.close();
  }

  private synchronized void enter() {}

  private static void block(Object monitor, Runnable entry, int times)
      throws IOException, InterruptedException {
    for (int i = 0; i < times; i++) {
      waits++;
      Thread waiter = new Thread(entry, WAITER);
      synchronized (monitor) {
        waiter.start();
        while (waiter.getState() != Thread.State.BLOCKED) {
          Thread.sleep(1);
        }
        Thread.sleep(100);
        Console.pauseAt("waiting " + waits);
      }
      waiter.join();
      new Entered().commit();
      Console.pauseAt("entered " + waits);
    }
  }
}
