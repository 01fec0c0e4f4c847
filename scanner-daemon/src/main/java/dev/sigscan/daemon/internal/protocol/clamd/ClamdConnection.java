package dev.sigscan.daemon.internal.protocol.clamd;

import dev.sigscan.Database;
import dev.sigscan.Mode;
import dev.sigscan.ProblemCode;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.config.ClientLimits;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.files.FileReport;
import dev.sigscan.daemon.internal.files.GivenPath;
import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.linux.RawPaths;
import dev.sigscan.daemon.internal.protocol.Callers;
import dev.sigscan.daemon.internal.protocol.FlowControl;
import dev.sigscan.daemon.internal.protocol.ShutdownPhase;
import dev.sigscan.daemon.internal.service.Caller;
import dev.sigscan.daemon.internal.service.ClamdVerdicts;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.Upload;
import dev.sigscan.daemon.internal.service.worker.EndReason;
import dev.sigscan.daemon.internal.service.worker.WorkerPool;
import dev.sigscan.text.Plural;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.timeout.IdleStateEvent;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection in clamd's protocol: carries out its commands, on its event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
final class ClamdConnection extends FlowControl<ClamdMessage> {
  private static final Logger LOG = LoggerFactory.getLogger(ClamdConnection.class);
  private static final int MAX_OPEN_SCANS = 16;
  private static final String UNAVAILABLE = "COMMAND UNAVAILABLE";

  private record IncomingStream(Upload upload, ReplyFraming form) {}

  private final ScanService service;
  private final Config config;
  private final Runnable onShutdown;
  private final Caller caller;
  private final ClamdVerdicts verdicts;
  private final Set<WorkerPool.Job> open = new HashSet<>();
  private @Nullable IncomingStream incoming;
  private boolean checking;
  private boolean streamRefused;
  private boolean stopping;
  private boolean finishing;
  private boolean repliesSent;

  ClamdConnection(ScanService service, Runnable onShutdown, Channel channel) {
    super(channel);
    this.service = service;
    this.config = service.config();
    this.onShutdown = onShutdown;
    this.caller = Callers.of(channel);
    this.verdicts = ClamdVerdicts.of(service);
  }

  @Override
  protected boolean isBusy() {
    return !open.isEmpty() || checking;
  }

  @Override
  protected boolean canTake(ClamdMessage input) {
    if (incoming != null) {
      return input instanceof ClamdMessage.StreamEnd
          ? incoming.upload().isStored()
          : incoming.upload().hasRoom();
    }
    return input instanceof ClamdMessage.End
        || (channel.isWritable()
            && (open.isEmpty() || (open.size() < MAX_OPEN_SCANS && !service.isQueueFull())));
  }

  @Override
  protected void take(ClamdMessage input) {
    if (input instanceof ClamdMessage.Command command) {
      run(command);
    } else if (input instanceof ClamdMessage.Descriptor passed) {
      scanDescriptor(passed);
    } else if (input instanceof ClamdMessage.Refusal refusal) {
      if (refusal.line().equals(ClamdDecoder.STREAM_TOO_LARGE)) {
        streamRefused = true;
        LOG.warn(
            "stream from {}: refused: larger than {} (StreamMaxLength, or limits: stream-size)",
            caller.identity(),
            Plural.of(config.get(ClientLimits.STREAM_SIZE), "byte"));
      }
      dropStream();
      send(refusal.form(), refusal.line());
    } else if (input instanceof ClamdMessage.StreamBytes part && incoming != null) {
      incoming.upload().write(part.bytes());
    } else if (input instanceof ClamdMessage.StreamEnd && incoming != null) {
      scanStream(incoming);
    } else if (input instanceof ClamdMessage.End) {
      discardInput();
    }
  }

  @Override
  protected void release(ClamdMessage input) {
    if (input instanceof ClamdMessage.Descriptor passed) {
      passed.file().close();
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof IdleStateEvent && !isDiscarding()) {
      send(new ReplyFraming(0, '\n'), "COMMAND READ TIMED OUT");
    }
    stopping |= event instanceof ShutdownPhase;
    if (event == ShutdownPhase.FAIL_REQUESTS) {
      discardInput();
      stopAll(EndReason.SHUTTING_DOWN);
    }
    advance();
  }

  @Override
  protected void closeIfDone() {
    boolean idle = waiting().isEmpty() && !isBusy() && incoming == null;
    if (!finishing && (isDiscarding() || stopping) && idle) {
      finishing = true;
      discardInput();
      channel
          .writeAndFlush(Unpooled.EMPTY_BUFFER)
          .addListener(
              sent -> {
                repliesSent = true;
                drain();
                closeIfDone();
              });
    }
    if (repliesSent && (stopping || ((DuplexChannel) channel).isInputShutdown() || hangsUp())) {
      channel.close();
    }
  }

  /**
   * Whether to close on a client that is still sending, as clamd does. rspamd notices a stream that
   * is too large only by its failing write, and otherwise lets the mail pass.
   */
  private boolean hangsUp() {
    return streamRefused && config.get(ConfigKeys.INCOMPLETE).isLikeClamd();
  }

  @Override
  protected void resumeRequests() {
    open.forEach(WorkerPool.Job::wake);
  }

  @Override
  protected void cancelRequests() {
    stopAll(EndReason.CANCELLED);
  }

  private void stopAll(EndReason reason) {
    if (incoming != null) {
      send(incoming.form(), "stream: " + ScanReplies.lastWords(reason));
    }
    dropStream();
    open.forEach(job -> job.cancel(reason));
  }

