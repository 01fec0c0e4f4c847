package dev.sigscan.daemon.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sigscan.Hit;
import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.ReportJson;
import dev.sigscan.internal.report.ScanHit;
import dev.sigscan.internal.report.ScanProblem;
import dev.sigscan.internal.report.ScanReport;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/**
 * One line from the daemon.
 *
 * @param line the line as it was sent
 * @param fields the same, parsed
 */
record Reply(String line, JsonNode fields) {
  long id() {
    return fields.path("id").asLong(-1);
  }

  String type() {
    return fields.path("type").asText();
  }

  /** The raw path in a report. */
  byte[] path() throws IOException {
    return fields.hasNonNull("pathBase64")
        ? fields.path("pathBase64").binaryValue()
        : fields.path("path").asText().getBytes(UTF_8);
  }

  /** The content of a {@code report} reply. */
  Report report() throws IOException {
    return new ScanReport(
        verdict(),
        fields.path("size").asLong(),
        fields.path("database").asText(),
        list(fields.path("hits"), Reply::hit),
        list(fields.path("problems"), Reply::problem));
  }

  /** The content of an {@code error} reply. */
  Problem error() {
    return problem(fields);
  }

  private Verdict verdict() throws IOException {
    String name = fields.path("verdict").asText();
    return Arrays.stream(Verdict.values())
        .filter(verdict -> ReportJson.name(verdict).equals(name))
        .findAny()
        .orElseThrow(() -> new IOException("the daemon sent the unknown verdict '" + name + "'"));
  }

  private static Hit hit(JsonNode hit) {
    return new ScanHit(
        hit.path("signature").asText(),
        hit.path("offset").asLong(),
        hit.path("length").asLong(),
        hit.has("count") ? OptionalLong.of(hit.path("count").asLong()) : OptionalLong.empty(),
        list(hit.path("member"), JsonNode::asText),
        Optional.ofNullable(hit.path("view").textValue()),
        ScanHit.Details.NONE);
  }

  private static Problem problem(JsonNode problem) {
    return new ScanProblem(
        problem.path("code").asText(),
        problem.path("message").asText(),
        list(problem.path("member"), JsonNode::asText));
  }

  private static <T> List<T> list(JsonNode array, Function<JsonNode, T> convert) {
    return array.valueStream().map(convert).toList();
  }
}
