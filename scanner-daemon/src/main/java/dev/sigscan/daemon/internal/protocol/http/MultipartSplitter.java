package dev.sigscan.daemon.internal.protocol.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits multipart/form-data, holding back no more than one delimiter or one part's headers.
 *
 * <p>Netty's decoder is made for forms, and drops what it has no use for. Here text before the
 * first part and after the last is scanned too, and framing that could be read two ways is refused.
 */
final class MultipartSplitter implements BodySplitter {
  static final int MAX_PARTS = 1000;
  static final int MAX_HEAD_BYTES = 8 << 10;

  private static final String CRLF = "\r\n";
  private static final Pattern HEAD = Pattern.compile("(?s)[ \t]*+(?:\r\n(.+))?");

  private enum State {
    PREAMBLE,
    HEAD,
    CONTENT,
    EPILOGUE
  }

  private final String delimiter;
  private final Consumer<BodyEvent> out;

  /** One char a byte, for the JVM's vectorised search. The first delimiter needs no line break. */
  private String unread = CRLF;

  private State state = State.PREAMBLE;
  private boolean inPart;
  private int parts;

  MultipartSplitter(List<String> boundaries, Consumer<BodyEvent> out) throws HttpErrorException {
    if (boundaries.size() != 1 || !boundaries.get(0).matches("[ -~]{1,200}")) {
      throw HttpErrorException.malformed(
          "multipart/form-data needs one boundary, of 1 to 200 characters");
    }
    this.delimiter = CRLF + "--" + boundaries.get(0);
    this.out = out;
  }

  @Override
  public void feed(byte[] bytes) throws HttpErrorException {
    unread += new String(bytes, ISO_8859_1);
    boolean more = true;
    while (more) {
      more = state == State.HEAD ? readHead() : readContent();
    }
  }

  @Override
  public void finish() throws HttpErrorException {
    if (state != State.EPILOGUE) {
      throw new HttpErrorException(
          HttpErrorException.Code.TRUNCATED, "the form ends before its closing boundary");
    }
    if (parts == 0) {
      throw HttpErrorException.malformed("the form has no part");
    }
    emit(unread.length());
    endPart();
  }

  private boolean readContent() throws HttpErrorException {
    int end = unread.indexOf(delimiter);
    if (end < 0) {
      emit(Math.max(0, unread.length() - delimiter.length() + 1));
      return false;
    }
    if (state == State.EPILOGUE) {
      throw HttpErrorException.malformed("the form goes on after its closing boundary");
    }
    emit(end);
    endPart();
    unread = unread.substring(delimiter.length());
    state = State.HEAD;
    return true;
  }

  private boolean readHead() throws HttpErrorException {
    if (unread.startsWith("--")) {
      unread = unread.substring(2);
      state = State.EPILOGUE;
      return true;
    }
    int end = unread.indexOf(CRLF + CRLF);
    if ((end < 0 ? unread.length() - 3 : end) > MAX_HEAD_BYTES) {
      throw HttpErrorException.malformed(
          "a part's headers may have " + MAX_HEAD_BYTES + " bytes at most");
    }
    if (end < 0) {
      return false;
    }
    Matcher head = HEAD.matcher(unread.substring(0, end));
    if (!head.matches() || head.group(1) == null) {
      throw HttpErrorException.malformed(
          "a boundary must be followed by CRLF and the part's headers");
    }
    if (++parts > MAX_PARTS) {
      throw new HttpErrorException(
          HttpErrorException.Code.TOO_LARGE, "a form may have " + MAX_PARTS + " parts at most");
    }
    startPart(PartHeaders.read(head.group(1)));
    unread = unread.substring(end + 2 * CRLF.length());
    state = State.CONTENT;
    return true;
  }

  private void emit(int length) {
    String text = unread.substring(0, length);
    unread = unread.substring(length);
    if (!inPart) {
      text = text.stripLeading();
      if (!text.isEmpty()) {
        String name = state == State.PREAMBLE ? "(preamble)" : "(epilogue)";
        startPart(new BodyEvent.Start(name.getBytes(ISO_8859_1), false));
      }
    }
    if (!text.isEmpty()) {
      out.accept(new BodyEvent.Bytes(text.getBytes(ISO_8859_1)));
    }
  }

  private void startPart(BodyEvent.Start start) {
    inPart = true;
    out.accept(start);
  }

  private void endPart() {
    if (inPart) {
      inPart = false;
      out.accept(new BodyEvent.End());
    }
  }
}
