package dev.sigscan.internal.normalize;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.normalize.bytes.OutputBuffer;
import java.io.IOException;
import java.io.OutputStream;

/** Decodes a file made by Microsoft's Script Encoder (.vbe or .jse) into an HTML script element. */
final class ScriptEncoderFile {
  private final OutputBuffer out;
  private final ScriptEncoderBlock decoder = new ScriptEncoderBlock();
  private int markerSeen;

  private ScriptEncoderFile(OutputStream target) {
    out = new OutputBuffer(target);
  }

  static void decode(Content content, OutputStream target) throws IOException {
    ScriptEncoderFile file = new ScriptEncoderFile(target);
    file.out.put("<script>");
    content.forEachChunk(Views.CHUNK, file::accept);
    file.out.put("</script>");
    file.out.finish();
  }

  private void accept(byte[] chunk, int length) throws IOException {
    for (int i = 0; i < length; i++) {
      int c = chunk[i] & 0xff;
      if (markerSeen < ScriptEncoderBlock.MARKER.length()) {
        markerSeen = ScriptEncoderBlock.advanceMarker(markerSeen, c);
        continue;
      }
      int decoded = decoder.isDone() ? c : decoder.accept(c);
      if (decoded >= 0) {
        out.put(decoded);
      }
    }
  }
}
