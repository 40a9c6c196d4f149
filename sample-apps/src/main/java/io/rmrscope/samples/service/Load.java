package io.rmrscope.samples.service;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;

/** A closed loop of clients that browse and buy in a fresh shop, and check every answer. */
public final class Load implements Closeable {
  static final int MAX_CLIENTS = 512;

  /** How many of a client's requests in one run are timed, which bounds the memory. */
  private static final int MAX_TIMED = 10_000;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Client> clients = new ArrayList<>();
  private final SplittableRandom seeds = new SplittableRandom(1);
  private Totals books = new Totals(0, 0);

  /** How many requests were answered, in what time, and how soon 99 in 100 were. */
  public record Served(long requests, long nanos, long p99Nanos) {
    /** The throughput. */
    public double perSecond() {
      return requests * 1e9 / nanos;
    }
  }

  private record Visit(long requests, Totals totals, LongStream latencies) {}

  /** Connects {@code count} clients to the shop on this loopback port. */
  public Load(int port, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      clients.add(new Client(port));
    }
  }

  /** Takes the port, the number of clients and the seconds to run. */
  public static void main(String[] args) throws Exception {
    try (Load load = new Load(Integer.parseInt(args[0]), Integer.parseInt(args[1]))) {
      Served served = load.run(Duration.ofSeconds(Long.parseLong(args[2])));
      load.audit();
      System.out.printf(
          "%d requests (%d views), %.0f per second. Every answer was right.%n",
          served.requests(), load.books.views(), served.perSecond());
    }
  }

  /** Keeps every client busy for this long. A wrong answer throws. */
  public Served run(Duration length) throws InterruptedException, ExecutionException {
    long start = System.nanoTime();
    List<Callable<Visit>> visits = new ArrayList<>();
    for (Client client : clients) {
      SplittableRandom random = seeds.split();
      visits.add(() -> visit(client, random, start + length.toNanos()));
    }
    long requests = 0;
    List<LongStream> latencies = new ArrayList<>();
    for (Future<Visit> visit : threads.invokeAll(visits)) {
      requests += visit.get().requests();
      books = books.plus(visit.get().totals());
      latencies.add(visit.get().latencies());
    }
    long nanos = System.nanoTime() - start;
    long[] sorted = latencies.stream().flatMapToLong(each -> each).sorted().toArray();
    return new Served(requests, nanos, sorted[(int) (0.99 * sorted.length)]);
  }

  /** Throws unless the shop has recorded just the views and sales that these clients made. */
  public void audit() throws IOException {
    clients.get(0).expect("GET /totals", books.toJson());
  }

  /** One request in ten is an order. Low ids are the popular ones. */
  private static Visit visit(Client client, SplittableRandom random, long deadline)
      throws IOException {
    long requests = 0;
    long views = 0;
    long cents = 0;
    LongStream.Builder latencies = LongStream.builder();
    long now = System.nanoTime();
    do {
      long sent = now;
      Product product = Product.numbered(random.nextInt(1 + random.nextInt(Product.COUNT)));
      if (random.nextInt(10) == 0) {
        client.expect("POST /orders/" + product.id(), product.toJson());
        cents += product.cents();
      } else {
        client.expect("GET /products/" + product.id(), product.toJson());
        views++;
      }
      now = System.nanoTime();
      if (requests++ < MAX_TIMED) {
        latencies.add(now - sent);
      }
    } while (now - deadline < 0);
    return new Visit(requests, new Totals(views, cents), latencies.build());
  }

  @Override
  public void close() throws IOException {
    threads.shutdownNow();
    for (Client client : clients) {
      client.close();
    }
  }
}
