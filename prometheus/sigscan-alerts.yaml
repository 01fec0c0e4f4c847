# Alerts for sigscan daemons that are scraped as the job "sigscan". See operations.md.
groups:
  - name: sigscan
    rules:
      - alert: SigscanDown
        expr: up{job="sigscan"} == 0 or absent(up{job="sigscan"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The daemon does not answer, or is not being scraped. See its log.
      - alert: SigscanUnhealthy
        expr: sigscan_workers_lost >= clamp_min(sigscan_workers, 2)
        labels: {severity: critical}
        annotations:
          summary: Too many workers are stuck in scans. Restart the daemon.
      - alert: SigscanReloadFailed
        expr: increase(sigscan_reloads_total{result="failed"}[1h]) > 0
        labels: {severity: warning}
        annotations:
          summary: A reload failed within the last hour. See sigscan status.
      - alert: SigscanDatabaseOld
        expr: sigscan_database_age_seconds > 2 * 86400
        labels: {severity: warning}
        annotations:
          summary: No signatures were loaded for two days. Check freshclam or the mirror.
      - alert: SigscanContentNotRead
        expr: increase(sigscan_scans_total{verdict=~"incomplete|error"}[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: Content was not read in full. See the problem codes in the log.
      - alert: SigscanUnreadContentPassed
        expr: increase(sigscan_incomplete_answered_ok_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: A clamd client was told OK of content that was not read in full. See the log.
      - alert: SigscanRequestsWaiting
        expr: sigscan_queue_requests > sigscan_workers
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Requests have waited for ten minutes. Add cores or replicas.
      - alert: SigscanWorkerLost
        expr: sigscan_workers_lost > 0
        labels: {severity: warning}
        annotations:
          summary: A worker is stuck in a scan. The log names the file.
      - alert: SigscanFoldersUnwatched
        expr: sigscan_watcher_unwatched_folders > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Files in some folders are not scanned. Check the permissions of those folders.
