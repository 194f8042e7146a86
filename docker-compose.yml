# Copy config/compose.env to .env, fill it in, and run: docker compose up -d --build
name: unioncat

x-unioncat: &unioncat
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    UNIONCAT_DATABASE_URL: postgresql://unioncat@postgres/unioncat
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    UNIONCAT_SEARCH_URL: http://elasticsearch:9200
    UNIONCAT_SEARCH_USERNAME: elastic
    UNIONCAT_SEARCH_PASSWORD: ${ELASTIC_PASSWORD:?set it in .env}
    UNIONCAT_LOG_FORMAT: json
  volumes:
    - home:/data
  networks: [default, servers]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    postgres:
      condition: service_healthy
    elasticsearch:
      condition: service_healthy

services:
  web:
    <<: *unioncat
    command: [serve, --host, 0.0.0.0, --no-schedule]
    ports:
      - "${WEB_ADDRESS:-127.0.0.1:8000}:8000"
    # Its health check is the image's.

  scheduler:
    <<: *unioncat
    command: [schedule]
    healthcheck:
      test: [CMD, unioncat, source, list]
      interval: 60s
      timeout: 30s

  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: unioncat
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    networks: [servers]
    healthcheck:
      # Over TCP, because the socket already answers while the database is being made.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, unioncat]
      interval: 5s
      retries: 12

  elasticsearch:
    image: elasticsearch:8.19.3
    restart: unless-stopped
    environment:
      discovery.type: single-node
      xpack.security.enabled: "true"
      xpack.security.http.ssl.enabled: "false"
      ELASTIC_PASSWORD: ${ELASTIC_PASSWORD:?set it in .env}
      ES_JAVA_OPTS: -Xms${ELASTIC_HEAP:-1g} -Xmx${ELASTIC_HEAP:-1g}
    volumes:
      - elasticsearch:/usr/share/elasticsearch/data
    networks: [servers]
    healthcheck:
      test:
        - CMD-SHELL
        - curl -fsS -u "elastic:$$ELASTIC_PASSWORD" "http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=5s"
      interval: 10s
      start_period: 120s
      retries: 12

networks:
  default: {}
  servers:
    internal: true

volumes:
  home: {}
  postgres: {}
  elasticsearch: {}
