ARG BUILD_IMAGE=golang:1.26
ARG BASE_IMAGE=gcr.io/distroless/static-debian12:nonroot

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags=-s -o /lpsweep ./cmd/lpsweep

FROM ${BASE_IMAGE}
COPY --from=build /lpsweep /usr/local/bin/lpsweep
USER 65532:65532
ENTRYPOINT ["/usr/local/bin/lpsweep"]
