package dev.sigscan.internal.format.pdf;

import dev.sigscan.internal.content.Content;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.cos.COSStream;
import org.apache.pdfbox.cos.COSString;
import org.apache.pdfbox.pdmodel.encryption.PDEncryption;
import org.apache.pdfbox.pdmodel.encryption.StandardDecryptionMaterial;
import org.apache.pdfbox.pdmodel.encryption.StandardSecurityHandler;
import org.jspecify.annotations.Nullable;

/** Decrypts a PDF that opens with the empty password. */
final class PdfCipher {

  private final StandardSecurityHandler handler = new StandardSecurityHandler();

  /** Throws if another password, or a certificate, is needed. */
  PdfCipher(COSDictionary encrypt, @Nullable COSArray id) throws IOException {
    handler.prepareForDecryption(new PDEncryption(encrypt), id, new StandardDecryptionMaterial(""));
  }

  COSString decrypt(COSString text, PdfIndex.Header owner) throws IOException {
    return (COSString) handler.decrypt(text, owner.number(), owner.generation());
  }

  void decrypt(Content data, COSDictionary dictionary, PdfIndex.Header owner, OutputStream out)
      throws IOException {
    try (Passage stream = new Passage(data, out)) {
      stream.setItem(COSName.TYPE, dictionary.getCOSName(COSName.TYPE));
      handler.decryptStream(stream, owner.number(), owner.generation());
      if (!stream.decrypted) {
        data.stream().transferTo(out);
      }
    }
  }

  /** Leads the data through PDFBox, which would otherwise hold it in the heap. */
  private static final class Passage extends COSStream {
    private final Content data;
    private final OutputStream out;
    private boolean decrypted;

    Passage(Content data, OutputStream out) {
      this.data = data;
      this.out = out;
    }

    @Override
    public InputStream createRawInputStream() {
      return data.stream();
    }

    @Override
    public OutputStream createRawOutputStream() {
      decrypted = true;
      return out;
    }
  }
}
