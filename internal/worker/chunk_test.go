package worker

import (
	"log/slog"
	"strings"
	"testing"
)

func TestAPanicFailsOnlyItsChunk(t *testing.T) {
	j := &job{log: slog.New(slog.DiscardHandler), idle: []*bench{{}}} // a chunk size of 0 is divided by
	if _, _, err := j.solve(0); err == nil || !strings.Contains(err.Error(), "crashed") || len(j.idle) > 0 {
		t.Errorf("got %v, with %d benches kept", err, len(j.idle))
	}
}
