package dev.sigscan.internal.format.archive.zip;

import java.io.IOException;
import java.io.OutputStream;

/**
 * An output stream that passes on the manifest of an OpenDocument file, and notes whether it has an
 * {@code encryption-data} element. OpenDocument encrypts members without ZIP's flag, and says so
 * only there.
 */
final class OpenDocumentManifest extends OutputStream {
  static final String NAME = "META-INF/manifest.xml";

  private static final String ELEMENT = "encryption-data";

  private final OutputStream out;
  private final StringBuilder localName = new StringBuilder();
  private boolean inTagName;
  private boolean encrypted;

  OpenDocumentManifest(OutputStream out) {
    this.out = out;
  }

  boolean namesEncryption() {
    return encrypted;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    out.write(bytes, offset, length);
    for (int i = offset; i < offset + length; i++) {
      // Zeros are the other halves of UTF-16.
      if (bytes[i] != 0) {
        see((char) (bytes[i] & 0xff));
      }
    }
  }

  private void see(char next) {
    if (next == '<' || next == ':') {
      inTagName |= next == '<';
      localName.setLength(0);
    } else if (inTagName && (next <= ' ' || next == '>' || next == '/')) {
      encrypted |= ELEMENT.contentEquals(localName);
      inTagName = false;
    } else if (inTagName && localName.length() <= ELEMENT.length()) {
      localName.append(next);
    }
  }
}
