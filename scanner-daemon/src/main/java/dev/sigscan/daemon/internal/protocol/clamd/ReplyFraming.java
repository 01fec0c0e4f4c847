package dev.sigscan.daemon.internal.protocol.clamd;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.List;

/**
 * How the reply lines to one clamd command begin and end.
 *
 * @param id the command's number in a session; 0 outside one
 * @param notes whether the client wants to hear of files that are OK only by the settings
 */
record ReplyFraming(long id, char terminator, boolean notes) {
  ReplyFraming(long id, char terminator) {
    this(id, terminator, false);
  }

  ByteBuf encode(List<String> lines) {
    StringBuilder text = new StringBuilder();
    for (String line : lines) {
      text.append(id > 0 ? id + ": " : "").append(line).append(terminator);
    }
    return Unpooled.wrappedBuffer(text.toString().getBytes(UTF_8));
  }
}
