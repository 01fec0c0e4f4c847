package dev.sigscan.daemon.internal.update;

import dev.sigscan.Database;
import dev.sigscan.ScanOptions;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.UpdateSettings;
import dev.sigscan.daemon.internal.files.SafeText;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks and installs signed bundles of signature files, and rolls them back, one change at a time.
 */
final class BundleInstaller {
  private static final Logger LOG = LoggerFactory.getLogger(BundleInstaller.class);

  /** Puts what is now on disk into service. */
  interface Activation {
    void run() throws IOException;
  }

  private final Config config;
  private final BundleStore store;
  private final List<PublicKey> trusted = new ArrayList<>();

  /** Also clears away what a crash left. */
  BundleInstaller(Config config, InstallStep.Listener steps) throws IOException {
    this.config = config;
    this.store = new BundleStore(config.state(), steps);
    for (Path file : config.get(UpdateSettings.TRUSTED_KEYS)) {
      trusted.add(BundleKeys.readPublic(file));
    }
    store.tidy();
  }

  long version() throws IOException {
    return store.current();
  }

  void requireKeys() throws IOException {
    if (trusted.isEmpty()) {
      throw new IOException(
          "the daemon trusts no key; set 'trusted-keys' under 'update' in its configuration");
    }
  }

  /** Installs a bundle, unless it is the installed one or was rolled back. */
  synchronized InstallOutcome install(InputStream bundle, String who, Activation activation)
      throws IOException {
    requireKeys();
    InputStream in = new BufferedInputStream(bundle);
    BundleManifest manifest = BundleManifest.read(in, trusted);
    long offered = manifest.version();
    long current = store.current();
    if (manifest.size() > config.get(UpdateSettings.MAX_SIZE)) {
      throw new IOException(
          "the bundle holds "
              + manifest.size()
              + " bytes, and 'max-size' is "
              + config.get(UpdateSettings.MAX_SIZE));
    } else if (store.isInstalled(manifest)) {
      // Read all the same, so that a damaged copy is never reported as good.
      for (BundleFile member : manifest.members()) {
        member.copyChecked(in, OutputStream.nullOutputStream());
      }
      requireEnd(in);
      return new InstallOutcome(InstallOutcome.Kind.UP_TO_DATE, current);
    } else if (offered <= current) {
      throw new IOException(
          "version "
              + offered
              + (offered < current ? " is older than" : " differs from")
              + " the installed version "
              + current
              + "; pack with a higher version");
    } else if (offered <= store.rejected()) {
      return new InstallOutcome(InstallOutcome.Kind.HELD_BACK, current);
    }
    try {
      Path staged = store.stage(manifest, in);
      requireEnd(in);
      validate(staged);
      store.place(staged, offered);
      change(current, offered, activation);
    } finally {
      tidy();
    }
    LOG.info("Bundle version {} installed by {}", offered, SafeText.of(who));
    return new InstallOutcome(InstallOutcome.Kind.INSTALLED, offered);
  }

  synchronized InstallOutcome rollBack(String who, Activation activation) throws IOException {
    long current = store.current();
    long previous = store.previous();
    if (previous == 0) {
      throw new IOException(
          current == 0
              ? "no bundle is installed"
              : "no version before " + current + " is kept; install a higher one instead");
    }
    try {
      // First, so that no crash leaves a rollback which the next poll would undo.
      store.reject(current);
      change(current, previous, activation);
    } finally {
      tidy();
    }
    LOG.info("Bundle version {} rolled back to {} by {}", current, previous, SafeText.of(who));
    return new InstallOutcome(InstallOutcome.Kind.ROLLED_BACK, previous);
  }

  private void validate(Path staged) throws IOException {
    Database database = BundleValidation.load(List.of(staged), config.loadOptions());
    ScanOptions options = config.scanOptions().withSpoolFolder(config.state());
    for (Path knownGood : config.get(UpdateSettings.KNOWN_GOOD)) {
      BundleValidation.requireClean(database, options, knownGood);
    }
  }

  private void change(long from, long to, Activation activation) throws IOException {
    try {
      store.link(to);
      activation.run();
    } catch (IOException e) {
      if (store.current() != from) {
        store.link(from);
      }
      throw e;
    }
  }

  /** A failure here must not hide the outcome of the change. */
  private void tidy() {
    try {
      store.tidy();
    } catch (IOException e) {
      LOG.warn("Cannot remove unused bundle files: {}", SafeText.of(e.toString()));
    }
  }

  private static void requireEnd(InputStream in) throws IOException {
    if (in.read() >= 0) {
      throw new IOException("the bundle was altered: bytes follow its last file");
    }
  }
}
