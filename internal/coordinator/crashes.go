package coordinator

import (
	"fmt"
	"time"

	"github.com/lpsweep/lpsweep/internal/queue"
)

// maxLoggedCrashes bounds the log that one start of a run can write.
const maxLoggedCrashes = 20

// Crashed implements [queue.Coordinator]. The user hears of the first crash only.
func (c *Coordinator) Crashed(worker queue.Peer, report string) {
	c.crashes++
	if c.crashes > maxLoggedCrashes {
		return
	}
	path, err := c.results.LogCrash(fmt.Sprintf("%s, %s\n%s\n", time.Now().UTC().Format(time.RFC3339), worker.Build(), report))
	switch {
	case c.crashes > 1:
	case err != nil:
		c.warnf("the solver crashed, and the run goes on; the log cannot be written (%v), so please send us this: %s", err, report)
	default:
		c.warnf("the solver crashed, and the run goes on; please send us %s", path)
	}
}
