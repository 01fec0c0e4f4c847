package dev.sigscan.daemon.internal.protocol.clamd;

import dev.sigscan.daemon.internal.fuzz.Reads;
import java.util.List;
import java.util.Optional;

/** The clamd dialect's commands, sessions and chunks. */
public final class ClamdFuzzer {
  private static final int STREAM_LIMIT = 100;

  private ClamdFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    List<Object> pieces = Reads.decode(new ClamdDecoder(STREAM_LIMIT, Optional.empty()), input);
    boolean inStream = false;
    long streamed = 0;
    for (Object piece : pieces) {
      if (piece instanceof ClamdMessage.StreamBytes part) {
        streamed += part.bytes().length;
        require(inStream && streamed <= STREAM_LIMIT, "bytes outside a stream or its limit");
      } else if (piece instanceof ClamdMessage.StreamEnd || piece instanceof ClamdMessage.Refusal) {
        inStream = false;
        streamed = 0;
      } else {
        require(!inStream, "a stream is neither finished nor refused");
        inStream = piece instanceof ClamdMessage.Command command && command.verb() == Verb.INSTREAM;
      }
    }
    require(
        pieces.indexOf(new ClamdMessage.End()) == pieces.size() - 1,
        "the end is not the last piece");
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw new AssertionError(fault);
    }
  }

  public static List<byte[]> seeds() {
    return Reads.seeds(
        "PING\r\n",
        "nCONTSCAN /a\n",
        "zFILDES\0x",
        "zIDSESSION\0zVERSION\0nSCAN /a\nzINSTREAM\0\0\0\0\2ab\0\0\0\0zSTATS\0zEND\0");
  }
}
