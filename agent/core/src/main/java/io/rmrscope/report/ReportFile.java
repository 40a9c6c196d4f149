package io.rmrscope.report;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.rmrscope.text.Causes;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessMode;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Writes files by atomic rename, so that a reader, or {@code kill -9}, never meets half of one. */
public final class ReportFile {
  private interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private ReportFile() {}

  /**
   * Why a report could not be written to {@code file}, as a whole message, or null if it could. It
   * tries the folder with an empty file, since permissions do not show a read-only file system.
   */
  public static @Nullable String problemWith(Path file) {
    try {
      Path temporary = temporaryFor(target(file));
      create(temporary).close();
      Files.delete(temporary);
      return null;
    } catch (IOException e) {
      return "cannot write the report " + file + ": " + Causes.of(e);
    }
  }

  /** Replaces {@code file} with the report. After a failure the old file is as it was. */
  public static void write(Path file, Report report) throws IOException {
    replace(file, out -> ReportJson.write(report, out));
  }

  /** Replaces {@code file} with the bytes. After a failure the old file is as it was. */
  public static void write(Path file, byte[] bytes) throws IOException {
    replace(file, out -> out.write(bytes));
  }

  private static void replace(Path file, Content content) throws IOException {
    try {
      Path target = target(file);
      Path temporary = temporaryFor(target);
      File leftover = temporary.toFile(); // Which, unlike a path, can be deleted with a full heap.
      try {
        try (OutputStream out = create(temporary)) {
          content.writeTo(out);
        }
        Files.move(temporary, target, ATOMIC_MOVE);
      } finally {
        boolean unused = leftover.delete();
      }
    } catch (IOException e) {
      // Name the file that the user knows, and not the temporary one.
      throw new FileSystemException(file.toString(), null, Causes.of(e));
    }
  }

  /** Not as a channel, the first of which makes the JDK read {@code java.net.preferIPv4Stack}. */
  private static OutputStream create(Path file) throws IOException {
    Path folder = file.toAbsolutePath().resolveSibling(".");
    folder.getFileSystem().provider().checkAccess(folder, AccessMode.WRITE); // It names the cause.
    if (!file.toFile().createNewFile()) {
      throw new FileAlreadyExistsException(file.toString());
    }
    return new FileOutputStream(file.toFile());
  }

  /** Follows a link, and refuses what a rename would destroy, such as a device or a pipe. */
  private static Path target(Path file) throws IOException {
    if (Files.isRegularFile(file)) {
      return file.toRealPath();
    } else if (Files.exists(file)) {
      throw new IOException(Files.isDirectory(file) ? "it is a folder" : "it is not a plain file");
    }
    Path folder = file.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      throw new IOException("there is no folder " + folder);
    }
    return file;
  }

  /** Hidden and not *.json, so that whoever reads a folder of reports passes it by. */
  private static Path temporaryFor(Path file) {
    return file.resolveSibling(".rmrscope-" + Long.toHexString(System.nanoTime()) + ".tmp");
  }
}
