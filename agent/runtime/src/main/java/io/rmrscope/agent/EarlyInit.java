package io.rmrscope.agent;

import io.rmrscope.naming.Names;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import java.io.IOException;
import java.io.OutputStream;
import java.util.StringTokenizer;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.utility.StreamDrainer;

/**
 * Initializes, before {@code main}, classes that the agent's threads are about to need.
 *
 * <p>A class whose initializer runs out of memory is broken for good, and if it is the JDK's, for
 * the application too. The agent's threads stand aside while the heap is short, but a small heap
 * can fill while they are still starting.
 */
final class EarlyInit {
  /** A larger heap is not worth the wait: few programs fill one in their first second. */
  private static final long SMALL_HEAP = 256 << 20;

  /**
   * From {@code -Xlog:class+init} on JDK 17, 21 and 25: each line is a package and its classes.
   * None of them reads a setting that an application would choose.
   */
  private static final String CLASSES =
      """
      java.io BufferedReader ByteArrayInputStream PrintWriter
      java.lang Byte$ByteCache Short$ShortCache CharacterData00 ClassValue$ClassValueMap StrictMath
      java.lang StringBuffer Thread$State StackFrameInfo StackStreamFactory
      java.lang StackWalker$ExtendedOption StackStreamFactory$StackFrameTraverser
      java.lang StackStreamFactory$StackFrameBuffer StackStreamFactory$WalkerState
      java.lang StackTraceElement$HashedModules LiveStackFrameInfo
      java.lang StackStreamFactory$LiveStackInfoTraverser Class$Holder
      java.lang.annotation RetentionPolicy
      java.lang.classfile ClassFile$StackMapsOption
      java.lang.classfile.attribute StackMapFrameInfo$SimpleVerificationTypeInfo
      java.lang.constant ConstantDescs DirectMethodHandleDesc$Kind
      java.lang.invoke ClassSpecializer$Factory$1Var DirectMethodHandle$EnsureInitialized
      java.lang.invoke DirectMethodHandle$Special MethodHandleImpl$2 MethodHandleImpl$ArrayAccess
      java.lang.invoke MethodHandleImpl$ArrayAccessor MethodHandleImpl$AsVarargsCollector
      java.lang.invoke MethodHandleImpl$BindCaller MethodHandleImpl$CountingWrapper
      java.lang.invoke MethodHandleImpl$Makers MethodHandles$1 MethodHandles$Lookup$ClassOption
      java.lang.invoke TypeConvertingMethodAdapter$1 TypeConvertingMethodAdapter$BoxHolder
      java.lang.invoke VarHandleInts$FieldInstanceReadWrite VarHandleLongs$FieldInstanceReadWrite
      java.lang.invoke VarHandleReferences$Array VarHandles$1
      java.lang.invoke StringConcatFactory StringConcatFactory$InlineHiddenClassStrategy
      java.lang.invoke DirectMethodHandle$StaticAccessor
      java.lang.management ManagementFactory ThreadInfo
      java.lang.module ModuleDescriptor$Builder
      java.lang.reflect Proxy Proxy$ProxyBuilder ProxyGenerator ProxyGenerator$PrimitiveTypeInfo
      java.lang.runtime ObjectMethods SwitchBootstraps
      java.net URLClassLoader URLConnection
      java.nio HeapCharBuffer DirectByteBuffer$Deallocator DirectByteBufferR DirectIntBufferRU
      java.nio.charset CharsetDecoder CoderResult
      java.nio.file AccessMode StandardCopyOption
      java.util ImmutableCollections$SubList ServiceLoader StringJoiner TreeMap
      java.util Base64$Encoder Collections$ReverseComparator Collections$ReverseComparator2
      java.util Comparators$NaturalOrderComparator Random SplittableRandom TimSort
      java.util Collections$CopiesList
      java.util.concurrent ThreadLocalRandom
      java.util.concurrent.atomic AtomicBoolean AtomicReference AtomicReferenceArray
      java.util.concurrent.atomic AtomicLongFieldUpdater$CASUpdater
      java.util.regex ASCII Pattern Pattern$BitClass Pattern$LookBehindEndNode Pattern$Qtype
      java.util.stream Collectors MatchOps$MatchKind Nodes SliceOps StreamOpFlag
      java.util.stream Nodes$SpinedNodeBuilder Nodes$LongFixedNodeBuilder IntPipeline$StatelessOp
      java.util.stream LongPipeline$StatelessOp ReferencePipeline$StatefulOp
      java.util.zip Deflater Deflater$DeflaterZStreamRef
      jdk.internal.classfile.impl StackMapDecoder BytecodeHelpers$1
      jdk.internal.classfile.impl AbstractAttributeMapper$StackMapTableMapper
      jdk.internal.classfile.impl AbstractAttributeMapper$BootstrapMethodsMapper
      jdk.internal.classfile.impl UnboundAttribute$UnboundStackMapTableAttribute
      jdk.internal.math DoubleToDecimal FDBigInteger MathUtils
      jdk.internal.module Checks SystemModuleFinders$SystemImage
      jdk.internal.reflect AccessorGenerator ClassDefiner UnsafeStaticFieldAccessorImpl
      sun.invoke.util ValueConversions ValueConversions$1
      sun.management ManagementFactoryHelper Util
      sun.net ProgressMonitor
      sun.net.www.protocol.file FileURLConnection
      sun.net.www.protocol.jar JarURLConnection URLJarFile
      sun.nio.cs StreamDecoder UTF_8$Decoder
      sun.nio.fs UnixCopyFile UnixFileSystemProvider$3
      sun.reflect.annotation AnnotationInvocationHandler AnnotationType
      sun.reflect.generics.factory CoreReflectionFactory
      sun.reflect.generics.visitor Reifier
      sun.reflect.generics.parser SignatureParser
      """;

  private EarlyInit() {}

  static boolean isNeeded() {
    return Runtime.getRuntime().maxMemory() <= SMALL_HEAP;
  }

  /** Writes a report to nowhere. */
  static void reportClasses(Report empty) throws IOException {
    ReportJson.write(empty, OutputStream.nullOutputStream());
  }

  /** Without these, locks would be named after methods and not fields, or not at all. */
  static void namingClasses() throws ClassNotFoundException {
    Class.forName(Names.class.getName());
    Class.forName(ClassFileLocator.ForClassLoader.class.getName());
    Class.forName(StreamDrainer.class.getName());
  }

  static void jdkClasses() {
    for (StringTokenizer lines = new StringTokenizer(CLASSES, "\n"); lines.hasMoreTokens(); ) {
      StringTokenizer words = new StringTokenizer(lines.nextToken());
      String prefix = words.nextToken() + '.';
      while (words.hasMoreTokens()) {
        try {
          Class.forName(prefix + words.nextToken(), true, null);
        } catch (ClassNotFoundException inAnotherJdk) {
          // Then nothing needs it here.
        }
      }
    }
  }
}
