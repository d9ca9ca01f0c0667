# From the top of the checkout: docker build -f deploy/Dockerfile -t flowgrid .
# BASE is any Debian 12 image.
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY . .
RUN FLOWGRID_CMAKE_ARGS=-DFLOWGRID_TESTS=OFF scripts/setup \
 && cpack --config build/CPackConfig.cmake -B /package

FROM ${BASE}
COPY --from=build /package/flowgrid_*.deb /tmp/
RUN apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends /tmp/*.deb tini \
 && apt-get clean \
 && rm -rf /tmp/*.deb /var/lib/apt/lists/* \
 && useradd --uid 10001 --user-group flowgrid \
 && install -d -o flowgrid -g flowgrid /data
USER 10001:10001
WORKDIR /data
EXPOSE 7420 7421
# An init passes signals on, and waits for the orphans that an external solver can leave.
ENTRYPOINT ["tini", "-s", "--", "flowgrid"]
CMD ["--help"]
