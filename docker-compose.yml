# `docker compose up` starts one node on 8080, Prometheus on 9090 and Grafana on 3000.
# `docker compose --profile cluster up` adds a cluster on 8081: PostgreSQL, an API node and two workers.
x-cluster-node: &cluster-node
  build: .
  profiles: [cluster]
  volumes: [cluster-data:/data]
  depends_on:
    postgres: {condition: service_healthy}
  restart: unless-stopped

x-cluster-database: &cluster-database
  RESIDUUM_DATABASE_URL: jdbc:postgresql://postgres/residuum
  RESIDUUM_DATABASE_USERNAME: residuum
  RESIDUUM_DATABASE_PASSWORD: ${POSTGRES_PASSWORD:-residuum}

services:
  residuum:
    build: .
    ports: ["127.0.0.1:8080:8080"]
    volumes: [data:/data]
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: [./deploy/prometheus.yml:/etc/prometheus/prometheus.yml:ro]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.0
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/provisioning/dashboards/residuum.json
    volumes: [./deploy/grafana:/etc/grafana/provisioning:ro]
    restart: unless-stopped

  postgres:
    image: postgres:17
    profiles: [cluster]
    environment:
      POSTGRES_USER: residuum
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-residuum}
    volumes: [postgres-data:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, residuum]
      interval: 2s
      retries: 30
    restart: unless-stopped

  api:
    <<: *cluster-node
    ports: ["127.0.0.1:8081:8080"]
    environment:
      <<: *cluster-database
      RESIDUUM_ROLE: api

  worker:
    <<: *cluster-node
    deploy: {replicas: 2}
    environment:
      <<: *cluster-database
      RESIDUUM_ROLE: worker

volumes:
  data:
  cluster-data:
  postgres-data:
