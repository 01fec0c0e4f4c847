package dev.sigscan.daemon.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.Problem;
import dev.sigscan.Report;
import dev.sigscan.Verdict;
import dev.sigscan.daemon.internal.config.ClamdSizeLimits;
import dev.sigscan.daemon.internal.config.Config;
import dev.sigscan.daemon.internal.config.ConfigKeys;
import dev.sigscan.daemon.internal.config.IncompletePolicy;
import dev.sigscan.daemon.internal.config.IncompletePolicy.Reply;
import dev.sigscan.daemon.internal.config.source.ConfigFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClamdVerdictsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LogTime yes               |       | encrypted/zip          | Scan incomplete (encrypted) ERROR
          LogTime yes               | clamd | encrypted/zip          |
          LogTime yes               | clamd | internal/zip           | Scan incomplete (internal) ERROR
          AlertEncrypted yes        |       | encrypted/mail         | Heuristics.Encrypted.Content FOUND
          AlertEncrypted yes        | clamd | encrypted/mail         |
          AlertEncrypted yes        | clamd | encrypted/7z           | Heuristics.Encrypted.7Zip FOUND
          AlertEncryptedDoc yes     | clamd | encrypted/zip          |
          AlertEncryptedDoc yes     |       | encrypted/zip          | Scan incomplete (encrypted) ERROR
          AlertEncryptedDoc yes     | clamd | encrypted/pdf          | Heuristics.Encrypted.PDF FOUND
          AlertEncryptedArchive yes | clamd | encrypted/ole2         |
          AlertEncryptedArchive yes | clamd | encrypted/opendocument |
          AlertExceedsMax yes       | ok    | member-limit/zip       | Heuristics.Limits.Exceeded.MaxFiles FOUND
          incomplete: CLAMD         |       | damaged/zip            |
          incomplete: {encrypted: ok} |     | encrypted/zip          |
          incomplete: {encrypted: ok} |     | encrypted/zip size-limit/zip | Scan incomplete (size-limit) ERROR
          incomplete: {default: error, size-limit: found} | ok | damaged/zip size-limit/zip | Heuristics.Limits.Exceeded.MaxScanSize FOUND
          incomplete: {default: error, size-limit: found} | ok | damaged/zip |
          """)
  void answersBySettings(String setting, String flag, String problems, String expected)
      throws Exception {
    Config.Builder builder = Config.builder().socket(folder.resolve("unused"));
    ConfigFile.read(Files.writeString(folder.resolve("conf"), setting), builder);
    IncompletePolicy policy = builder.build().get(ConfigKeys.INCOMPLETE);
    policy = flag == null ? policy : policy.withChoice(Reply.parse(flag).orElseThrow());
    List<Problem> listed =
        Stream.of(problems.split(" ", -1))
            .map(each -> each.split("/", -1))
            .<Problem>map(parts -> Problem.of(parts[0], "", List.of(), Optional.of(parts[1])))
            .toList();
    Report report = Report.of(Verdict.INCOMPLETE, 1, "", List.of(), listed);
    assertThat(new ClamdVerdicts(policy, ClamdSizeLimits.NONE, name -> false).of(report))
        .isEqualTo(Stream.ofNullable(expected).toList());
  }
}
