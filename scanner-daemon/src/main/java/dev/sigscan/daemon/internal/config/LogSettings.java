package dev.sigscan.daemon.internal.config;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * The log that a {@code clamd.conf} asks for.
 *
 * @param rotateAt the size at which the file is renamed and begun anew
 * @param time whether each line of the file starts with the time
 * @param clean whether clean files get a line too
 * @param syslogFacility the facility's number, if lines go to syslog
 */
public record LogSettings(
    Optional<Path> file,
    OptionalLong rotateAt,
    boolean time,
    boolean clean,
    OptionalInt syslogFacility) {
  public static final LogSettings NONE =
      new LogSettings(Optional.empty(), OptionalLong.empty(), false, false, OptionalInt.empty());
}
