package io.rmrscope.report;

import static io.rmrscope.testing.ReportBuilder.report;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportJsonTest {
  private final Report report = Examples.everything().build();
  private final String json = new String(ReportJson.toBytes(report), UTF_8);

  private static Report parse(String text) {
    return ReportJson.parse(text.getBytes(UTF_8), "r.json");
  }

  private static void assertRefused(String text, String cause) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(BadReportException.class)
        .hasMessageStartingWith("r.json: ")
        .hasMessageContaining(cause);
  }

  @Test
  void everyFieldSurvivesTheRoundTrip() {
    assertThat(parse(json)).isEqualTo(report);
    assertThat(parse(new String(ReportJson.toBytes(report().faulted().build()), UTF_8)))
        .isEqualTo(report().faulted().build());
  }

  @Test
  void scriptsFindTheFiguresUnderTheirPublishedNames() throws IOException {
    JsonNode root = new ObjectMapper().readTree(json);
    assertThat(root.at("/format").intValue()).isOne();
    assertThat(root.at("/locks/1/rmr/dsm").toString())
        .startsWith(
            "{'count':1000,'min':3,'mean':102.7,'p50':3,'p90':3,'p99':1000,'p999':1000,'max':1000,'hdr':'HISTF"
                .replace('\'', '"'));
    assertThat(root.at("/locks/1/variables/1/remote/cc").intValue()).isEqualTo(5800);
    assertThat(root.at("/locks/0/algorithm").isNull()).isTrue();
    assertThat(root.at("/locks/2/rmr").isNull()).isTrue();
    assertThat(root.at("/locks/2/holdNanos").isNull()).isTrue();
  }

  @Test
  void measuredWaitsHaveTheirPublishedNamesAndAreReadBack() throws IOException {
    Report measured = Examples.measured().build();
    String text = new String(ReportJson.toBytes(measured), UTF_8);
    assertThat(parse(text)).isEqualTo(measured);
    JsonNode lock = new ObjectMapper().readTree(text).at("/locks/1");
    assertThat(lock.toString().replace('"', '\''))
        .contains(
            "'kind':'lock'",
            "'traced':50,'effectiveTraced':40.5",
            "'waitedNanos':4000000000,'waitedEstimated':false,'waits':2000,'wakingNanos':100000000",
            "'waiting':{'threads':0,'longestNanos':0}");
    assertThat(lock.at("/slices/0/waitedNanos").longValue()).isEqualTo(4_000_000_000L);
    assertThat(lock.at("/holdNanos/uncertain")).hasToString("[\"p99\",\"p999\"]");
    assertThat(lock.at("/waitNanos/uncertain")).hasToString("[]");
    assertRefused(text.replace("40.5", "-1"), "effectiveTraced is negative");
    assertRefused(text.replace("\"kind\":\"lock\"", "\"kind\":\"door\""), "not lock or monitor");
  }

  @Test
  void withoutAKindAnEntryWithNoRmrsIsAMonitor() {
    assertThat(parse(json.replaceAll("\"kind\":\"(lock|monitor)\",", ""))).isEqualTo(report);
    assertThat(parse(json.replace("\"monitor\"", "\"pool\"")).locks().get(2).kind())
        .isEqualTo(LockReport.Kind.POOL);
  }

  @Test
  void aFileOfTheFirstFormatOpens() {
    LockReport lock = ReportJson.read(Examples.FORMAT_1).locks().get(0);
    assertThat(lock.key().name()).isEqualTo("com.acme.Cache.lock");
    assertThat(lock.counts()).isEqualTo(new LockReport.Counts(1000, 1000, 0, 0, 0, 0));
    assertThat(lock.rmr().dsm().getCountAtValue(7)).isEqualTo(1000);
    assertThat(lock.variables().get(0).remote(Model.DSM)).isEqualTo(3000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void readsTheSameAfterWindowsOrAnEditor(String encoding) {
    String edited =
        Pattern.compile("\"(?!maxEntries)(\\w+)\":")
            .matcher(json.replace("\"exact\"", "\"Exact \",\"later\":[{}]"))
            .replaceAll(key -> "\r\n \" " + key.group(1).toUpperCase(Locale.ROOT) + "\" : ");
    for (String mark : new String[] {"", "\ufeff"}) {
      byte[] bytes = (mark + edited).getBytes(Charset.forName(encoding));
      assertThat(ReportJson.parse(bytes, "r.json")).isEqualTo(report);
    }
  }

  @Test
  void aFileCutAtAnyByteIsCalledTruncated() {
    byte[] bytes = json.strip().getBytes(UTF_8);
    for (int length = 1; length < bytes.length; length++) {
      byte[] cut = Arrays.copyOf(bytes, length);
      assertThatThrownBy(() -> ReportJson.parse(cut, "r.json"), "cut at %d", length)
          .hasMessageStartingWith("r.json: truncated");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"format\":1|\"format\":2|format 2 is newer",
        "\"format\":1,|''|no \"format\" field",
        "\"exact\"|\"fast\"|mode is \"fast\"",
        "\"traced\":1000|\"traced\":-1|locks[0].traced is negative",
        "\"traced\":1000|\"traced\":\"many\"|locks[0].traced is not a whole number",
        "\"traced\":1000|\"traced\":1e30|locks[0].traced is not a whole number",
        "\"traced\":1000,|''|locks[0].traced is missing",
        "\"count\":1000|\"count\":999|locks[0].rmr.dsm.count disagrees",
        "HISTF|HISTG|locks[0].rmr.dsm.hdr is damaged",
        "\"locks\":[|\"locks\":[7,|locks[0] is not an object",
        "\"mode\"|mode|not valid JSON at line 1"
      })
  void aFaultIsNamedWithItsPlace(String good, String bad, String cause) {
    assertRefused(json.replace(good, bad), cause);
  }

  @Test
  void aNumberInQuotesAndALegacyCodePageAreNamed() {
    assertRefused(json.replace("\"format\":1", "\"format\":\"1\""), "it is the text \"1\"");
    byte[] latin = "{\r\n\"format\": 1,\r\n\"arm\": \"caf\u00e9\"}".getBytes(ISO_8859_1);
    assertThatThrownBy(() -> ReportJson.parse(latin, "r.json"))
        .hasMessageContainingAll("at line 3", "save it as UTF-8");
  }

  @Test
  void aBlankTextReadsAsNull() {
    assertThat(json).contains("\"algorithm\":null");
    assertThat(parse(json.replace("\"algorithm\":null", "\"algorithm\":\" \""))).isEqualTo(report);
  }

  @Test
  void whatIsNoReportIsRefused() {
    assertRefused(" \r\n", "empty");
    assertRefused("<html>", "not an rmrscope report");
    assertRefused(json + json, "one report in each file");
    assertRefused("{\"a\":" + "[".repeat(100_000), "too deeply nested");
  }

  @Test
  void aHistogramCannotAskForMoreMemoryThanThereIs() throws IOException {
    String first = Files.readString(Examples.FORMAT_1);
    assertRefused(withHdr(first, Integer.MAX_VALUE - 100, 3), "hdr is damaged");
    assertRefused(withHdr(first, 0, 99), "hdr is damaged");
    String lock = first.substring(first.indexOf('[') + 1, first.lastIndexOf(']'));
    String many = first.replace(lock, (lock + ",").repeat(20) + lock);
    assertRefused(withHdr(many.replace("\"count\": 1000,", ""), 0, 5), "do not fit in memory");
  }

  /** Replaces each histogram with an empty one of the widest range and this header. */
  private static String withHdr(String text, int payloadBytes, int digits) throws IOException {
    ByteBuffer header = ByteBuffer.allocate(40).putInt(0x1c849313).putInt(payloadBytes).putInt(0);
    header.putInt(digits).putLong(1).putLong(1L << 61).putDouble(1);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(ByteBuffer.allocate(8).putInt(0x1c849314).array());
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      out.write(header.array());
    }
    return text.replaceAll("HISTF[^\"]*", Base64.getEncoder().encodeToString(bytes.toByteArray()));
  }
}
