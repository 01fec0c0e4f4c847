package dev.sigscan.daemon.internal.protocol.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.config.ClientLimits;
import dev.sigscan.daemon.internal.files.ContentsLimit;
import dev.sigscan.daemon.internal.files.ReportJson;
import dev.sigscan.daemon.internal.service.Caller;
import dev.sigscan.daemon.internal.service.ReportSink;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.Upload;
import dev.sigscan.daemon.internal.service.worker.EndReason;
import dev.sigscan.daemon.internal.service.worker.WorkerPool;
import dev.sigscan.text.Plural;
import io.netty.buffer.ByteBufUtil;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * One {@code POST /v1/scan}, on its connection's event loop. Each part is spooled and scanned
 * before the next is read, so a request holds one upload and one place in the queue.
 */
final class ScanRequest {
  private static final List<Verdict> WORST_FIRST =
      List.of(Verdict.INFECTED, Verdict.ERROR, Verdict.INCOMPLETE, Verdict.CLEAN);

  private final ScanService service;
  private final Caller caller;
  private final Executor loop;
  private final Runnable onProgress;
  private final Deque<BodyEvent> pieces = new ArrayDeque<>();
  private final ScanOptions options;
  private final BodySplitter splitter;

  /** One for all parts, since their reports make one response. */
  private final ContentsLimit contentsLimit = new ContentsLimit();

  private final List<byte[]> names = new ArrayList<>();
  private final List<Report> reports = new ArrayList<>();
  private @Nullable Upload upload;
  private WorkerPool.@Nullable Job job;
  private @Nullable HttpErrorException failure;
  private String fileName = "";
  private long received;
  private boolean bodyEnded;

  /** {@code onProgress} runs on {@code loop} when {@link #advance()} may get further. */
  ScanRequest(
      ScanService service, Caller caller, HttpRequest head, Executor loop, Runnable onProgress)
      throws HttpErrorException {
    this.service = service;
    this.caller = caller;
    this.loop = loop;
    this.onProgress = onProgress;
    this.options = service.defaultOptions().withTree(wantsTree(head));
    this.splitter = BodySplitter.of(head.headers(), pieces::add);
    checkSize(HttpUtil.getContentLength(head, 0L));
  }

  boolean wantsContent() {
    return !bodyEnded && pieces.isEmpty() && job == null;
  }

  void take(HttpContent content) throws HttpErrorException {
    received += content.content().readableBytes();
    checkSize(received);
    splitter.feed(ByteBufUtil.getBytes(content.content()));
    if (content instanceof LastHttpContent) {
      bodyEnded = true;
      splitter.finish();
    }
  }

  /** Does what can be done without waiting, and gives the response once all is scanned. */
  Optional<FullHttpResponse> advance() throws HttpErrorException {
    if (failure != null) {
      throw failure;
    }
    while (job == null && !pieces.isEmpty() && tryTake(pieces.element())) {
      pieces.remove();
    }
    boolean done = bodyEnded && pieces.isEmpty() && job == null;
    return done ? Optional.of(Responses.json(this::writeResult)) : Optional.empty();
  }

  /** Releases whatever the request still holds. */
  void close() {
    if (upload != null) {
      upload.discard();
    }
    if (job != null) {
      job.cancel(EndReason.CANCELLED);
    }
  }

  private static boolean wantsTree(HttpRequest head) throws HttpErrorException {
    // Other parameters are ignored, however they are spelled, so none is decoded.
    boolean tree = false;
    for (String parameter : new QueryStringDecoder(head.uri()).rawQuery().split("&", -1)) {
      if (List.of("tree", "tree=true", "tree=1").contains(parameter)) {
        tree = true;
      } else if (List.of("tree=false", "tree=0").contains(parameter)) {
        tree = false;
      } else if (parameter.startsWith("tree=")) {
        throw HttpErrorException.malformed("'tree' must be true or false");
      }
    }
    return tree;
  }

  private boolean tryTake(BodyEvent piece) {
    if (piece instanceof BodyEvent.Start start) {
      names.add(start.name());
      fileName = start.isFileName() ? new String(start.name(), UTF_8) : "";
      upload = service.newUpload(caller, () -> loop.execute(onProgress));
      return true;
    }
    Upload part = Objects.requireNonNull(upload);
    if (piece instanceof BodyEvent.Bytes more && part.hasRoom()) {
      part.write(more.bytes());
      return true;
    }
    if (piece instanceof BodyEvent.End && part.isStored()) {
      upload = null;
      job = service.scan(part, caller, options.withPath(fileName), new PartSink());
      return true;
    }
    return false;
  }

  private void checkSize(long size) throws HttpErrorException {
    long limit = service.config().get(ClientLimits.STREAM_SIZE);
    if (size > limit) {
      throw new HttpErrorException(
          HttpErrorException.Code.TOO_LARGE,
          "a body may have " + Plural.of(limit, "byte") + " at most (limits: stream-size)");
    }
  }

  private void writeResult(JsonGenerator json) throws IOException {
    Verdict worst =
        reports.stream()
            .map(Report::verdict)
            .min(Comparator.comparingInt(WORST_FIRST::indexOf))
            .orElseThrow();
    json.writeStringField("verdict", ReportJson.name(worst));
    json.writeArrayFieldStart("reports");
    for (int i = 0; i < names.size(); i++) {
      json.writeStartObject();
      ReportJson.writePath(json, names.get(i));
      ReportJson.writeFields(json, reports.get(i));
      if (options.tree()) {
        ReportJson.writeContents(json, reports.get(i));
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void partEnded(@Nullable Report report, EndReason ending) {
    job = null;
    if (report != null) {
      reports.add(report);
    } else if (ending == EndReason.SHUTTING_DOWN) {
      failure = HttpErrorException.shuttingDown();
    } else {
      failure =
          new HttpErrorException(
              HttpErrorException.Code.INTERNAL, "the scan failed; see the daemon's log");
    }
    onProgress.run();
  }

  private final class PartSink implements ReportSink<Report> {
    private volatile @Nullable Report result;

    @Override
    public boolean hasRoom() {
      return true;
    }

    @Override
    public void accept(Report report) {
      result = options.tree() ? contentsLimit.apply(report) : report;
    }

    @Override
    public void end(EndReason ending) {
      loop.execute(() -> partEnded(result, ending));
    }
  }
}
