groups:
  - name: residuum
    rules:
      - alert: ResiduumNodeDown
        expr: up{job=~"residuum.*"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      # The count of queued jobs is NaN while the database is away, and only NaN differs from itself.
      - alert: ResiduumDatabaseAway
        expr: solver_jobs_queued != solver_jobs_queued
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot reach its database."
      - alert: ResiduumStoreFailing
        expr: sum by (job) (rate(solver_storage_requests_seconds_count{outcome=~"outage|refused"}[2m])) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: The object store is away or refuses requests, so jobs cannot store their results.
      - alert: ResiduumQueueStalled
        expr: max by (job) (solver_jobs_queued) > 0 and max by (job) (solver_jobs_running) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Jobs are queued and none runs. Check that a worker is up.
      - alert: ResiduumOutOfRoom
        expr: sum by (job) (rate(http_server_requests_seconds_count{status=~"429|507"}[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Clients are turned away because the queue or the disk is full.
      - alert: ResiduumRunsInterrupted
        expr: sum by (job) (increase(solver_resumes_total[1h])) > 10
        labels: {severity: warning}
        annotations:
          summary: More than ten runs had to resume within an hour. Look for nodes that are killed.
