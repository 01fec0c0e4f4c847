package dev.sigscan.daemon.internal.protocol.clamd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.daemon.internal.linux.socket.PassedFile;
import dev.sigscan.daemon.internal.protocol.DescriptorReceiver;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.Optional;

/**
 * Splits the bytes of clamd's protocol into commands, stream content and passed descriptors. A
 * stream's chunk is passed on as its bytes arrive.
 */
final class ClamdDecoder extends ByteToMessageDecoder {
  /** The longest path, and room for a command. */
  private static final int MAX_COMMAND_BYTES = 4096 + 16;

  static final String STREAM_TOO_LARGE = "INSTREAM size limit exceeded. ERROR";

  private enum State {
    COMMAND,
    CHUNK_LENGTH,
    CHUNK,
    DESCRIPTOR,
    IGNORING
  }

  private final long streamLimit;
  private final Optional<DescriptorReceiver> passed;
  private State state = State.COMMAND;
  private ReplyFraming form = new ReplyFraming(0, '\n');
  private boolean inSession;
  private long streamBytes;
  private long chunkLeft;

  ClamdDecoder(long streamLimit, Optional<DescriptorReceiver> passed) {
    this.streamLimit = streamLimit;
    this.passed = passed;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    switch (state) {
      case COMMAND -> readCommand(in, out);
      case CHUNK_LENGTH -> readChunkLength(in, out);
      case CHUNK -> readChunk(in, out);
      case DESCRIPTOR -> readDescriptor(in, out);
      case IGNORING -> in.skipBytes(in.readableBytes());
    }
  }

  @Override
  protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    // Some clients take a stream that gets no reply as clean.
    if (state == State.CHUNK_LENGTH || state == State.CHUNK) {
      refuse("stream: The stream ended before its last chunk ERROR", out);
    } else if (state == State.DESCRIPTOR) {
      refuse("No file descriptor received. ERROR", out);
    } else if (state == State.COMMAND) {
      end(out);
    }
  }

  private void readCommand(ByteBuf in, List<Object> out) {
    byte first = in.getByte(in.readerIndex());
    // Our clamdscan uses x, which is z with notes.
    boolean prefixed = first == 'z' || first == 'x' || first == 'n';
    char terminator = prefixed && first != 'n' ? '\0' : '\n';
    int length = in.bytesBefore((byte) terminator);
    boolean tooLong = (length < 0 ? in.readableBytes() : length) > MAX_COMMAND_BYTES;
    if (length < 0 && prefixed && !tooLong) {
      return;
    }
    form = new ReplyFraming(inSession ? form.id() + 1 : 0, terminator, first == 'x');
    if (tooLong) {
      in.skipBytes(in.readableBytes());
      refuse("Command too long. ERROR", out);
    } else if (inSession && !prefixed) {
      in.skipBytes(in.readableBytes());
      refuse("Only nCMDS\\n and zCMDS\\0 are accepted inside IDSESSION. ERROR", out);
    } else {
      // A bare command may also end with the read that brought it.
      String line =
          in.readCharSequence(length < 0 ? in.readableBytes() : length + 1, ISO_8859_1).toString();
      parse(trim(line.substring(prefixed ? 1 : 0), terminator), prefixed, out);
    }
  }

  /** freshclam ends its bare command with a NUL. */
  private static String trim(String line, char terminator) {
    String text = terminator == '\n' ? line.replaceFirst("\r?\n\\z", "") : line;
    int nul = text.indexOf('\0');
    return nul < 0 ? text : text.substring(0, nul);
  }

  private void parse(String line, boolean prefixed, List<Object> out) {
    for (Verb verb : Verb.values()) {
      int pathAt = verb.name().length() + 1;
      boolean matches =
          verb.takesPath()
              ? line.startsWith(verb.name()) && line.length() > pathAt
              : line.equals(verb.name());
      if (matches && (prefixed || !verb.needsPrefix())) {
        accept(verb, verb.takesPath() ? line.substring(pathAt) : "", out);
        return;
      }
    }
    refuse(inSession ? "Command invalid inside IDSESSION. ERROR" : "UNKNOWN COMMAND", out);
  }

  private void accept(Verb verb, String path, List<Object> out) {
    if (inSession && !verb.isAllowedInSession()) {
      refuse("Command invalid inside IDSESSION. ERROR", out);
    } else if (verb == Verb.END && !inSession) {
      refuse("UNKNOWN COMMAND", out);
    } else if (verb == Verb.END) {
      end(out);
    } else if (verb == Verb.IDSESSION) {
      inSession = true;
    } else if (verb == Verb.FILDES) {
      state = State.DESCRIPTOR;
    } else {
      out.add(new ClamdMessage.Command(verb, path.getBytes(ISO_8859_1), form));
      if (verb == Verb.INSTREAM) {
        streamBytes = 0;
        state = State.CHUNK_LENGTH;
      } else {
        finishCommand(out);
      }
    }
  }

  private void readChunkLength(ByteBuf in, List<Object> out) {
    if (in.readableBytes() < Integer.BYTES) {
      return;
    }
    chunkLeft = in.readUnsignedInt();
    if (chunkLeft == 0) {
      out.add(new ClamdMessage.StreamEnd());
      finishCommand(out);
    } else if (chunkLeft > streamLimit - streamBytes) {
      refuse(STREAM_TOO_LARGE, out);
    } else {
      streamBytes += chunkLeft;
      state = State.CHUNK;
    }
  }

  private void readChunk(ByteBuf in, List<Object> out) {
    byte[] bytes = new byte[(int) Math.min(chunkLeft, in.readableBytes())];
    in.readBytes(bytes);
    out.add(new ClamdMessage.StreamBytes(bytes));
    chunkLeft -= bytes.length;
    if (chunkLeft == 0) {
      state = State.CHUNK_LENGTH;
    }
  }

  /** One byte of any value carries the descriptor. */
  private void readDescriptor(ByteBuf in, List<Object> out) {
    in.skipBytes(1);
    // A read ends with the message that has a descriptor, so it belongs to the last FILDES in it.
    boolean isLast = !in.toString(ISO_8859_1).contains(Verb.FILDES.name());
    Optional<PassedFile> file =
        isLast ? passed.flatMap(DescriptorReceiver::take) : Optional.empty();
    if (file.isPresent()) {
      out.add(new ClamdMessage.Descriptor(file.get(), form));
      finishCommand(out);
    } else {
      refuse("No file descriptor received. ERROR", out);
    }
  }

  private void finishCommand(List<Object> out) {
    if (inSession) {
      state = State.COMMAND;
    } else {
      end(out);
    }
  }

  private void refuse(String line, List<Object> out) {
    out.add(new ClamdMessage.Refusal(line, form));
    end(out);
  }

  private void end(List<Object> out) {
    out.add(new ClamdMessage.End());
    state = State.IGNORING;
  }
}
