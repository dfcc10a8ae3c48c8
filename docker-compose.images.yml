# Runs published images, and needs no clone. Save it as docker-compose.yml in a folder named telerun.
# Settings go in .env beside it: TELERUN_IMAGE and TELEGRAM_BOT_TOKEN are all that a first start needs.

x-service: &service
  restart: unless-stopped
  user: ${TELERUN_UID:-1000}:${TELERUN_GID:-1000}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: json-file
    options: { max-size: 5m, max-file: "2" }

services:
  bot:
    <<: *service
    image: ${TELERUN_IMAGE:?set it in .env, as REGISTRY/OWNER/telerun}-bot:${TELERUN_VERSION:-latest}
    environment:
      TELEGRAM_BOT_TOKEN: ${TELEGRAM_BOT_TOKEN:-}
      TELEGRAM_OWNER_ID: ${TELEGRAM_OWNER_ID:-}
      TELEGRAM_API_ROOT: ${TELEGRAM_API_ROOT:-}
      LOG_LEVEL: ${LOG_LEVEL:-info}
      TZ: ${TZ:-UTC}
      HTTPS_PROXY: ${HTTPS_PROXY:-}
      NO_PROXY: ${NO_PROXY:-}
    volumes:
      - ./config:/config
      - data:/data
      - home:/home/node
    tmpfs: ["/tmp:exec"]
    # For [listen] or [webhook] from outside, publish its port here and give it interface = "0.0.0.0".
    # The machine that runs Docker, for "telerun host add".
    extra_hosts: ["host.docker.internal:host-gateway"]

  stats:
    <<: *service
    image: ${TELERUN_IMAGE:?set it in .env, as REGISTRY/OWNER/telerun}-stats:${TELERUN_VERSION:-latest}
    environment:
      STATS_BIND: ${STATS_BIND:-127.0.0.1}
      STATS_TOKEN: ${STATS_TOKEN:-}
      STATS_ALLOW_NO_TOKEN: ${STATS_ALLOW_NO_TOKEN:-}
      STATS_BOTS: ${STATS_BOTS:-}
      LOG_LEVEL: ${LOG_LEVEL:-info}
    ports: ["${STATS_BIND:-127.0.0.1}:${STATS_PORT:-8080}:8080"]
    # Not ":ro": after the bot stops, SQLite needs to create its -shm file even to read. Stats opens it read-only.
    volumes: ["data:/data"]

volumes:
  data:
  home:
