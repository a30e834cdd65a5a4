FROM python:3.11-slim-bookworm AS build
COPY . /source
# The lock also lists the tools for development, so it only fixes the versions of what is installed.
RUN sed -n 's/ \\$//; /^[a-z0-9]/p' /source/requirements.lock > /constraints.txt \
    && python -m venv /opt/kenshin \
    && /opt/kenshin/bin/pip install --no-cache-dir --constraint /constraints.txt /source

FROM python:3.11-slim-bookworm
COPY --from=build /opt/kenshin /opt/kenshin
RUN useradd --system --create-home --home-dir /var/lib/kenshin kenshin
USER kenshin
ENV PATH=/opt/kenshin/bin:$PATH KENSHIN_HOME=/var/lib/kenshin
EXPOSE 8000
CMD ["kenshin", "serve", "--host", "0.0.0.0"]
