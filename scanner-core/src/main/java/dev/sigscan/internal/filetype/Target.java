package dev.sigscan.internal.filetype;

/** The kinds of content that a ClamAV signature can aim at, in the order of their numbers. */
public enum Target {
  ANY,
  PE,
  OLE2,
  HTML,
  MAIL,
  GRAPHICS,
  ELF,
  TEXT,
  UNUSED,
  MACHO,
  PDF,
  FLASH,
  JAVA,
  INTERNAL,
  OTHER,
  /** YARA's target, which has no number: the bytes of any file or member, but not of a view. */
  RAW;

  /** This target in a set of them. */
  @SuppressWarnings("EnumOrdinal") // The order is the numbering of the signature format.
  public int bit() {
    return 1 << ordinal();
  }
}
