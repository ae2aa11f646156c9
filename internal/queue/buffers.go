package queue

import "sync"

// buffers recycles message-sized memory: a fresh megabyte costs more in page faults than filling it.
var buffers bufferPool

type bufferPool struct{ pool sync.Pool }

// get returns an empty buffer with room for size bytes.
func (p *bufferPool) get(size int) *[]byte {
	b, ok := p.pool.Get().(*[]byte)
	if !ok {
		b = new([]byte)
	}
	if *b = (*b)[:0]; cap(*b) < size {
		*b = make([]byte, 0, size+size/4)
	}
	return b
}

func (p *bufferPool) put(b *[]byte) { p.pool.Put(b) }
