package parametric

import (
	"errors"
	"sync"
)

// ErrLimit says that a search needs more cells than its Budget allows.
var ErrLimit = errors.New("too many cells")

// Budget limits one search, and tells how far it has come.
type Budget struct {
	Cells int
	// OnCell, if set, hears after each cell what share of the line or plane is covered.
	// No two calls overlap.
	OnCell func(share float64)

	mutex   sync.Mutex
	spent   int
	covered float64
}

func (b *Budget) spend(share float64) error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.spent++; b.spent > b.Cells {
		return ErrLimit
	}
	if b.covered += share; b.OnCell != nil {
		b.OnCell(b.covered)
	}
	return nil
}
