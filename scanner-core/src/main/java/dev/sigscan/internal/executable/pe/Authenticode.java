package dev.sigscan.internal.executable.pe;

import dev.sigscan.internal.executable.binary.BrokenHeaderException;
import dev.sigscan.internal.executable.binary.PagedContent;
import dev.sigscan.internal.executable.binary.Struct;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Finds the signers in the certificate table of a PE file, those of nested signatures too. */
final class Authenticode {
  private static final int MAX_SIGNATURES = 16;
  private static final int MAX_ENTRIES = 256;
  private static final long REVISION_2_SIGNED_DATA = 0x00020200;
  private static final int CERTIFICATES_TAG = 0xa0;
  private static final int UNSIGNED_ATTRIBUTES_TAG = 0xa1;
  private static final String NESTED_SIGNATURE = "1.3.6.1.4.1.311.2.4.1";

  private final List<SignerCertificate> signers = new ArrayList<>();
  private int signaturesLeft = MAX_SIGNATURES;

  private Authenticode() {}

  static List<SignerCertificate> signers(PagedContent content, YaraPeView.Extent table)
      throws IOException {
    if (table.start() == 0 || !content.holds(table.start(), table.size())) {
      return List.of();
    }
    Authenticode found = new Authenticode();
    DerValue.Reader reader = new DerValue.Reader(content);
    long at = table.start();
    try {
      for (int i = 0; i < MAX_ENTRIES; i++) {
        Struct entry = Struct.read(content, at, 8);
        long end = at + entry.u32(0);
        if (entry.u32(0) <= 8 || end > table.start() + table.size()) {
          break;
        }
        if (entry.u32(4) == REVISION_2_SIGNED_DATA) {
          found.addSignature(reader.read(at + 8, end));
        }
        at = (end + 7) & ~7L;
      }
    } catch (BrokenHeaderException e) {
      // The signers before the damage still count.
    }
    return found.signers;
  }

  private void addSignature(DerValue contentInfo) throws IOException, BrokenHeaderException {
    if (signaturesLeft-- <= 0) {
      return;
    }
    DerValue signedData = contentInfo.child(1).child(0);
    DerValue certificates = signedData.child(3);
    if (certificates.tag() != CERTIFICATES_TAG) {
      return;
    }
    List<DerValue> parts = signedData.children();
    DerValue signerInfos = parts.get(parts.size() - 1);
    for (DerValue signerInfo : signerInfos.children()) {
      addSigner(signerInfo.child(1), certificates);
    }
    for (DerValue part : signerInfos.child(0).children()) {
      if (part.tag() == UNSIGNED_ATTRIBUTES_TAG) {
        addNested(part);
      }
    }
  }

  private void addSigner(DerValue issuerAndSerial, DerValue certificates)
      throws IOException, BrokenHeaderException {
    String issuer = SignerCertificate.name(issuerAndSerial.child(0));
    String serial = SignerCertificate.serial(issuerAndSerial.child(1));
    for (DerValue certificate : certificates.children()) {
      SignerCertificate candidate = SignerCertificate.of(certificate);
      if (Objects.equals(candidate.serial(), serial)
          && candidate.issuer().equalsIgnoreCase(issuer)) {
        if (signers.size() < MAX_SIGNATURES) {
          signers.add(candidate);
        }
        return;
      }
    }
  }

  private void addNested(DerValue attributes) throws IOException, BrokenHeaderException {
    for (DerValue attribute : attributes.children()) {
      if (attribute.child(0).oid().equals(NESTED_SIGNATURE)) {
        for (DerValue signature : attribute.child(1).children()) {
          addSignature(signature);
        }
      }
    }
  }
}
