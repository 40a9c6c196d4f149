package io.rmrscope.config;

import io.rmrscope.text.Decoding;
import io.rmrscope.text.Printable;
import io.rmrscope.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the text given for each key. Sources are read from the strongest to the weakest, and a
 * key belongs wholly to the first source that has it.
 */
final class Settings {
  static final List<String> KEYS =
      List.of(
          "mode",
          "nodes",
          "cacheLine",
          "transfer",
          "report",
          "interval",
          "port",
          "host",
          "include",
          "exclude",
          "acquire",
          "release",
          "swap",
          "swapReadWrite",
          "turn",
          "arm",
          "strict",
          "monitors",
          "pools",
          "wrappers",
          "metrics",
          "otlp",
          "budget",
          "slice",
          "config",
          "maxEntries",
          "maxTracked",
          "maxSeries",
          "maxSwaps",
          "swapThreads");

  private static final List<String> LISTS =
      List.of(
          "include", "exclude", "acquire", "release", "swap", "swapReadWrite", "pools", "wrappers");
  private static final String ARGUMENTS = "the agent's options";

  final List<String> problems = new ArrayList<>();
  final Map<String, List<String>> values = new LinkedHashMap<>();
  private final Map<String, String> sources = new HashMap<>();

  Settings(String agentArgs, Properties properties, Map<String, String> environment) {
    readArguments(agentArgs);
    for (String name : properties.stringPropertyNames()) {
      addPrefixed("rmrscope.", name, properties.getProperty(name, ""), "the system properties");
    }
    for (Map.Entry<String, String> variable : environment.entrySet()) {
      addPrefixed("RMRSCOPE_", variable.getKey(), variable.getValue(), "the environment");
    }
    String config = last("config");
    if (config != null) {
      ConfigFile.read(config, this);
    }
  }

  /** The value of a key that is not a list. An empty one asks for the default. */
  @Nullable String last(String key) {
    List<String> all = all(key);
    return all.isEmpty() || all.get(all.size() - 1).isEmpty() ? null : all.get(all.size() - 1);
  }

  List<String> all(String key) {
    return values.getOrDefault(key, List.of());
  }

  /** Notes that a value is bad, and what happens instead. */
  void reject(String key, String value, String why, String instead) {
    String where = " for " + key + " in " + sources.get(key);
    problems.add("bad value " + Printable.quote(value) + where + ": " + why + "; " + instead);
  }

  void add(String typedKey, String text, String source) {
    String key = keyFor(typedKey);
    if (key == null) {
      String typed = Decoding.trim(typedKey);
      String hint = "; did you mean \"" + Spelling.nearest(typed, KEYS) + "\"?";
      problems.add("unknown option " + Printable.quote(typed) + " in " + source + hint);
      return;
    }
    String owner = sources.putIfAbsent(key, source);
    if (owner != null && !owner.equals(source)) {
      return;
    }
    List<String> given = new ArrayList<>(all(key));
    values.put(key, given);
    String value = unquote(Decoding.trim(text));
    if (!LISTS.contains(key)) {
      given.add(value);
      return;
    }
    for (String item : value.replace(';', ',').split(",", -1)) {
      if (!Decoding.trim(item).isEmpty()) {
        given.add(Decoding.trim(item));
      }
    }
  }

  private void addPrefixed(String prefix, String name, String value, String source) {
    if (name.regionMatches(true, 0, prefix, 0, prefix.length())) {
      add(name.substring(prefix.length()), value, source);
    }
  }

  private void readArguments(String agentArgs) {
    String[] parts = agentArgs.split(",", -1);
    for (int i = 0; i < parts.length; i++) {
      String part = Decoding.trim(parts[i]);
      int equals = part.indexOf('=');
      if (equals >= 0) {
        String key = part.substring(0, equals);
        StringBuilder value = new StringBuilder(part.substring(equals + 1));
        while (i + 1 < parts.length && continues(keyFor(key), Decoding.trim(parts[i + 1]))) {
          value.append(',').append(parts[++i]);
        }
        add(key, value.toString(), ARGUMENTS);
      } else if (!part.isEmpty()) {
        addBare(part);
      }
    }
  }

  /** A switch may stand alone, as in {@code strict}. */
  private void addBare(String word) {
    String key = keyFor(word);
    if (key == null || key.equals("strict") || key.equals("monitors")) {
      add(word, "true", ARGUMENTS);
    } else {
      problems.add("option " + key + " in " + ARGUMENTS + " has no value; write " + key + "=VALUE");
    }
  }

  /** Whether the text after a comma is more of the value, as in {@code include=a.*,b.*}. */
  private static boolean continues(@Nullable String key, String part) {
    if (key == null || part.isEmpty() || part.contains("=") || keyFor(part) != null) {
      return false;
    } else if (key.equals("nodes")) {
      return Character.isDigit(part.charAt(0));
    } else if (key.equals("acquire") || key.equals("release")) {
      return true;
    }
    return LISTS.contains(key)
        && (part.contains(".") || part.contains("*") || part.contains(":") || part.contains("#"));
  }

  /** Ignores letter case and word separators, so that {@code MAX_SERIES} is {@code maxSeries}. */
  private static @Nullable String keyFor(String typed) {
    String plain = Decoding.trim(typed).toLowerCase(Locale.ROOT);
    if (plain.startsWith("rmrscope.") || plain.startsWith("rmrscope_")) {
      plain = plain.substring("rmrscope.".length());
    }
    plain = plain.replace("_", "").replace("-", "").replace(".", "");
    for (String key : KEYS) {
      if (key.equalsIgnoreCase(plain)) {
        return key;
      }
    }
    return null;
  }

  private static String unquote(String value) {
    boolean quoted = value.startsWith("\"") && value.indexOf('"', 1) == value.length() - 1;
    return quoted ? value.substring(1, value.length() - 1) : value;
  }
}
