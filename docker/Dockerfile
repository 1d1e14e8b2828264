# From the project's folder: docker build -f docker/Dockerfile -t radarzone .
ARG NODE_VERSION=24

FROM node:${NODE_VERSION}-bookworm-slim AS build
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build
RUN npm prune --omit=dev --ignore-scripts --no-audit --no-fund && rm -f dist/*.tsbuildinfo

FROM node:${NODE_VERSION}-bookworm-slim
WORKDIR /app
COPY --from=build /src/node_modules node_modules
COPY --from=build /src/package.json /src/LICENSE ./
COPY --from=build /src/terrain/sample terrain/sample
COPY --from=build /src/examples examples
COPY --from=build /src/dist dist

# The code stays root's, and so cannot be changed by what runs it. A new volume takes its folder's owner.
USER node
WORKDIR /home/node
RUN mkdir data cache
ENV NODE_ENV=production \
    RADARZONE_HOST=0.0.0.0 \
    RADARZONE_PORT=8730 \
    RADARZONE_DATA=/home/node/data \
    RADARZONE_CACHE_DIR=/home/node/cache
EXPOSE 8730

HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.RADARZONE_PORT + '/api/health').then((answer) => process.exit(answer.ok ? 0 : 1), () => process.exit(1))"]
ENTRYPOINT ["node", "/app/dist/server/cli/main.js"]
CMD ["serve"]
