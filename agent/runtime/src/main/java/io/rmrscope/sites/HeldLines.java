package io.rmrscope.sites;

import io.rmrscope.report.Frames;
import io.rmrscope.report.LockReport;
import java.util.Set;

/**
 * The lines of one method that run with something held, as far as its bytecode shows.
 *
 * @param subjects the fields that were read just before the acquire, one of which is likely the
 *     lock
 * @param onSelf whether the method locks its own object or class
 * @param onStatic whether that lock is the same in every call
 * @param released whether the method releases it too
 * @param callbackLines where it runs code that its caller passed in
 */
record HeldLines(
    String method,
    LockReport.Kind kind,
    int firstLine,
    int lastLine,
    Set<String> subjects,
    boolean onSelf,
    boolean onStatic,
    boolean released,
    Set<Integer> callbackLines) {

  /** A class that was compiled without lines has -1 for all. */
  boolean covers(String frame) {
    int line = Frames.lineOf(frame);
    return method.equals(Frames.methodOf(frame))
        && (line < 0 || (line >= firstLine && line <= lastLine));
  }

  /** Whether the lock is, by all appearances, the one that has this name and type. */
  boolean isOf(String className, String name, String type) {
    if (onSelf) {
      return name.equals(className + ".class") || type.endsWith(' ' + className);
    }
    for (String part : name.replace("[]", "").split("/", -1)) {
      if (subjects.contains(part.substring(part.lastIndexOf('.') + 1))) {
        return true;
      }
    }
    return false;
  }
}
