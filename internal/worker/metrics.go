package worker

import (
	"io"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// Handler serves Prometheus metrics at /metrics and a health check at /healthz. A worker is healthy
// while it is connected to its broker.
func (w *Worker) Handler(connected func() bool) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	gauge := func(name, help string, value func() float64) {
		registry.MustRegister(prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: "lpsweep_worker_" + name, Help: help}, value))
	}
	counter := func(name, help string, value func() float64) {
		registry.MustRegister(prometheus.NewCounterFunc(prometheus.CounterOpts{Name: "lpsweep_worker_" + name + "_total", Help: help}, value))
	}
	of := func(n *atomic.Int64) func() float64 { return func() float64 { return float64(n.Load()) } }
	s := &w.stats
	gauge("connected", "1 while the broker is in reach.", func() float64 {
		if connected() {
			return 1
		}
		return 0
	})
	gauge("slots", "Chunks that the worker can solve at one time.", func() float64 { return float64(w.options.Slots) })
	gauge("busy_slots", "Chunks being solved.", of(&s.solving))
	gauge("runs", "Runs being served.", of(&s.runs))
	counter("chunks", "Chunks delivered.", of(&s.chunks))
	counter("scenarios", "Scenarios delivered.", of(&s.scenarios))
	counter("result_bytes", "Bytes of results delivered, as sent.", of(&s.bytes))
	counter("failed_chunks", "Chunks that failed here.", of(&s.failures))
	counter("busy_seconds", "Time spent solving, summed over the slots.", func() float64 { return time.Duration(s.busy.Load()).Seconds() })

	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /healthz", func(response http.ResponseWriter, _ *http.Request) {
		if !connected() {
			http.Error(response, "the broker is out of reach", http.StatusServiceUnavailable)
			return
		}
		_, _ = io.WriteString(response, "ok\n")
	})
	return mux
}
