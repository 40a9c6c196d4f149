package io.rmrscope.agent;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.Lock;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Defines the probe classes inside {@code java.base}. Unlike appending to the boot class path, this
 * needs no file and leaves class sharing on. The package is opened to the private loader alone.
 */
final class ProbeInstaller {
  private static final String PREFIX = "java/util/concurrent/locks/Rmrscope";

  /** Every other class of the probe package, each after its supertypes. */
  static final List<String> CLASSES =
      List.of(
          "AccessProbes",
          "AccessCounts",
          "AccessLog",
          "AccessTracer",
          "LockRecorder",
          "AcquireCounts",
          "ThreadIdentity",
          "Addresses",
          "AcquireSampler",
          "AfterHooks",
          "AllocationGaps",
          "AllocationRateLimit",
          "Birthplace",
          "Copies",
          "CacheLine",
          "CacheLines",
          "Contention",
          "Countdowns",
          "Fork",
          "SamplingTables",
          "Header",
          "StackGuard",
          "HolderProbes",
          "Holding",
          "Holdings",
          "Holds",
          "Host",
          "FieldOffsets",
          "FieldOffsetsByClass",
          "LineMisses",
          "LineTracer",
          "VariableCopies",
          "LiveThreads",
          "Locator",
          "Tracked",
          "LockState",
          "Memory",
          "NativeCalls",
          "NativeCpu",
          "Neighbours",
          "Node",
          "NotedHolders",
          "Op",
          "LockSite",
          "Pace",
          "Passage",
          "Pinning",
          "PrivateFieldAccess",
          "LockProbes",
          "TraceBudget",
          "Readers",
          "Receivers",
          "Sample",
          "Sampler",
          "PassageTracker",
          "Session",
          "ObjectState",
          "Spending",
          "SpinEstimate",
          "StackAllowance",
          "SwappedLock",
          "SwappedCondition",
          "SwappedReadWriteLock",
          "SwappedSide",
          "Synchronizers",
          "WeakIdentityTable",
          "ThreadViews",
          "TimeCheck",
          "ThreadTracer",
          "Variables",
          "VirtualThreads",
          "Wait",
          "WaitProbes",
          "WaitRegistry");

  /** 8 KiB of stack on a 64-bit JVM, which is more than the deepest probe of an access needs. */
  private static final int HEADROOM_LOCALS = 1024;

  private static boolean installed;

  private ProbeInstaller() {}

  static synchronized void install(Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    if (installed) {
      return;
    }
    Map<String, Set<Module>> opens =
        Map.of(Lock.class.getPackageName(), Set.of(ProbeInstaller.class.getModule()));
    instrumentation.redefineModule(
        Lock.class.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
    MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(Lock.class, MethodHandles.lookup());
    Method define =
        lookup
            .defineClass(read(PREFIX + "Definer.class"))
            .getDeclaredMethod("define", byte[][].class);
    define.setAccessible(true);
    List<byte[]> files = new ArrayList<>();
    for (String name : CLASSES) {
      byte[] file = read(PREFIX + name + ".class");
      files.add(name.equals("StackGuard") || name.equals("Pinning") ? complete(file) : file);
    }
    define.invoke(null, (Object) files.toArray(new byte[0][]));
    // A class that was first initialized in a probe, on a full stack, would be broken for good.
    for (String name : CLASSES) {
      Class.forName(PREFIX.replace('/', '.') + name, !name.equals("NativeCpu"), null);
    }
    loadWhatProbesTestFor();
    installed = true;
  }

  /**
   * A probe that loaded these would run other agents' transformers inside a passage, and the locks
   * that those take would be counted as its delegates.
   */
  private static void loadWhatProbesTestFor() {
    Class<?>[] unused = {
      AtomicIntegerArray.class, AtomicLongArray.class, AtomicReferenceArray.class
    };
  }

  private static byte[] read(String resource) throws IOException {
    try (InputStream in = ProbeInstaller.class.getClassLoader().getResourceAsStream(resource)) {
      if (in == null) {
        throw new FileNotFoundException(resource + " is not in the agent's jar");
      }
      return in.readAllBytes();
    }
  }

  /** Adds what Java 17 source cannot say. */
  private static byte[] complete(byte[] file) {
    ClassNode type = new ClassNode();
    new ClassReader(file).accept(type, 0);
    for (MethodNode method : type.methods) {
      if (method.name.equals("require")) {
        method.maxLocals = HEADROOM_LOCALS;
      } else if (method.name.endsWith("Continuation")) {
        String name = method.name.startsWith("pin") ? "pin" : "unpin";
        method.instructions.insert(
            new MethodInsnNode(Opcodes.INVOKESTATIC, "jdk/internal/vm/Continuation", name, "()V"));
      }
    }
    ClassWriter writer = new ClassWriter(0);
    type.accept(writer);
    return writer.toByteArray();
  }
}
