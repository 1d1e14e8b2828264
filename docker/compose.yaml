# A server, Redis and two workers. See docs/deployment.md.
name: radarzone

x-radarzone: &radarzone
  build:
    context: ..
    dockerfile: docker/Dockerfile
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    redis:
      condition: service_healthy

services:
  server:
    <<: *radarzone
    command: [serve]
    environment:
      RADARZONE_TOKEN: ${RADARZONE_TOKEN:?set it to a secret that users will be asked for}
      RADARZONE_PUBLIC_URL: ${RADARZONE_PUBLIC_URL:-}
      RADARZONE_REDIS: &redis redis://:${RADARZONE_REDIS_PASSWORD:?set it to a secret of letters and digits}@redis:6379
    ports:
      - "${RADARZONE_PUBLISH:-127.0.0.1:8730}:8730"
    volumes:
      - data:/home/node/data
      - cache:/home/node/cache

  worker:
    <<: *radarzone
    command: [worker]
    environment:
      RADARZONE_REDIS: *redis
      RADARZONE_THREADS: ${RADARZONE_THREADS:-}
    volumes:
      - data:/home/node/data:ro
      - cache:/home/node/cache
    deploy:
      replicas: 2
    # The image's check is of the server's port.
    healthcheck:
      disable: true

  redis:
    image: redis:7-bookworm
    # Nothing in it is worth saving, since the server sends again whatever it loses.
    command: [redis-server, --save, "", --requirepass, "${RADARZONE_REDIS_PASSWORD}"]
    environment:
      REDISCLI_AUTH: ${RADARZONE_REDIS_PASSWORD}
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s

volumes:
  data:
  cache:
