# docker build -t swanorleans .
FROM ubuntu:24.04 AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0
WORKDIR /source
COPY . .
RUN dotnet publish src/Cli -c Release -o /app

# Storage for deploy/k8s/trial: docker build -t swanorleans-azurite --target azurite .
FROM node:20-slim AS azurite
RUN npm install --global azurite@3.35.0
USER 1000
ENTRYPOINT ["azurite"]

FROM ubuntu:24.04
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates aspnetcore-runtime-10.0 iproute2 nftables \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
COPY examples /examples
# 128 MB, in hexadecimal. docs/cluster.md says why.
ENV DOTNET_GCgen0size=8000000
USER 65532:65532
WORKDIR /tmp
ENTRYPOINT ["/app/swan"]
CMD ["--help"]
