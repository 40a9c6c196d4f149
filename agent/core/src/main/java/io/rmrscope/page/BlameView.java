package io.rmrscope.page;

import io.rmrscope.findings.Culprit;
import io.rmrscope.report.Blame;
import io.rmrscope.report.Share;
import io.rmrscope.report.Stacks;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One lock's blame as the page's scripts read it.
 *
 * @param culprits the holders that have the most, largest first
 */
record BlameView(
    List<CulpritView> culprits,
    List<ShareView> holders,
    List<ShareView> waiters,
    List<Blame.Instance> instances,
    long instanceCount) {
  private static final int CULPRITS = 5;

  record CulpritView(
      String kind,
      String text,
      long nanos,
      double share,
      String percent,
      @Nullable String thread,
      List<String> via) {
    static CulpritView of(Culprit culprit) {
      return new CulpritView(
          culprit.kind().id(),
          culprit.text(),
          culprit.nanos(),
          culprit.share(),
          culprit.percent(),
          culprit.thread(),
          culprit.largest().via());
    }
  }

  /**
   * A share has a stack if, and only if, its kind is code.
   *
   * @param landmarks frames that must stay in sight even if they are a library's
   */
  record ShareView(
      long nanos,
      String kind,
      List<Integer> stack,
      List<Integer> landmarks,
      @Nullable String thread) {
    static ShareView of(Share share, FrameTable frames) {
      List<String> stack = share.stack();
      if (share.kind() != Share.Kind.CODE || stack.isEmpty()) {
        Share.Kind kind = share.kind() == Share.Kind.CODE ? Share.Kind.UNKNOWN : share.kind();
        return new ShareView(share.nanos(), kind.id(), List.of(), List.of(), null);
      }
      Optional<String> site =
          Optional.ofNullable(share.site())
              .map(Share.Site::frame)
              .or(() -> Stacks.nearestToApplication(stack));
      List<String> landmarks =
          Stream.concat(site.stream(), Stacks.fromCaller(stack).stream().limit(1)).toList();
      return new ShareView(
          share.nanos(),
          share.kind().id(),
          frames.numbers(stack),
          frames.numbers(landmarks),
          share.thread());
    }
  }

  static BlameView of(Blame blame, FrameTable frames) {
    return new BlameView(
        Culprit.byMethod(blame.holders()).stream().limit(CULPRITS).map(CulpritView::of).toList(),
        shares(blame.holders(), frames),
        shares(blame.waiters(), frames),
        blame.instances(),
        blame.instanceCount());
  }

  private static List<ShareView> shares(List<Share> shares, FrameTable frames) {
    return shares.stream()
        .filter(share -> share.nanos() > 0)
        .map(share -> ShareView.of(share, frames))
        .toList();
  }
}
