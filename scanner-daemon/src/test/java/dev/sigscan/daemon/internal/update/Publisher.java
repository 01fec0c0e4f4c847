package dev.sigscan.daemon.internal.update;

import dev.sigscan.LoadOptions;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.UpdateSettings;
import dev.sigscan.daemon.internal.lifecycle.TestDaemon;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A key pair, and bundles in which version N detects the text {@link #marker}. */
public final class Publisher {
  public final Path key;
  public final Path publicKey;
  private final Path home;

  public Publisher(Path home) throws IOException {
    this.home = Files.createDirectories(home);
    key = home.resolve("k.key");
    publicKey = home.resolve("k.pub");
    if (!Files.exists(key)) {
      BundleKeys.generate(key, publicKey);
    }
  }

  public static String marker(long version) {
    return "harmless-marker-of-version-" + version + ".";
  }

  public Path pack(long version) throws IOException {
    Path source = home.resolve("source");
    Files.createDirectories(source.resolve("more"));
    Files.writeString(
        source.resolve("a.ndb"), TestDaemon.signature("Test.V" + version, marker(version)));
    Files.writeString(
        source.resolve("more/b.ndb"),
        TestDaemon.signature("Test.Second" + version, "another harmless text"));
    Path bundle = home.resolve(version + ".bundle");
    BundlePacker.pack(source, LoadOptions.defaults(), version, key, bundle);
    return bundle;
  }

  public byte[] bytes(long version) throws IOException {
    return Files.readAllBytes(pack(version));
  }

  public Consumer<Config.Builder> settings(
      Optional<URI> mirror, Duration interval, Path... knownGood) {
    return config ->
        config
            .set(UpdateSettings.TRUSTED_KEYS, List.of(publicKey))
            .set(UpdateSettings.MIRROR, mirror)
            .set(UpdateSettings.INTERVAL, interval)
            .set(UpdateSettings.TIMEOUT, Duration.ofSeconds(30))
            .set(UpdateSettings.MAX_SIZE, 1L << 20)
            .set(UpdateSettings.KNOWN_GOOD, List.of(knownGood));
  }

  public Consumer<Config.Builder> settings(Path... knownGood) {
    return settings(Optional.empty(), Duration.ZERO, knownGood);
  }
}
