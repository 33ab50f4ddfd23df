apiVersion: 1
providers:
  - name: Residuum
    type: file
    options:
      path: /etc/grafana/provisioning/dashboards
