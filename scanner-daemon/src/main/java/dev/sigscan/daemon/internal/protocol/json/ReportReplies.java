package dev.sigscan.daemon.internal.protocol.json;

import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.ContentsLimit;
import dev.sigscan.daemon.internal.files.FileReport;
import dev.sigscan.daemon.internal.files.GivenPath;
import dev.sigscan.daemon.internal.files.JsonFields;
import dev.sigscan.daemon.internal.files.ReportJson;
import dev.sigscan.daemon.internal.service.ReportSink;
import dev.sigscan.daemon.internal.service.worker.EndReason;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Sends the reports of one request, and ends it with their totals. */
final class ReportReplies<R> implements ReportSink<R> {
  private final OpenRequest exchange;
  private final Function<R, Report> report;
  private final Function<R, JsonFields> fields;
  private final Map<Verdict, Long> totals = new ConcurrentHashMap<>();

  private ReportReplies(
      OpenRequest exchange, Function<R, Report> report, Function<R, JsonFields> fields) {
    this.exchange = exchange;
    this.report = report;
    this.fields = fields;
  }

  static ReportSink<FileReport> ofFiles(OpenRequest exchange, GivenPath root, ScanOptions options) {
    return new ReportReplies<>(
        exchange,
        FileReport::report,
        file ->
            json -> {
              ReportJson.writePath(json, root.spell(root.path(), file.path()));
              ReportJson.writeFields(json, shown(file.report(), options));
            });
  }

  /** A stream's path is "-", as that of standard input is. */
  static ReportSink<Report> ofStream(OpenRequest exchange, ScanOptions options) {
    return new ReportReplies<>(
        exchange,
        report -> report,
        report ->
            json ->
                ReportJson.writeFields(json, new FileReport(Path.of("-"), shown(report, options))));
  }

  private static Report shown(Report report, ScanOptions options) {
    return options.tree() ? new ContentsLimit().apply(report) : report;
  }

  @Override
  public boolean hasRoom() {
    return exchange.hasRoom();
  }

  @Override
  public void accept(R item) {
    totals.merge(report.apply(item).verdict(), 1L, Long::sum);
    exchange.send("report", fields.apply(item));
  }

  @Override
  public void end(EndReason ending) {
    exchange.later(
        () -> {
          if (ending == EndReason.COMPLETED) {
            exchange.done(StatusJson.totals(totals));
          } else {
            exchange.fail(ending);
          }
        });
  }
}
