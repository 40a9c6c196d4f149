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
          "otlpHeaders",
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
    addAll(OptionText.ofArguments(agentArgs), ARGUMENTS);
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
    // What follows an equals sign is a stray option's value, and might be a secret.
    String shown = value.contains("=") ? value.substring(0, value.indexOf('=')) + "=..." : value;
    String where = " for " + key + " in " + sources.get(key);
    problems.add("bad value " + Printable.quote(shown) + where + ": " + why + "; " + instead);
  }

  /** As {@link #reject}, for a value that may hold a secret. */
  void rejectUnseen(String key, String whyAndInstead) {
    problems.add("bad value for " + key + " in " + sources.get(key) + ": " + whyAndInstead);
  }

  /** Adds one key's value, and any options that were typed after it. */
  void addLine(String typedKey, String text, String source) {
    addAll(OptionText.ofValue(typedKey, text), source);
  }

  private void addAll(List<OptionText.Assignment> options, String source) {
    for (OptionText.Assignment option : options) {
      String key = keyFor(option.key());
      if (option.value() != null) {
        add(option.key(), option.value(), source);
      } else if (key == null || isSwitch(key)) {
        add(option.key(), "true", source);
      } else {
        problems.add("option " + key + " in " + source + " has no value; write " + key + "=VALUE");
      }
    }
  }

  private void add(String typedKey, String text, String source) {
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
    String value = OptionText.unquote(text);
    if (!isList(key)) {
      given.add(value);
      return;
    }
    for (String item : value.replace(';', ',').split(",", -1)) {
      if (!Decoding.trim(item).isEmpty()) {
        given.add(OptionText.unquote(item));
      }
    }
  }

  private void addPrefixed(String prefix, String name, String value, String source) {
    if (name.regionMatches(true, 0, prefix, 0, prefix.length())) {
      addLine(name.substring(prefix.length()), value, source);
    }
  }

  static boolean isList(String key) {
    return LISTS.contains(key);
  }

  /** A switch may stand alone, as in {@code strict}. */
  static boolean isSwitch(String key) {
    return key.equals("strict") || key.equals("monitors");
  }

  /** Ignores letter case and word separators, so that {@code MAX_SERIES} is {@code maxSeries}. */
  static @Nullable String keyFor(String typed) {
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
}
