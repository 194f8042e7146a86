FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml README.md LICENSE ./
COPY unioncat ./unioncat
RUN python -m venv /opt/unioncat && /opt/unioncat/bin/pip install --no-cache-dir ".[server]"

FROM python:3.11-slim
RUN useradd --uid 10001 --no-create-home --home-dir /data unioncat && install -d -o unioncat -g unioncat -m 700 /data
COPY --from=build /opt/unioncat /opt/unioncat
ENV PATH=/opt/unioncat/bin:$PATH UNIONCAT_HOME=/data
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --start-period=60s --timeout=10s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
ENTRYPOINT ["unioncat"]
CMD ["serve", "--host", "0.0.0.0"]
