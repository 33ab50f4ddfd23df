# `docker compose up` starts one node on 8080, Prometheus on 9090 and Grafana on 3000.
# `docker compose --profile cluster up` adds a cluster on 8081: PostgreSQL, an S3 store, an API node and two workers.
x-cluster-node: &cluster-node
  build: .
  profiles: [cluster]
  depends_on:
    postgres: {condition: service_healthy}
    bucket: {condition: service_completed_successfully}
  stop_grace_period: 30s
  restart: unless-stopped

x-cluster-stores: &cluster-stores
  RESIDUUM_DATABASE_URL: jdbc:postgresql://postgres/residuum
  RESIDUUM_DATABASE_USERNAME: residuum
  RESIDUUM_DATABASE_PASSWORD: ${POSTGRES_PASSWORD:-residuum}
  RESIDUUM_STORAGE_S3_ENDPOINT: http://store:8333
  RESIDUUM_STORAGE_S3_BUCKET: residuum
  RESIDUUM_STORAGE_S3_ACCESSKEY: residuum
  RESIDUUM_STORAGE_S3_SECRETKEY: ${S3_SECRET:-residuum}

services:
  residuum:
    build: .
    ports: ["127.0.0.1:8080:8080"]
    volumes: [data:/data]
    stop_grace_period: 30s
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./deploy/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/alerts.yml:/etc/prometheus/alerts.yml:ro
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

  store:
    image: chrislusf/seaweedfs:4.18
    profiles: [cluster]
    command: server -dir=/data -ip=store -ip.bind=0.0.0.0 -s3 -master.volumeSizeLimitMB=1024 -volume.max=0
    environment:
      AWS_ACCESS_KEY_ID: residuum
      AWS_SECRET_ACCESS_KEY: ${S3_SECRET:-residuum}
    volumes: [store-data:/data]
    restart: unless-stopped

  bucket:
    image: chrislusf/seaweedfs:4.18
    profiles: [cluster]
    depends_on: [store]
    entrypoint: [sh, -c]
    command:
      - until echo s3.bucket.create -name residuum | weed shell -master=store:9333; echo s3.bucket.list | weed shell -master=store:9333 | grep -q residuum; do sleep 1; done

  api:
    <<: *cluster-node
    ports: ["127.0.0.1:8081:8080"]
    environment:
      <<: *cluster-stores
      RESIDUUM_ROLE: api

  worker:
    <<: *cluster-node
    deploy: {replicas: 2}
    environment:
      <<: *cluster-stores
      RESIDUUM_ROLE: worker

volumes:
  data:
  store-data:
  postgres-data:
