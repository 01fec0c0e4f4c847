package dev.sigscan.internal.load;

import dev.sigscan.internal.fuzz.Seeds;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;

/** YARA's rules, regular expressions and conditions. */
public final class YaraFuzzer {
  private YaraFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    SignatureTrial.run("a.yar", new ByteArrayInputStream(input));
  }

  public static List<byte[]> seeds() {
    return Seeds.of(
        "rule a : t { meta: m = \"x\" n = 1 strings: $a = \"ab\\x63d\" nocase wide ascii fullword condition: $a }",
        "rule a { strings: $a = \"abcd\" xor(1-3) $b = \"abcd\" base64 base64wide private condition: any of them }",
        "rule a { strings: $a = { 61 6? [1-3] ( 20 | 64 ?? ) [-] 31 } condition: #a > 1 or @a[1] == !a[1] or $a at 6 }",
        "rule a { strings: $a = /^a(b|c.){1,3}?[^\\d-x]\\w*\\b$/is $b = /ab+cd\\s/ wide condition: $a in (0..filesize) or #b in (1..9) == 2 }",
        "private global rule a { condition: true } rule b { condition: a and 1 of (a*) } // c\n/* d */",
        "rule a { strings: $a1 = \"abcd\" $a2 = \"1234\" condition: for all of ($a*) : ($ and # > 0) and 50% of them or none of them in (0..5) }",
        "rule a { condition: for any i in (0..9) : (uint16be(i) >> 1 ^ ~int8(i) % 3 \\ 2 == -1KB * 0x10) or for 2 j in (1, 2) : (j < 1.5) }",
        "rule a { condition: \"ab\" icontains \"B\" and \"a\" matches /a+/ and not defined entrypoint or \"a\" startswith \"b\" }",
        "import \"pe\" rule a { condition: pe.imports(\"a.dll\", \"Abcd\") and pe.imphash() != \"\" and pe.sections[0].name != \"\" and pe.rva_to_offset(4096) > 0 and for any s in pe.sections : (s.raw_data_size > 0) or for any k, v in pe.version_info : (k == v) or pe.exports(/a/) }",
        "import \"math\" import \"hash\" rule a { condition: math.entropy(0, filesize) > 1.0 and hash.md5(1, 5) != \"\" and math.count(97, 0, 9) + math.mode(0, 4) + hash.crc32(\"a\") > math.deviation(0, 9, 1.0) + math.monte_carlo_pi(0, 12) + math.serial_correlation(\"ab\") + math.percentage(97) }",
        "include \"b.yar\" import \"elf\" rule a { condition: elf.type == elf.ET_EXEC }");
  }
}
