# Run with: promtool test rules sigscan-alerts.test.yaml
# Each check lists all the alerts that fire at that time, so any other fails it.
rule_files: [sigscan-alerts.yaml]
evaluation_interval: 1m

tests:
  - name: a busy, healthy daemon
    interval: 1m
    input_series:
      - {series: 'up{job="sigscan"}', values: 1x120}
      - {series: 'up{job="other"}', values: 0x120}
      - {series: 'sigscan_workers', values: 2x120}
      - {series: 'sigscan_workers_lost', values: 0x120}
      - {series: 'sigscan_queue_requests', values: 2x120}
      - {series: 'sigscan_reloads_total{result="ok"}', values: 0+1x120}
      - {series: 'sigscan_reloads_total{result="failed"}', values: 3x60 0x59}
      - {series: 'sigscan_scans_total{verdict="clean"}', values: 0+9x120}
      - {series: 'sigscan_scans_total{verdict="infected"}', values: 0+1x120}
      - {series: 'sigscan_scans_total{verdict="error"}', values: 4x120}
      - {series: 'sigscan_incomplete_answered_ok_total', values: 4x120}
      - {series: 'sigscan_watcher_unwatched_folders', values: 0x120}
    promql_expr_test:
      - expr: &firing count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 65m
        exp_samples: []

  - name: a restart, then a stop
    interval: 1m
    input_series:
      - {series: 'up{job="sigscan"}', values: 1 0 1 0x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples: []
      - expr: *firing
        eval_time: 4m
        exp_samples: []
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="SigscanDown"}', value: 1}

  - name: no target
    interval: 1m
    input_series:
      - {series: 'up{job="other"}', values: 1x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="SigscanDown"}', value: 1}

  - name: the only worker is lost twice
    interval: 1m
    input_series:
      - {series: 'up{job="sigscan"}', values: 1x120}
      - {series: 'sigscan_workers', values: 1x9}
      - {series: 'sigscan_workers_lost', values: 0 1 2}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="SigscanWorkerLost"}', value: 1}
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="SigscanWorkerLost"}', value: 1}
          - {labels: '{alertname="SigscanUnhealthy"}', value: 1}

  - name: four workers are lost
    interval: 1m
    input_series:
      - {series: 'up{job="sigscan"}', values: 1x120}
      - {series: 'sigscan_workers', values: 4x9}
      - {series: 'sigscan_workers_lost', values: 0 3 4}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="SigscanWorkerLost"}', value: 1}
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="SigscanWorkerLost"}', value: 1}
          - {labels: '{alertname="SigscanUnhealthy"}', value: 1}

  - name: a failed reload
    interval: 1m
    input_series:
      - {series: 'up{job="sigscan"}', values: 1x120}
      - {series: 'sigscan_reloads_total{result="failed"}', values: 0 0 1x100}
    promql_expr_test:
      - expr: *firing
        eval_time: 50m
        exp_samples:
          - {labels: '{alertname="SigscanReloadFailed"}', value: 1}
      - expr: *firing
        eval_time: 70m
        exp_samples: []

  - name: no update
    interval: 1m
    input_series:
      - {series: 'up{job="sigscan"}', values: 1x120}
      - {series: 'sigscan_database_age_seconds', values: 172700+60x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples: []
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="SigscanDatabaseOld"}', value: 1}

  - name: an incomplete scan, and later an error
    interval: 1m
    input_series:
      - {series: 'up{job="sigscan"}', values: 1x120}
      - {series: 'sigscan_scans_total{verdict="incomplete"}', values: 0 1x60}
      - {series: 'sigscan_scans_total{verdict="error"}', values: 0x30 1x30}
    promql_expr_test:
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="SigscanContentNotRead"}', value: 1}
      - expr: *firing
        eval_time: 20m
        exp_samples: []
      - expr: *firing
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="SigscanContentNotRead"}', value: 1}

  - name: unread content is answered OK
    interval: 1m
    input_series:
      - {series: 'up{job="sigscan"}', values: 1x120}
      - {series: 'sigscan_incomplete_answered_ok_total', values: 0 1x30}
    promql_expr_test:
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="SigscanUnreadContentPassed"}', value: 1}
      - expr: *firing
        eval_time: 20m
        exp_samples: []

  - name: a long queue
    interval: 1m
    input_series:
      - {series: 'up{job="sigscan"}', values: 1x120}
      - {series: 'sigscan_workers', values: 2x20}
      - {series: 'sigscan_queue_requests', values: 3x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 9m
        exp_samples: []
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="SigscanRequestsWaiting"}', value: 1}

  - name: an unwatched folder
    interval: 1m
    input_series:
      - {series: 'up{job="sigscan"}', values: 1x120}
      - {series: 'sigscan_watcher_unwatched_folders', values: 1x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 4m
        exp_samples: []
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="SigscanFoldersUnwatched"}', value: 1}
