package io.rmrscope.attach;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A process that is safe to attach to. Attaching sends SIGQUIT, which ends most programs, and JDK
 * 17 sends it to any process at all.
 *
 * @param root where this process sees the target's root folder
 * @param otherUid the target's user, where root attaches to another user's JVM
 */
record Target(long pid, Path root, @Nullable Integer otherUid) {
  private static final Path ROOT = Path.of("/");
  private static final String FIND = "list the JVMs with 'jps -l' or 'pgrep -a java'";

  /** JDK 17 looks for the socket in its own {@code /tmp}, and each retry prints a thread dump. */
  private static final int FINDS_PRIVATE_TMP = 25;

  /** Checks a process without disturbing it. */
  static Target find(long pid) throws IOException {
    return find(pid, Path.of("/proc"), Runtime.version().feature());
  }

  static Target find(long pid, Path proc, int javaVersion) throws IOException {
    if (pid == ProcessHandle.current().pid()) {
      throw refusal(pid, "is this command itself; " + FIND);
    }
    ProcEntry self = new ProcEntry(proc.resolve("self"));
    if (!self.exists()) {
      if (!AttachApi.lists(pid)) {
        throw refusal(pid, "is not a JVM of this user; " + FIND + ", as the JVM's user");
      }
      return new Target(pid, ROOT, null);
    }
    ProcEntry target = new ProcEntry(proc.resolve(Long.toString(pid)));
    if (!target.exists() || target.state().equals("Z")) {
      throw new IOException("there is no process " + pid + "; " + FIND);
    }
    String uid = target.uid();
    boolean sameUser = uid.equals(self.uid());
    if (!sameUser && !self.uid().equals("0")) {
      throw refusal(
          pid,
          "belongs to another user (uid %s); run this as that user: sudo -u '#%s' java -jar ..."
              .formatted(uid, uid));
    }
    checkIsJvm(pid, target);
    checkWillAnswer(pid, target);
    if (javaVersion < FINDS_PRIVATE_TMP && target.hasPrivateTmp(self)) {
      throw refusal(
          pid,
          "has a private /tmp, which Java %d cannot attach through; run this with JDK %d, or under 'nsenter -m -t %d'"
              .formatted(javaVersion, FINDS_PRIVATE_TMP, pid));
    }
    return new Target(pid, rootOf(target, self), sameUser ? null : Integer.parseUnsignedInt(uid));
  }

  /** A process that has ended is still listed until its parent collects it. */
  boolean isAlive() {
    ProcEntry entry = new ProcEntry(Path.of("/proc", Long.toString(pid)));
    return ProcessHandle.of(pid).isPresent() && !entry.state().equals("Z");
  }

  private static void checkIsJvm(long pid, ProcEntry target) throws IOException {
    String maps = target.maps();
    if (maps.isEmpty() && !AttachApi.lists(pid)) {
      throw refusal(
          pid,
          "(%s) is not a JVM, or this user may not inspect it; %s, as the JVM's user"
              .formatted(target.name(), FIND));
    } else if (!maps.isEmpty() && !maps.contains("/libjvm.so")) {
      throw refusal(pid, "(" + target.name() + ") is not a JVM; " + FIND);
    } else if (!target.processId().equals(Long.toString(pid))) {
      throw new IOException(pid + " is a thread; give its process, " + target.processId());
    }
  }

  private static void checkWillAnswer(long pid, ProcEntry target) throws IOException {
    if (target.state().equalsIgnoreCase("T")) {
      throw refusal(pid, "is stopped; resume it with 'kill -CONT " + pid + "'");
    } else if (target.listens()) {
      return;
    } else if (target.hasFlag("DisableAttachMechanism")) {
      // It would survive the signal, but print a thread dump to the application's output.
      throw refusal(pid, AttachApi.DISABLED);
    } else if (!target.catchesQuit()) {
      throw refusal(
          pid,
          "does not handle SIGQUIT, which attaching sends. If it is still starting, try again;"
              + " if it runs with -Xrs, restart it with -javaagent");
    }
  }

  /** Containers differ in their mounts, which is all that matters here. */
  private static Path rootOf(ProcEntry target, ProcEntry self) {
    try {
      boolean sameMounts =
          Files.readSymbolicLink(target.folder().resolve("ns/mnt"))
              .equals(Files.readSymbolicLink(self.folder().resolve("ns/mnt")));
      return sameMounts && Files.isSameFile(target.root(), ROOT) ? ROOT : target.root();
    } catch (IOException e) {
      return ROOT; // Not visible from here, so the JDK will look in our /tmp too.
    }
  }

  private static IOException refusal(long pid, String why) {
    return new IOException("process " + pid + " " + why);
  }
}
