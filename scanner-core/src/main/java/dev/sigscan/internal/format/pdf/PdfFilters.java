package dev.sigscan.internal.format.pdf;

import dev.sigscan.internal.content.Content;
import dev.sigscan.internal.content.Spool;
import dev.sigscan.internal.format.MemberSink;
import dev.sigscan.internal.report.LimitException;
import dev.sigscan.internal.report.ProblemCode;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOConsumer;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSBase;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.filter.FilterFactory;

/** Decodes one PDF stream. Closing it frees what the filters held. */
final class PdfFilters implements Closeable {
  private static final Set<String> FLATE = Set.of("FlateDecode", "Fl");
  private static final Set<String> OTHERS =
      Set.of(
          "LZWDecode",
          "LZW",
          "ASCII85Decode",
          "A85",
          "ASCIIHexDecode",
          "AHx",
          "RunLengthDecode",
          "RL");
  private static final Set<String> IMAGES =
      Set.of("DCTDecode", "DCT", "JPXDecode", "JBIG2Decode", "CCITTFaxDecode", "CCF");

  /** PDFBox's filters write rather than read, so the scan's budget sees their output too late. */
  private static final long LARGEST_STAGE = 512L << 20;

  private static final int MOST_FILTERS = 32;
  private final MemberSink sink;
  private final List<Closeable> held = new ArrayList<>();

  PdfFilters(MemberSink sink) {
    this.sink = sink;
  }

  InputStream decode(Content data, COSDictionary stream) throws IOException {
    InputStream in = data.stream();
    COSBase filter = stream.getDictionaryObject(COSName.FILTER);
    List<? extends COSBase> chain =
        filter instanceof COSArray array
            ? array.toList()
            : filter == null ? List.of() : List.of(filter);
    if (chain.size() > MOST_FILTERS) {
      throw new LimitException(ProblemCode.UNSUPPORTED, "more than " + MOST_FILTERS + " filters");
    }
    for (int i = 0; i < chain.size(); i++) {
      String name = chain.get(i) instanceof COSName known ? known.getName() : "without a name";
      if (IMAGES.contains(name)) {
        break;
      } else if (FLATE.contains(name) && !isPredicted(stream, i)) {
        in = hold(new InflaterInputStream(in));
      } else if (FLATE.contains(name)) {
        in = unpredict(in, stream, i);
      } else if (OTHERS.contains(name)) {
        InputStream encoded = in;
        int index = i;
        in =
            stage(out -> FilterFactory.INSTANCE.getFilter(name).decode(encoded, out, stream, index))
                .stream();
      } else if (!name.equals("Crypt")) {
        throw new LimitException(ProblemCode.UNSUPPORTED, "the filter " + name + " is unknown");
      }
    }
    return in;
  }

  private static boolean isPredicted(COSDictionary stream, int index) {
    COSBase all = stream.getDictionaryObject(COSName.DP, COSName.DECODE_PARMS);
    COSBase own =
        all instanceof COSArray array && index < array.size() ? array.getObject(index) : all;
    return own instanceof COSDictionary parameters && parameters.getInt(COSName.PREDICTOR) > 1;
  }

  /** PDFBox passes over corrupt Flate data in silence, so the JDK checks it first. */
  private InputStream unpredict(InputStream in, COSDictionary stream, int index)
      throws IOException {
    Content encoded = stage(in::transferTo);
    try (InputStream check = new InflaterInputStream(encoded.stream())) {
      check.skip(LARGEST_STAGE);
    } catch (ZipException | EOFException e) {
      sink.problem(ProblemCode.DAMAGED, "a Flate stream is cut short or corrupt");
    }
    return stage(
        out ->
            FilterFactory.INSTANCE
                .getFilter(COSName.FLATE_DECODE)
                .decode(encoded.stream(), out, stream, index))
        .stream();
  }

  /** Collects what is written, for as long as this is open. */
  Content stage(IOConsumer<OutputStream> writer) throws IOException {
    Spool spool = sink.spool();
    held.add(spool);
    OutputStream out =
        new BufferedOutputStream(
            new OutputStream() {
              @Override
              public void write(int b) throws IOException {
                write(new byte[] {(byte) b}, 0, 1);
              }

              @Override
              public void write(byte[] bytes, int offset, int length) throws IOException {
                sink.checkpoint();
                if (spool.size() + length > LARGEST_STAGE) {
                  throw new LimitException(
                      ProblemCode.MEMORY_LIMIT, "a filter gives more than 512 MiB");
                }
                spool.write(bytes, offset, length);
              }
            });
    writer.accept(out);
    out.flush();
    return spool.content();
  }

  private InputStream hold(InputStream in) {
    held.add(in);
    return in;
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(held.toArray(Closeable[]::new));
  }
}
