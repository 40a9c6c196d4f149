package io.rmrscope.publish;

import io.rmrscope.log.Log;
import io.rmrscope.threads.AgentThreads;
import io.rmrscope.threads.Heap;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes answers away from the server's thread, one at a time and in order of arrival. Clients that
 * wait for the same thing share one answer, which is never older than their requests.
 *
 * <p>Only the server's thread calls it. It has a thread only while it works, and its queue is no
 * longer than the server's list of connections.
 */
final class Renderer {
  private final String name;
  private final Function<Request, List<ByteBuffer>> render;
  private final Runnable wakeServer;
  private final Map<Connection, Request> waiting = new LinkedHashMap<>();
  private @Nullable Job job;

  private final class Job implements Runnable {
    final Request request;
    final List<Connection> clients;
    final Thread thread = AgentThreads.create(name, this);
    volatile @Nullable List<ByteBuffer> answer;
    volatile boolean done;

    Job(Request request) {
      this.request = request;
      clients = waiting.keySet().stream().filter(c -> request.equals(waiting.get(c))).toList();
    }

    @Override
    public void run() {
      try {
        answer = render.apply(request);
      } catch (RuntimeException | Error e) {
        if (!Heap.ranOut(e)) {
          Log.get().warn("cannot serve {}: {}", request.path(), e.toString());
        }
      } finally {
        done = true;
        wakeServer.run();
      }
    }
  }

  Renderer(String name, Function<Request, List<ByteBuffer>> render, Runnable wakeServer) {
    this.name = name;
    this.render = render;
    this.wakeServer = wakeServer;
  }

  void add(Connection client, Request request) {
    waiting.put(client, request);
  }

  /** Gives a finished answer to each client that asked for it, and starts on the next. */
  void advance(BiConsumer<Connection, List<ByteBuffer>> send) {
    Job last = job;
    if (last != null && last.done) {
      job = null;
      List<ByteBuffer> answer = last.answer;
      for (Connection client : last.clients) {
        if (answer == null) {
          client.close();
        } else if (client.isOpen()) {
          send.accept(client, answer);
        }
      }
    }
    waiting.keySet().removeIf(client -> !client.isOpen());
    if (job == null && !waiting.isEmpty()) {
      Job next = new Job(waiting.values().iterator().next());
      next.thread.start();
      job = next;
      next.clients.forEach(waiting::remove);
    }
  }

  /** Waits for the thread, if there is one. */
  void await(Duration patience) {
    if (job != null) {
      AgentThreads.join(job.thread, patience);
    }
  }
}
