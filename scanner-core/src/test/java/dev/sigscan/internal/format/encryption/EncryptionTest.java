package dev.sigscan.internal.format.encryption;

import static dev.sigscan.internal.Scans.MARKER;
import static dev.sigscan.internal.Scans.bytes;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import dev.sigscan.internal.Peers;
import dev.sigscan.internal.Scans;
import dev.sigscan.internal.format.Layout;
import dev.sigscan.internal.format.Workbench;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EncryptionTest {
  private static final String GPG =
      "gpg --homedir \"$PWD\" --batch --pinentry-mode loopback --s2k-count 1024 ";

  /** Shared, since it holds the keys. */
  @TempDir static Path folder;

  @AfterAll
  static void stopTheAgent() throws Exception {
    if (Files.exists(folder.resolve("pubring.kbx"))) {
      Peers.run(folder, "gpgconf", "--homedir", folder.toString(), "--kill", "all");
    }
  }

  private static byte[] gpg(String arguments) throws Exception {
    if (!Files.exists(folder.resolve("pubring.kbx"))) {
      String generate = GPG + "--passphrase '' --quick-gen-key ";
      Workbench.write(
          folder, generate + "curve future-default; " + generate + "rsa rsa1024 encr; touch out");
    }
    return Workbench.write(folder, GPG + "-o out " + arguments);
  }

  private static byte[] openssl(String arguments) throws Exception {
    if (!Files.exists(folder.resolve("me.pem"))) {
      Workbench.write(
          folder,
          "openssl req -x509 -newkey rsa:1024 -nodes -subj /CN=me -keyout key -out out;"
              + " cat key out > me.pem");
    }
    return Workbench.write(folder, "openssl " + arguments + " >out");
  }

  private static String text(byte[] file) {
    return new String(file, US_ASCII);
  }

  private static List<String> scan(byte[] file) {
    return Scans.unpacked(folder, file);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--passphrase x -c",
        "--passphrase x --s2k-mode 0 -c",
        "--passphrase x --s2k-mode 1 --rfc2440 --cipher-algo CAST5 -c",
        "--passphrase x -r rsa -e -c",
        "-r rsa -e",
        "-R curve -r rsa -z0 -se"
      })
  void anEncryptedOpenPgpMessageIsNotClean(String options) throws Exception {
    byte[] message = gpg(options + " tree/note");
    assertThat(scan(message)).containsExactly("encrypted");
    assertThat(scan(Arrays.copyOf(message, message.length - 9))).containsExactly("encrypted");
    assertThat(scan(Arrays.copyOf(message, message.length + 9))).containsExactly("encrypted");
  }

  @Test
  void armourIsTakenOffWhereverItStands() throws Exception {
    Files.writeString(folder.resolve("short"), MARKER);
    String encrypted = text(gpg("--passphrase x --emit-version --comment Hello -ac short"));
    String signed = text(gpg("--armor --sign tree/note"));
    for (String lead : List.of("", "Dear all,\n\n", "From: a\nTo: b\nSubject: c\n\n")) {
      assertThat(scan(bytes(lead + encrypted))).singleElement(STRING).startsWith("encrypted");
      assertThat(scan(bytes(lead + signed))).singleElement(STRING).matches("hit .*note");
    }
    assertThat(scan(gpg("--clear-sign tree/note"))).containsExactly("hit");
  }

  @Test
  void base64IsTakenOffTheOtherKindsToo() throws Exception {
    for (byte[] file :
        List.of(
            openssl("enc -aes-256-cbc -pbkdf2 -k x -a -in tree/note"),
            openssl("cms -encrypt -aes128 -in tree/note -outform PEM me.pem"),
            Workbench.write(folder, "age-keygen -o a.key; age -e -a -i a.key -o out tree/note"))) {
      assertThat(scan(file)).singleElement(STRING).startsWith("encrypted");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"zip", "zlib", "bzip2", "none"})
  void aSignedOrCompressedOpenPgpMessageIsOpened(String compression) throws Exception {
    for (String action : List.of(" --store ", " --sign ")) {
      String options = "--compress-algo " + compression + action;
      assertThat(scan(gpg(options + "tree/note")))
          .contains("hit note")
          .allMatch(line -> line.startsWith("hit"));
      // From a pipe the length is not known, so the data comes in pieces.
      assertThat(scan(gpg(options + "<tree/note; true")))
          .contains("hit data")
          .allMatch(line -> line.startsWith("hit"));
    }
  }

  @Test
  void anOpenPgpMessageThatIsCutShortIsDamaged() throws Exception {
    byte[] message = gpg("-z0 --sign tree/note");
    assertThat(scan(Arrays.copyOf(message, 2000))).contains("hit note", "damaged note");
  }

  @Test
  void openPgpCompressedTwiceIsNotClean() throws Exception {
    Files.write(folder.resolve("once"), gpg("--store tree/note"));
    assertThat(scan(gpg("--no-literal --store once"))).contains("unsupported");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--export", "--export-secret-keys", "--detach-sign tree/note"})
  void openPgpKeysAndSignaturesAreClean(String arguments) throws Exception {
    byte[] file = gpg(arguments);
    assertThat(scan(file)).isEmpty();
    // What follows may look like a packet of encrypted data, as an armour's checksum can.
    assertThat(scan(Layout.patch(Arrays.copyOf(file, file.length + 3), file.length + ":d20101")))
        .isEmpty();
    assertThat(scan(gpg("--armor " + arguments))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "enc -aes-256-cbc -pbkdf2 -k x -in tree/note",
        "cms -encrypt -aes128 -in tree/note -outform DER me.pem",
        "cms -encrypt -aes128 -stream -in tree/note -outform DER me.pem",
        "cms -encrypt -aes-128-gcm -in tree/note -outform DER me.pem",
        "cms -EncryptedData_encrypt -aes128 -secretkey 000102030405060708090a0b0c0d0e0f"
            + " -in tree/note -outform DER"
      })
  void whatOpenSslEncryptsIsNotClean(String arguments) throws Exception {
    assertThat(scan(openssl(arguments))).containsExactly("encrypted");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-sign -nodetach -signer me.pem", "-data_create", "-digest_create"})
  void whatCmsWrapsIsOpened(String action) throws Exception {
    // Streaming cuts the content every 4096 bytes, and so the marker in two.
    Files.writeString(folder.resolve("long"), " ".repeat(4090) + MARKER);
    String command = "cms " + action + " -binary -in long -outform DER";
    assertThat(scan(openssl(command))).containsExactly("hit", "hit content");
    byte[] streamed = openssl(command + " -stream");
    assertThat(scan(streamed)).containsExactly("hit content");
    assertThat(scan(Arrays.copyOf(streamed, 3000))).containsExactly("damaged content");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cms -sign -signer me.pem -in tree/note",
        "crl2pkcs7 -nocrl -certfile me.pem",
        "x509 -in me.pem",
        "pkcs8 -topk8 -passout pass:x -in me.pem"
      })
  void certificatesKeysAndDetachedSignaturesAreClean(String arguments) throws Exception {
    assertThat(scan(openssl(arguments + " -outform DER"))).isEmpty();
    assertThat(scan(openssl(arguments + " -outform PEM"))).isEmpty();
  }

  @Test
  void compressedCmsIsOpened() throws Exception {
    // As in RFC 3274, with indefinite lengths. Debian's OpenSSL cannot write it.
    ByteArrayOutputStream zlib = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(zlib)) {
      out.write(bytes(MARKER.repeat(9)));
    }
    byte[] message =
        Layout.of(
            "200 0:3080060b2a864886f70d0109100109a0803080020100300d060b2a864886f70d0109100308"
                + "308006092a864886f70d010701a08004%02x%s"
                    .formatted(zlib.size(), HexFormat.of().formatHex(zlib.toByteArray())));
    assertThat(scan(message)).containsExactly("hit content");
  }

  @Test
  void aKeyStoreIsClean() throws Exception {
    assertThat(scan(openssl("pkcs12 -export -passout pass:x -in me.pem"))).isEmpty();
  }

  @Test
  void whatAgeEncryptsIsNotClean() throws Exception {
    String command = "age-keygen -o age.key; age -e -i age.key -o out tree/note";
    assertThat(scan(Workbench.write(folder, command))).containsExactly("encrypted");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "99 0:'AES' 3:02000018 7:'CREATED_BY'",
        "99 0:c0b9072e4f93f146a015792ca1d9e821",
        "99 0:eb5890 3:'-FVE-FS-'",
        "999 0:'encrcdsa' 11:02",
        "99 0:03d9a29a67fb4bb5",
        "9999 0:'LUKS' 4:babe0002",
        "99 0:a60000005e",
        "99 0:76e80460c411e386",
        "99 0:'VimCrypt~03!'"
      })
  void otherEncryptedFilesAreNotClean(String layout) {
    assertThat(scan(Layout.of(layout))).containsExactly("encrypted");
  }

  @Test
  void aTextAboutEncryptionIsClean() {
    assertThat(scan(bytes("Salted__ starts the files of openssl enc.\n"))).isEmpty();
    assertThat(scan(bytes("-----BEGIN PGP MESSAGE-----\n...\n-----END PGP MESSAGE-----\n")))
        .isEmpty();
  }
}
