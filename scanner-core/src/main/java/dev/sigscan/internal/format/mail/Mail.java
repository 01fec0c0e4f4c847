package dev.sigscan.internal.format.mail;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.text.Lines;
import java.io.IOException;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the messages of a mail file, an mbox or an MHTML document. */
public final class Mail extends Format {
  static final Pattern HEADER = Pattern.compile(">?From |[!-9;-~]{1,80}:");
  private static final Pattern MIME_HEADER =
      Pattern.compile("(?i)(content-type|mime-version|received):");
  private static final int LEAD_REACH = 8192;

  public Mail() {
    super(
        "mail",
        FileType.MAIL,
        Stream.of(
                "From ",
                ">From ",
                "From: ",
                "To: ",
                "For: ",
                "Date: ",
                "Subject: ",
                "Message-ID: ",
                "Message-Id: ",
                "Return-Path: ",
                "Return-path: ",
                "Received: ",
                "Received-SPF: ",
                "v:\nReceived: ",
                "v:\r\nReceived: ",
                "Delivered-To: ",
                "Delivery-date: ",
                "Envelope-to: ",
                "Hi. This is the qmail-send",
                "X-Apparently-To: ",
                "X-Envelope-From: ",
                "X-Original-To: ",
                "X-Real-To: ",
                "X-EVS",
                "X-Sieve: ",
                "X-Symantec-",
                "X-UIDL: ")
            .map(Magic::text)
            .toArray(Magic[]::new));
  }

  @Override
  public boolean hasType(FileType other) {
    return other == FileType.MAIL || other == FileType.MHTML;
  }

  @Override
  public void read(Content content, MemberSink sink) throws IOException {
    Lines lines = new Lines(content);
    String first = lines.next();
    if (first != null && first.startsWith("From ")) {
      mbox(content, lines, sink);
      return;
    }
    long start = first != null && HEADER.matcher(first).lookingAt() ? 0 : headerStart(content);
    if (start > 0) {
      Bodies.text(Member.named("preamble"), content.slice(0, start), false, sink);
    }
    new Message(sink).read(rest(content, start));
  }

  private static void mbox(Content content, Lines lines, MemberSink sink) throws IOException {
    long start = lines.position();
    long at = start;
    boolean afterBlank = false;
    for (String line; (line = lines.next()) != null; at = lines.position()) {
      if (afterBlank && line.startsWith("From ")) {
        Content piece = content.slice(start, at - start);
        Message message = new Message(sink);
        message.read(piece);
        if (message.isUnfinished(piece)) {
          // The line may be text within a part, with more parts to come.
          new Message(sink).read(rest(content, start));
        }
        start = lines.position();
      }
      afterBlank = line.isEmpty();
    }
    new Message(sink).read(rest(content, start));
  }

  /** Bounces and MHTML documents can have paragraphs of text before their headers. */
  private static long headerStart(Content content) throws IOException {
    Lines lines = new Lines(content);
    long paragraph = 0;
    for (String line; lines.position() < LEAD_REACH && (line = lines.next()) != null; ) {
      if (line.isEmpty()) {
        paragraph = lines.position();
      } else if (MIME_HEADER.matcher(line).lookingAt()) {
        return paragraph;
      }
    }
    return 0;
  }

  private static Content rest(Content content, long start) {
    return content.slice(start, content.size() - start);
  }
}
