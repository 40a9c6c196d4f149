package io.rmrscope.attach;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.rmrscope.text.Causes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.zip.CRC32;

/**
 * The two files that both processes must reach: the jar and the reply. The target may be another
 * user's or in a container, so they go in its {@code /tmp}, which attaching needs in any case.
 */
final class Exchange implements AutoCloseable {
  private static final int MAX_REPLY_BYTES = 1 << 20;

  private final Target target;
  private final boolean sameRoot;

  /** The temporary folder, as the target names it. */
  private final Path theirs;

  /** The same folder, as this process names it. */
  private final Path ours;

  private final Path reply;

  Exchange(Target target) throws IOException {
    this.target = target;
    sameRoot = target.root().getNameCount() == 0;
    boolean unix = Files.isDirectory(Path.of("/tmp"));
    theirs = Path.of(unix ? "/tmp" : System.getProperty("java.io.tmpdir")).toAbsolutePath();
    ours = sameRoot ? theirs : target.root().resolve("tmp");
    reply = newFile(".reply", new byte[0]);
  }

  String replyPath() {
    return theirs.resolve(reply.getFileName()).toString();
  }

  /** The lines of the reply, or none if the agent could not write it. */
  List<String> reply() {
    try (InputStream in = Files.newInputStream(reply, NOFOLLOW_LINKS)) {
      return new String(in.readNBytes(MAX_REPLY_BYTES), UTF_8).lines().toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  /** This jar, or a copy where the target could not open it. The JVM needs the copy for life. */
  String jarPath() throws IOException {
    Path jar = ownJar();
    // The JVM takes the first equals sign for the end of the path.
    if (isReadableByTarget(jar) && !jar.toString().contains("=")) {
      return jar.toString();
    }
    byte[] bytes = Files.readAllBytes(jar);
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    Path copy = newFile(".part", bytes);
    try {
      String owner = Files.getOwner(copy).getName().replaceAll("\\W", "");
      String name = "rmrscope-%s-%08x.jar".formatted(owner, checksum.getValue());
      Files.move(copy, ours.resolve(name), ATOMIC_MOVE);
      return theirs.resolve(name).toString();
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(reply);
  }

  private boolean isReadableByTarget(Path jar) throws IOException {
    if (!sameRoot) {
      Path inside = target.root().resolve(jar.getRoot().relativize(jar));
      if (!Files.exists(inside) || !Files.isSameFile(inside, jar)) {
        return false;
      }
    }
    PosixFilePermission needed = PosixFilePermission.OTHERS_READ;
    for (Path path = jar; path != null && target.otherUid() != null; path = path.getParent()) {
      if (!Files.getPosixFilePermissions(path).contains(needed)) {
        return false;
      }
      needed = PosixFilePermission.OTHERS_EXECUTE;
    }
    return true;
  }

  /** A file that only the target's user can open. */
  private Path newFile(String suffix, byte[] content) throws IOException {
    try {
      Path file = Files.createTempFile(ours, "rmrscope-", suffix);
      try (OutputStream out = Files.newOutputStream(file, WRITE, NOFOLLOW_LINKS)) {
        out.write(content);
        if (target.otherUid() != null) {
          Files.setAttribute(file, "unix:uid", target.otherUid(), NOFOLLOW_LINKS);
        }
        return file;
      } catch (IOException e) {
        Files.deleteIfExists(file);
        throw e;
      }
    } catch (IOException e) {
      throw new IOException(
          "cannot write to the /tmp of process %d (%s): %s; attaching needs it, and -javaagent does not"
              .formatted(target.pid(), ours, Causes.of(e)),
          e);
    }
  }

  private static Path ownJar() throws IOException {
    try {
      return Path.of(Exchange.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .toRealPath();
    } catch (URISyntaxException e) {
      throw new IOException("cannot find this jar: " + e.getMessage(), e);
    }
  }
}
