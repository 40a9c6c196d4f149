package io.rmrscope.command;

import io.rmrscope.text.Printable;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads times as people type them: {@code 250us}, {@code 1.5 s}, {@code 1m30s}. */
public final class Times implements ITypeConverter<Duration> {
  private static final String NUMBER = "(\\d{1,12}(?:\\.\\d+)?|\\.\\d+)";
  private static final Pattern PART = Pattern.compile(NUMBER + " *(ns|[uµμ]s|ms|sec|s|min|m|h) *");

  /** Ten years, which keeps sums of nanoseconds within 63 bits. */
  private static final double MAX_NANOS = 3.2e17;

  /** A bare number is seconds, as in the agent's options. */
  @Override
  public Duration convert(String text) {
    Duration time = withUnit(text.strip().matches(NUMBER) ? text + "s" : text);
    if (time == null) {
      throw new TypeConversionException(
          Printable.quote(text) + " is not a time like 500ms, 30s or 1m30s");
    }
    return time;
  }

  /** Null unless the text is a time with its unit. */
  public static @Nullable Duration withUnit(String text) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    Matcher part = PART.matcher(lower);
    double nanos = 0;
    do {
      if (!part.lookingAt()) {
        return null;
      }
      nanos += Double.parseDouble(part.group(1)) * nanosIn(part.group(2));
    } while (part.region(part.end(), lower.length()).regionStart() < lower.length());
    return nanos > MAX_NANOS ? null : Duration.ofNanos(Math.round(nanos));
  }

  private static double nanosIn(String unit) {
    return switch (unit) {
      case "ns" -> 1;
      case "ms" -> 1e6;
      case "s", "sec" -> 1e9;
      case "m", "min" -> 60e9;
      case "h" -> 3600e9;
      default -> 1e3;
    };
  }
}
