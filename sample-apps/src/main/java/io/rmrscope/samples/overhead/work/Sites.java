package io.rmrscope.samples.overhead.work;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes locks in many places, by loading copies of {@link Site0000}. */
final class Sites extends ClassLoader {
  private static final String TEMPLATE = Site0000.class.getSimpleName();

  private final String template;

  private Sites() throws IOException {
    try (InputStream in = Site0000.class.getResourceAsStream(TEMPLATE + ".class")) {
      template = new String(Objects.requireNonNull(in).readAllBytes(), ISO_8859_1);
    }
  }

  /** One from each of so many sites. */
  static List<Lock> locks(int sites) throws IOException, ReflectiveOperationException {
    Sites loader = new Sites();
    List<Lock> locks = new ArrayList<>();
    for (int site = 1; site <= sites; site++) {
      String name = String.format(Locale.ROOT, "%s.Site%04d", Sites.class.getPackageName(), site);
      Object made = loader.loadClass(name).getConstructor().newInstance();
      locks.add((Lock) ((Supplier<?>) made).get());
    }
    return locks;
  }

  @Override
  protected Class<?> findClass(String name) {
    byte[] file = copyAs(name.substring(name.lastIndexOf('.') + 1));
    return defineClass(name, file, 0, file.length);
  }

  /** The agent reads a site's class file for the name of its field. */
  @Override
  public @Nullable InputStream getResourceAsStream(String path) {
    String file = path.substring(path.lastIndexOf('/') + 1);
    return file.matches("Site\\d{4}\\.class")
        ? new ByteArrayInputStream(copyAs(file.substring(0, TEMPLATE.length())))
        : super.getResourceAsStream(path);
  }

  /** A name of the same length leaves the rest of the class file where it is. */
  private byte[] copyAs(String simpleName) {
    return template.replace(TEMPLATE, simpleName).getBytes(ISO_8859_1);
  }
}
