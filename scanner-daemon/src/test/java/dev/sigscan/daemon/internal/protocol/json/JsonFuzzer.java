package dev.sigscan.daemon.internal.protocol.json;

import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.fuzz.Reads;
import java.io.IOException;
import java.util.List;

/** The JSON dialect's framing, and every field of a request. */
public final class JsonFuzzer {
  private interface Field {
    Object read() throws RequestException;
  }

  private JsonFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    List<Object> frames = Reads.decode(new FrameDecoder(), input);
    long owed = 0;
    for (Object frame : frames) {
      if (frame instanceof Frame.StreamBytes part) {
        owed -= part.bytes().length;
      } else if (owed != 0 && !(frame instanceof Frame.InputEnd)) {
        throw new AssertionError("a stream is " + owed + " bytes short at " + frame);
      } else if (frame instanceof JsonRequest request) {
        readFields(request);
        owed = request.op().equals("stream") ? request.size() : 0;
      }
    }
    if (!frames.isEmpty() && frames.indexOf(new Frame.InputEnd()) != frames.size() - 1) {
      throw new AssertionError("the end is not the last frame");
    }
  }

  private static void readFields(JsonRequest request) throws IOException {
    FrameDecoder.JSON.writeValueAsBytes(request.id());
    for (Field field :
        List.<Field>of(
            request::target,
            request::item,
            request::path,
            request::name,
            request::mounts,
            () -> request.options(ScanOptions.defaults()))) {
      try {
        request.checkEnvelope();
        field.read();
      } catch (RequestException refused) {
        // The one way in which a field may fail.
      }
    }
  }

  public static List<byte[]> seeds() {
    return Reads.seeds(
        "{\"id\":1.50e3,\"op\":\"ping\"}\r\n[1]\n{\"op\":\"cancel\",\"request\":null}",
        "{\"id\":\"\\ud800\",\"op\":\"stream\",\"size\":5,\"name\":\"a\"}\nhello{\"op\":\"stream\",\"size\":1e1}\n",
        "{\"op\":\"scan\",\"path\":\"/a\",\"mode\":\"count\",\"unpack\":false,\"mounts\":\"m\"}\n",
        "{\"op\":\"scan\",\"pathBase64\":\"L2E=\",\"item\":\"i\",\"mode\":\"frist\"}\n");
  }
}
