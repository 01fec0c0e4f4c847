package dev.sigscan.internal.filetype;

import static dev.sigscan.internal.filetype.FileType.ALZ;
import static dev.sigscan.internal.filetype.FileType.ARJ;
import static dev.sigscan.internal.filetype.FileType.BINARY_DATA;
import static dev.sigscan.internal.filetype.FileType.BINHEX;
import static dev.sigscan.internal.filetype.FileType.BZ;
import static dev.sigscan.internal.filetype.FileType.CPIO_CRC;
import static dev.sigscan.internal.filetype.FileType.CPIO_NEWC;
import static dev.sigscan.internal.filetype.FileType.CPIO_ODC;
import static dev.sigscan.internal.filetype.FileType.CPIO_OLD;
import static dev.sigscan.internal.filetype.FileType.CRYPTFF;
import static dev.sigscan.internal.filetype.FileType.EGG;
import static dev.sigscan.internal.filetype.FileType.ELF;
import static dev.sigscan.internal.filetype.FileType.GIF;
import static dev.sigscan.internal.filetype.FileType.GPT;
import static dev.sigscan.internal.filetype.FileType.GRAPHICS;
import static dev.sigscan.internal.filetype.FileType.GZ;
import static dev.sigscan.internal.filetype.FileType.HWP3;
import static dev.sigscan.internal.filetype.FileType.HWPOLE2;
import static dev.sigscan.internal.filetype.FileType.IGNORED;
import static dev.sigscan.internal.filetype.FileType.INTERNAL;
import static dev.sigscan.internal.filetype.FileType.JPEG;
import static dev.sigscan.internal.filetype.FileType.LNK;
import static dev.sigscan.internal.filetype.FileType.MACHO;
import static dev.sigscan.internal.filetype.FileType.MAIL;
import static dev.sigscan.internal.filetype.FileType.MSCAB;
import static dev.sigscan.internal.filetype.FileType.MSCHM;
import static dev.sigscan.internal.filetype.FileType.MSEXE;
import static dev.sigscan.internal.filetype.FileType.MSOLE2;
import static dev.sigscan.internal.filetype.FileType.MSSZDD;
import static dev.sigscan.internal.filetype.FileType.ONENOTE;
import static dev.sigscan.internal.filetype.FileType.PDF;
import static dev.sigscan.internal.filetype.FileType.PNG;
import static dev.sigscan.internal.filetype.FileType.POSIX_TAR;
import static dev.sigscan.internal.filetype.FileType.PS;
import static dev.sigscan.internal.filetype.FileType.RAR;
import static dev.sigscan.internal.filetype.FileType.RIFF;
import static dev.sigscan.internal.filetype.FileType.RTF;
import static dev.sigscan.internal.filetype.FileType.SCRENC;
import static dev.sigscan.internal.filetype.FileType.SEVEN_ZIP;
import static dev.sigscan.internal.filetype.FileType.SWF;
import static dev.sigscan.internal.filetype.FileType.TIFF;
import static dev.sigscan.internal.filetype.FileType.TNEF;
import static dev.sigscan.internal.filetype.FileType.UUENCODED;
import static dev.sigscan.internal.filetype.FileType.XAR;
import static dev.sigscan.internal.filetype.FileType.XZ;
import static dev.sigscan.internal.filetype.FileType.ZIP;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The built-in rules that look at one fixed place. The first that fits decides. */
final class MagicNumbers {
  private final List<TypeRule> rules = new ArrayList<>();

  private MagicNumbers() {}

  static List<TypeRule> rules() {
    MagicNumbers table = new MagicNumbers();
    table.addStrongerThanTar();
    table.rules.add(TypeRule.of(257, "ustar", POSIX_TAR));
    table.addWeakerThanTar();
    table.addMail();
    return table.rules;
  }

