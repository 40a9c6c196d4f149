package io.rmrscope.cli;

import io.rmrscope.command.Fit;
import io.rmrscope.command.Paragraph;
import io.rmrscope.report.Frames;
import io.rmrscope.report.Stacks;
import io.rmrscope.text.Printable;
import java.io.PrintWriter;
import java.util.List;

/** Prints the frames of a stack that are worth reading. */
final class StackLines {
  private StackLines() {}

  static void print(PrintWriter out, String indent, List<String> stack, int frames) {
    String lead = indent + "at ";
    List<String> called = Stacks.fromCaller(stack);
    for (String frame : Stacks.shorten(called.isEmpty() ? stack : called, frames)) {
      out.println(
          frame.equals(Frames.OMITTED)
              ? indent + frame
              : lead + Fit.name(Printable.of(frame), Paragraph.WIDTH - lead.length()));
    }
  }
}
