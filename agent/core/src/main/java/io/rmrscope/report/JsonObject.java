package io.rmrscope.report;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.rmrscope.text.Decoding;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One object of a report, whose fields are found whatever their letter case. A field that is
 * missing or of the wrong type gives a {@link BadReportException} with its path.
 */
final class JsonObject {
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .build();

  private final JsonNode node;
  private final String path;

  private JsonObject(JsonNode node, String path) {
    this.node = node;
    this.path = path;
  }

  static JsonObject parse(byte[] bytes) {
    String text = decode(bytes);
    if (text.isEmpty()) {
      throw new BadReportException("it is empty");
    } else if (!text.startsWith("{") && !text.startsWith("/")) {
      throw new BadReportException("not an rmrscope report: it does not start with a JSON object");
    }
    try (JsonParser parser = MAPPER.createParser(text)) {
      JsonNode root = MAPPER.readTree(parser);
      if (parser.nextToken() != null) {
        throw new BadReportException("more follows the report; keep one report in each file");
      }
      return new JsonObject(root == null ? MAPPER.createObjectNode() : root, "");
    } catch (StreamConstraintsException e) {
      throw new BadReportException("too large: a value is too long or too deeply nested", e);
    } catch (JsonProcessingException e) {
      throw new BadReportException(explain(e, text), e);
    } catch (IOException e) {
      throw new BadReportException("not valid JSON: " + e.getMessage(), e);
    }
  }

  private static String decode(byte[] bytes) {
    try {
      return Decoding.trim(Decoding.strict(bytes));
    } catch (CharacterCodingException e) {
      String text = Decoding.lenient(bytes);
      int firstBad = text.indexOf(Decoding.UNREADABLE);
      boolean cut = text.length() > 1 && firstBad == text.length() - 1;
      throw new BadReportException(
          cut
              ? "truncated: it ends in the middle of a character"
              : "not UTF-8 or UTF-16 text at line %d; if it is a report, unpack it or save it as UTF-8"
                  .formatted(text.substring(0, firstBad + 1).lines().count()),
          e);
    }
  }

  private static String explain(JsonProcessingException e, String text) {
    JsonLocation at = e.getLocation();
    String reason = e.getOriginalMessage();
    if (reason.contains("end-of-input") || (at != null && endsInWord(text, at.getCharOffset()))) {
      return "truncated: the JSON ends before the report does";
    }
    String where = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
    return "not valid JSON"
        + where
        + ": "
        + reason.split(" \\(for |: was expecting|: enable ", -1)[0];
  }

  /** Whether only the start of a number or of a word like {@code null} is left from here. */
  private static boolean endsInWord(String text, long offset) {
    int from = (int) Math.max(0, Math.min(offset, text.length() - 1));
    return text.length() - from < 32 && text.substring(from).matches("[\\w.+-]+");
  }

  boolean has(String name) {
    return !field(name).isMissingNode() && !field(name).isNull();
  }

  /** Fails unless each field is there, so that the other methods' defaults do not apply to it. */
  JsonObject require(String... names) {
    for (String name : names) {
      if (!has(name)) {
        throw bad(name, "is missing");
      }
    }
    return this;
  }

  /** The object, which is an empty one if the field is absent. */
  JsonObject object(String name) {
    return has(name) ? child(field(name), name) : child(MAPPER.createObjectNode(), name);
  }

  <T> List<T> objects(String name, Function<JsonObject, T> reader) {
    return objects(array(name), name, reader);
  }

  <T> List<List<T>> listsOfObjects(String name, Function<JsonObject, T> reader) {
    List<List<T>> lists = new ArrayList<>();
    for (JsonNode list : array(name)) {
      String place = name + "[" + lists.size() + "]";
      if (!list.isArray()) {
        throw bad(place, "is not a list");
      }
      lists.add(objects(list.valueStream().toList(), place, reader));
    }
    return List.copyOf(lists);
  }