  private void addStrongerThanTar() {
    rules.add(TypeRule.of(4, hex("d0cf11e0a1b11ae1"), HWPOLE2));
    rules.add(TypeRule.of(512, "EFI PART", GPT));
    add(MACHO, hex("feedface"), hex("feedfacf"), hex("cefaedfe"), hex("cffaedfe"));
    add(PDF, "%PDF-");
    add(PS, "%!PS-Adobe-");
    add(RTF, "{\\rt");
    add(ONENOTE, hex("e4525c7b8cd8a74daeb15378d02996d3"));
    add(HWP3, "HWP Document File V3.00 \032\1\2\3\4\5");
    add(LNK, hex("4c0000000114020000000000c000000000000046"));
    add(SWF, "FWS", "CWS", "ZWS");
    add(GIF, "GIF");
    add(PNG, "\211PNG");
    add(JPEG, hex("ffd8ff"));
    add(TIFF, "II*\0", "MM");
    add(GRAPHICS, hex("0000000c6a5020200d0a870a"));
    add(SEVEN_ZIP, hex("377abcaf271c"));
    add(XZ, "\3757zXZ\0");
    add(XAR, "xar!");
    add(EGG, "EGGA");
    add(ALZ, "ALZ\1");
    add(MSCAB, "MSCF\0\0\0\0");
    add(CPIO_NEWC, "070701");
    add(CPIO_CRC, "070702");
    add(CPIO_ODC, "070707");
    add(CPIO_OLD, hex("71c7"), hex("c771"));
    add(POSIX_TAR, "[aliases]");
    add(INTERNAL, "{\n  \"Magic\":\"CLAMJSONv0\"");
    add(BINARY_DATA, hex("000001b3"), hex("000001ba"));
    add(IGNORED, "SQLite format 3\0", "SYMC\1\0", hex("d9d505f920a163d7"));
    add(IGNORED, hex("377f0682002de218"), hex("377f0683002de218"));
  }

  private void addWeakerThanTar() {
    add(MSEXE, "MZ");
    add(ELF, "\177ELF");
    add(MSOLE2, hex("d0cf11e0a1b11ae1"));
    add(ZIP, "PK\3\4", "PK00PK\3\4");
    add(GZ, hex("1f8b"));
    add(BZ, "BZh");
    add(RAR, "Rar!");
    add(ARJ, hex("60ea"));
    add(MSCHM, "ITSF");
    add(MSSZDD, "SZDD");
    add(GRAPHICS, "BM");
    add(RIFF, "RIFF", "RIFX");
    add(SCRENC, "#@~^");
    add(CRYPTFF, hex("b6b9acaefeffffff"));
    add(IGNORED, "ID3", "OggS", ".RMF", hex("fffb90"), "SIP-HIT (SIP/H");
  }

  private void addMail() {
    add(TNEF, hex("789f3e22"));
    add(UUENCODED, "begin ");
    add(BINHEX, "(This file must be converted with BinHex 4.0)");
    add(MAIL, "From ", ">From ", "From: ", "To: ", "For: ", "Date: ", "Subject: ");
    add(MAIL, "Message-ID: ", "Message-Id: ", "Return-Path: ", "Return-path: ");
    add(MAIL, "Received: ", "Received-SPF: ", "v:\nReceived: ", "v:\r\nReceived: ");
    add(MAIL, "Delivered-To: ", "Delivery-date: ", "Envelope-to: ", "Hi. This is the qmail-send");
    add(MAIL, "X-Apparently-To: ", "X-Envelope-From: ", "X-Original-To: ", "X-Real-To: ");
    add(MAIL, "X-EVS", "X-Sieve: ", "X-Symantec-", "X-UIDL: ");
  }

  private void add(FileType type, String... magics) {
    for (String magic : magics) {
      rules.add(TypeRule.of(0, magic, type));
    }
  }

  static String hex(String digits) {
    return new String(HexFormat.of().parseHex(digits), StandardCharsets.ISO_8859_1);
  }
}
