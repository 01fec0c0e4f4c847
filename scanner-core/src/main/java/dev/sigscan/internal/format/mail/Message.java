package dev.sigscan.internal.format.mail;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.text.Base64Writer;
import dev.sigscan.internal.format.text.Lines;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.QuotedPrintableInputStream;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.jspecify.annotations.Nullable;

/** Walks the parts of one MIME message. */
final class Message {
  private static final int MAX_NESTING = 200;
  private static final MimeConfig UNLIMITED =
      MimeConfig.custom()
          .setMaxLineLen(-1)
          .setMaxHeaderLen(-1)
          .setMaxHeaderCount(-1)
          .setMaxContentLen(-1)
          .build();

  private final MemberSink sink;
  private PartHeader header = new PartHeader();
  private int nesting;
  private @Nullable String finalBoundary;

  Message(MemberSink sink) {
    this.sink = sink;
  }

  /** Whether the message just read is a multipart that lacks its final boundary. */
  boolean isUnfinished(Content content) throws IOException {
    if (finalBoundary == null) {
      return false;
    }
    Lines lines = new Lines(content);
    for (String line; (line = lines.next()) != null; ) {
      if (line.stripTrailing().equals(finalBoundary)) {
        return false;
      }
    }
    return true;
  }

  void read(Content content) throws IOException {
    MimeTokenStream tokens = new MimeTokenStream(UNLIMITED, DecodeMonitor.SILENT, null);
    tokens.parse(content.stream());
    try {
      while (tokens.next() != EntityState.T_END_OF_STREAM) {
        take(tokens);
      }
    } catch (MimeException e) {
      sink.problem(ProblemCode.DAMAGED, "a message cannot be parsed: " + e.getMessage());
    }
  }

  private void take(MimeTokenStream tokens) throws IOException {
    switch (tokens.getState()) {
      case T_START_HEADER -> header = new PartHeader();
      case T_FIELD -> header.add(tokens.getField());
      case T_END_HEADER -> header.reportUnreadable(sink);
      case T_START_MULTIPART, T_START_MESSAGE -> {
        if (finalBoundary == null && tokens.getState() == EntityState.T_START_MULTIPART) {
          finalBoundary = "--" + tokens.getBodyDescriptor().getBoundary() + "--";
        }
        if (++nesting > MAX_NESTING) {
          throw new LimitException(ProblemCode.DEPTH_LIMIT, "mail parts are nested too deeply");
        }
      }
      case T_END_MULTIPART, T_END_MESSAGE -> nesting--;
      case T_PREAMBLE -> margin("preamble", tokens.getInputStream());
      case T_EPILOGUE -> margin("epilogue", tokens.getInputStream());
      case T_BODY -> body(tokens.getInputStream());
      default -> {}
    }
  }

  private void margin(String name, InputStream in) throws IOException {
    try (Spool data = sink.spool()) {
      in.transferTo(data);
      Bodies.text(Member.named(name), data.content(), false, sink);
    }
  }

  private void body(InputStream in) throws IOException {
    String encoding = header.encoding();
    Member member = Member.named(header.fileName().orElse("body"));
    try (Spool data = sink.spool()) {
      boolean exact = header.isAttachment() || encoding.equals("binary");
      if (encoding.contains("base64")) {
        in.transferTo(new Base64Writer(data));
        exact = true;
      } else if (encoding.contains("quoted-printable")) {
        new QuotedPrintableInputStream(in, DecodeMonitor.SILENT).transferTo(data);
        exact = true;
      } else {
        in.transferTo(data);
      }
      if (encoding.contains("uue")) {
        Bodies.uuencoded(member, data.content(), sink);
      } else if (exact) {
        Bodies.exact(member, data.content(), header.isText(), sink);
      } else {
        Bodies.text(member, data.content(), header.isUntyped(), sink);
      }
    }
  }
}
