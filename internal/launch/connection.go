package launch

import (
	"context"

	"github.com/lpsweep/lpsweep/internal/queue"
)

// connection is a run's line to its broker, made while the sweep is being loaded.
type connection struct {
	made    chan struct{}
	builtIn bool

	// Set before made is closed.
	broker  *queue.Broker // nil unless built in
	conn    *queue.Conn
	address string // for workers; holds no secret
	err     error
}

func dial(options Options, observer Observer) *connection {
	c := &connection{made: make(chan struct{}), builtIn: options.Listen != "" || options.Access.URL == ""}
	go func() {
		defer close(c.made)
		if c.builtIn {
			c.err = c.startBroker(options, observer)
			return
		}
		c.address = options.Access.Address()
		c.conn, c.err = queue.Connect(options.Access, func(connected bool) {
			if connected {
				observer.Warn("the broker is back")
			} else {
				observer.Warn("lost the broker at " + c.address + "; waiting for it")
			}
		})
		if c.err == nil {
			observer.Note("using the broker at " + c.address)
		}
	}()
	return c
}

func (c *connection) startBroker(options Options, observer Observer) (err error) {
	if c.broker, err = queue.StartBroker(options.Listen, options.Access); err != nil {
		return err
	}
	if options.Listen != "" {
		c.address = c.broker.URL()
		observer.Note("workers can join with: lpsweep worker --nats " + c.address)
	}
	c.conn, err = c.broker.Connect()
	return err
}

func (c *connection) wait(ctx context.Context) (*queue.Conn, error) {
	select {
	case <-c.made:
		return c.conn, c.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// close does not wait for a distant broker that has yet to answer.
func (c *connection) close() {
	select {
	case <-c.made:
	default:
		if !c.builtIn {
			go c.closeOnceMade()
			return
		}
	}
	c.closeOnceMade()
}

func (c *connection) closeOnceMade() {
	<-c.made
	if c.conn != nil {
		c.conn.Close()
	}
	if c.broker != nil {
		c.broker.Close()
	}
}
