services:
  bot:
    build: { context: ., dockerfile: Dockerfile.bot }
    environment: [TELEGRAM_BOT_TOKEN, TELEGRAM_OWNER_ID]
    volumes: ["./config:/config", "data:/data"]
    restart: unless-stopped
  stats:
    build: { context: ., dockerfile: Dockerfile.stats }
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["data:/data"]
    restart: unless-stopped
volumes:
  data:
