package dev.sigscan.internal.format;

import dev.sigscan.internal.filetype.FileType;
import dev.sigscan.internal.filetype.TypeDetector;
import dev.sigscan.internal.filetype.TypeRule;
import dev.sigscan.internal.format.archive.Ace;
import dev.sigscan.internal.format.archive.Alz;
import dev.sigscan.internal.format.archive.AndroidBackup;
import dev.sigscan.internal.format.archive.Ar;
import dev.sigscan.internal.format.archive.Arc;
import dev.sigscan.internal.format.archive.Arj;
import dev.sigscan.internal.format.archive.Cab;
import dev.sigscan.internal.format.archive.Cpio;
import dev.sigscan.internal.format.archive.CryptFf;
import dev.sigscan.internal.format.archive.Dar;
import dev.sigscan.internal.format.archive.Dump;
import dev.sigscan.internal.format.archive.Egg;
import dev.sigscan.internal.format.archive.FreeArc;
import dev.sigscan.internal.format.archive.Lha;
import dev.sigscan.internal.format.archive.Pack200;
import dev.sigscan.internal.format.archive.Phar;
import dev.sigscan.internal.format.archive.Rar;
import dev.sigscan.internal.format.archive.Rar14;
import dev.sigscan.internal.format.archive.Rpm;
import dev.sigscan.internal.format.archive.SevenZip;
import dev.sigscan.internal.format.archive.Sis;
import dev.sigscan.internal.format.archive.StrippedCpio;
import dev.sigscan.internal.format.archive.StuffIt;
import dev.sigscan.internal.format.archive.Tar;
import dev.sigscan.internal.format.archive.Warc;
import dev.sigscan.internal.format.archive.Wim;
import dev.sigscan.internal.format.archive.Xar;
import dev.sigscan.internal.format.archive.Zip;
import dev.sigscan.internal.format.archive.Zoo;
import dev.sigscan.internal.format.archive.Zpaq;
import dev.sigscan.internal.format.compression.Bzip2;
import dev.sigscan.internal.format.compression.Bzip3;
import dev.sigscan.internal.format.compression.Flash;
import dev.sigscan.internal.format.compression.Grzip;
import dev.sigscan.internal.format.compression.Gzip;
import dev.sigscan.internal.format.compression.Kwaj;
import dev.sigscan.internal.format.compression.Lrzip;
import dev.sigscan.internal.format.compression.Lz4;
import dev.sigscan.internal.format.compression.Lzfse;
import dev.sigscan.internal.format.compression.Lzip;
import dev.sigscan.internal.format.compression.Lzma;
import dev.sigscan.internal.format.compression.Lzop;
import dev.sigscan.internal.format.compression.MozLz4;
import dev.sigscan.internal.format.compression.Pack;
import dev.sigscan.internal.format.compression.Pbz;
import dev.sigscan.internal.format.compression.Ppmd;
import dev.sigscan.internal.format.compression.Snappy;
import dev.sigscan.internal.format.compression.Szdd;
import dev.sigscan.internal.format.compression.UnixCompress;
import dev.sigscan.internal.format.compression.Xz;
import dev.sigscan.internal.format.compression.Zisofs;
import dev.sigscan.internal.format.compression.Zlib;
import dev.sigscan.internal.format.compression.Zstd;
import dev.sigscan.internal.format.disk.AndroidSparse;
import dev.sigscan.internal.format.disk.AndroidSuper;
import dev.sigscan.internal.format.disk.Apfs;
import dev.sigscan.internal.format.disk.Apm;
import dev.sigscan.internal.format.disk.Btrfs;
import dev.sigscan.internal.format.disk.Cramfs;
import dev.sigscan.internal.format.disk.Daa;
import dev.sigscan.internal.format.disk.Dmg;
import dev.sigscan.internal.format.disk.Erofs;
import dev.sigscan.internal.format.disk.Ewf;
import dev.sigscan.internal.format.disk.ExFat;
import dev.sigscan.internal.format.disk.Ext;
import dev.sigscan.internal.format.disk.F2fs;
import dev.sigscan.internal.format.disk.Fat;
import dev.sigscan.internal.format.disk.Gpt;
import dev.sigscan.internal.format.disk.Hfs;
import dev.sigscan.internal.format.disk.Iso9660;
import dev.sigscan.internal.format.disk.Isz;
import dev.sigscan.internal.format.disk.Jffs2;
import dev.sigscan.internal.format.disk.Mbr;
import dev.sigscan.internal.format.disk.Ntfs;
import dev.sigscan.internal.format.disk.Parallels;
import dev.sigscan.internal.format.disk.Qcow;
import dev.sigscan.internal.format.disk.RawCd;
import dev.sigscan.internal.format.disk.Refs;
import dev.sigscan.internal.format.disk.SquashFs;
import dev.sigscan.internal.format.disk.Ubi;
import dev.sigscan.internal.format.disk.Udf;
import dev.sigscan.internal.format.disk.UefiVolume;
import dev.sigscan.internal.format.disk.Vdi;
import dev.sigscan.internal.format.disk.Vhd;
import dev.sigscan.internal.format.disk.Vhdx;
import dev.sigscan.internal.format.disk.Vmdk;
import dev.sigscan.internal.format.disk.Xfs;
import dev.sigscan.internal.format.encryption.AesCrypt;
import dev.sigscan.internal.format.encryption.Age;
import dev.sigscan.internal.format.encryption.AxCrypt;
import dev.sigscan.internal.format.encryption.BitLocker;
import dev.sigscan.internal.format.encryption.Cms;
import dev.sigscan.internal.format.encryption.EncryptedDmg;
import dev.sigscan.internal.format.encryption.KeePass;
import dev.sigscan.internal.format.encryption.Luks;
import dev.sigscan.internal.format.encryption.OpenPgp;
import dev.sigscan.internal.format.encryption.OpenSsl;
import dev.sigscan.internal.format.encryption.Rpmsg;
import dev.sigscan.internal.format.encryption.VimCrypt;
import dev.sigscan.internal.format.mail.Dbx;
import dev.sigscan.internal.format.mail.Mail;
import dev.sigscan.internal.format.mail.Pst;
import dev.sigscan.internal.format.office.ActiveMime;
import dev.sigscan.internal.format.office.Chm;
import dev.sigscan.internal.format.office.Hwp3;
import dev.sigscan.internal.format.office.Hxs;
import dev.sigscan.internal.format.office.OfficeXml;
import dev.sigscan.internal.format.office.Ole2;
import dev.sigscan.internal.format.office.OneNote;
import dev.sigscan.internal.format.office.Rtf;
import dev.sigscan.internal.format.office.Tnef;
import dev.sigscan.internal.format.pdf.HeaderlessPdf;
import dev.sigscan.internal.format.pdf.Pdf;
import dev.sigscan.internal.format.program.AutoIt;
import dev.sigscan.internal.format.program.ElfProgram;
import dev.sigscan.internal.format.program.InnoSetup;
import dev.sigscan.internal.format.program.InstallShield;
import dev.sigscan.internal.format.program.Nsis;
import dev.sigscan.internal.format.program.PackedElf;
import dev.sigscan.internal.format.program.PackedMachO;
import dev.sigscan.internal.format.program.PackedPe;
import dev.sigscan.internal.format.program.PeProgram;
import dev.sigscan.internal.format.program.PyInstaller;
import dev.sigscan.internal.format.text.BinHex;
import dev.sigscan.internal.format.text.DataUris;
import dev.sigscan.internal.format.text.Uuencode;
import dev.sigscan.internal.format.text.YEnc;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The list of formats. A content is read by each one that recognises it. */
public final class Formats {
  /** Where two magics fit, the first names the type. */
  public static final List<Format> ALL =
      List.of(
          // Documents.
          new Pdf(),
          new HeaderlessPdf(),
          new Rtf(),
          new OfficeXml(),
          new Ole2(),
          new ActiveMime(),
          new Tnef(),
          // Archives.
          new Tar(),
          new Zip(),
          new SevenZip(),
          new Rar(),
          new Cab(),
          new Arj(),
          new Ar(),
          new Cpio(),
          new Rpm(),
          new Warc(),
          // Compression.
          new Gzip(),
          new Bzip2(),
          new Xz(),
          new Lzma(),
          new Zstd(),
          new Lz4(),
          new Lzip(),
          new Lzop(),
          new UnixCompress(),
          new Zlib(),
          new Zisofs(),
          new Flash(),
          // Disks.
          new Iso9660(),
          // Programs.
          new PeProgram(),
          new ElfProgram(),
          new Nsis(),
          new AutoIt(),
          new InnoSetup(),
          new InstallShield(),
          new PackedElf(),
          new PackedMachO(),
          new PackedPe(),
          new PyInstaller(),
          // Mail and text.
          new Mail(),
          new Uuencode(),
          new BinHex(),
          new YEnc(),
          new DataUris(),
          // Signed or encrypted.
          new Cms(),
          new OpenPgp(),
          new AesCrypt(),
          new Age(),
          new AxCrypt(),
          new BitLocker(),
          new EncryptedDmg(),
          new KeePass(),
          new Luks(),
          new OpenSsl(),
          new Rpmsg(),
          new VimCrypt(),
          // Not opened: archives and compression.
          new Ace(),
          new Alz(),
          new AndroidBackup(),
          new Arc(),
          new Bzip3(),
          new CryptFf(),
          new Dar(),
          new Dump(),
          new Egg(),
          new FreeArc(),
          new Grzip(),
          new Kwaj(),
          new Lha(),
          new Lrzip(),
          new Lzfse(),
          new MozLz4(),
          new Pack(),
          new Pack200(),
          new Pbz(),
          new Phar(),
          new Ppmd(),
          new Rar14(),
          new Sis(),
          new Snappy(),
          new StrippedCpio(),
          new StuffIt(),
          new Szdd(),
          new Wim(),
          new Xar(),
          new Zoo(),
          new Zpaq(),
          // Not opened: documents and mail stores.
          new Chm(),
          new Dbx(),
          new Hwp3(),
          new Hxs(),
          new OneNote(),
          new Pst(),
          // Not opened: disk images, then partition tables, then file systems.
          new AndroidSparse(),
          new AndroidSuper(),
          new Daa(),
          new Dmg(),
          new Ewf(),
          new Isz(),
          new Parallels(),
          new Qcow(),
          new RawCd(),
          new Vdi(),
          new Vhd(),
          new Vhdx(),
          new Vmdk(),
          new Apm(),
          new Gpt(),
          new Mbr(),
          new Apfs(),
          new Btrfs(),
          new Cramfs(),
          new Erofs(),
          new ExFat(),
          new Ext(),
          new F2fs(),
          new Fat(),
          new Hfs(),
          new Jffs2(),
          new Ntfs(),
          new Refs(),
          new SquashFs(),
          new Ubi(),
          new Udf(),
          new UefiVolume(),
          new Xfs());

