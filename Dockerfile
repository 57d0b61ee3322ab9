FROM node:20-bookworm AS build
WORKDIR /app
COPY . .
RUN npm ci --no-audit --no-fund && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/data data
RUN ln -s /app/dist/adapters/cli/main.js /usr/local/bin/payledger \
  && install -d -o node -g node -m 700 /var/lib/payledger /var/lib/payledger-key
USER node
ENV PAYLEDGER_LEDGER=/var/lib/payledger PAYLEDGER_KEY_FILE=/var/lib/payledger-key/ledger.key
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=5m \
  CMD ["node", "-e", "fetch('http://127.0.0.1:8080/healthz').then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["payledger"]
# Every address inside the container. The published port decides who can reach it.
CMD ["serve", "--host", "0.0.0.0", "--port", "8080"]
