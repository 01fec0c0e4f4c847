package dev.sigscan.internal.module;

import static dev.sigscan.internal.module.Shape.Scalar.INTEGER;

import dev.sigscan.internal.executable.PeImage;
import dev.sigscan.internal.executable.RichHeader;
import dev.sigscan.internal.executable.RichHeader.Tool;
import dev.sigscan.internal.executable.Signer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the {@code pe} module says about who built and signed a file. */
final class PeOriginMembers {
  private PeOriginMembers() {}

  static void addTo(Schema<PeImage> schema) {
    Schema<Signer> signer =
        new Schema<Signer>()
            .string("thumbprint", s -> HashModule.digest("SHA-1", s.encoded()))
            .string("issuer", Signer::issuer)
            .string("subject", Signer::subject)
            .integer("version", Signer::version)
            .string("algorithm", Signer::algorithm)
            .string("algorithm_oid", Signer::algorithmOid)
            .string("serial", Signer::serial)
            .integer("not_before", Signer::notBefore)
            .integer("not_after", Signer::notAfter)
            .define("valid_on(i)", INTEGER, (s, a) -> isValidOn(s, a.integer(0)));
    Schema<RichHeader> rich =
        new Schema<RichHeader>()
            .integer("offset", RichHeader::offset)
            .integer("length", r -> r.raw().length())
            .integer("key", RichHeader::key)
            .string("raw_data", RichHeader::raw)
            .string("clear_data", RichHeader::clear)
            .define("version(i)", INTEGER, (r, a) -> uses(r, t -> t.version() == a.integer(0)))
            .define(
                "version(ii)",
                INTEGER,
                (r, a) -> uses(r, t -> t.version() == a.integer(0) && t.id() == a.integer(1)))
            .define("toolid(i)", INTEGER, (r, a) -> uses(r, t -> t.id() == a.integer(0)))
            .define(
                "toolid(ii)",
                INTEGER,
                (r, a) -> uses(r, t -> t.id() == a.integer(0) && t.version() == a.integer(1)));
    schema
        .integer("number_of_signatures", pe -> pe.signers().size())
        .array("signatures", signer, PeImage::signers)
        .structure("rich_signature", rich, PeImage::richHeader)
        .string("pdb_path", PeImage::pdbPath);
  }

  private static @Nullable Boolean isValidOn(Signer signer, long time) {
    Long first = signer.notBefore();
    Long last = signer.notAfter();
    return (first == null || last == null) ? null : (time >= first && time <= last);
  }

  private static long uses(RichHeader header, Predicate<Tool> wanted) {
    return header.tools().stream().filter(wanted).mapToLong(Tool::count).sum();
  }
}