  private void run(ClamdMessage.Command command) {
    ReplyFraming form = command.form();
    switch (command.verb()) {
      case PING -> send(form, "PONG");
      case VERSION -> send(form, version());
      case VERSIONCOMMANDS -> send(form, version() + ClamdStatusText.commands());
      case STATS -> send(form, ClamdStatusText.stats(service.status().queue()));
      case RELOAD -> ifAllowed(caller.mayReload(), form, () -> reload(form));
      case SELFCHECK -> ifAllowed(caller.mayReload(), form, () -> selfCheck(form));
      case SHUTDOWN, QUIT -> ifAllowed(caller.isAdmin(), form, onShutdown);
      case SCAN, CONTSCAN, MULTISCAN, ALLMATCHSCAN -> scanPath(command);
      case INSTREAM ->
          incoming =
              new IncomingStream(service.newUpload(caller, () -> later(this::advance)), form);
      // clamd answers the first two with nothing, and the decoder deals with the rest.
      case DETSTATS, DETSTATSCLEAR, IDSESSION, END, FILDES -> {}
    }
  }

  private void ifAllowed(boolean allowed, ReplyFraming form, Runnable action) {
    if (allowed) {
      action.run();
    } else {
      send(form, UNAVAILABLE);
    }
  }

  private void reload(ReplyFraming form) {
    service.database().reload();
    send(form, "RELOADING");
  }

  private void selfCheck(ReplyFraming form) {
    checking = true;
    service
        .database()
        .hasChanged()
        .thenAcceptAsync(
            changed -> {
              if (changed) {
                reload(form);
              } else {
                send(form, "DBUPTODATE");
              }
              checking = false;
              advance();
            },
            channel.eventLoop());
  }

  private void scanPath(ClamdMessage.Command command) {
    String subject = SafeText.of(command.path());
    if (command.path()[0] != '/') {
      send(command.form(), subject + ": The path must be absolute ERROR");
      return;
    }
    GivenPath root = new GivenPath(command.path());
    if (isExcluded(root.path())) {
      send(command.form(), subject + ": Excluded");
      return;
    }
    boolean allMatches = command.verb() == Verb.ALLMATCHSCAN;
    ScanReplies<FileReport> replies =
        new ScanReplies<>(
            channel,
            command.form(),
            subject,
            allMatches || command.verb() == Verb.SCAN,
            file ->
                lines(
                    command.form(),
                    SafeText.of(root.spell(root.path(), file.path())),
                    file.report()));
    ScanOptions options = options(allMatches ? Mode.EACH_SIGNATURE : Mode.FIRST_HIT);
    track(service.scan(root.path(), this::isExcluded, caller, options, replies), replies);
  }

  private boolean isExcluded(Path path) {
    return config.get(ConfigKeys.EXCLUDED_PATHS).stream()
        .anyMatch(pattern -> pattern.matcher(RawPaths.text(path)).find());
  }

  private void scanStream(IncomingStream stream) {
    incoming = null;
    ScanReplies<Report> replies =
        new ScanReplies<>(
            channel,
            stream.form(),
            "stream",
            false,
            report -> lines(stream.form(), "stream", report));
    track(service.scan(stream.upload(), caller, options(Mode.FIRST_HIT), replies), replies);
  }

  private void scanDescriptor(ClamdMessage.Descriptor passed) {
    String subject = "fd[" + passed.file().number() + "]";
    ScanReplies<Report> replies =
        new ScanReplies<>(
            channel,
            passed.form(),
            subject,
            false,
            report ->
                isNotAFile(report)
                    ? List.of(subject + ": Not a regular file ERROR")
                    : lines(passed.form(), subject, report));
    track(service.scan(passed.file(), caller, options(Mode.FIRST_HIT), replies), replies);
  }

  private static boolean isNotAFile(Report report) {
    return report.verdict() == Verdict.ERROR && report.problems().get(0).is(ProblemCode.NOT_A_FILE);
  }

  private void track(WorkerPool.Job job, ScanReplies<?> replies) {
    open.add(job);
    replies.whenAnswered(
        () -> {
          // SCAN is answered at its first find, with files still to go.
          job.cancel(EndReason.CANCELLED);
          open.remove(job);
          advance();
        });
  }

  private void dropStream() {
    if (incoming != null) {
      incoming.upload().discard();
      incoming = null;
    }
  }

  private List<String> lines(ReplyFraming form, String subject, Report report) {
    List<String> results = verdicts.of(report);
    if (results.isEmpty() && report.verdict() == Verdict.INCOMPLETE) {
      service.observer().answeredOk();
      results =
          form.notes() ? List.of(ClamdVerdicts.unreadNote(report) + ClamdVerdicts.NOTE) : results;
    }
    return results.stream().map(result -> subject + ": " + result).toList();
  }

  private ScanOptions options(Mode mode) {
    ScanOptions options = service.defaultOptions().withMode(mode);
    return config.get(ConfigKeys.INCOMPLETE).skipsLargeFiles()
        ? config.get(ConfigKeys.SIZE_LIMITS).applyTo(options)
        : options;
  }

  private String version() {
    return ClamdStatusText.version(database().feedVersion());
  }

  private Database database() {
    return service.database().get().database();
  }

  private void send(ReplyFraming form, String line) {
    channel.writeAndFlush(form.encode(List.of(line)));
  }
}
