package dev.sigscan.internal.scan;

import static dev.sigscan.internal.Scans.bytes;
import static dev.sigscan.internal.Scans.database;
import static dev.sigscan.internal.Scans.hex;
import static dev.sigscan.internal.Scans.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.sigscan.Database;
import dev.sigscan.Diagnostic;
import dev.sigscan.Report;
import dev.sigscan.ScanOptions;
import dev.sigscan.Scanner;
import dev.sigscan.Verdict;
import dev.sigscan.internal.Clamscan;
import dev.sigscan.internal.executable.TestPrograms;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** In each case, exactly the signatures named Yes... must hit, for us and for clamscan. */
class ClamAvFeaturesTest {
  private static final String BINARY = "\u0007\u009c\0\u0001\u00fe\0\u0083\0";
  private static final String LOGICAL = ";Engine:81-255,Target:0;";

  @TempDir Path folder;

  /**
   * Files are given as name, text, name, text; in them, {@code 'abc'} stands for its hex digits.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Case(String title, byte[] content, String... files) {
    @Override
    public String toString() {
      return title;
    }
  }

  static Stream<Case> cases() throws Exception {
    byte[] first = bytes("0123456789abcdefENTRYPOINT here".concat("\0".repeat(481)));
    byte[] second = bytes("second section, with a marker".concat("\0".repeat(483)));
    byte[] pe =
        TestPrograms.pe(first, second)
            .imports("KERNEL32.dll", "Sleep")
            .versionInfo("CompanyName", "Acme")
            .build();
    String offsets =
        """
        YesEntry:T:EP+0:'ENTRYPOINT'
        YesBefore:T:EP-6,2:'bcdefE'
        NoEntry:T:EP+1:'ENTRYPOINT'
        YesSection:T:S1+7:'section'
        NoSection:T:S0+7:'section'
        YesWithin:T:SE1:'a marker'
        NoWithin:T:SE0:'a marker'
        NoMissing:T:S9+0:'second'
        NoTarget:10:*:'a marker'
        """;
    return Stream.of(
        new Case("PE offsets", pe, "a.ndb", offsets.replace(":T:", ":1:")),
        new Case(
            "ELF offsets",
            TestPrograms.elf(true, ByteOrder.LITTLE_ENDIAN, first, second),
            "a.ndb",
            offsets.replace(":T:", ":6:") + "YesLast:6:SL+7:'section'"),
        new Case(
            "Mach-O offsets",
            TestPrograms.machO(true, ByteOrder.LITTLE_ENDIAN, first, second),
            "a.ndb",
            "YesSection:9:S1+7:'section'\nNoSection:9:S0+7:'section'\nYesLast:9:SL+0:'second'"),
        new Case(
            "a broken header",
            bytes("MZ" + BINARY + "a marker"),
            "a.ndb",
            "YesRaw:1:*:'a marker'\nNoEntry:1:EP+0:'MZ'079c"),
        new Case(
            "version information",
            pe,
            "a.ndb",
            "YesKey:1:VI:"
                + hex("C\0o\0m\0p\0a\0n\0y\0")
                + "\nNoValue:1:VI:"
                + hex("A\0c\0m\0e\0")),
        new Case(
            "PE hashes",
            pe,
            "a.mdb",
            "512:"
                + digest("MD5", second)
                + ":YesSection\n1024:"
                + digest("MD5", second)
                + ":NoSize",
            "a.msb",
            "*:" + digest("SHA-256", first) + ":YesAnySize:73",
            "a.imp",
            digest("MD5", bytes("kernel32.sleep")) + ":14:YesImports"),
        new Case(
            "the target block",
            pe,
            "a.ldb",
            """
            YesAll;Engine:51-255,Target:1,EntryPoint:1040-1040,NumberOfSections:4-4,FileSize:1-99999;0;'marker'
            NoEntry;Engine:51-255,Target:1,EntryPoint:0-1039;0;'marker'
            NoSections;Engine:51-255,Target:1,NumberOfSections:1-3;0;'marker'
            NoSize;Engine:51-255,Target:1,FileSize:1-100;0;'marker'
            NoEngine;Engine:1-50,Target:1;0;'marker'
            YesTop;Engine:51-255,Target:1,Container:CL_TYPE_ANY;0;'marker'
            NoZip;Engine:51-255,Target:1,Container:CL_TYPE_ZIP;0;'marker'
            """),
        new Case(
            "a handler type",
            bytes(BINARY + "retype marker"),
            "a.ldb",
            "YesHandler;Engine:51-255,Target:0,HandlerType:CL_TYPE_PDF;0;'retype'",
            "a.ndb",
            "YesPdf:10:*:'marker'"),
        new Case(
            "a type rule",
            bytes("ODD!" + BINARY + "marker"),
            "a.ftm",
            "0:0:'ODD!':Odd:CL_TYPE_ANY:CL_TYPE_JAVA",
            "a.ndb",
            "YesJava:12:*:'marker'"),
        logical(
            "operators",
            "aaa bbb bbb bbb",
            """
            YesAnd@0&1;'aaa';'bbb'
            NoAnd@0&1;'aaa';'ccc'
            YesAbsent@0&1=0;'aaa';'ccc'
            YesExact@0=3;'bbb'
            NoMore@0>3;'bbb'
            YesFewer@0&1<4;'aaa';'bbb'
            YesBlock@(0|1|2)>3,2;'aaa';'bbb';'ccc'
            NoDistinct@(0|1|2)>3,3;'aaa';'bbb';'ccc'
            NoFromTheRight@0&1|2;'ccc';'aaa';'bbb'
            YesBracketed@(0&1|2);'ccc';'aaa';'bbb'
            NoBracketed@(0|1&2);'aaa';'bbb';'ccc'
            """),
        logical(
            "modifiers",
            " Hello w\0i\0d\0e\0r\0 ",
            """
            YesBlind@0;'hELLO'::i
            NoCase@0;'hELLO'
            YesWide@0;'wide'::w
            NoWideOnly@0;'Hello'::w
            YesBoth@0;'Hello'::wa
            YesWord@0;'Hello'::f
            NoWord@0;'Hell'::f
            YesWideWord@0;'wider'::wf
            NoWideWord@0;'wide'::wf
            YesWideWildcard@0;'wi'??'er'::w
            """),
        logical(
            "regular expressions",
            "key=Ab;Ab\nAb end\n",
            """
            YesPlain@1;'key';0/key=[A-Z]b/
            NoTrigger@1;'absent';0/key/
            YesSemicolon@1;'key';0/b;A/
            YesNamed@1;'key';0/(?P<x>Ab);(?P=x)/
            NoDot@1;'key';0/Ab.Ab end/
            YesDot@1;'key';0/ab.ab end/si
            NoLine@1;'key';0/^Ab end/
            YesLine@1;'key';0/^Ab end/m
            YesDollar@1;'key';0/end$/
            NoDollar@1;'key';0/end$/E
            YesGlobal@1=3;'key';0/Ab/g
            YesOnce@1=1;'key';0/Ab/
            YesUngreedy@1=3;'key';0/A.*b/gsU
            YesAt@1;'key';8:0/key/
            NoAt@1;'key';7:0/key/
            YesRolling@1;'key';7:0/key/r
            YesShift@1;'key';6,2:0/key/
            NoShift@1;'key';4,2:0/key/
            NoEncompassed@1;'key';6,3:0/key/e
            YesHighBytes@1;'key';0/\\x9c\\x00\\x01[\\xf0-\\xff]\\W/
            YesProperty@1;'key';0/[\\p{Lu}]\\p{Ll};/
            YesClass@1;'key';0/[\\w-]{3}[[=]Ab\\h*;/
            """),
        logical(
            "byte comparisons",
            "len\u0009\u0009 len\u0001\u0002 0x1f 0123 12zz ",
            """
            YesLittle@0&1;'len';0(>>3#il2#=513)
            YesBig@0&1;'len';0(>>3#ib2#>0x101,<259)
            NoEarlier@0&1;'len';0(>>3#ib2#=0x909)
            YesBack@0&1;'0x1f';0(<<3#ib1#=1)
            YesHex@0&1;'len';0(>>8#hb2#=31)
            YesGuessed@0&1;'len';0(>>6#ab4#=31)
            YesDecimal@0&1;'len';0(>>11#db4#=123)
            YesReversed@0&1;'len';0(>>11#hl4#=0x2301)
            YesPartial@0&1;'len';0(>>16#db4#=12)
            NoExact@0&1;'len';0(>>16#dbe4#=12)
            """),
        new Case(
            "macros",
            bytes(BINARY + "aaa...bbb aaa xxx.....bbb xxx"),
            "a.ldb",
            "YesNear"
                + LOGICAL
                + "0&1;'aaa';${6-7}12$\nNoFar"
                + LOGICAL
                + "0&1;'xxx';${6-7}12$\nNoGroup"
                + LOGICAL
                + "0&1;'aaa';${6-7}30$",
            "a.ndb",
            "NoMember:0:$12:'bbb'\nNoOther:0:$30:'ccc'"),
        new Case(
            "ignore lists",
            bytes(BINARY + "marker"),
            "a.ndb",
            "NoName:0:*:'marker'\nNoOld:0:*:'marker'\nNoSum:0:*:'marker'\nYesChanged:0:*:'marker'",
            "a.ign2",
            "NoName\nNoSum:"
                + digest("MD5", bytes("NoSum:0:*:" + hex("marker")))
                + "\nYesChanged:"
                + digest("MD5", pe),
            "a.ign",
            "a.ndb:2:NoOld"),
        new Case(
            "an allow list",
            pe,
            "a.ndb",
            "NoAllowed:0:*:'marker'",
            "a.sfp",
            digest("SHA-1", pe) + ":" + pe.length + ":Good"),
        new Case(
            "the text view",
            bytes("Plain   WORDS\n\there"),
            "a.ndb",
            "YesText:7:*:'plain words here'\nYesAny:0:*:'words here'\nNoHtml:3:*:'words'"),
        new Case(
            "data: URIs",
            bytes("<html><a href=\"data:application/octet-stream;base64,AAFtYXJrZXI=\"></html>"),
            "a.ldb",
            "YesWrapper"
                + LOGICAL
                + "0&1;'From html-normalise';'AAFtYXJr'\nYesBody;Engine:81-255,Target:0,Container:CL_TYPE_HTML;0;'marker'"),
        new Case(
            "the HTML views",
            bytes("<html><B>Some<!-- x --></B> WORDS</html>"),
            "a.ndb",
            "YesTags:3:*:'<b>some</b>'\nYesNoTags:3:*:'some words'"));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void weFindWhatIsExpected(Case example) throws Exception {
    List<String> expected = write(example);
    Database database = Database.load(List.of(folder));
    assertThat(database.diagnostics()).isEmpty();
    assertThat(names(database, example.content())).isEqualTo(expected);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void clamscanFindsTheSame(Case example) throws Exception {
    List<String> expected = write(example);
    assertThat(Clamscan.names(folder, Files.write(folder.resolve("content"), example.content())))
        .isEqualTo(expected);
  }

  @Test
  void randomExpressionsAgreeWithClamscan() throws Exception {
    Random random = new Random(1);
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < 400; i++) {
      lines
          .append("S")
          .append(i)
          .append(LOGICAL)
          .append("4&")
          .append(expression(random, 3))
          .append(";'aaa';'bbb';'ccc';'ddd';'eee'\n");
    }
    Case example = new Case("", bytes(BINARY + "aaa bbb bbb eee"), "a.ldb", lines.toString());
    write(example);
    List<String> expected =
        Clamscan.names(folder, Files.write(folder.resolve("content"), example.content()));
    assertThat(names(Database.load(List.of(folder)), example.content()))
        .hasSizeBetween(50, 350)
        .isEqualTo(expected);
  }

  @Test
  void aRegexThatRunsOutIsNamed() {
    Database database = database(folder, "a.ldb", "Slow" + LOGICAL + "1;616161;0/(a|aa)+\\1(b|c)/");
    Report report =
        new Scanner(database, ScanOptions.defaults().withUnpack(false))
            .scan(bytes("a".repeat(200) + "-b"));
    assertThat(report.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(report.problems())
        .singleElement()
        .satisfies(
            problem -> {
              assertThat(problem.code()).isEqualTo("regex-limit");
              assertThat(problem.message()).contains("Slow");
            });
  }

  @Test
  void aFaultyExpressionIsReportedWithItsColumn() {
    Database database =
        database(
            folder,
            "a.ldb",
            "A;Target:0;0&(0|0;616161\nB;Target:0;0);616161\nC;Target:0;"
                + "(".repeat(100_000)
                + ";616161");
    assertThat(database.diagnostics())
        .extracting(Diagnostic::column, Diagnostic::message)
        .containsExactly(
            tuple(14, "'(' has no closing ')'"),
            tuple(13, "')' has no opening '('"),
            tuple(113, "the expression may be nested 100 deep at most"));
  }

  private static String expression(Random random, int depth) {
    String count =
        random.nextInt(4) > 0
            ? ""
            : "<=>".charAt(random.nextInt(3)) + Integer.toString(random.nextInt(4));
    if (depth == 0 || random.nextInt(3) == 0) {
      return random.nextInt(4) + count;
    }
    StringBuilder group = new StringBuilder("(").append(expression(random, depth - 1));
    for (int i = random.nextInt(3); i >= 0; i--) {
      group.append(random.nextBoolean() ? '&' : '|').append(expression(random, depth - 1));
    }
    return group + ")" + count + (count.isEmpty() || random.nextBoolean() ? "" : ",2");
  }

  private static Case logical(String title, String content, String lines) {
    return new Case(title, bytes(BINARY + content), "a.ldb", lines.replace("@", LOGICAL));
  }

  private List<String> write(Case example) throws IOException {
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < example.files().length; i += 2) {
      String text =
          java.util.regex.Pattern.compile("'([^']*)'")
              .matcher(example.files()[i + 1])
              .replaceAll(quoted -> hex(quoted.group(1)));
      Files.writeString(folder.resolve(example.files()[i]), text.strip() + "\n");
      java.util.regex.Pattern.compile("Yes\\w+")
          .matcher(text)
          .results()
          .forEach(name -> expected.add(name.group()));
    }
    return expected.stream().distinct().sorted().toList();
  }

  private static String digest(String algorithm, byte[] bytes) throws NoSuchAlgorithmException {
    return HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(bytes));
  }
}
