package dev.sigscan.internal.format.office;

import static dev.sigscan.internal.Scans.bytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.DeflaterInputStream;
import org.apache.poi.poifs.filesystem.DirectoryEntry;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;

/** Builds Office files and their parts. Bytes are written as text, one character each. */
public final class OfficeFiles {
  private OfficeFiles() {}

  public static String deflated(String text) throws IOException {
    return new String(
        new DeflaterInputStream(new ByteArrayInputStream(bytes(text))).readAllBytes(), ISO_8859_1);
  }

  public static String little(long value, int length) {
    return new String(
        ByteBuffer.allocate(8).putLong(Long.reverseBytes(value)).array(), 0, length, ISO_8859_1);
  }

  /** The record of a compressed EMF picture. */
  public static String metafile(String picture) throws IOException {
    String data = deflated(picture);
    String body =
        "u".repeat(16)
            + little(picture.length(), 4)
            + "\0".repeat(24)
            + little(data.length(), 4)
            + "\0\376"
            + data;
    return little(0xf01a3d40L, 4) + little(body.length(), 4) + body;
  }

  /** A compound file that POI writes. A path has at most one storage. */
  public static byte[] ole(String... pathsAndData) throws IOException {
    try (POIFSFileSystem files = new POIFSFileSystem()) {
      for (int i = 0; i < pathsAndData.length; i += 2) {
        String[] names = pathsAndData[i].split("/", -1);
        DirectoryEntry storage = files.getRoot();
        if (names.length > 1) {
          storage =
              storage.hasEntry(names[0])
                  ? (DirectoryEntry) storage.getEntry(names[0])
                  : storage.createDirectory(names[0]);
        }
        storage.createDocument(
            names[names.length - 1], new ByteArrayInputStream(bytes(pathsAndData[i + 1])));
      }
      return written(files);
    }
  }

  public static byte[] written(POIFSFileSystem files) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    files.writeFilesystem(out);
    return out.toByteArray();
  }
}
