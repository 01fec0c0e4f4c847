package dev.sigscan.internal.load.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.signature.HashAlgorithm;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Checks that a container is whole and, unless it is a .cud, that the keys' owner made it. */
record CvdVerifier(CvdKind kind, CvdHeader header, SigningKeys keys) {
  private static final String SIGNATURE_LINE = "\nDSIG:";

  /** Checks everything after a .cvd's header against that header. */
  void checkBody(InputStream body) throws IOException {
    MessageDigest digest = HashAlgorithm.MD5.newDigest();
    body.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
    byte[] md5 = digest.digest();
    if (!HexFormat.of().formatHex(md5).equalsIgnoreCase(header.md5())) {
      throw new IOException("its MD5 is not the one in its header");
    } else if (!DigitalSignatures.signsMd5(keys.header(), header.signature(), md5)) {
      throw new IOException("its digital signature is not valid");
    }
  }

  /**
   * Checks the members against the manifest: a header line, then {@code name:size:SHA-256} lines.
   *
   * @param found the SHA-256 of each member, in hexadecimal
   */
  void checkMembers(String manifest, Map<String, String> found) throws IOException {
    Map<String, String> listed = listedIn(signedPart(manifest));
    for (Map.Entry<String, String> member : listed.entrySet()) {
      String sha256 = found.get(member.getKey());
      if (sha256 == null) {
        throw new IOException(member.getKey() + " is missing");
      } else if (!sha256.equalsIgnoreCase(member.getValue())) {
        throw new IOException(member.getKey() + " does not have the SHA-256 in the .info");
      }
    }
    for (String name : found.keySet()) {
      if (!listed.containsKey(name) && SignatureFormats.isSource(name)) {
        throw new IOException(name + " is not listed in the .info");
      }
    }
  }

  private String signedPart(String manifest) throws IOException {
    int end = manifest.indexOf(SIGNATURE_LINE);
    String part = end < 0 ? manifest : manifest.substring(0, end + 1);
    if (kind != CvdKind.CUD) {
      String signature = end < 0 ? "" : manifest.substring(end + SIGNATURE_LINE.length()).trim();
      byte[] sha256 = HashAlgorithm.SHA256.newDigest().digest(part.getBytes(ISO_8859_1));
      if (!DigitalSignatures.signsSha256(keys.manifest(), signature, sha256)) {
        throw new IOException("the digital signature of its .info is not valid");
      }
    }
    return part;
  }

  private Map<String, String> listedIn(String manifest) throws IOException {
    List<String> lines = manifest.lines().filter(line -> !line.isBlank()).toList();
    // No signature covers the outer header, whose version decides between a .cvd and a .cld.
    CvdHeader inner = CvdHeader.parse(lines.isEmpty() ? "" : lines.get(0));
    if (inner.version() != header.version() || !inner.built().equals(header.built())) {
      throw new IOException("its header and its .info differ in version or build time");
    }
    Map<String, String> listed = new HashMap<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] fields = line.trim().split(":", -1);
      if (fields.length != 3) {
        throw new IOException("its .info has a line that is not name:size:SHA-256");
      }
      listed.put(fields[0], fields[2]);
    }
    return listed;
  }
}
