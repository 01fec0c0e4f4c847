package dev.sigscan.daemon.internal.protocol.http;

import com.fasterxml.jackson.core.JsonFactory;
import dev.sigscan.daemon.internal.files.JsonFields;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;

/** Builds HTTP responses with the headers that all of ours have, and with status 200. */
final class Responses {
  private static final JsonFactory JSON = new JsonFactory();

  private Responses() {}

  static FullHttpResponse json(JsonFields body) {
    return of("application/json", JsonFields.line(JSON, body));
  }

  static FullHttpResponse of(String type, byte[] body) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.OK, Unpooled.wrappedBuffer(body));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, type)
        .setInt(HttpHeaderNames.CONTENT_LENGTH, body.length)
        .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE)
        .set("x-content-type-options", "nosniff");
    return response;
  }
}
