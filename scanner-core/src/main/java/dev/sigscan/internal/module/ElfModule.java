package dev.sigscan.internal.module;

import dev.sigscan.internal.executable.ElfImage;
import dev.sigscan.internal.executable.ElfImage.Column;
import dev.sigscan.internal.executable.ElfImage.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** YARA's {@code elf} module: the header, sections, segments and symbols of an ELF file. */
final class ElfModule {
  private static final int SYMTAB = 2;
  private static final int DYNSYM = 11;

  private static final Schema<Row> SECTION =
      new Schema<Row>()
          .integer("type", column(Column.SECTION_TYPE))
          .integer("flags", column(Column.SECTION_FLAGS))
          .integer("address", column(Column.SECTION_ADDRESS))
          .integer("size", column(Column.SECTION_SIZE))
          .integer("offset", column(Column.SECTION_OFFSET))
          .string("name", Row::name);

  private static final Schema<Row> SEGMENT =
      new Schema<Row>()
          .integer("type", column(Column.SEGMENT_TYPE))
          .integer("flags", column(Column.SEGMENT_FLAGS))
          .integer("offset", column(Column.SEGMENT_OFFSET))
          .integer("virtual_address", column(Column.SEGMENT_ADDRESS))
          .integer("physical_address", column(Column.SEGMENT_PHYSICAL_ADDRESS))
          .integer("file_size", column(Column.SEGMENT_FILE_SIZE))
          .integer("memory_size", column(Column.SEGMENT_MEMORY_SIZE))
          .integer("alignment", column(Column.SEGMENT_ALIGNMENT));

  private static final Schema<Row> DYNAMIC =
      new Schema<Row>()
          .integer("type", column(Column.DYNAMIC_TAG))
          .integer("val", column(Column.DYNAMIC_VALUE));

  private static final Schema<Row> SYMBOL =
      new Schema<Row>()
          .integer("value", column(Column.SYMBOL_VALUE))
          .integer("size", column(Column.SYMBOL_SIZE))
          .integer("shndx", column(Column.SYMBOL_SECTION))
          .string("name", Row::name)
          .integer("type", row -> row.get(Column.SYMBOL_INFO) & 0xf)
          .integer("bind", row -> row.get(Column.SYMBOL_INFO) >> 4);

  static final Schema<ElfImage> SCHEMA =
      new Schema<ElfImage>()
          .integer("type", header(Column.TYPE))
          .integer("machine", header(Column.MACHINE))
          .integer("number_of_sections", header(Column.SECTION_COUNT))
          .integer("sh_offset", header(Column.SECTIONS_OFFSET))
          .integer("sh_entry_size", header(Column.SECTION_ROW_SIZE))
          .integer("number_of_segments", header(Column.SEGMENT_COUNT))
          .integer("ph_offset", header(Column.SEGMENTS_OFFSET))
          .integer("ph_entry_size", header(Column.SEGMENT_ROW_SIZE))
          .integer(
              "entry_point", elf -> elf.header().get(Column.ENTRY) == 0 ? null : elf.entryOffset())
          .table("sections", SECTION, ElfImage::sections)
          .table("segments", SEGMENT, ElfImage::segments)
          .table("dynamic", DYNAMIC, ElfImage::dynamic)
          .integer("dynamic_section_entries", elf -> size(elf.dynamic()))
          .table("symtab", SYMBOL, elf -> elf.symbols(SYMTAB))
          .integer("symtab_entries", elf -> size(elf.symbols(SYMTAB)))
          .table("dynsym", SYMBOL, elf -> elf.symbols(DYNSYM))
          .integer("dynsym_entries", elf -> size(elf.symbols(DYNSYM)))
          .constants("ET_", "NONE=0 REL=1 EXEC=2 DYN=3 CORE=4")
          .constants(
              "EM_",
              """
            NONE=0 M32=1 SPARC=2 386=3 68K=4 88K=5 860=7 MIPS=8 MIPS_RS3_LE=a PPC=14 PPC64=15
            ARM=28 X86_64=3e AARCH64=b7
            """)
          .constants(
              "SHT_",
              """
            NULL=0 PROGBITS=1 SYMTAB=2 STRTAB=3 RELA=4 HASH=5 DYNAMIC=6 NOTE=7 NOBITS=8 REL=9
            SHLIB=a DYNSYM=b
            """)
          .constants("SHF_", "WRITE=1 ALLOC=2 EXECINSTR=4")
          .constants(
              "PT_",
              """
            NULL=0 LOAD=1 DYNAMIC=2 INTERP=3 NOTE=4 SHLIB=5 PHDR=6 TLS=7 GNU_EH_FRAME=6474e550
            GNU_STACK=6474e551
            """)
          .constants("PF_", "X=1 W=2 R=4")
          .constants(
              "DT_",
              """
            NULL=0 NEEDED=1 PLTRELSZ=2 PLTGOT=3 HASH=4 STRTAB=5 SYMTAB=6 RELA=7 RELASZ=8 RELAENT=9
            STRSZ=a SYMENT=b INIT=c FINI=d SONAME=e RPATH=f SYMBOLIC=10 REL=11 RELSZ=12 RELENT=13
            PLTREL=14 DEBUG=15 TEXTREL=16 JMPREL=17 BIND_NOW=18 INIT_ARRAY=19 FINI_ARRAY=1a
            INIT_ARRAYSZ=1b FINI_ARRAYSZ=1c RUNPATH=1d FLAGS=1e ENCODING=20
            """)
          .constants("STT_", "NOTYPE=0 OBJECT=1 FUNC=2 SECTION=3 FILE=4 COMMON=5 TLS=6")
          .constants("STB_", "LOCAL=0 GLOBAL=1 WEAK=2");

  private ElfModule() {}

  private static Schema.Getter<Row, Number> column(Column column) {
    return row -> row.get(column);
  }

  private static Schema.Getter<ElfImage, Number> header(Column column) {
    return elf -> elf.header().get(column);
  }

  private static @Nullable Integer size(@Nullable List<Row> rows) {
    return rows == null ? null : rows.size();
  }
}
