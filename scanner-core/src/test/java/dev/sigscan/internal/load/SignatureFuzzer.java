package dev.sigscan.internal.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sigscan.internal.Scans;
import dev.sigscan.internal.format.ContainerFuzzer;
import dev.sigscan.internal.fuzz.Seeds;
import dev.sigscan.internal.load.source.CvdKind;
import dev.sigscan.internal.load.source.CvdReader;
import dev.sigscan.internal.load.source.SignatureFormats;
import dev.sigscan.internal.load.source.SigningKeys;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/**
 * ClamAV's formats, its containers, and YAML. An input is a file's ending, a space and its bytes.
 */
public final class SignatureFuzzer {
  private SignatureFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    String[] parts = new String(input, ISO_8859_1).split(" ", 2);
    String name = "a." + parts[0];
    if (parts.length < 2 || SignatureFormats.isYara(name)) {
      return;
    }
    byte[] bytes = Scans.bytes(parts[1]);
    CvdKind kind = CvdKind.of(name);
    if (kind == null) {
      SignatureTrial.run(name, new ByteArrayInputStream(bytes));
      return;
    }
    try {
      CvdReader.read(
          new SeekableInMemoryByteChannel(bytes),
          kind,
          SigningKeys.OFFICIAL,
          (member, in) -> in.transferTo(OutputStream.nullOutputStream()));
    } catch (IOException refused) {
      // The one way in which a container may fail.
    }
  }

  public static List<byte[]> seeds() throws IOException {
    String md5 = "0123456789abcdef".repeat(2);
    return Seeds.of(
        "db A=61626364\nB=6162??64*3132{1-4}34\n",
        "ndb A:0:*:6162(63|64)6?{-3}2061[1-2]63\nB:1:EP+0,5:61626364!(41|42)6566:51:255\n",
        "ndb A:3:EOF-9:(B)616263(L)\nB:1:S0+0:6162(6364|65)20\nC:1:VI:6162\nD:1:SL+1:6162{2-}6566\nE:1:SE0:616263",
        "ldb A;Engine:81-255,Target:0;(0&1>1,2)|2=0;61626364::iwaf;0,9:3132??34;6566\n",
        "ldb A;Engine:81-255,Target:0,FileSize:1-999;0&1;61626364;0,20:0/a(?<n>b|c)+\\d{1,3}[^x]$/gisr\n",
        "ldb A;Engine:81-255,Target:1,NumberOfSections:1-3,EntryPoint:0-9999;0&1;61626364;0(>>10#hb2#>5,<99)\n",
        "ldb A;Engine:81-255,Target:0,Container:CL_TYPE_ZIP,Intermediates:CL_TYPE_ZIP>CL_TYPE_MAIL;0<3;616263\n",
        "ldb A;Engine:81-255,Target:0;0&1;61626364;0/\\p{Lu}[\\P{N}\\h]\\Qa\\E(?P<n>b)(?P=n)/U\n",
        "cdb A:CL_TYPE_ZIP:1-99:a.*\\.exe$:*:5:0:1-2:abcd1234:*\n",
        "hdb " + md5 + ":5:A\n",
        "hsb " + md5 + md5 + ":*:A:73\n",
        "mdb 512:" + md5 + ":A\n",
        "imp " + md5 + ":*:A\n",
        "fp " + md5 + ":5:A\n",
        "ign2 A\nB:" + md5 + "\n",
        "ign a.ndb:1:A\n",
        "ftm 0:0:3c68:A:CL_TYPE_ANY:CL_TYPE_MAIL\n1:*:6162??64:B:CL_TYPE_ANY:CL_TYPE_HTML:51\n",
        "yaml version: 1\nsignatures:\n  - name: A\n    description: \"d\"\n    text: abcd\n    ignore-case: true\n    wide: true\n  - {name: B, hex: '61 62 ?? 64'}\n",
        "yaml version: 1\nsignatures:\n  - name: &a A\n    sha256: "
            + md5
            + md5
            + "\n    size: 5\n",
        "cud "
            + "%-512s".formatted("ClamAV-VDB:1 Jan 2020 00-00 +0000:1:1:90:X:X:me")
            + new String(ContainerFuzzer.tar("a.info"), ISO_8859_1));
  }
}
