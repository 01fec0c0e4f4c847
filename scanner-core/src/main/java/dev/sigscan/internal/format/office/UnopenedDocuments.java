package dev.sigscan.internal.format.office;

import static dev.sigscan.internal.format.Magic.hex;
import static dev.sigscan.internal.format.Magic.text;
import static dev.sigscan.internal.format.UnopenedFormat.isBetween;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.format.Format;
import dev.sigscan.internal.format.UnopenedFormat;
import java.util.List;

/** The table of documents and mail stores that are recognised but have no reader. */
public final class UnopenedDocuments {
  public static final List<Format> ALL =
      List.of(
          // Compiled HTML help.
          new UnopenedFormat("CHM", FileType.MSCHM, text("ITSF"))
              .where(file -> isBetween(file.little(4, 4), 1, 255) && file.little(8, 4) < 4096),
          // Outlook Express's mail folders. The header has a fixed size.
          new UnopenedFormat("DBX", hex("cfad12fec5fd746f")).where(file -> file.size() > 9404),
          // Documents of Hangul Word Processor 3. The text follows the settings and a summary,
          // whose sizes are fixed.
          new UnopenedFormat("HWP 3", FileType.HWP3, text("HWP Document File V3.00 \032\1\2\3\4\5"))
              .where(file -> file.size() > 1166),
          // Microsoft Help 2, and Microsoft Reader's books.
          new UnopenedFormat("HXS", text("ITOLITLS\1\0\0\0")),
          // OneNote sections. The magic alone is a GUID, which other files name too.
          new UnopenedFormat("OneNote", FileType.ONENOTE, hex("e4525c7b8cd8a74daeb15378d02996d3"))
              .where(file -> file.size() > 512),
          // Outlook's mail stores, PST and OST.
          new UnopenedFormat("PST", text("!BDN"))
              .where(
                  file ->
                      (file.has(8, "SM") || file.has(8, "SO"))
                          && isBetween(file.little(10, 2), 14, 255)));

  private UnopenedDocuments() {}
}
