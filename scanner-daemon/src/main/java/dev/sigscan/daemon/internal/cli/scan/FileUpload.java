package dev.sigscan.daemon.internal.cli.scan;

import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.cli.client.DaemonClient;
import dev.sigscan.daemon.internal.cli.client.DaemonConnectionException;
import dev.sigscan.daemon.internal.cli.client.DaemonReply;
import dev.sigscan.daemon.internal.files.JsonFields;
import dev.sigscan.daemon.internal.linux.file.OpenFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Has one open file scanned as a stream, on a connection with no other request open. */
final class FileUpload {
  private static final int CHUNK_BYTES = 1 << 16;

  private final DaemonClient daemon;
  private final OpenFile file;
  private final boolean tree;
  private @Nullable IOException failure;

  FileUpload(DaemonClient daemon, OpenFile file, boolean tree) {
    this.daemon = daemon;
    this.file = file;
    this.tree = tree;
  }

  Report scan(String name, JsonFields options) throws IOException {
    long size = file.status().size();
    daemon.send(
        "stream",
        json -> {
          json.writeNumberField("size", size);
          json.writeStringField("name", name);
          options.write(json);
        });
    for (long left = size; left > 0; left -= CHUNK_BYTES) {
      daemon.write(read((int) Math.min(left, CHUNK_BYTES)));
    }
    Report report = receive();
    if (failure == null && file.channel().size() != size) {
      failure = changed();
    }
    return failure == null || report.verdict() == Verdict.INFECTED
        ? report
        : Report.error(report.database(), Problem.of(failure));
  }

  /** The size has been promised, so zeros stand in for what cannot be read. */
  private ByteBuffer read(int length) {
    ByteBuffer chunk = ByteBuffer.allocate(length);
    try {
      while (failure == null && chunk.hasRemaining()) {
        if (file.channel().read(chunk) < 0) {
          failure = changed();
        }
      }
    } catch (IOException e) {
      failure = e;
    }
    return chunk.clear();
  }

  private Report receive() throws IOException {
    Report report = null;
    while (true) {
      DaemonReply reply = daemon.receive();
      if (reply.type().equals("report")) {
        report = reply.report(tree);
      } else if (reply.type().equals("error")) {
        return Report.error("", reply.error());
      } else if (reply.type().equals("done")) {
        if (report == null) {
          throw new DaemonConnectionException("the daemon ended a stream without a report", null);
        }
        return report;
      }
    }
  }

  private static IOException changed() {
    return new EOFException("the file changed size while it was sent");
  }
}
