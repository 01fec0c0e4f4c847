package dev.sigscan.internal.module;

import static dev.sigscan.internal.module.ValueType.Scalar.INTEGER;

import dev.sigscan.internal.executable.pe.RichHeader;
import dev.sigscan.internal.executable.pe.RichHeader.Tool;
import dev.sigscan.internal.executable.pe.SignerCertificate;
import dev.sigscan.internal.executable.pe.YaraPeView;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the {@code pe} module says about who built and signed a file. */
final class PeSignatureMembers {
  private PeSignatureMembers() {}

  static void addTo(ModuleSchema<YaraPeView> schema) {
    ModuleSchema<SignerCertificate> signer =
        new ModuleSchema<SignerCertificate>()
            .string("thumbprint", s -> HashModule.digest("SHA-1", s.encoded()))
            .string("issuer", SignerCertificate::issuer)
            .string("subject", SignerCertificate::subject)
            .integer("version", SignerCertificate::version)
            .string("algorithm", SignerCertificate::algorithm)
            .string("algorithm_oid", SignerCertificate::algorithmOid)
            .string("serial", SignerCertificate::serial)
            .integer("not_before", SignerCertificate::notBefore)
            .integer("not_after", SignerCertificate::notAfter)
            .define("valid_on(i)", INTEGER, (s, a) -> isValidOn(s, a.integer(0)));
    ModuleSchema<RichHeader> rich =
        new ModuleSchema<RichHeader>()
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
        .array("signatures", signer, YaraPeView::signers)
        .structure("rich_signature", rich, YaraPeView::richHeader)
        .string("pdb_path", YaraPeView::pdbPath);
  }

  private static @Nullable Boolean isValidOn(SignerCertificate signer, long time) {
    Long first = signer.notBefore();
    Long last = signer.notAfter();
    return (first == null || last == null) ? null : (time >= first && time <= last);
  }

  private static long uses(RichHeader header, Predicate<Tool> wanted) {
    return header.tools().stream().filter(wanted).mapToLong(Tool::count).sum();
  }
}
