package io.rmrscope.released;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The names that scripts and dashboards depend on. In a file each line is a subject, a colon and
 * its words, as in {@code command report: --csv --html=}.
 */
final class Names {
  private final Map<String, Set<String>> subjects = new TreeMap<>();

  void add(String subject, String word) {
    subjects.computeIfAbsent(subject, s -> new TreeSet<>()).add(word);
  }

  /** Each of these names that {@code later} lacks. */
  List<String> missingFrom(Names later) {
    List<String> missing = new ArrayList<>();
    subjects.forEach(
        (subject, words) ->
            words.stream()
                .filter(word -> !later.subjects.getOrDefault(subject, Set.of()).contains(word))
                .forEach(word -> missing.add(subject + ": " + word)));
    return missing;
  }

  static Names read(Path file) throws IOException {
    Names names = new Names();
    for (String line : Files.readAllLines(file)) {
      String[] halves = line.split(": ", 2);
      for (String word : halves[1].split(" ", -1)) {
        names.add(halves[0], word);
      }
    }
    return names;
  }

  void write(Path file) throws IOException {
    StringBuilder text = new StringBuilder();
    subjects.forEach(
        (subject, words) -> text.append(subject + ": " + String.join(" ", words) + "\n"));
    Files.writeString(file, text);
  }
}
