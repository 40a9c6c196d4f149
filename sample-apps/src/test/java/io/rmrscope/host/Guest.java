package io.rmrscope.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Boots Linux with two NUMA nodes under QEMU's emulator, and runs a class there under the agent.
 */
final class Guest {
  private static final Pattern LIBRARY = Pattern.compile("(?<=\\s)/\\S+(?= \\(0x)");
  private static final String MACHINE =
      "-accel tcg -cpu qemu64 -m 1024 -smp 4,sockets=2,cores=2 -nic none -display none -no-reboot"
          + " -object memory-backend-ram,id=m0,size=512M -numa node,nodeid=0,cpus=0-1,memdev=m0"
          + " -object memory-backend-ram,id=m1,size=512M -numa node,nodeid=1,cpus=2-3,memdev=m1"
          + " -serial file:console.txt -serial file:auto.json -serial file:numa.json -initrd initramfs";

  private final Path dir;
  private final Path root;

  private Guest(Path dir) {
    this.dir = dir;
    this.root = dir.resolve("root");
  }

  /** The runs with {@code nodes=auto} and with {@code nodes=numa}. */
  record Runs(Outcome auto, Outcome numa) {}

  /** The reports leave the guest by its serial ports. */
  static Runs run(Path dir, Class<?> main) throws IOException {
    Jvm.require(System.getProperty("os.arch").equals("amd64"), "needs an x86-64 JDK for the guest");
    Path cached = Path.of(System.getProperty("user.home"), ".cache/rmrscope/vmlinuz");
    Path kernel = Path.of(System.getenv().getOrDefault("GUEST_KERNEL", cached.toString()));
    Jvm.require(Files.isReadable(kernel), "needs a kernel: run sample-apps/fetch-guest-kernel");
    List<String> qemu = new ArrayList<>(List.of(Jvm.program("qemu-system-x86_64").toString()));
    qemu.addAll(List.of(MACHINE.split(" ")));
    qemu.addAll(List.of("-kernel", kernel.toAbsolutePath().toString(), "-append"));
    qemu.add("console=ttyS0 quiet no_timer_check panic=-1 mitigations=off MAIN=" + main.getName());

    Guest guest = new Guest(dir);
    guest.pack(main);
    guest.execute(qemu);
    String console = Files.readString(dir.resolve("console.txt"), StandardCharsets.ISO_8859_1);
    assertThat(console).contains("java exited with 0");
    Child.Result result = new Child.Result(0, "", console);
    return new Runs(
        Outcome.of(result, dir.resolve("auto.json")), Outcome.of(result, dir.resolve("numa.json")));
  }

  private void pack(Class<?> main) throws IOException {
    Path busybox = Jvm.program("busybox");
    Path cpio = Jvm.program("cpio");
    Path jdk = root.resolve("jdk");
    Packaging.tool("jlink", "--add-modules=java.base,java.instrument", "--output", jdk.toString());
    // Emulated, parsing and verifying classes is most of the run.
    execute(List.of(jdk.resolve("bin/java").toString(), "-XX:+UseSerialGC", "-Xshare:dump"));
    copy(busybox, "bin/busybox");
    copy(Jvm.AGENT_JAR, "rmrscope.jar");
    Path init = copy(Path.of(Jvm.classPathOf(main), "guest/init"), "init");
    assertThat(init.toFile().setExecutable(true)).isTrue();
    copySystemLibraries(busybox, jdk);

    List<String> classPath = List.of(Host.mainOnClassPath(main).get(1).split(File.pathSeparator));
    Path app = Files.createDirectories(root.resolve("app"));
    for (int i = 0; i < classPath.size(); i++) {
      Path entry = Path.of(classPath.get(i));
      if (Files.isDirectory(entry)) {
        Packaging.tool(
            "jar", "cf", app.resolve(i + ".jar").toString(), "-C", entry.toString(), ".");
      } else {
        copy(entry, "app/" + i + ".jar");
      }
    }
    execute(
        List.of(
            "sh", "-c", "cd root && find . | \"$0\" -o -H newc > ../initramfs", cpio.toString()));
  }

  /** The guest has no distribution, so it borrows what these programs link to on this machine. */
  private void copySystemLibraries(Path busybox, Path jdk) throws IOException {
    List<String> ldd = new ArrayList<>(List.of(Jvm.program("ldd").toString(), busybox.toString()));
    try (Stream<Path> files = Files.walk(jdk)) {
      files.map(Path::toString).filter(name -> name.endsWith(".so")).forEach(ldd::add);
    }
    // The exit code is of no use: it is 1 for a static busybox.
    String listing = new Child(dir, ldd, Map.of()).await().out();
    for (String library :
        LIBRARY.matcher(listing).results().map(r -> r.group()).distinct().toList()) {
      if (!library.startsWith(dir.toString())) {
        copy(Path.of(library), library.substring(1));
      }
    }
  }

  private Path copy(Path from, String to) throws IOException {
    Files.createDirectories(root.resolve(to).getParent());
    return Files.copy(from, root.resolve(to));
  }

  private void execute(List<String> command) {
    try (Child child = new Child(dir, command, Map.of())) {
      // An emulator on a busy machine needs more patience than a JVM.
      child.process().onExit().completeOnTimeout(null, 10, TimeUnit.MINUTES).join();
      child.await().assertSuccess();
    }
  }
}
