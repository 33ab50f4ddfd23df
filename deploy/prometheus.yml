global:
  scrape_interval: 5s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: residuum
    metrics_path: /actuator/prometheus
    static_configs:
      - targets: ["residuum:8080"]
  # These names resolve, to one address a node, only while the cluster profile runs.
  - job_name: residuum-cluster
    metrics_path: /actuator/prometheus
    dns_sd_configs:
      - names: [api, worker]
        type: A
        port: 8080
