# One machine, for development: EventStoreDB and NATS run without TLS or passwords. See docs/reference/cluster.md.
services:
  payledger:
    build: .
    init: true
    restart: unless-stopped
    # A compute that has begun is allowed to finish.
    stop_grace_period: 5m
    environment:
      EVENTSTORE_URL: esdb://eventstore:2113?tls=false
      NATS_URL: nats://nats:4222
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - follower:/var/lib/payledger
      - key:/var/lib/payledger-key
    depends_on:
      eventstore:
        condition: service_healthy
      nats:
        condition: service_healthy

  eventstore:
    image: docker.kurrent.io/kurrent-lts/kurrentdb:26.0
    restart: unless-stopped
    environment:
      KURRENTDB_CLUSTER_SIZE: "1"
      KURRENTDB_NODE_PORT: "2113"
      KURRENTDB_INSECURE: "true"
    ports:
      - 127.0.0.1:2113:2113
    volumes:
      - log:/var/lib/kurrentdb
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:2113/health/live"]
      interval: 5s
      timeout: 5s
      retries: 24

  nats:
    image: nats:2.10-alpine
    restart: unless-stopped
    command: [--jetstream, --store_dir, /data, --http_port, "8222"]
    ports:
      - 127.0.0.1:4222:4222
    volumes:
      - streams:/data
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:8222/healthz"]
      interval: 5s
      timeout: 5s
      retries: 24

volumes:
  follower:
  key:
  log:
  streams:
