package dev.sigscan.internal.format.pdf;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.DamageException;
import dev.sigscan.internal.format.Member;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.pdf.PdfIndex.Header;
import dev.sigscan.internal.report.ProblemCode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSBase;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.cos.COSObject;
import org.apache.pdfbox.cos.COSString;
import org.jspecify.annotations.Nullable;

/** The reading of one PDF. Streams come last, as any other object may name them. */
final class PdfReading {
  private record Encoded(Header header, COSDictionary dictionary, long start) {}

  private static final int DEEPEST_REFERENCE = 4;
  private static final List<COSName> DECODING_KEYS =
      List.of(
          COSName.FILTER,
          COSName.DECODE_PARMS,
          COSName.DP,
          COSName.LENGTH,
          COSName.FIRST,
          COSName.N);
  private final Content content;
  private final MemberSink sink;
  private final PdfIndex index;
  private final PdfSyntax syntax;
  private final List<Encoded> streams = new ArrayList<>();
  private final Map<Long, String> attachmentNames = new HashMap<>();
  private final Set<Long> scriptNumbers = new HashSet<>();
  private final Map<Long, List<COSString>> strings = new HashMap<>();
  private final List<Map.Entry<Header, COSBase>> plainObjects = new ArrayList<>();
  private @Nullable COSDictionary encryptedTrailer;
  private @Nullable PdfCipher cipher;
  private boolean locked;

  PdfReading(Content content, MemberSink sink) throws IOException {
    this.content = content;
    this.sink = sink;
    index = new PdfIndex(content);
    syntax = new PdfSyntax(content);
  }

  void read() throws IOException {
    for (long position : index.trailers) {
      if (syntax.dictionaryStartsAt(position)) {
        sink.attempt("trailer", () -> noteTrailer(syntax.valueAt(position)));
      }
    }
    for (Header header : index.objects) {
      sink.attempt(name(header), () -> parse(header));
    }
    unlock();
    for (var object : plainObjects) {
      sink.attempt(
          name(object.getKey()), () -> inspect(object.getValue(), object.getKey(), cipher));
    }
    streams.sort(Comparator.comparing(stream -> !holdsObjects(stream)));
    for (Encoded stream : streams) {
      sink.attempt(name(stream.header()), () -> open(stream));
    }
    for (long number : scriptNumbers) {
      for (COSString script : strings.getOrDefault(number, List.of())) {
        script(number, script);
      }
    }
  }

  private void parse(Header header) throws IOException {
    COSBase value = syntax.valueAt(header.position());
    long start = syntax.streamStart();
    if (start >= 0 && value instanceof COSDictionary dictionary) {
      streams.add(new Encoded(header, dictionary, start));
      noteTrailer(dictionary);
    } else if (start >= 0) {
      throw new DamageException("a stream has no dictionary");
    }
    if (isOfInterest(value)) {
      plainObjects.add(Map.entry(header, value));
    }
  }

  private void noteTrailer(COSBase value) {
    if (value instanceof COSDictionary trailer && trailer.containsKey(COSName.ENCRYPT)) {
      encryptedTrailer = trailer;
    }
  }

  private void unlock() throws IOException {
    if (encryptedTrailer == null) {
      return;
    }
    try {
      cipher =
          new PdfCipher(
              (COSDictionary)
                  Objects.requireNonNull(resolve(encryptedTrailer.getItem(COSName.ENCRYPT), 0)),
              resolve(encryptedTrailer.getItem(COSName.ID), 0) instanceof COSArray id ? id : null);
    } catch (IOException | RuntimeException e) {
      sink.checkpoint();
      locked = true;
      sink.problem(ProblemCode.ENCRYPTED, "the document does not open without a password");
    }
  }

  private static boolean isOfInterest(COSBase value) {
    return value instanceof COSString || holdsScriptOrFile(value);
  }

  private static boolean holdsScriptOrFile(@Nullable COSBase value) {
    if (value instanceof COSDictionary dictionary
        && (dictionary.containsKey(COSName.JS) || dictionary.containsKey(COSName.EF))) {
      return true;
    }
    for (COSBase child : children(value)) {
      if (holdsScriptOrFile(child)) {
        return true;
      }
    }
    return false;
  }

  private static Iterable<COSBase> children(@Nullable COSBase value) {
    return value instanceof COSDictionary dictionary
        ? dictionary.getValues()
        : value instanceof COSArray array ? array : List.of();
  }

  private void inspect(COSBase value, Header owner, @Nullable PdfCipher key) throws IOException {
    if (value instanceof COSString text) {
      strings
          .computeIfAbsent(owner.number(), number -> new ArrayList<>())
          .add(plain(text, owner, key));
    } else {
      inspectWithin(value, owner, key);
    }
  }

