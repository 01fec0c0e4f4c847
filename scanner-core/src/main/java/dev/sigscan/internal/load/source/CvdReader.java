package dev.sigscan.internal.load.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.signature.HashAlgorithm;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** Streams the members of one container: a header, then a tar archive that may be gzipped. */
public final class CvdReader {
  private static final int MAX_MEMBERS = 100_000;
  private static final int MAX_MANIFEST_BYTES = 16 << 20;
  private static final int BUFFER_BYTES = 1 << 16;

  private final Members members;
  private final Map<String, String> digests = new HashMap<>();
  private @Nullable String manifest;

  /** Takes each member that may hold signatures. */
  public interface Members {
    /** Leaves the stream open. */
    void read(String name, InputStream in) throws IOException;
  }

  private CvdReader(Members members) {
    this.members = members;
  }

  /**
   * A .cvd is verified before any member is handed over. The other kinds can be verified only as
   * they are read, so the caller must discard what it was handed if this throws.
   */
  public static CvdHeader read(
      SeekableByteChannel file, CvdKind kind, SigningKeys keys, Members members)
      throws IOException {
    InputStream in = Channels.newInputStream(file);
    CvdHeader header = CvdHeader.read(in);
    CvdVerifier verifier = new CvdVerifier(kind, header, keys);
    if (kind == CvdKind.CVD) {
      verifier.checkBody(in);
      file.position(CvdHeader.BYTES);
    }
    CvdReader reader = new CvdReader(members);
    try (InputStream archive = decompressed(in)) {
      reader.readArchive(archive);
    } catch (EOFException e) {
      throw new IOException("it is cut short", e);
    }
    if (reader.manifest == null) {
      throw new IOException("it has no .info member");
    }
    verifier.checkMembers(reader.manifest, reader.digests);
    return header;
  }

  private static InputStream decompressed(InputStream body) throws IOException {
    InputStream in = new BufferedInputStream(body, BUFFER_BYTES);
    in.mark(2);
    int magic = in.read() | (in.read() << 8);
    in.reset();
    return magic == GZIPInputStream.GZIP_MAGIC ? new GZIPInputStream(in, BUFFER_BYTES) : in;
  }

  private void readArchive(InputStream archive) throws IOException {
    TarArchiveInputStream tar = new TarArchiveInputStream(archive, ISO_8859_1.name());
    for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
      if (entry.isSparse()) {
        throw new IOException(entry.getName() + " is a sparse file");
      } else if (!entry.isDirectory()) {
        readMember(entry.getName(), tar);
      }
    }
    // The checksum of gzip lies beyond the archive's end.
    archive.transferTo(OutputStream.nullOutputStream());
  }

  private void readMember(String name, InputStream content) throws IOException {
    if (digests.containsKey(name)) {
      throw new IOException("it holds " + name + " twice");
    } else if (digests.size() == MAX_MEMBERS) {
      throw new IOException("it has more than " + MAX_MEMBERS + " members");
    }
    MessageDigest digest = HashAlgorithm.SHA256.newDigest();
    InputStream in = new DigestInputStream(content, digest);
    String ending = SignatureFormats.ending(name);
    if (ending.equals("info")) {
      readManifest(in);
    } else if (!ending.equals("cfg") && !name.equals("COPYING")) {
      members.read(name, in);
    }
    in.transferTo(OutputStream.nullOutputStream());
    digests.put(name, HexFormat.of().formatHex(digest.digest()));
  }

  private void readManifest(InputStream in) throws IOException {
    if (manifest != null) {
      throw new IOException("it has more than one .info member");
    }
    manifest = new String(in.readNBytes(MAX_MANIFEST_BYTES), ISO_8859_1);
    if (in.read() >= 0) {
      throw new IOException("its .info is over " + MAX_MANIFEST_BYTES + " bytes");
    }
  }
}
