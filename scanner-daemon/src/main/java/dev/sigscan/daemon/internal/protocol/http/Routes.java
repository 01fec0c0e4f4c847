package dev.sigscan.daemon.internal.protocol.http;

import dev.sigscan.daemon.internal.config.BearerToken;
import dev.sigscan.daemon.internal.metrics.Metrics;
import dev.sigscan.daemon.internal.service.ScanService;
import dev.sigscan.daemon.internal.service.ServiceStatus;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Optional;

/** Checks an HTTP request's token, path and method, and answers every route that scans nothing. */
final class Routes {
  private static final String SCAN = "/v1/scan";
  private static final String HEALTH = "/healthz";
  private static final String READY = "/readyz";
  private static final String METRICS = "/metrics";
  private static final String BEARER = "Bearer ";

  private final ScanService service;
  private final Metrics metrics;
  private final Optional<BearerToken> token;
  private volatile boolean stopping;

  Routes(ScanService service, Optional<BearerToken> token) {
    this.service = service;
    this.metrics = Metrics.of(service);
    this.token = token;
  }

  void beginStop() {
    stopping = true;
  }

  boolean isStopping() {
    return stopping;
  }

  /** The response, or nothing if the body is to be scanned. */
  Optional<FullHttpResponse> answer(HttpRequest request) throws HttpErrorException {
    // A client that talks to a proxy puts the scheme and the host before the path.
    String path =
        new QueryStringDecoder(request.uri()).rawPath().replaceFirst("^https?://[^/]*", "");
    if (!path.equals(HEALTH) && !path.equals(READY)) {
      authorize(request);
    }
    if (!List.of(SCAN, HEALTH, READY, METRICS).contains(path)) {
      throw new HttpErrorException(
          HttpErrorException.Code.NOT_FOUND, "no such route; send content to POST " + SCAN);
    }
    List<String> methods = path.equals(SCAN) ? List.of("POST") : List.of("GET", "HEAD");
    if (!methods.contains(request.method().name())) {
      return Optional.of(wrongMethod(path, String.join(", ", methods)));
    }
    if (path.equals(READY) && stopping) {
      throw HttpErrorException.shuttingDown();
    }
    if (path.equals(READY) || path.equals(HEALTH)) {
      // Liveness too: only a restart frees lost workers, and failed readiness brings none.
      requireWorkers();
    }
    if (path.equals(READY) || path.equals(SCAN)) {
      requireDatabase();
    }
    return switch (path) {
      case SCAN -> Optional.empty();
      case METRICS -> Optional.of(Responses.of(Metrics.CONTENT_TYPE, metrics.scrape()));
      default -> Optional.of(Responses.json(json -> json.writeStringField("status", "ok")));
    };
  }

  private void authorize(HttpRequest request) throws HttpErrorException {
    String offered = request.headers().get(HttpHeaderNames.AUTHORIZATION, "");
    if (token.isPresent()
        && !(offered.regionMatches(true, 0, BEARER, 0, BEARER.length())
            && token.get().matches(offered.substring(BEARER.length()).strip()))) {
      throw new HttpErrorException(
          HttpErrorException.Code.UNAUTHORIZED, "the bearer token is missing or wrong");
    }
  }

  private void requireWorkers() throws HttpErrorException {
    Optional<String> fault = service.status().queue().fault();
    if (fault.isPresent()) {
      throw new HttpErrorException(HttpErrorException.Code.WORKERS_LOST, fault.get());
    }
  }

  private void requireDatabase() throws HttpErrorException {
    ServiceStatus status = service.status();
    if (!status.ready() || status.database().database().signatureCount() == 0) {
      throw new HttpErrorException(
          HttpErrorException.Code.NOT_READY, "no signature database is in service");
    }
  }

  private static FullHttpResponse wrongMethod(String path, String allowed) {
    FullHttpResponse response =
        new HttpErrorException(
                HttpErrorException.Code.METHOD_NOT_ALLOWED, path + " takes " + allowed)
            .response();
    response.headers().set(HttpHeaderNames.ALLOW, allowed);
    return response;
  }
}
