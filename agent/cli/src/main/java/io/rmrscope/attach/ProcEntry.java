package io.rmrscope.attach;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What Linux says of a process under {@code /proc}. A file that is closed to us reads as empty. */
record ProcEntry(Path folder) {
  private static final long SIGQUIT_BIT = 1L << 2;

  boolean exists() {
    return !read("status").isEmpty();
  }

  String name() {
    return String.join(" ", status("Name"));
  }

  /** One letter: R running, S sleeping, T stopped, Z ended and so on. */
  String state() {
    return status("State").get(0);
  }

  /** The id of the process, which differs from the entry's own if that is a thread's. */
  String processId() {
    return status("Tgid").get(0);
  }

  /** The effective user id. */
  String uid() {
    List<String> ids = status("Uid");
    return ids.get(Math.min(1, ids.size() - 1));
  }

  /** The process's root folder, which is not ours if it is in a container. */
  Path root() {
    return folder.resolve("root");
  }

  /** The files that it has mapped, which include its native libraries. */
  String maps() {
    return read("maps");
  }

  boolean catchesQuit() {
    String mask = status("SigCgt").get(0);
    return mask.matches("\\p{XDigit}+")
        && (Character.digit(mask.charAt(mask.length() - 1), 16) & SIGQUIT_BIT) != 0;
  }

  /** Whether its attach socket is there already, in which case attaching sends no signal. */
  boolean listens() {
    return Files.exists(root().resolve("tmp/.java_pid" + innerId()));
  }

  /** Whether it has a {@code /tmp} other than {@code other}'s, but no process ids of its own. */
  boolean hasPrivateTmp(ProcEntry other) {
    try {
      return innerId().equals(processId())
          && !Files.isSameFile(root().resolve("tmp"), other.root().resolve("tmp"));
    } catch (IOException e) {
      return false;
    }
  }

  /** Its id as it sees it, which in a container is often 1. */
  private String innerId() {
    List<String> ids = status("NSpid");
    return ids.get(0).isEmpty() ? processId() : ids.get(ids.size() - 1);
  }

  /** Whether the last mention of a JVM switch, in its environment or arguments, turns it on. */
  boolean hasFlag(String flag) {
    String environment = read("environ");
    String options =
        variable(environment, "JAVA_TOOL_OPTIONS")
            + variable(environment, "JDK_JAVA_OPTIONS")
            + read("cmdline")
            + variable(environment, "_JAVA_OPTIONS");
    return options.lastIndexOf("-XX:+" + flag) > options.lastIndexOf("-XX:-" + flag);
  }

  private static String variable(String environment, String name) {
    for (String entry : environment.split("\0", -1)) {
      if (entry.startsWith(name + "=")) {
        return entry;
      }
    }
    return "";
  }

  /** The words of one line of the status: at least one, which is empty if there is no such line. */
  private List<String> status(String key) {
    String line = read("status").lines().filter(l -> l.startsWith(key + ":")).findAny().orElse("");
    return List.of(line.substring(line.indexOf(':') + 1).strip().split("\\s+", -1));
  }

  private String read(String file) {
    try {
      return Files.readString(folder.resolve(file), ISO_8859_1);
    } catch (IOException e) {
      return "";
    }
  }
}
