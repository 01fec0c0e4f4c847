package dev.sigscan.daemon.internal.protocol;

import dev.sigscan.daemon.internal.linux.socket.PassedFile;
import dev.sigscan.daemon.internal.linux.socket.SocketPeek;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.unix.DomainSocketChannel;
import io.netty.channel.unix.UnixChannel;
import io.netty.util.UncheckedBooleanSupplier;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Catches the descriptors that a client passes on the Unix socket.
 *
 * <p>Netty reads either bytes or a descriptor, and a read of bytes drops any descriptor that came
 * with them. So this peeks when Netty asks for a buffer, and sizes the buffer to what it saw. It
 * stops after the first read unless the dialect has called {@link #of}.
 */
@SuppressWarnings("deprecation") // Netty has no other way to implement an allocator's handle.
public final class DescriptorReceiver implements RecvByteBufAllocator {
  private final UnixChannel channel;
  private final RecvByteBufAllocator usual;
  private @Nullable PassedFile latest;
  private boolean wanted;
  private boolean hasRead;

  private DescriptorReceiver(UnixChannel channel) {
    this.channel = channel;
    this.usual = channel.config().getRecvByteBufAllocator();
  }

  /** Must come before the connection's first read. */
  @SuppressWarnings("FutureReturnValueIgnored")
  static void install(DomainSocketChannel channel) {
    DescriptorReceiver files = new DescriptorReceiver(channel);
    channel.config().setRecvByteBufAllocator(files);
    channel.closeFuture().addListener(closed -> files.discard());
  }

  /** Keeps descriptors coming. Empty on TCP. */
  public static Optional<DescriptorReceiver> of(Channel channel) {
    RecvByteBufAllocator allocator = channel.config().getRecvByteBufAllocator();
    if (allocator instanceof DescriptorReceiver files) {
      files.wanted = true;
      return Optional.of(files);
    }
    return Optional.empty();
  }

  /** Takes the last descriptor that came, if nobody has yet. */
  public Optional<PassedFile> take() {
    Optional<PassedFile> taken = Optional.ofNullable(latest);
    latest = null;
    return taken;
  }

  @Override
  public Handle newHandle() {
    return new PeekingHandle((ExtendedHandle) usual.newHandle());
  }

  private void discard() {
    take().ifPresent(PassedFile::close);
  }

  private boolean isPeeking() {
    return wanted || !hasRead;
  }

  private final class PeekingHandle extends DelegatingHandle implements ExtendedHandle {
    private final ExtendedHandle plain;

    PeekingHandle(ExtendedHandle plain) {
      super(plain);
      this.plain = plain;
    }

    @Override
    public ByteBuf allocate(ByteBufAllocator buffers) {
      if (!isPeeking()) {
        return plain.allocate(buffers);
      }
      SocketPeek peek = SocketPeek.of(channel.fd().intValue());
      if (!peek.files().isEmpty()) {
        discard();
      }
      if (peek.files().size() == 1) {
        latest = peek.files().get(0);
      } else {
        peek.files().forEach(PassedFile::close);
      }
      hasRead |= peek.bytes() > 0;
      int size = Math.max(1, peek.bytes());
      return buffers.ioBuffer(size, size);
    }

    @Override
    public boolean continueReading() {
      return !isPeeking() && plain.continueReading();
    }

    /** One read for each wake-up: a second could take bytes that came after an empty peek. */
    @Override
    public boolean continueReading(UncheckedBooleanSupplier maybeMore) {
      return !isPeeking() && plain.continueReading(maybeMore);
    }
  }
}
