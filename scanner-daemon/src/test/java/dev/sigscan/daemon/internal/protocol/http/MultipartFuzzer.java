package dev.sigscan.daemon.internal.protocol.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.daemon.internal.fuzz.Reads;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** HTTP's forms. An input is a content type, a line feed and a body. */
public final class MultipartFuzzer {
  private MultipartFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    String[] parts = new String(input, ISO_8859_1).split("\n", 2);
    if (parts.length < 2) {
      return;
    }
    List<BodyEvent> pieces = new ArrayList<>();
    try {
      BodySplitter splitter =
          new MultipartSplitter(new HeaderValue(parts[0]).parameter("boundary"), pieces::add);
      for (byte[] read : Reads.of(parts[1].getBytes(ISO_8859_1))) {
        splitter.feed(read);
      }
      splitter.finish();
    } catch (HttpErrorException refused) {
      return;
    }
    boolean inPart = false;
    for (BodyEvent piece : pieces) {
      if (inPart == piece instanceof BodyEvent.Start) {
        throw new AssertionError("out of order: " + pieces);
      }
      inPart = !(piece instanceof BodyEvent.End);
    }
    if (inPart || pieces.isEmpty()) {
      throw new AssertionError("an accepted form is not whole: " + pieces);
    }
  }

  public static List<byte[]> seeds() {
    return Stream.of(
            "name=f",
            "name=\"f\"; filename=\"a\\\"b\"\r\nContent-Transfer-Encoding: binary",
            "filename*=UTF-8''a%20b\r\nContent-Type: text/plain")
        .map(
            head ->
                "multipart/form-data; boundary=\"b\"\n\7x\r\n--b\r\nContent-Disposition: form-data; "
                    + head
                    + "\r\n\r\nabc\r\n--b--\r\ny")
        .map(text -> text.getBytes(ISO_8859_1))
        .toList();
  }
}
