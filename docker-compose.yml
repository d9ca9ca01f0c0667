# A coordinator, its dashboard and any number of workers on one machine. See docs/deployment.md.
x-flowgrid: &flowgrid
  image: ${FLOWGRID_IMAGE:-flowgrid}
  environment:
    FLOWGRID_TOKEN: ${FLOWGRID_TOKEN:?set FLOWGRID_TOKEN to a secret of your own}
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  stop_grace_period: 30s

services:
  coordinator:
    <<: *flowgrid
    build:
      context: .
      dockerfile: deploy/Dockerfile
      args:
        BASE: ${FLOWGRID_BASE:-debian:12-slim}
    command: [coordinator, --db, /data/results.db, --listen, "0.0.0.0:7420"]
    volumes: ["results:/data"]
    ports: ["${FLOWGRID_PUBLISH:-127.0.0.1:7420}:7420"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, flowgrid, status, --coordinator, "127.0.0.1:7420"]
      interval: 10s
      timeout: 10s

  worker:
    <<: *flowgrid
    command: [worker, --coordinator, "coordinator:7420", --slots, "1"]
    depends_on: [coordinator]
    restart: unless-stopped

  # In a browser, give the token as the password.
  dashboard:
    <<: *flowgrid
    command: [dashboard, --coordinator, "coordinator:7420", --listen, "0.0.0.0:7421"]
    ports: ["${FLOWGRID_DASHBOARD_PUBLISH:-127.0.0.1:7421}:7421"]
    depends_on: [coordinator]
    restart: unless-stopped

  # For "run": any command, with the files of FLOWGRID_FILES at hand.
  client:
    <<: *flowgrid
    profiles: [client]
    volumes: ["${FLOWGRID_FILES:-.}:/files:ro"]
    working_dir: /files

volumes:
  results:
