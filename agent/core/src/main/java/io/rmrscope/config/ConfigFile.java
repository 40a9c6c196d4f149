package io.rmrscope.config;

import io.rmrscope.text.Causes;
import io.rmrscope.text.Decoding;
import io.rmrscope.text.Printable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.AccessMode;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Reads the properties file that {@code config} names. */
final class ConfigFile {
  private static final int MAX_BYTES = 1 << 20;

  private ConfigFile() {}

  /** Not as a channel, the first of which makes the JDK read {@code java.net.preferIPv4Stack}. */
  private static InputStream open(Path file) throws IOException {
    file.getFileSystem().provider().checkAccess(file, AccessMode.READ); // It names the cause.
    return new FileInputStream(file.toFile());
  }

  static void read(String name, Settings settings) {
    String failure = "cannot read the config file " + name + ": ";
    try (InputStream in = open(Path.of(name))) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      String text = Decoding.lenient(bytes);
      if (bytes.length > MAX_BYTES) {
        settings.problems.add(failure + "it is larger than 1 MiB");
      } else if (text.indexOf(0) >= 0) {
        settings.problems.add(failure + "it is not text");
      } else {
        new Lines(name, settings).load(new StringReader(tidy(text)));
      }
    } catch (IOException e) {
      settings.problems.add(failure + Causes.of(e));
    } catch (IllegalArgumentException e) {
      settings.problems.add(failure + e.getMessage());
    }
  }

  /** Trims each line, and keeps the backslashes of a path like {@code out\temp.json}. */
  private static String tidy(String text) {
    StringBuilder tidy = new StringBuilder();
    String[] lines = text.replace("\r\n", "\n").replace('\r', '\n').split("\n", -1);
    for (int i = 0; i < lines.length; i++) {
      String line = Decoding.trim(lines[i]);
      boolean mayGoOn = i + 1 < lines.length && !OptionText.beginsOption(lines[i + 1]);
      tidy.append(isEscaped(line, mayGoOn) ? line : line.replace("\\", "\\\\")).append('\n');
    }
    return tidy.toString();
  }

  /** Whether every backslash begins an escape that makes sense in an option, unlike a tab's. */
  private static boolean isEscaped(String line, boolean mayGoOn) {
    for (int at = line.indexOf('\\'); at >= 0; at = line.indexOf('\\', at + 2)) {
      if (at + 1 == line.length()) {
        return mayGoOn;
      } else if ("\\:=#! ".indexOf(line.charAt(at + 1)) < 0 && !isUnicodeEscape(line, at + 1)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isUnicodeEscape(String line, int at) {
    boolean fits = line.charAt(at) == 'u' && at + 4 < line.length();
    for (int i = 1; fits && i <= 4; i++) {
      fits = HexFormat.isHexDigit(line.charAt(at + i));
    }
    return fits;
  }

  /** Passes on each line as it is parsed, since a map would keep only a repeated key's last. */
  @SuppressWarnings("serial") // Never serialised.
  private static final class Lines extends Properties {
    private final String name;
    private final Settings settings;

    Lines(String name, Settings settings) {
      this.name = name;
      this.settings = settings;
    }

    @Override
    public synchronized @Nullable Object put(Object key, Object value) {
      if (value.toString().indexOf(Decoding.UNREADABLE) >= 0) {
        String what = "the value of " + Printable.quote(key.toString()) + " in " + name;
        settings.problems.add(what + " is not UTF-8; save the file as UTF-8");
      } else {
        settings.addLine(key.toString(), value.toString(), name);
      }
      return null;
    }
  }
}
