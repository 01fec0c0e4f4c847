package dev.sigscan.internal.format.office.rtf;

import java.util.Set;

/** The control words of RTF 1.9.1 that send their group's text to a place of its own. */
final class RtfDestinations {
  /** Those whose text is data in hex. */
  static final Set<String> DATA =
      words("objdata pict datastore themedata colorschememapping datafield fontemb svb");

  /** Those with which every writer describes a picture. */
  static final Set<String> PICTURE_PROPERTIES = words("picprop blipuid");

  private static final Set<String> OTHERS =
      words(
          """
          aftncn aftnsep aftnsepc annotation atnauthor atndate atnicn atnid atnparent atnref atntime
          atrfend atrfstart author background bkmkend bkmkstart buptim category colortbl comment
          company creatim defchp defpap do doccomm docvar dptxbxtext ebcend ebcstart factoidname
          falt fchars ffdeftext ffentrymcr ffexitmcr ffformat ffhelptext ffl ffname ffstattext field
          file filetbl fldinst fldrslt fldtype fname fontfile fonttbl footer footerf footerl footerr
          footnote formfield ftncn ftnsep ftnsepc g generator gridtbl header headerf headerl headerr
          hl hlfr hlinkbase hlloc hlsrc hsv htmltag info keycode keywords latentstyles lchars
          levelnumbers leveltext lfolevel linkval list listlevel listname listoverride
          listoverridetable listpicture liststylename listtable listtext lsdlockedexcept mailmerge
          manager mhtmltag mmath mmathPict mmathPr moMath moMathPara nesttableprops nextfile
          nonesttables nonshppict objalias objclass object objname objsect objtime oldcprops
          oldpprops oldsprops oldtprops oleclsid operator panose password passwordhash pgp pgptbl pn
          pnseclvl pntext pntxta pntxtb printim private propname protend protstart protusertbl pxe
          result revtbl revtim rsidtbl rtf rxe shp shpgrp shpinst shppict shprslt shptxt sn sp
          staticval stylesheet subject sv tc template title txe ud upr userprops wgrffmtfilter
          windowcaption writereservation writereservhash xe xform xmlattrname xmlattrvalue xmlclose
          xmlname xmlnstbl xmlopen
          """);

  private RtfDestinations() {}

  static boolean contains(String word) {
    return OTHERS.contains(word) || DATA.contains(word) || PICTURE_PROPERTIES.contains(word);
  }

  private static Set<String> words(String text) {
    return Set.of(text.strip().split("\\s+"));
  }
}
