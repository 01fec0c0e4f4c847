package dev.sigscan.daemon.internal.seen;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The stored record of one watched file's last scan.
 *
 * @param fingerprint a hash of the database, the settings and the program that scanned it
 * @param run the run of the daemon for which alone the entry holds, which is odd; or {@link
 *     #CLEAN}; or another even number for a file whose scan stuck
 * @param expires when the file is to be tried again, in seconds since 1970
 */
record SeenRecord(FileStamp stamp, long fingerprint, long run, long expires) {
  static final long CLEAN = 0;
  static final long NEVER = Long.MAX_VALUE;
  private static final int FIELD_BYTES = 8 * Long.BYTES;

  boolean isClean() {
    return run == CLEAN;
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(FIELD_BYTES + Integer.BYTES);
    out.putLong(stamp.device()).putLong(stamp.inode()).putLong(stamp.size());
    out.putLong(stamp.modified()).putLong(stamp.changed());
    out.putLong(fingerprint).putLong(run).putLong(expires);
    return out.putInt(checksum(out.array())).array();
  }

  /** MVStore has no checksum over values, so each carries its own. */
  static SeenRecord decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length != FIELD_BYTES + Integer.BYTES || in.getInt(FIELD_BYTES) != checksum(bytes)) {
      throw new IllegalStateException("an entry has a wrong checksum");
    }
    FileStamp stamp =
        new FileStamp(in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getLong());
    return new SeenRecord(stamp, in.getLong(), in.getLong(), in.getLong());
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, FIELD_BYTES);
    return (int) crc.getValue();
  }
}