  private <T> List<T> objects(List<JsonNode> items, String name, Function<JsonObject, T> reader) {
    List<T> values = new ArrayList<>();
    for (JsonNode item : items) {
      values.add(reader.apply(child(item, name + "[" + values.size() + "]")));
    }
    return List.copyOf(values);
  }

  List<String> texts(String name) {
    return array(name).stream().map(item -> asText(item, name)).toList();
  }

  String text(String name) {
    return has(name) ? asText(field(name), name) : "";
  }

  /** Null for a blank text too, which is how many tools write a null. */
  @Nullable String textOrNull(String name) {
    return Decoding.trim(text(name)).isEmpty() ? null : text(name);
  }

  String oneOf(String name, String... choices) {
    String word = Decoding.trim(require(name).text(name)).toLowerCase(Locale.ROOT);
    if (!List.of(choices).contains(word)) {
      throw bad(name, "is " + Printable.quote(word) + ", not " + String.join(" or ", choices));
    }
    return word;
  }

  <T> T oneOf(String name, T[] choices, Function<T, String> id) {
    List<String> ids = Arrays.stream(choices).map(id).toList();
    return choices[ids.indexOf(oneOf(name, ids.toArray(String[]::new)))];
  }

  /** A whole number that is not negative, and 0 if absent. */
  long count(String name) {
    long value = whole(name);
    if (value < 0) {
      throw bad(name, "is negative");
    }
    return value;
  }

  int smallCount(String name) {
    if (count(name) > Integer.MAX_VALUE) {
      throw bad(name, "is too large");
    }
    return (int) count(name);
  }

  long whole(String name) {
    JsonNode value = field(name);
    if (has(name) && !(value.canConvertToExactIntegral() && value.canConvertToLong())) {
      throw notA(name, "whole number of at most 63 bits");
    }
    return value.longValue();
  }

  /** A decimal that is not negative. */
  double amount(String name) {
    double amount = decimal(name);
    if (amount < 0) {
      throw bad(name, "is negative");
    }
    return amount;
  }

  double decimal(String name) {
    JsonNode value = field(name);
    if (has(name) && !(value.isNumber() && Double.isFinite(value.doubleValue()))) {
      throw notA(name, "number");
    }
    return value.doubleValue();
  }

  boolean flag(String name, boolean fallback) {
    if (has(name) && !field(name).isBoolean()) {
      throw bad(name, "is not true or false");
    }
    return field(name).asBoolean(fallback);
  }

  /** Every field, as a count. */
  Map<String, Long> counts() {
    Map<String, Long> counts = new TreeMap<>();
    node.fieldNames().forEachRemaining(name -> counts.put(Decoding.trim(name), count(name)));
    return counts;
  }

  BadReportException bad(String name, String fault) {
    return new BadReportException(path + name + " " + fault);
  }

  private BadReportException notA(String name, String kind) {
    JsonNode value = field(name);
    return bad(
        name,
        "is not a "
            + kind
            + (value.isTextual() ? ": it is the text " + Printable.quote(value.textValue()) : ""));
  }

  private JsonNode field(String name) {
    if (!node.has(name)) {
      for (Map.Entry<String, JsonNode> field : node.properties()) {
        if (Decoding.trim(field.getKey()).equalsIgnoreCase(name)) {
          return field.getValue();
        }
      }
    }
    return node.path(name);
  }

  private JsonObject child(JsonNode value, String name) {
    if (!value.isObject()) {
      throw bad(name, "is not an object");
    }
    return new JsonObject(value, path + name + ".");
  }

  private List<JsonNode> array(String name) {
    if (has(name) && !field(name).isArray()) {
      throw bad(name, "is not a list");
    }
    return field(name).valueStream().toList();
  }

  private String asText(JsonNode value, String name) {
    if (!value.isTextual()) {
      throw bad(name, "is not text");
    }
    return value.textValue();
  }
}
