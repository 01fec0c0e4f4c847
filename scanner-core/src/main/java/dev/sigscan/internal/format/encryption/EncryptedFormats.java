package dev.sigscan.internal.format.encryption;

import static dev.sigscan.internal.format.Magic.hex;
import static dev.sigscan.internal.format.Magic.text;

import dev.sigscan.internal.format.Format;
import java.util.List;

/** The table of formats whose files are always encrypted, and so are reported as not scanned. */
public final class EncryptedFormats {
  public static final List<Format> ALL =
      List.of(
          // Files from AES Crypt.
          new EncryptedFormat("AES Crypt", text("AES\2\0\0"), text("AES\3\0\0")),
          // Files from age.
          new EncryptedFormat("age", text("age-encryption.org/v1\n-> ")),
          // Files from AxCrypt.
          new EncryptedFormat("AxCrypt", hex("c0b9072e4f93f146a015792ca1d9e821")),
          // BitLocker volumes.
          new EncryptedFormat("BitLocker", text("-FVE-FS-").at(3))
              .where(file -> file.byteAt(0) == 0xeb),
          // Apple disk images with a password. The first sector is header.
          new EncryptedFormat("Apple disk image encryption", text("encrcdsa\0\0\0\2"))
              .where(file -> file.size() > 512),
          // KeePass databases, whose entries can have attachments.
          new EncryptedFormat("KeePass", hex("03d9a29a65fb4bb5"), hex("03d9a29a67fb4bb5")),
          // LUKS volumes. The first 4 KiB are header.
          new EncryptedFormat("LUKS", text("LUKS\272\276\0\1"), text("LUKS\272\276\0\2"))
              .where(file -> file.size() > 4096),
          // Files from "openssl enc" with a password. With a raw key there is no magic. Salt and
          // ciphertext are random, so a text that starts with the word is something else.
          new EncryptedFormat("OpenSSL", text("Salted__"))
              .where(
                  file ->
                      file.size() > 16
                          && file.text(8, 64).chars().anyMatch(c -> c > '~' || c < '\t')),
          // Mail under Microsoft's rights management.
          new EncryptedFormat("Microsoft rights management", hex("76e80460c411e386")),
          // Files that Vim has saved with a key.
          new EncryptedFormat("Vim", text("VimCrypt~0")).where(file -> file.has(11, "!")));

  private EncryptedFormats() {}
}
