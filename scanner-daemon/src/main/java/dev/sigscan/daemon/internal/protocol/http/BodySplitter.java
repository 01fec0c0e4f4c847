package dev.sigscan.daemon.internal.protocol.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Splits a request's body, as it arrives, into the parts that are scanned one by one. */
interface BodySplitter {
  void feed(byte[] bytes) throws Refusal;

  /** The body has ended. */
  void finish() throws Refusal;

  /** The splitter for a request's content type. */
  static BodySplitter of(HttpHeaders headers, Consumer<Piece> out) throws Refusal {
    requirePlain("Content-Encoding", headers.getAll(HttpHeaderNames.CONTENT_ENCODING), "identity");
    requirePlain("Transfer-Encoding", headers.getAll(HttpHeaderNames.TRANSFER_ENCODING), "chunked");
    if (headers.getAll(HttpHeaderNames.CONTENT_TYPE).size() > 1) {
      throw Refusal.malformed("Content-Type is given twice");
    }
    HeaderValue type = new HeaderValue(headers.get(HttpHeaderNames.CONTENT_TYPE, ""));
    if (type.kind().equals("multipart/form-data")) {
      return new MultipartSplitter(type.parameter("boundary"), out);
    }
    out.accept(new Piece.Start(new byte[] {'-'}, false));
    return new BodySplitter() {
      @Override
      public void feed(byte[] bytes) {
        out.accept(new Piece.Bytes(bytes));
      }

      @Override
      public void finish() {
        out.accept(new Piece.End());
      }
    };
  }

  /** Encoded bytes would look clean whatever they stand for. */
  static void requirePlain(String header, List<String> values, String... plain) throws Refusal {
    for (String value : values) {
      if (!List.of(plain).contains(value.strip().toLowerCase(Locale.ROOT))) {
        throw new Refusal(
            Refusal.Code.UNSUPPORTED_ENCODING,
            header + " '" + value.strip() + "' is not supported; send the content as it is");
      }
    }
  }
}