  private void inspectWithin(COSBase value, Header owner, @Nullable PdfCipher key)
      throws IOException {
    if (value instanceof COSDictionary dictionary) {
      COSBase script = dictionary.getItem(COSName.JS);
      if (script instanceof COSString text) {
        script(owner.number(), plain(text, owner, key));
      } else if (script instanceof COSObject reference) {
        scriptNumbers.add(reference.getKey().getNumber());
      }
      if (dictionary.getItem(COSName.UF, COSName.F) instanceof COSString name) {
        String fileName = plain(name, owner, key).getString();
        for (COSBase file : children(dictionary.getItem(COSName.EF))) {
          if (file instanceof COSObject reference) {
            attachmentNames.put(reference.getKey().getNumber(), fileName);
          }
        }
      }
    }
    for (COSBase child : children(value)) {
      inspectWithin(child, owner, key);
    }
  }

  private static COSString plain(COSString text, Header owner, @Nullable PdfCipher key)
      throws IOException {
    return key == null ? text : key.decrypt(text, owner);
  }

  private void script(long number, COSString text) throws IOException {
    byte[] bytes = text.getBytes();
    boolean utf16 = bytes.length > 1 && (bytes[0] & 0xfe) == 0xfe;
    sink.content(
        Member.named("script " + number),
        Content.of(utf16 ? text.getString().getBytes(StandardCharsets.UTF_8) : bytes));
  }

  private static boolean holdsObjects(Encoded stream) {
    return stream.dictionary().containsKey(COSName.FIRST);
  }

  private void open(Encoded stream) throws IOException {
    COSDictionary dictionary = stream.dictionary();
    for (COSName key : DECODING_KEYS) {
      COSBase value = resolve(dictionary.getItem(key), 0);
      if (value == null
          && dictionary.getItem(key) instanceof COSObject
          && !key.equals(COSName.LENGTH)) {
        sink.problem(
            ProblemCode.DAMAGED, name(stream.header()) + ": its " + key.getName() + " is missing");
      }
      dictionary.setItem(key, value);
    }
    Content stored = data(stream);
    Member member =
        Member.named(attachmentNames.getOrDefault(stream.header().number(), name(stream.header())));
    if (locked) {
      sink.content(member, stored);
      return;
    }
    if (stored.size() == 0) {
      return;
    }
    PdfCipher key = cipher;
    try (PdfFilters filters = new PdfFilters(sink)) {
      Content data =
          key == null
              ? stored
              : filters.stage(out -> key.decrypt(stored, dictionary, stream.header(), out));
      if (sink.stream(member, () -> filters.decode(data, dictionary)) && holdsObjects(stream)) {
        inspectPacked(filters.stage(filters.decode(data, dictionary)::transferTo), dictionary);
      }
    }
  }

  private void inspectPacked(Content objects, COSDictionary dictionary) throws IOException {
    PdfSyntax table = new PdfSyntax(objects);
    PdfSyntax values = new PdfSyntax(objects);
    for (int i = 0; i < dictionary.getInt(COSName.N); i++) {
      sink.checkpoint();
      Header header =
          new Header(table.nextNumber(), 0, dictionary.getLong(COSName.FIRST) + table.nextNumber());
      inspect(values.valueAt(header.position()), header, null);
    }
  }

  /** The stated length counts if "endstream" follows it; readers accept a wrong one. */
  private Content data(Encoded stream) throws IOException {
    long start = stream.start();
    long length = stream.dictionary().getLong(COSName.LENGTH);
    if (length >= 0 && length <= content.size() - start && syntax.streamEndsAt(start + length)) {
      return content.slice(start, length);
    }
    Long end = index.streamEnds.ceiling(start);
    if (end == null) {
      sink.problem(ProblemCode.DAMAGED, name(stream.header()) + ": the stream has no end");
    }
    return content.slice(start, (end == null ? content.size() : end) - start);
  }

  /** Replaces references, within the value too, by what they refer to. */
  private @Nullable COSBase resolve(@Nullable COSBase value, int depth) throws IOException {
    if (value instanceof COSObject reference) {
      Header target = index.latest.get(reference.getKey().getNumber());
      return target == null || depth > DEEPEST_REFERENCE
          ? null
          : resolve(syntax.valueAt(target.position()), depth + 1);
    } else if (value instanceof COSArray array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, resolve(array.get(i), depth));
      }
    } else if (value instanceof COSDictionary dictionary) {
      for (COSName key : List.copyOf(dictionary.keySet())) {
        dictionary.setItem(key, resolve(dictionary.getItem(key), depth));
      }
    }
    return value;
  }

  private static String name(Header header) {
    return "object " + header.number();
  }
}
