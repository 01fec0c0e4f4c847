package dev.sigscan.daemon.internal.protocol.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.NullNode;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.util.List;

/**
 * Splits the bytes of the JSON protocol into requests and the content of streams.
 *
 * <pre>
 * {"id":1,"op":"ping"} LF {"id":2,"op":"stream","size":5} LF hello {"id":3,...
 * Request                 Request                            StreamBytes.. StreamEnd
 * </pre>
 */
final class FrameDecoder extends ByteToMessageDecoder {
  static final int MAX_LINE_BYTES = 64 << 10;

  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          // These two return a fractional id as it came.
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private enum State {
    LINE,
    OVERLONG_LINE,
    STREAM,
    ENDED
  }

  private State state = State.LINE;
  private long streamBytesLeft;

  /** How much of the unfinished line is known to hold no line feed. */
  private int searched;

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    switch (state) {
      case LINE -> readLine(in, out);
      case OVERLONG_LINE -> skipLine(in);
      case STREAM -> readStream(in, out);
      case ENDED -> in.skipBytes(in.readableBytes());
    }
  }

  @Override
  protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (state == State.LINE) {
      parse(take(in, in.readableBytes()), out);
    }
    end(out);
  }

  private void readLine(ByteBuf in, List<Object> out) {
    int lineFeed = in.indexOf(in.readerIndex() + searched, in.writerIndex(), (byte) '\n');
    int length = lineFeed < 0 ? in.readableBytes() : lineFeed - in.readerIndex();
    searched = 0;
    if (length > MAX_LINE_BYTES) {
      out.add(fault(ErrorCode.TOO_LARGE, "a line may have " + MAX_LINE_BYTES + " bytes at most"));
      state = State.OVERLONG_LINE;
      skipLine(in);
    } else if (lineFeed >= 0) {
      parse(take(in, length + 1), out);
    } else {
      searched = length;
    }
  }

  private void skipLine(ByteBuf in) {
    int length = in.bytesBefore((byte) '\n');
    in.skipBytes(length < 0 ? in.readableBytes() : length + 1);
    if (length >= 0) {
      state = State.LINE;
    }
  }

  private void readStream(ByteBuf in, List<Object> out) {
    int length = (int) Math.min(streamBytesLeft, in.readableBytes());
    out.add(new Frame.StreamBytes(take(in, length)));
    expectStreamBytes(streamBytesLeft - length, out);
  }

  private void expectStreamBytes(long count, List<Object> out) {
    streamBytesLeft = count;
    state = count > 0 ? State.STREAM : State.LINE;
    if (count == 0) {
      out.add(new Frame.StreamEnd());
    }
  }

  private void parse(byte[] line, List<Object> out) {
    try {
      JsonNode fields = JSON.readTree(line);
      if (fields.isObject()) {
        accept(new JsonRequest(fields), out);
      } else if (!fields.isMissingNode()) {
        out.add(fault(ErrorCode.BAD_REQUEST, "a request must be a JSON object"));
      }
    } catch (IOException | NumberFormatException e) {
      out.add(fault(ErrorCode.BAD_REQUEST, "not valid JSON: " + describe(e)));
    }
  }

  /** Not in Jackson's words, which name its classes and settings. */
  private static String describe(Exception failure) {
    if (failure instanceof StreamConstraintsException || failure instanceof NumberFormatException) {
      return "it is nested too deeply, or a name or number is too large";
    } else if (failure instanceof JsonEOFException) {
      return "the line ends inside a value";
    } else if (failure instanceof JsonProcessingException json && json.getLocation() != null) {
      return "a syntax error or a repeated field near column " + json.getLocation().getColumnNr();
    }
    return "it is not UTF-8";
  }

  private void accept(JsonRequest request, List<Object> out) {
    if (!request.op().equals("stream")) {
      out.add(request);
    } else if (request.size() >= 0) {
      out.add(request);
      expectStreamBytes(request.size(), out);
    } else {
      // Content of unknown length follows, and must not be taken for requests.
      String message = "'stream' needs a 'size': a whole number of bytes, from 0";
      out.add(new Frame.Fault(request.id(), ErrorCode.BAD_REQUEST, message));
      end(out);
    }
  }

  private void end(List<Object> out) {
    if (state != State.ENDED) {
      state = State.ENDED;
      out.add(new Frame.InputEnd());
    }
  }

  private static Frame fault(ErrorCode code, String message) {
    return new Frame.Fault(NullNode.getInstance(), code, message);
  }

  private static byte[] take(ByteBuf in, int length) {
    byte[] bytes = new byte[length];
    in.readBytes(bytes);
    return bytes;
  }
}
