package io.rmrscope.attach;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads a made-up {@code /proc}, so that no second user is needed. */
class TargetTest {
  /** Above any real process id. */
  private static final long PID = 5_000_000;

  private static final String STATUS =
      """
      Name:\tjava
      State:\tS (sleeping)
      Tgid:\t5000000
      Uid:\t1000\t1000\t1000\t1000
      NSpid:\t5000000\t1
      SigCgt:\t2000000101005ccf
      """;

  @TempDir Path proc;

  @BeforeEach
  void describeAJvmOfThisUser() throws IOException {
    write("self/status", STATUS);
    write(PID + "/status", STATUS);
    write(PID + "/maps", "7f00-7f01 r-xp 0 0:0 1 /jdk/lib/server/libjvm.so\n");
  }

  private void write(String path, String text) throws IOException {
    Files.createDirectories(proc.resolve(path).getParent());
    Files.writeString(proc.resolve(path), text);
  }

  private void assertRefused(String good, String bad, String advice) throws IOException {
    write(PID + "/status", STATUS.replace(good, bad));
    assertThatIOException()
        .isThrownBy(() -> Target.find(PID, proc, 17))
        .withMessageContaining(advice);
  }

  @Test
  void anotherUsersProcessIsForThatUserOrRoot() throws IOException {
    assertThat(Target.find(PID, proc, 17).otherUid()).isNull();
    assertRefused("1000", "1001", "sudo -u '#1001'");
    write("self/status", STATUS.replace("1000", "0"));
    assertThat(Target.find(PID, proc, 17).otherUid()).isEqualTo(1001);
  }

  @Test
  void whatCouldNotAnswerIsRefused() throws IOException {
    assertRefused("S (sleeping)", "Z (zombie)", "there is no process");
    assertRefused("S (sleeping)", "T (stopped)", "kill -CONT");
    assertRefused("Tgid:\t5000000", "Tgid:\t77", "give its process, 77");
  }

  @Test
  void aJvmThatSigquitWouldKillIsRefusedUnlessItListensAlready() throws IOException {
    assertRefused("5ccf", "5ccb", "does not handle SIGQUIT");
    write(PID + "/root/tmp/.java_pid1", "");
    assertThat(Target.find(PID, proc, 17).pid()).isEqualTo(PID);
  }

  @Test
  void theLastMentionOfTheAttachSwitchDecides() throws IOException {
    write(PID + "/environ", "A=b\0JAVA_TOOL_OPTIONS=-XX:+DisableAttachMechanism\0");
    assertRefused("", "", "forbids attach");
    write(PID + "/cmdline", "java\0-XX:-DisableAttachMechanism\0Main\0");
    assertThat(Target.find(PID, proc, 17).pid()).isEqualTo(PID);
  }

  @Test
  void aPrivateTmpNeedsANewJdkUnlessTheProcessIdsArePrivateToo() throws IOException {
    write("self/root/tmp/ours", "");
    write(PID + "/root/tmp/theirs", "");
    assertThat(Target.find(PID, proc, 17).pid()).isEqualTo(PID);
    assertRefused("5000000\t1", "5000000", "nsenter -m -t 5000000");
    assertThat(Target.find(PID, proc, 25).pid()).isEqualTo(PID);
  }

  @Test
  void theReplyComesThroughAContainersOwnTmp() throws IOException {
    Path tmp = Files.createDirectories(proc.resolve("root/tmp"));
    try (Exchange exchange = new Exchange(new Target(PID, tmp.getParent(), null))) {
      assertThat(exchange.reply()).isEmpty();
      write("root" + exchange.replyPath(), "ok\n");
      assertThat(exchange.reply()).containsExactly("ok");
    }
    assertThat(tmp).isEmptyDirectory();
  }

  @Test
  void pathsAreMadeAbsoluteAndTheConfigIsCheckedUnderTheTargetsRoot() throws IOException {
    write("etc/agent.properties", "mode=exact");
    assertThat(AttachOptions.checked("Report = r-%p.json,config=/etc/agent.properties", proc))
        .isEqualTo(
            "Report =" + Path.of("r-%p.json").toAbsolutePath() + ",config=/etc/agent.properties");
    write("etc/agent.properties", "mode=fast");
    assertThatIOException()
        .isThrownBy(() -> AttachOptions.checked("config=/etc/agent.properties", proc))
        .withMessageEndingWith("expected sampled, exact or contention");
  }
}
