# docker compose up --scale worker=8
#
# Runs configs/dispatch.toml into ./results/dispatch. SWEEP names another file in ./configs, and
# RESULTS_OWNER the uid:gid that owns the results. The broker has no published port.

services:
  nats:
    image: ${NATS_IMAGE:-nats:2.12-alpine}
    command: ["-js", "-m", "8222"]
    healthcheck:
      test: ["CMD", "wget", "-q", "-O", "/dev/null", "http://127.0.0.1:8222/healthz"]
      interval: 1s
      retries: 30
    restart: unless-stopped

  # Docker makes a missing ./results as root, and the coordinator could not write to that.
  results:
    image: ${NATS_IMAGE:-nats:2.12-alpine}
    entrypoint: ["find", "/work/results", "-maxdepth", "0", "-user", "0", "-exec", "chown", "${RESULTS_OWNER:-1000:1000}", "{}", ";"]
    volumes:
      - ./results:/work/results

  coordinator:
    build: .
    command: ["run", "configs/${SWEEP:-dispatch.toml}", "--workers", "0", "--nats", "nats://nats:4222"]
    user: ${RESULTS_OWNER:-1000:1000}
    working_dir: /work
    volumes:
      - ./configs:/work/configs:ro
      - ./results:/work/results
    depends_on:
      nats:
        condition: service_healthy
      results:
        condition: service_completed_successfully

  worker:
    build: .
    command: ["worker", "--workers", "1", "--nats", "nats://nats:4222"]
    depends_on:
      - nats
    restart: unless-stopped
