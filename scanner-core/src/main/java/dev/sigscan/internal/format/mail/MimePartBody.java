package dev.sigscan.internal.format.mail;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.text.Base64DecodingStream;
import dev.sigscan.internal.format.text.TextLineReader;
import dev.sigscan.internal.format.text.Uuencode;
import java.io.IOException;
import java.util.List;

/** Decodes the body of one MIME part for scanning, in each way that mail clients decode it. */
final class MimePartBody {
  private final MimePartHeader header;
  private final long start;
  private final Content raw;
  private final MemberInfo member;

  MimePartBody(MimePartHeader header, Content mail, long start, long end) {
    this(header, header.fileName().orElse("body"), mail, start, end);
  }

  MimePartBody(MimePartHeader header, String name, Content mail, long start, long end) {
    this.header = header;
    this.start = start;
    raw = mail.slice(start, end - start);
    member = MemberInfo.named(name);
  }

  void giveTo(MemberSink sink) throws IOException {

    MemberSink reading = sink;
    for (MimePartHeader.TransferEncoding encoding : header.encodings()) {
      switch (encoding) {
        case BASE64 -> base64(reading);
        case QUOTED_PRINTABLE -> quotedPrintable(reading);
        case UUENCODE -> uuencoded(reading);
      }
      reading = sink.guessing();
    }
    if (header.encodings().isEmpty() && header.isInlineText()) {
      text(sink);
    } else if (header.encodings().isEmpty() || header.isEncodingDoubtful()) {
      reading.excerpt(member, raw);
    }
    if (header.encodings().isEmpty()) {
      reportSmime(raw, sink);
    }
    sink.understood(start, start + raw.size());
  }

  private void base64(MemberSink sink) throws IOException {
    try (Spool data = sink.spool();
        Spool unpadded = sink.spool()) {
      Base64DecodingStream decoder = new Base64DecodingStream(data);
      raw.writeTo(decoder);

      sink.content(member, data.content());
      if (decoder.sizeAtPadding() < data.size()) {
        sink.guessing().content(member, data.content().slice(0, decoder.sizeAtPadding()));
        raw.writeTo(Base64DecodingStream.ignoringPadding(unpadded));
        sink.guessing().content(member, unpadded.content());
      }
      reportSmime(data.content(), sink);
      if (!decoder.wasRegular()) {
        // The label may be wrong, or be true of only some lines.
        sink.guessing().excerpt(member, raw);
      }
    }
  }

  private void quotedPrintable(MemberSink sink) throws IOException {
    try (Spool data = sink.spool()) {
      QuotedPrintable.decode(raw, data);
      if (data.size() == raw.size()) {
        sink.excerpt(member, raw);
      } else {
        sink.content(member, data.content());
      }
    }
  }

  /** The begin line is often left out. If it is there, it is found in the text. */
  private void uuencoded(MemberSink sink) throws IOException {
    sink.excerpt(member, raw);
    if (!new HeaderProbe(raw).head().contains("begin ")) {
      Uuencode.decode(member.name(), new TextLineReader(raw), sink.guessing());
    }
  }

  /** Gives text as ClamAV stores it: no zero bytes, and a line feed at the end of every line. */
  private void text(MemberSink sink) throws IOException {
    boolean squeezeBlankLines = header.type().isEmpty() && member.name().equals("body");
    boolean binary = false;
    try (Spool text = sink.spool()) {
      TextLineReader in = new TextLineReader(raw);
      int lineEnds = 1;
      for (int c; (c = in.read()) >= 0; ) {
        if (c == '\n' || (c == '\r' && in.peek() != '\n')) {
          if (++lineEnds <= 2 || !squeezeBlankLines) {
            text.write('\n');
          }
        } else if (c != 0 && c != '\r') {
          text.write(c);
          lineEnds = 0;
        }
        binary |= c < '\t';
      }
      if (lineEnds == 0) {
        text.write('\n');
      }
      if (text.size() > 0) {
        sink.excerpt(member, text.content());
      }
    }
    if (binary) {
      sink.guessing().excerpt(member, raw);
    }
  }

  /** The data speaks for itself if a format knows it. Otherwise the label is all that there is. */
  private void reportSmime(Content data, MemberSink sink) throws IOException {
    List<String> kinds = header.typeParameter("smime-type");
    if (!header.type().endsWith("pkcs7-mime")
        || kinds.contains("certs-only")
        || data.size() == 0
        || !sink.recognise(new HeaderProbe(data)).isEmpty()) {
      return;
    } else if (kinds.contains("signed-data") || kinds.contains("compressed-data")) {
      sink.problem(ProblemCode.UNSUPPORTED, "a signed or compressed S/MIME part cannot be opened");
    } else {
      sink.problem(ProblemCode.ENCRYPTED, "a mail part is encrypted");
    }
  }
}
