package dev.sigscan.internal.normalize;

import dev.sigscan.ScanOptions;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.Target;
import dev.sigscan.internal.filetype.TypeDetector;
import dev.sigscan.internal.format.registry.FormatRegistry;
import dev.sigscan.internal.fuzz.Seeds;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** Type detection, and each normaliser whatever the type is. */
public final class NormalizerFuzzer implements ViewSink {
  private static final TypeDetector DETECTOR =
      new TypeDetector(List.of(), FormatRegistry.typeRules());

  private NormalizerFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    Content content = Content.of(input);
    DETECTOR.alsoIn(DETECTOR.detect(content), content);
    for (FileType type :
        List.of(FileType.TEXT_ASCII, FileType.HTML, FileType.HTML_UTF16, FileType.SCRENC)) {
      Views.produce(type, content, new NormalizerFuzzer());
    }
    Views.html(content, 7, new NormalizerFuzzer());
  }

  public static List<byte[]> seeds() {
    return Seeds.of(
        "Plain \t TEXT\r\n\303\251",
        "<html><!-- c --><a HREF='x&#65;&#x42;&amp;%41'>T&nbsp;</a><style>a{}</style><img src=\"data:image/gif;base64,R0lGODlh\"><a href=data:,a%20b>",
        "<script>/* c */ var a = 'x' + \"\\u0041\\x42\", n = 0x1f + 017 + 1.5e3; function f(b) { return /a[/]/g.test(b); } // d\ndocument.write(unescape('%3c%u0041'));</script>",
        "<script>eval(function(p,a,c,k,e,d){return p}('0 1=2',62,3,'var|a|b'.split('|'),0,{}))</script>",
        "<script language=\"JScript.Encode\">#@~^BAAAAA==@#@&ab@!AAAAAA==^#~@</script>",
        "#@~^BAAAAA==abcdAAAAAA==^#~@",
        "\377\376<\0h\0t\0m\0l\0>\0a\0");
  }

  @Override
  public boolean wants(Target target) {
    return true;
  }

  @Override
  public boolean wantsEmbedded() {
    return true;
  }

  @Override
  public Spool spool() {
    return new Spool(ScanOptions.defaults().spoolFolder(), Spool.USUAL_MEMORY);
  }

  @Override
  public void view(String name, Set<Target> targets, Content content) {}

  @Override
  public void embedded(String name, FileType container, Content content) {}
}
