package io.rmrscope.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Builds a page that is one file and needs no network.
 *
 * <pre>{@code
 * Html.page("A against B", Html.resource(Mine.class, "body.html"), model,
 *     Html.resource(Mine.class, "mine.js"));
 * }</pre>
 *
 * <p>Each page has {@code page.css} (light and dark), the global {@code echarts} (the "common"
 * build of Apache ECharts: line, bar, scatter and pie) and the global {@code kit} from {@code
 * kit.js}: {@code kit.data} is the model, {@code kit.el} and {@code kit.table} make elements from
 * text, and {@code kit.chart} draws a themed chart. Users' text belongs in the model and nowhere
 * else. The page's content security policy lets only the given scripts run, so no inline handlers.
 */
public final class Html {
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.common.min.js";

  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private Html() {}

  /**
   * Assembles a page.
   *
   * @param title plain text
   * @param body trusted markup
   * @param model records, lists, maps, strings and numbers; null for a page that fetches its own
   *     from the server it came from, which no other page is allowed to do
   * @param scripts trusted JavaScript, run in order after the body is there
   */
  public static String page(String title, String body, @Nullable Object model, String... scripts) {
    List<String> code =
        new ArrayList<>(List.of(resource(Html.class, ECHARTS), resource(Html.class, "kit.js")));
    code.addAll(List.of(scripts));
    // A browser hashes a script after it has normalised the line ends.
    code.replaceAll(script -> script.replace("\r\n", "\n"));
    return """
    <!DOCTYPE html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; \
    img-src data:; style-src 'unsafe-inline'; connect-src %s; script-src %s">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:,">
    <title>%s</title>
    <style>%s</style>
    </head>
    <body>
    <noscript>This page needs JavaScript.</noscript>
    %s
    <script type="application/json" id="data">%s</script>
    %s
    </body>
    </html>
    """
        .formatted(
            model == null ? "'self'" : "'none'",
            code.stream().map(Html::hash).collect(Collectors.joining(" ")),
            title.replace("&", "&amp;").replace("<", "&lt;"),
            resource(Html.class, "page.css"),
            body,
            json(model),
            code.stream().map(s -> "<script>" + s + "</script>").collect(Collectors.joining("\n")));
  }

  /** Reads a text resource that lies beside {@code owner}. */
  public static String resource(Class<?> owner, String name) {
    try (InputStream in = owner.getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalStateException("the jar has no " + name);
      }
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** JSON in ASCII and without a {@code <}, so that no string can end the element it stands in. */
  static String json(@Nullable Object model) {
    try {
      return JSON.writeValueAsString(model).replace("<", "\\u003c");
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String script) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
