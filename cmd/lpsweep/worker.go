package main

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net"
	"net/http"
	"runtime"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/launch"
	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/internal/worker"
)

func init() { commands = append(commands, workerCommand) }

func workerCommand() *cobra.Command {
	var options worker.Options
	var metrics, format string
	var verbose bool
	cmd := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Solve chunks for the runs on a broker",
		Long: "Worker serves every run on the broker until it is stopped. It needs no files, waits for a broker\n" +
			"that is not there yet, and may join or leave at any time. It logs to standard error.",
		Example: "  lpsweep worker --nats nats://broker:4222\n" +
			"  lpsweep worker --nats nats://broker:4222 --workers 8 --metrics 127.0.0.1:9100",
		Args: brokerByFlag,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&options.Slots, "workers", runtime.GOMAXPROCS(0), "solve `N` chunks at a time")
	flags.StringVar(&metrics, "metrics", "", "serve /metrics and /healthz at `HOST:PORT`")
	flags.StringVar(&format, "log", "text", "the log's `FORMAT`: text (key=value) or json")
	flags.BoolVar(&verbose, "verbose", false, "log every chunk")
	access := accessFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		if options.Slots < 1 || options.Slots > launch.MostWorkers {
			return userinput.Errorf("--workers must be from 1 to %d", launch.MostWorkers)
		}
		if options.Log, err = newWorkerLog(cmd.ErrOrStderr(), format, verbose); err != nil {
			return err
		}
		ctx := cmd.Context()
		if err := serveRuns(ctx, access(), options, metrics); ctx.Err() == nil {
			return err
		}
		options.Log.Info("stopped")
		if strings.HasPrefix(context.Cause(ctx).Error(), syscall.SIGTERM.String()) {
			return nil // which is how a service is meant to end
		}
		return ctx.Err()
	}
	return cmd
}

func newWorkerLog(out io.Writer, format string, verbose bool) (*slog.Logger, error) {
	var options slog.HandlerOptions
	if verbose {
		options.Level = slog.LevelDebug
	}
	switch strings.ToLower(format) {
	case "text":
		return slog.New(slog.NewTextHandler(out, &options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(out, &options)), nil
	}
	return nil, userinput.Errorf("--log is text or json, not %q", format)
}

func serveRuns(ctx context.Context, access queue.Access, options worker.Options, metrics string) error {
	self, log := queue.NewPeer(engine.Version), options.Log
	w := worker.New(self, options)
	var current atomic.Pointer[queue.Conn]
	if metrics != "" {
		listener, err := new(net.ListenConfig).Listen(ctx, "tcp", metrics)
		if err != nil {
			return userinput.Errorf("--metrics takes a free HOST:PORT, such as 127.0.0.1:9100: %w", err)
		}
		connected := func() bool { conn := current.Load(); return conn != nil && conn.Connected() }
		server := &http.Server{Handler: w.Handler(connected), ReadHeaderTimeout: 10 * time.Second}
		defer func() { _ = server.Close() }()
		go func() { _ = server.Serve(listener) }()
		log.Info("serving metrics", "address", listener.Addr().String())
	}
	conn, err := awaitBroker(ctx, access, log)
	if err != nil {
		return err
	}
	defer conn.Close()
	current.Store(conn)
	log.Info("connected", "broker", access.Address(), "worker", self.ID, "slots", options.Slots, "version", self.Version)
	return w.Serve(ctx, conn)
}

// awaitBroker connects, and waits for a broker that is not up yet, but not for one that says no.
func awaitBroker(ctx context.Context, access queue.Access, log *slog.Logger) (*queue.Conn, error) {
	heartbeat, err := queue.Heartbeat()
	if err != nil {
		return nil, err
	}
	for first := true; ; first = false {
		conn, err := queue.Connect(access, func(connected bool) {
			if connected {
				log.Info("the broker is back")
			} else {
				log.Warn("lost the broker; waiting for it")
			}
		})
		if !errors.Is(err, queue.ErrUnreachable) {
			return conn, err
		}
		if first {
			log.Warn("waiting for the broker", "error", err)
		}
		select {
		case <-time.After(heartbeat / 2):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
