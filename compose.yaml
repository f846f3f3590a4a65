# Not exercised by CI. See docs/deployment.md.
services:
  keystead:
    build: .
    # Reaps PostgreSQL's processes if it ever dies.
    init: true
    restart: unless-stopped
    stop_grace_period: 60s
    shm_size: 256mb
    ports: ["127.0.0.1:3000:3000"]
    environment:
      KEYSTEAD_PUBLIC_URL: ${KEYSTEAD_PUBLIC_URL:-http://127.0.0.1:3000}
    volumes: ["data:/data"]

volumes:
  data:
