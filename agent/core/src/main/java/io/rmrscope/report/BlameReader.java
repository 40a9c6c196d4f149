package io.rmrscope.report;

import java.util.List;

/** Reads the parts of a report that name culprits: shares of the time waited, and hangs. */
final class BlameReader {
  private BlameReader() {}

  static Blame blame(JsonObject lock) {
    return new Blame(
        lock.objects("holders", BlameReader::share),
        lock.objects("waiters", BlameReader::share),
        lock.objects(
            "instances", each -> new Blame.Instance(each.count("waitedNanos"), each.text("label"))),
        lock.count("instanceCount"),
        lock.count("signalledNanos"),
        lock.count("holderStacks"));
  }

  private static Share share(JsonObject share) {
    List<String> stack = share.texts("stack");
    Share.Kind plain = stack.isEmpty() ? Share.Kind.UNKNOWN : Share.Kind.CODE;
    JsonObject site = share.object("site");
    return new Share(
        share.require("nanos").count("nanos"),
        share.has("kind") ? share.oneOf("kind", Share.Kind.values(), Share.Kind::id) : plain,
        stack,
        share.has("thread") ? share.text("thread") : null,
        share.has("site") ? new Share.Site(site.text("frame"), site.textOrNull("file")) : null,
        share.texts("via"));
  }

  static Hang hang(JsonObject hang) {
    List<String> locks = hang.texts("locks");
    return new Hang(
        hang.oneOf("kind", Hang.Kind.values(), Hang.Kind::id),
        locks,
        hang.count("nanos"),
        hang.smallCount("waitingThreads"),
        hang.objects("threads", thread -> thread(thread, locks)));
  }

  private static Hang.HungThread thread(JsonObject thread, List<String> locks) {
    boolean holder = thread.oneOf("role", "holder", "waiter").equals("holder");
    return new Hang.HungThread(
        thread.text("name"),
        holder && !thread.has("holds") ? locks : thread.texts("holds"),
        thread.textOrNull("waitsFor"),
        thread.text("state"),
        thread.flag("virtual", false),
        thread.texts("stack"));
  }
}
