package dev.sigscan.internal.normalize;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.io.OutputStream;

/** Decodes a file made by Microsoft's Script Encoder (.vbe or .jse) into an HTML script element. */
final class EncodedFile {
  private final Output out;
  private final ScriptDecoder decoder = new ScriptDecoder();
  private int markerSeen;

  private EncodedFile(OutputStream target) {
    out = new Output(target);
  }

  static void decode(Content content, OutputStream target) throws IOException {
    EncodedFile file = new EncodedFile(target);
    file.out.put("<script>");
    Chunks.read(content, Chunks.SIZE, file::accept);
    file.out.put("</script>");
    file.out.flush();
  }

  private void accept(byte[] chunk, int length) throws IOException {
    for (int i = 0; i < length; i++) {
      int c = chunk[i] & 0xff;
      if (markerSeen < ScriptDecoder.MARKER.length()) {
        markerSeen = ScriptDecoder.advanceMarker(markerSeen, c);
        continue;
      }
      int decoded = decoder.isDone() ? c : decoder.accept(c);
      if (decoded >= 0) {
        out.put(decoded);
      }
    }
  }
}
