package dev.sigscan.internal.format.program;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Magic;
import dev.sigscan.internal.format.io.BinaryFields;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** Windows programs. */
public final class PeProgram extends ProgramFormat {
  private static final int LONGEST_DOS_STUB = 1024;

  public PeProgram() {
    super("PE", FileType.MSEXE, Magic.text("MZ"));
  }

  @Override
  public List<Magic> landmarks() {
    return List.of(Magic.text("PE\0\0"));
  }

  /** Looks back for the DOS header that points here. */
  @Override
  public long confirm(Content whole, long peHeader) throws IOException {
    long from = Math.max(0, peHeader - LONGEST_DOS_STUB);
    ByteBuffer before = BinaryFields.read(whole, from, (int) (peHeader - from));
    for (int start = before.limit() - 64; start >= 0; start--) {
      if (before.getShort(start) == 0x5a4d && before.getInt(start + 60) == before.limit() - start) {
        return from + start;
      }
    }
    return CHANCE;
  }
}
