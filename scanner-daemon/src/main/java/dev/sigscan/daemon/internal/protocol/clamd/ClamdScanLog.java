package dev.sigscan.daemon.internal.protocol.clamd;

import dev.sigscan.daemon.internal.files.SafeText;
import dev.sigscan.daemon.internal.log.ClamdLogs;
import dev.sigscan.daemon.internal.service.ClamdVerdicts;
import dev.sigscan.daemon.internal.service.RequestedScan;
import dev.sigscan.daemon.internal.service.ScanObserver;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each scan in the words of clamd, for the programs that read its log. */
public final class ClamdScanLog implements ScanObserver {
  private static final Logger LOG = LoggerFactory.getLogger(ClamdLogs.SCAN_LINES);

  private final ClamdVerdicts verdicts;
  private final boolean cleanToo;

  public ClamdScanLog(ClamdVerdicts verdicts, boolean cleanToo) {
    this.verdicts = verdicts;
    this.cleanToo = cleanToo;
  }

  @Override
  public void requested(RequestedScan scan, long startedAt) {
    List<String> results = verdicts.of(scan.report());
    for (String result : results.isEmpty() && cleanToo ? List.of("OK") : results) {
      LOG.info("{}: {}", subject(scan), result);
    }
  }

  private static String subject(RequestedScan scan) {
    if (scan.kind() == RequestedScan.Kind.STREAM) {
      // Netty writes /127.0.0.1:4711, and clamd 127.0.0.1@4711.
      String address = scan.caller().name().replaceFirst(".*/\\[?(.*?)]?:(\\d+)", "$1@$2");
      return "instream(" + (scan.caller().isLocal() ? "local" : address) + ")";
    }
    return scan.name().length == 0 ? "fd" : SafeText.of(scan.name());
  }
}
