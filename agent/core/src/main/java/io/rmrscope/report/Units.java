package io.rmrscope.report;

import java.math.BigDecimal;
import java.math.MathContext;

/** Durations, counts and shares as short ASCII text, the same in every locale. */
public final class Units {
  /** Stands for a figure that was not measured, which is not the same as zero. */
  public static final String UNAVAILABLE = "n/a";

  private static final MathContext THREE_DIGITS = new MathContext(3);

  private Units() {}

  /** A duration to three digits: {@code 85 ns}, {@code 1.25 us}, {@code 40 ms}, {@code 2.5 h}. */
  public static String nanos(double nanos) {
    double size = Math.abs(nanos);
    if (!Double.isFinite(nanos)) {
      return UNAVAILABLE;
    } else if (size < 999.5) {
      return Math.round(nanos) + " ns";
    } else if (size < 999.5e3) {
      return threeDigits(nanos / 1e3) + " us";
    } else if (size < 999.5e6) {
      return threeDigits(nanos / 1e6) + " ms";
    } else if (size < 600e9) {
      return threeDigits(nanos / 1e9) + " s";
    }
    return size < 7200e9 ? threeDigits(nanos / 60e9) + " min" : threeDigits(nanos / 3600e9) + " h";
  }

  /** As {@link #nanos(double)}: the digits that a double loses are not shown anyway. */
  public static String nanos(long nanos) {
    return nanos((double) nanos);
  }

  /** A count, in full below a million ({@code 12,345}) and then to three digits ({@code 1.2M}). */
  public static String count(double count) {
    double size = Math.abs(count);
    if (!Double.isFinite(count)) {
      return UNAVAILABLE;
    } else if (size < 999_999.5) {
      StringBuilder digits = new StringBuilder().append(Math.round(count));
      return (Math.abs(Math.round(count)) < 1000 ? digits : digits.insert(digits.length() - 3, ','))
          .toString();
    } else if (size < 999.5e6) {
      return threeDigits(count / 1e6) + "M";
    }
    return size < 999.5e9 ? threeDigits(count / 1e9) + "G" : threeDigits(count / 1e12) + "T";
  }

  /** As {@link #count(double)}. */
  public static String count(long count) {
    return count((double) count);
  }

  /** A count with its noun: {@code 1 wait}, {@code 1,200 waits}. */
  public static String counted(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** A mean or a ratio: {@code 7}, {@code 2.35}, {@code 41.7}, then as a count. */
  public static String decimal(double value) {
    if (value != 0 && Math.abs(value) < 0.005) {
      return value > 0 ? "<0.01" : ">-0.01";
    }
    return Math.abs(value) < 100 ? threeDigits(Math.round(value * 100) / 100.0) : count(value);
  }

  /** A share of one as a percentage: {@code 12.5%}. */
  public static String percent(double share) {
    return Double.isFinite(share) ? decimal(share * 100) + "%" : UNAVAILABLE;
  }

  private static String threeDigits(double value) {
    return BigDecimal.valueOf(value).round(THREE_DIGITS).stripTrailingZeros().toPlainString();
  }
}
