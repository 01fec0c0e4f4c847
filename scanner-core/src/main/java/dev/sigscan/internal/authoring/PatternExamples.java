package dev.sigscan.internal.authoring;

import dev.sigscan.internal.signature.Element;
import dev.sigscan.internal.signature.MaskedBytes;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Makes an example of bytes that a pattern matches. */
final class PatternExamples {
  /** A letter, so that text stays text and normalising changes nothing. */
  static final int FILL = 'x';

  private PatternExamples() {}

  /** One of the shortest matches, not counting what its boundaries ask of the neighbours. */
  static byte[] of(List<Element> elements) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (Element element : elements) {
      if (element instanceof MaskedBytes bytes) {
        for (int i = 0; i < bytes.length(); i++) {
          out.write(bytes.value(i) | (FILL & ~bytes.mask(i)));
        }
      } else if (element instanceof Element.Choice choice) {
        out.writeBytes(choice.negated() ? otherThan(choice) : of(choice.options().get(0)));
      } else {
        out.writeBytes(run(FILL, (int) element.minLength()));
      }
    }
    return out.toByteArray();
  }

  static byte[] run(int value, int length) {
    byte[] bytes = new byte[length];
    Arrays.fill(bytes, (byte) value);
    return bytes;
  }

  private static byte[] otherThan(Element.Choice choice) {
    return IntStream.range(FILL, FILL + 256)
        .mapToObj(value -> run(value, (int) choice.minLength()))
        .filter(run -> choice.options().stream().noneMatch(option -> mayBegin(run, option)))
        .findFirst()
        .orElse(new byte[0]);
  }

  private static boolean mayBegin(byte[] run, List<Element> option) {
    return !(option.get(0) instanceof MaskedBytes bytes) || bytes.matches(run, 0);
  }
}
