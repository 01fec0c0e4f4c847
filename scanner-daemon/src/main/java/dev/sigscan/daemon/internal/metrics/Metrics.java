package dev.sigscan.daemon.internal.metrics;

import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.files.ReportJson;
import dev.sigscan.daemon.internal.service.Event;
import dev.sigscan.daemon.internal.service.EventBus;
import dev.sigscan.daemon.internal.service.RequestedScan;
import dev.sigscan.daemon.internal.service.ScanObserver;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.ServiceStatus;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.ToDoubleFunction;

/** Counts what one service does. Labels come from fixed sets, never from a client. */
public final class Metrics implements ScanObserver {
  public static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private static final double[] SECONDS = {
    0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300
  };

  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Counter scans = counter("scans_total", "Files and streams scanned", "verdict");
  private final Counter bytes = counter("scanned_bytes_total", "Bytes scanned, before unpacking");
  private final Counter answeredOk =
      counter(
          "incomplete_answered_ok_total", "Incomplete scans that clamd clients were told are OK");
  private final Counter reloads = counter("reloads_total", "Database reloads", "result");
  private final Histogram latency = histogram("scan_duration_seconds", "Time of one scan");
  private final Histogram watcherLag =
      histogram("watcher_lag_seconds", "Time from noticing a watched file to its verdict");
  private final ScanService service;
  private final EventBus.Subscription events;

  private Metrics(ScanService service) {
    this.service = service;
    this.events = service.events().subscribe(this::countReloads);
  }

  /** Counts from now on, for as long as the service runs. */
  public static Metrics of(ScanService service) {
    Metrics metrics = new Metrics(service);
    for (Verdict verdict : Verdict.values()) {
      metrics.scans.initLabelValues(ReportJson.name(verdict));
    }
    metrics.reloads.initLabelValues("ok");
    metrics.reloads.initLabelValues("failed");
    metrics.addGauges();
    metrics.countReloads();
    service.observe(metrics);
    return metrics;
  }

  @Override
  public void requested(RequestedScan scan, long startedAt) {
    count(scan.report(), startedAt);
  }

  @Override
  public void answeredOk() {
    answeredOk.inc();
  }

  private void count(Report report, long startedAt) {
    scans.labelValues(ReportJson.name(report.verdict())).inc();
    bytes.inc(report.size());
    latency.observe(secondsSince(startedAt));
  }

  @Override
  public void watched(Report report, long queuedAt, long startedAt) {
    count(report, startedAt);
    watcherLag.observe(secondsSince(queuedAt));
  }

  /** The present values, as {@link #CONTENT_TYPE}. */
  public byte[] scrape() {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create().write(text, registry.scrape());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toByteArray();
  }

  private void addGauges() {
    gauge("queue_requests", "Scan requests waiting or running", now -> now.queue().requests());
    gauge("workers", "Scanning threads", now -> now.queue().threads());
    gauge("workers_busy", "Threads that are scanning", now -> now.queue().busy());
    gauge("workers_lost", "Threads that are stuck in a scan", now -> now.queue().lost());
    gauge(
        "database_signatures",
        "Signatures in service",
        now -> now.database().database().signatureCount());
    gauge(
        "database_age_seconds",
        "Time since the database in service was loaded",
        now -> Duration.between(now.database().loaded(), Instant.now()).toMillis() / 1e3);
    gauge("watcher_pending_files", "Watched files waiting", now -> now.watcher().pending());
    gauge(
        "watcher_unwatched_folders",
        "Folders that can be neither watched nor polled",
        now -> now.watcher().coverage().unwatched());
    gauge(
        "watcher_polled_folders",
        "Folders polled because fs.inotify.max_user_watches is used up or they send no events",
        now -> now.watcher().coverage().polled());
    gauge(
        "watcher_backlog_folders",
        "Folders whose files have yet to be checked",
        now -> now.watcher().backlog());
    gauge(
        "watcher_overflows",
        "Times that fs.inotify.max_queued_events was exceeded",
        now -> now.watcher().overflows());
  }

  private void countReloads() {
    // An event can come before the constructor has stored the subscription; of() catches up.
    for (Event event; events != null && (event = events.poll()) != null; ) {
      if (event instanceof Event.Reloaded) {
        reloads.labelValues("ok").inc();
      } else if (event instanceof Event.ReloadFailed) {
        reloads.labelValues("failed").inc();
      }
    }
  }

  private Counter counter(String name, String help, String... labels) {
    return Counter.builder()
        .name("sigscan_" + name)
        .help(help)
        .labelNames(labels)
        .withoutExemplars()
        .register(registry);
  }

  private Histogram histogram(String name, String help) {
    return Histogram.builder()
        .name("sigscan_" + name)
        .help(help)
        .classicOnly()
        .classicUpperBounds(SECONDS)
        .withoutExemplars()
        .register(registry);
  }

  private void gauge(String name, String help, ToDoubleFunction<ServiceStatus> value) {
    GaugeWithCallback.builder()
        .name("sigscan_" + name)
        .help(help)
        .callback(gauge -> gauge.call(value.applyAsDouble(service.status())))
        .register(registry);
  }

  private static double secondsSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }
}
