package io.rmrscope.cli;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import io.rmrscope.report.Examples;
import io.rmrscope.report.ReportFile;
import io.rmrscope.report.Share;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code report --collapsed} and {@code --pprof}. */
class ProfilesTest {
  @TempDir Path dir;
  private Path file;

  @BeforeEach
  void writeReport() throws IOException {
    file = dir.resolve("r.json");
    ReportFile.write(file, Examples.blamed().build());
  }

  private List<String> collapsed(String side) {
    return Cli.run("report", "--collapsed", side, file).assertSuccess().out().lines().toList();
  }

  @Test
  void foldedStacksRunFromTheLockToTheInnermostFrame() {
    assertThat(collapsed("holders"))
        .contains(
            "com.acme.Cache.lock;java.lang.Thread.run:840;com.acme.Config.reloadFromDisk:71;"
                + "com.acme.Config.read:90;java.lang.Thread.sleep 36000000000",
            "com.acme.Cache.lock;(hand-over) 3000000000");
    assertThat(collapsed("waiters"))
        .contains("com.acme.Repo.dataSource/HikariPool;com.acme.Repo.find:5 10000000000");
  }

  @Test
  void noNameBreaksALineAndTimeWithoutBlameStillCounts() throws IOException {
    String name = "a;b 1\nc\u2028";
    ReportFile.write(
        file,
        report()
            .with(lock(name).heldBy(Share.of(5, name, List.of(name))), lock("old").waited(7, 1))
            .build());
    assertThat(collapsed("holders"))
        .containsExactly("a_b_1\\nc\\u2028;a_b_1\\nc\\u2028 5", "old;(unknown) 7");
  }

  @Test
  void protobufsOwnParserFindsTheSameStacksInTheProfile() throws IOException {
    Path output = dir.resolve("locks.pb.gz");
    Cli.run("report", file, "--pprof", output).assertSuccess();
    UnknownFieldSet profile;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(output))) {
      profile = UnknownFieldSet.parseFrom(in);
    }
    List<String> strings =
        profile.getField(6).getLengthDelimitedList().stream()
            .map(ByteString::toStringUtf8)
            .toList();
    assertThat(strings.get(0)).isEmpty();
    Map<Long, String> functions = new HashMap<>();
    for (UnknownFieldSet function : messages(profile, 5)) {
      functions.put(number(function, 1), strings.get((int) number(function, 2)));
    }
    Map<Long, String> frames = new HashMap<>();
    for (UnknownFieldSet location : messages(profile, 4)) {
      UnknownFieldSet line = messages(location, 4).get(0);
      String suffix = number(line, 2) == 0 ? "" : ":" + number(line, 2);
      frames.put(number(location, 1), functions.get(number(line, 1)) + suffix);
    }
    List<UnknownFieldSet> types = messages(profile, 1);
    assertThat(types).hasSize(2);
    for (int type = 0; type < types.size(); type++) {
      List<String> folded = new ArrayList<>();
      for (UnknownFieldSet sample : messages(profile, 2)) {
        List<String> stack = new ArrayList<>();
        sample
            .getField(1)
            .getVarintList()
            .forEach(id -> stack.add(0, frames.get(id).replace(' ', '_')));
        long nanos = sample.getField(2).getVarintList().get(type);
        if (nanos > 0) {
          folded.add(String.join(";", stack) + " " + nanos);
        }
      }
      String side = strings.get((int) number(types.get(type), 1));
      assertThat(folded).isNotEmpty().containsExactlyInAnyOrderElementsOf(collapsed(side));
    }
  }

  @Test
  void badUsageIsRefusedAndCostsNoReport() {
    Map<List<Object>, String> cases =
        Map.of(
            List.of("report", "--collapsed", "owners", file), "neither holders nor waiters",
            List.of("report", "--collapsed=holders", "--csv", file), "only one",
            List.of("report", "--pprof", file, Examples.FORMAT_1), "is a report");
    cases.forEach(
        (args, cause) -> {
          Child.Result result = Cli.run(args.toArray());
          assertThat(result.exit()).isEqualTo(2);
          assertThat(result.err()).contains(cause);
        });
  }

  private static long number(UnknownFieldSet message, int field) {
    return message.getField(field).getVarintList().get(0);
  }

  private static List<UnknownFieldSet> messages(UnknownFieldSet message, int field)
      throws IOException {
    List<UnknownFieldSet> messages = new ArrayList<>();
    for (ByteString bytes : message.getField(field).getLengthDelimitedList()) {
      messages.add(UnknownFieldSet.parseFrom(bytes));
    }
    return messages;
  }
}
