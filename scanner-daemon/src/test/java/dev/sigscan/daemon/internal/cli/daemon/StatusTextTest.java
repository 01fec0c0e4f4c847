package dev.sigscan.daemon.internal.cli.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigscan.daemon.internal.cli.output.JsonLine;
import dev.sigscan.daemon.internal.cli.output.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class StatusTextTest {
  @Test
  void wordsEveryField() throws IOException {
    String status =
        """
        {"ready":false,"started":"2026-01-07T09:00:00Z","reloadError":"bad\\nfile",
         "database":{"id":"3f9c2a71","signatures":8700000,"unsupported":{"a":1,"b":2},"skipped":1,
           "loaded":"2026-01-10T11:59:15Z","sources":["/db"],
           "feed":{"name":"daily","version":27800,"built":"2026-01-09T12:00:00Z"},
           "bundle":{"version":7,"installed":"2026-01-10T12:05:00Z"}},
         "scans":{"clean":1200,"infected":3,"incomplete":2,"error":0,"incompleteAnsweredOk":1},
         "queue":{"threads":1,"busy":1,"requests":1,"lost":2},
         "watcher":{"folders":["/srv"],"watches":40,"polled":1,"pollReason":"nfs","unwatched":1,
           "backlog":5,"pending":1,"overflows":1},
         "quarantine":{"enabled":true,"items":1,"bytes":1536,"maxDays":30,"maxBytes":1073741824}}
        """;
    OutputStream nowhere = OutputStream.nullOutputStream();
    Terminal terminal = new Terminal(InputStream.nullInputStream(), nowhere, nowhere, false, false);

    String text =
        new StatusText(terminal, Instant.parse("2026-01-10T12:00:00Z")).of(JsonLine.read(status));

    assertThat(text.replaceAll("2026-01-\\d\\d \\d\\d:\\d\\d:\\d\\d [^;]+", "TIME"))
        .isEqualTo(
            """
            ● sigscan
                 Active: not ready, started TIME; 3 days 3 h ago
                   Feed: daily 27800, built TIME; 1 day ago
                 Bundle: version 7, installed TIME; 5 min from now
             Signatures: 8,700,000 in use, 3 unsupported, 1 faulty
               Database: 3f9c2a71, loaded TIME; 45 s ago
                         /db
                 Reload: failed, so the old signatures serve: bad\\nfile
                  Scans: 1,200 clean, 3 infected, 2 incomplete, 0 error
                         1 incomplete scan answered OK to clamd clients
                  Queue: 1 request, 1 of 1 worker busy
                         2 workers lost to stuck scans; restart the daemon
                Watcher: 40 folders watched, 5 yet to be checked, 1 file waiting
                         /srv
                         1 folder polled: nfs
                         the kernel dropped events 1 time
                         1 folder neither watched nor polled
             Quarantine: on, 1 item, 1.5 KiB of 1.0 GiB, kept for 30 days\
            """);
  }
}
