package dev.sigscan.internal.signature;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.regex.PcreExpression;
import dev.sigscan.internal.regex.RegexMatcher;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A signature on what a container says of a member.
 *
 * @param container {@link FileType#ANY} for any
 * @param memberName null for any
 * @param encrypted 1 for yes and 0 for no
 * @param position the member's place in the container, from 1
 */
public record MemberRule(
    String name,
    FileType container,
    Range containerSize,
    @Nullable PcreExpression memberName,
    Range packedSize,
    Range size,
    Range encrypted,
    Range position,
    OptionalLong crc)
    implements Signature {
  private static final long NANOS_PER_NAME = TimeUnit.SECONDS.toNanos(1);

  /** One member, as its container describes it. */
  public record Metadata(
      FileType container,
      long containerSize,
      String name,
      long packedSize,
      long size,
      boolean encrypted,
      long position,
      long crc) {}

  public boolean matches(Metadata member) throws IOException {
    boolean zipInDisguise =
        container == FileType.ZIP && member.container().name().startsWith("OOXML");
    return (container == FileType.ANY || container == member.container() || zipInDisguise)
        && containerSize.contains(member.containerSize())
        && packedSize.contains(member.packedSize())
        && size.contains(member.size())
        && encrypted.contains(member.encrypted() ? 1 : 0)
        && position.contains(member.position())
        && (crc.isEmpty() || crc.getAsLong() == member.crc())
        && matchesName(member.name().getBytes(UTF_8));
  }

  private boolean matchesName(byte[] text) throws IOException {
    return memberName == null
        || new RegexMatcher(
                    memberName,
                    text,
                    0,
                    text.length,
                    true,
                    true,
                    System.nanoTime() + NANOS_PER_NAME)
                .find(0, text.length)
            >= 0;
  }
}