  /** A format that takes a content for its own. */
  public record Claim(Format format, Recognition recognition) {}

  private Formats() {}

  public static List<Claim> recognise(Probe probe) throws IOException {
    List<Claim> claims = new ArrayList<>(1);
    for (Format format : ALL) {
      Recognition recognition = format.recognise(probe);
      if (recognition != Recognition.NONE) {
        claims.add(new Claim(format, recognition));
      }
    }
    return claims;
  }

  /**
   * The formats that are worth a try because a marker or a loaded rule gave the content their type.
   * One whose magic is there has tested the header already.
   */
  public static List<Claim> guess(FileType type, Probe probe) throws IOException {
    List<Claim> claims = new ArrayList<>(0);
    for (Format format : ALL) {
      if (type != FileType.OTHER && format.hasType(type) && !format.hasMagic(probe)) {
        claims.add(new Claim(format, Recognition.GUESS));
      }
    }
    return claims;
  }

  /** The formats' magics as rules for {@link TypeDetector}. */
  public static List<TypeRule> typeRules() {
    List<TypeRule> rules = new ArrayList<>();
    for (Format format : ALL) {
      for (Magic magic : format.magics()) {
        FileType exact = magic.type();
        rules.add(
            new TypeRule(magic.offset(), magic.bytes(), exact != null ? exact : format.type()));
      }
    }
    return rules;
  }
}
