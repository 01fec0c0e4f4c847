package dev.sigscan.internal.format.archive.rar;

import com.github.junrar.Archive;
import com.github.junrar.io.SeekableReadOnlyByteChannel;
import com.github.junrar.volume.Volume;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.ContentChannel;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Adapts a content to the seekable input that the junrar library reads. */
final class RarVolume implements Volume, SeekableReadOnlyByteChannel {
  private final ContentChannel channel;
  private @Nullable Archive archive;
  private long lastSought;

  RarVolume(Content content) {
    channel = new ContentChannel(content);
  }

  RarVolume of(Archive owner) {
    archive = owner;
    return this;
  }

  /** While junrar lists the archive, this is the start of the block that it reads. */
  long lastSought() {
    return lastSought;
  }

  @Override
  public SeekableReadOnlyByteChannel getChannel() {
    return this;
  }

  @Override
  public long getLength() {
    return channel.size();
  }

  @Override
  public Archive getArchive() {
    return Objects.requireNonNull(archive);
  }

  @Override
  public long getPosition() {
    return channel.position();
  }

  @Override
  public void setPosition(long position) throws IOException {
    lastSought = position;
    channel.position(position);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    return channel.read(ByteBuffer.wrap(into, offset, length));
  }

  @Override
  public int readFully(byte[] into, int length) throws IOException {
    if (length > 0 && read(into, 0, length) < length) {
      throw new EOFException();
    }
    return length;
  }

  @Override
  public void close() {}
}
