# Each alert is quiet while all is well, and fires once its fault has lasted.
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="residuum", instance="a"}', values: 1x4 0x9}
    alert_rule_test:
      - {alertname: ResiduumNodeDown, eval_time: 4m}
      - alertname: ResiduumNodeDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical, job: residuum, instance: a}
            exp_annotations: {summary: "a does not answer."}
  - interval: 1m
    input_series:
      - {series: 'solver_jobs_queued{job="residuum", instance="a"}', values: 1x4 NaN NaN NaN NaN}
    alert_rule_test:
      - {alertname: ResiduumDatabaseAway, eval_time: 4m}
      - alertname: ResiduumDatabaseAway
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical, job: residuum, instance: a}
            exp_annotations: {summary: "a cannot reach its database."}
  - interval: 1m
    input_series:
      - {series: 'solver_storage_requests_seconds_count{job="residuum", outcome="outage"}', values: 0x4 5+5x9}
    alert_rule_test:
      - {alertname: ResiduumStoreFailing, eval_time: 4m}
      - alertname: ResiduumStoreFailing
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: critical, job: residuum}
            exp_annotations: {summary: "The object store is away or refuses requests, so jobs cannot store their results."}
  - interval: 1m
    input_series:
      - {series: 'solver_jobs_queued{job="residuum"}', values: 3x20}
      - {series: 'solver_jobs_running{job="residuum"}', values: 2x4 0x15}
    alert_rule_test:
      - {alertname: ResiduumQueueStalled, eval_time: 4m}
      - alertname: ResiduumQueueStalled
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: critical, job: residuum}
            exp_annotations: {summary: "Jobs are queued and none runs. Check that a worker is up."}
  - interval: 1m
    input_series:
      - {series: 'http_server_requests_seconds_count{job="residuum", status="507"}', values: 0x4 1+1x20}
    alert_rule_test:
      - {alertname: ResiduumOutOfRoom, eval_time: 4m}
      - alertname: ResiduumOutOfRoom
        eval_time: 18m
        exp_alerts:
          - exp_labels: {severity: warning, job: residuum}
            exp_annotations: {summary: "Clients are turned away because the queue or the disk is full."}
  - interval: 1m
    input_series:
      - {series: 'solver_resumes_total{job="residuum"}', values: 0x4 1+1x20}
    alert_rule_test:
      - {alertname: ResiduumRunsInterrupted, eval_time: 4m}
      - alertname: ResiduumRunsInterrupted
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: residuum}
            exp_annotations: {summary: "More than ten runs had to resume within an hour. Look for nodes that are killed."}
