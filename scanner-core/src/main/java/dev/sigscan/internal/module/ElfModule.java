package dev.sigscan.internal.module;

import dev.sigscan.internal.executable.ElfImage;
import dev.sigscan.internal.executable.ElfImage.Column;
import dev.sigscan.internal.executable.ElfImage.Row;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code elf} module. */
final class ElfModule {
  private static final int SYMTAB = 2;
  private static final int DYNSYM = 11;

  private static final Schema<Row> SECTION =
      columns(
              Map.of(
                  "type",
                  Column.SECTION_TYPE,
                  "flags",
                  Column.SECTION_FLAGS,
                  "address",
                  Column.SECTION_ADDRESS,
                  "size",
                  Column.SECTION_SIZE,
                  "offset",
                  Column.SECTION_OFFSET))
          .string("name", Row::name);

  private static final Schema<Row> SEGMENT =
      columns(
          Map.of(
              "type",
              Column.SEGMENT_TYPE,
              "flags",
              Column.SEGMENT_FLAGS,
              "offset",
              Column.SEGMENT_OFFSET,
              "virtual_address",
              Column.SEGMENT_ADDRESS,
              "physical_address",
              Column.SEGMENT_PHYSICAL_ADDRESS,
              "file_size",
              Column.SEGMENT_FILE_SIZE,
              "memory_size",
              Column.SEGMENT_MEMORY_SIZE,
              "alignment",
              Column.SEGMENT_ALIGNMENT));

  private static final Schema<Row> DYNAMIC =
      columns(Map.of("type", Column.DYNAMIC_TAG, "val", Column.DYNAMIC_VALUE));

  private static final Schema<Row> SYMBOL =
      columns(
              Map.of(
                  "value",
                  Column.SYMBOL_VALUE,
                  "size",
                  Column.SYMBOL_SIZE,
                  "shndx",
                  Column.SYMBOL_SECTION))
          .string("name", Row::name)
          .integer("type", row -> row.get(Column.SYMBOL_INFO) & 0xf)
          .integer("bind", row -> row.get(Column.SYMBOL_INFO) >> 4);

  static final Schema<ElfImage> SCHEMA =
      new Schema<ElfImage>()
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
          .constants(
              "ET_",
              """
            NONE=0 REL=1 EXEC=2 DYN=3 CORE=4
            """)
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
          .constants(
              "SHF_",
              """
            WRITE=1 ALLOC=2 EXECINSTR=4
            """)
          .constants(
              "PT_",
              """
            NULL=0 LOAD=1 DYNAMIC=2 INTERP=3 NOTE=4 SHLIB=5 PHDR=6 TLS=7 GNU_EH_FRAME=6474e550
            GNU_STACK=6474e551
            """)
          .constants(
              "PF_",
              """
            X=1 W=2 R=4
            """)
          .constants(
              "DT_",
              """
            NULL=0 NEEDED=1 PLTRELSZ=2 PLTGOT=3 HASH=4 STRTAB=5 SYMTAB=6 RELA=7 RELASZ=8 RELAENT=9
            STRSZ=a SYMENT=b INIT=c FINI=d SONAME=e RPATH=f SYMBOLIC=10 REL=11 RELSZ=12 RELENT=13
            PLTREL=14 DEBUG=15 TEXTREL=16 JMPREL=17 BIND_NOW=18 INIT_ARRAY=19 FINI_ARRAY=1a
            INIT_ARRAYSZ=1b FINI_ARRAYSZ=1c RUNPATH=1d FLAGS=1e ENCODING=20
            """)
          .constants(
              "STT_",
              """
            NOTYPE=0 OBJECT=1 FUNC=2 SECTION=3 FILE=4 COMMON=5 TLS=6
            """)
          .constants(
              "STB_",
              """
            LOCAL=0 GLOBAL=1 WEAK=2
            """);

  static {
    Map.of(
            "type",
            Column.TYPE,
            "machine",
            Column.MACHINE,
            "number_of_sections",
            Column.SECTION_COUNT,
            "sh_offset",
            Column.SECTIONS_OFFSET,
            "sh_entry_size",
            Column.SECTION_ROW_SIZE,
            "number_of_segments",
            Column.SEGMENT_COUNT,
            "ph_offset",
            Column.SEGMENTS_OFFSET,
            "ph_entry_size",
            Column.SEGMENT_ROW_SIZE)
        .forEach((name, column) -> SCHEMA.integer(name, elf -> elf.header().get(column)));
  }

  private ElfModule() {}

  private static Schema<Row> columns(Map<String, Column> columns) {
    Schema<Row> schema = new Schema<>();
    columns.forEach((name, column) -> schema.integer(name, row -> row.get(column)));
    return schema;
  }

  private static @Nullable Integer size(@Nullable List<Row> rows) {
    return rows == null ? null : rows.size();
  }
}
