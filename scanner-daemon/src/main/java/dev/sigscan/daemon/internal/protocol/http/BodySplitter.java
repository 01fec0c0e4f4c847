package dev.sigscan.daemon.internal.protocol.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Splits a request's body, as it arrives, into the parts that are scanned one by one. */
interface BodySplitter {
  void feed(byte[] bytes) throws HttpErrorException;

  /** The body has ended. */
  void finish() throws HttpErrorException;

  /** The splitter for a request's content type. */
  static BodySplitter of(HttpHeaders headers, Consumer<BodyEvent> out) throws HttpErrorException {
    requirePlain("Content-Encoding", headers.getAll(HttpHeaderNames.CONTENT_ENCODING), "identity");
    requirePlain("Transfer-Encoding", headers.getAll(HttpHeaderNames.TRANSFER_ENCODING), "chunked");
    if (headers.getAll(HttpHeaderNames.CONTENT_TYPE).size() > 1) {
      throw HttpErrorException.malformed("Content-Type is given twice");
    }
    HeaderValue type = new HeaderValue(headers.get(HttpHeaderNames.CONTENT_TYPE, ""));
    if (type.kind().equals("multipart/form-data")) {
      return new MultipartSplitter(type.parameter("boundary"), out);
    }
    out.accept(new BodyEvent.Start(new byte[] {'-'}, false));
    return new BodySplitter() {
      @Override
      public void feed(byte[] bytes) {
        out.accept(new BodyEvent.Bytes(bytes));
      }

      @Override
      public void finish() {
        out.accept(new BodyEvent.End());
      }
    };
  }

  /** Encoded bytes would look clean whatever they stand for. */
  static void requirePlain(String header, List<String> values, String... plain)
      throws HttpErrorException {
    for (String value : values) {
      if (!List.of(plain).contains(value.strip().toLowerCase(Locale.ROOT))) {
        throw new HttpErrorException(
            HttpErrorException.Code.UNSUPPORTED_ENCODING,
            header + " '" + value.strip() + "' is not supported; send the content as it is");
      }
    }
  }
}
