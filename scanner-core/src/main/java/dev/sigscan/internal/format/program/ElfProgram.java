package dev.sigscan.internal.format.program;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.HeaderProbe;
import dev.sigscan.internal.format.Magic;
import java.io.IOException;

/** Linux and Unix programs. */
public final class ElfProgram extends ProgramFormat {
  public ElfProgram() {
    super("ELF", FileType.ELF, Magic.text("\177ELF"));
  }

  @Override
  public long confirm(Content whole, long start) throws IOException {
    HeaderProbe header = HeaderProbe.at(whole, start);
    int wordSize = header.byteAt(4);
    return (wordSize == 1 || wordSize == 2) && header.byteAt(6) == 1 ? start : CHANCE;
  }
}
