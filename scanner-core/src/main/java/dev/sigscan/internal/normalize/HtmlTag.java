package dev.sigscan.internal.normalize;

import dev.sigscan.internal.normalize.bytes.BoundedBytes;

/**
 * The HTML tag that is being parsed: its name, and the one attribute of it that affects the
 * normalised output.
 */
final class HtmlTag {
  /** How much of a name or value is remembered. All of it is written to the view. */
  static final int LONGEST = 1024;

  final BoundedBytes name = new BoundedBytes(LONGEST);
  final BoundedBytes attribute = new BoundedBytes(LONGEST);
  final BoundedBytes value = new BoundedBytes(LONGEST);

  /** The link of an anchor or image, or the language of a script. */
  final BoundedBytes key = new BoundedBytes(LONGEST);

  private boolean hasKey;

  void clear() {
    name.clear();
    attribute.clear();
    key.clear();
    hasKey = false;
  }

  boolean isLink() {
    return name.is("a") || name.is("img");
  }

  boolean valueStartsDataUri() {
    return value.is("data:") || value.is("\"data:");
  }

  void endAttribute() {
    if (!hasKey && isKeyAttribute()) {
      hasKey = true;
      int quote = value.has(0, "\"") ? 1 : 0;
      key.add(value.array(), quote, Math.max(quote, value.length() - quote));
    }
    attribute.clear();
  }

  private boolean isKeyAttribute() {
    String wanted =
        name.is("a") ? "href" : name.is("img") ? "src" : name.is("script") ? "language" : null;
    if (wanted == null) {
      return false;
    }
    attribute.toLowerCase();
    return attribute.is(wanted);
  }
}
