FROM --platform=$BUILDPLATFORM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETOS TARGETARCH VERSION=dev
RUN CGO_ENABLED=0 GOOS=$TARGETOS GOARCH=$TARGETARCH \
    go build -trimpath -ldflags "-s -w -X main.version=$VERSION" -o /out/bin/sojourn ./cmd/sojourn \
 && mkdir /out/data

FROM scratch
# For TLS to the mail server and to identity providers.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/bin/sojourn /usr/bin/sojourn
COPY --from=build --chown=65532:65532 /out/data /data
USER 65532:65532
WORKDIR /data
ENV HOST=0.0.0.0 PORT=8080 SOJOURN_DATA=/data
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["/usr/bin/sojourn"]
CMD ["serve"]
