package dev.sigscan.internal.format.office;

import dev.sigscan.ProblemCode;
import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.format.MemberInfo;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.format.io.ContentCursor;
import java.io.EOFException;
import java.io.IOException;

/** Finds bodies and attached data in a TNEF list of MAPI properties. */
final class MapiProperties {
  private static final int MULTIPLE = 0x1000;
  private static final int OBJECT = 0x0d;
  private static final int UNICODE = 0x1f;
  private static final int FIRST_NAMED = 0x8000;
  private static final int GUID_SIZE = 16;
  private static final int BODY = 0x1000;
  private static final int RTF_BODY = 0x1009;
  private static final int HTML_BODY = 0x1013;
  private static final int ATTACHED_DATA = 0x3701;

  private MapiProperties() {}

  static void unpack(Content list, String title, MemberSink sink) throws IOException {
    ContentCursor in = new ContentCursor(list);
    try {
      for (long count = in.little(4); count > 0; count--) {
        property(in, title, sink);
      }
    } catch (EOFException e) {
      sink.checkpoint();
      sink.problem(ProblemCode.DAMAGED, "MAPI properties are cut short or of an unknown type");
    }
  }

  private static void property(ContentCursor in, String title, MemberSink sink) throws IOException {
    long tag = in.little(4);
    int id = (int) (tag >> 16);
    int type = (int) tag & 0xffff & ~MULTIPLE;
    if (id >= FIRST_NAMED) {
      in.skipNBytes(GUID_SIZE);
      boolean numbered = in.little(4) == 0;
      if (numbered) {
        in.skipNBytes(4);
      } else {
        sized(in);
      }
    }
    int size = fixedSize(type);
    long count = size == 0 || (tag & MULTIPLE) != 0 ? in.little(4) : 1;
    in.skipNBytes(count * size);
    for (; size == 0 && count > 0; count--) {
      ContentCursor value = new ContentCursor(sized(in));
      value.skipNBytes(type == OBJECT ? GUID_SIZE : 0);
      Content data = value.slice(value.remaining());
      switch (id) {
        case ATTACHED_DATA -> sink.content(MemberInfo.named(title), data);
        case BODY, HTML_BODY -> {
          sink.content(MemberInfo.named("body"), data);
          if (type == UNICODE) {
            Utf16Text.give(MemberInfo.named("body"), data, sink);
          }
        }
        case RTF_BODY -> sink.stream(MemberInfo.named("body.rtf"), () -> CompressedRtf.open(data));
        default -> {}
      }
    }
  }

  /** Bytes that follow their length, and are padded to a multiple of four. */
  private static Content sized(ContentCursor in) throws IOException {
    Content value = in.slice(in.little(4));
    in.skip(-value.size() & 3);
    return value;
  }

  /** The padded size of a value, or zero if each value states its own. */
  private static int fixedSize(int type) throws EOFException {
    return switch (type) {
      case 0x01, 0x02, 0x03, 0x04, 0x0a, 0x0b -> 4;
      case 0x05, 0x06, 0x07, 0x14, 0x40 -> 8;
      case 0x48 -> GUID_SIZE;
      case OBJECT, 0x1e, UNICODE, 0x102 -> 0;
      default -> throw new EOFException();
    };
  }
}
